"""The gestures here are synthetic. The writing that must not set them off is real."""

import gzip
import json

import numpy as np
import pytest

from inkrom import Ink, Recognizer
from inkrom.corpus.synthetic import write
from inkrom.measure.streaming import replay
from inkrom.runtime.backend import GESTURES, StreamOptions
from inkrom.runtime.library import ffi
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

AREA = (-1000, -1000, 6000, 3000)
HELLO = write("hello").strokes
LEFT, TOP = np.concatenate(HELLO).min(axis=0)
RIGHT, BOTTOM = np.concatenate(HELLO).max(axis=0)
CORNERS = {
    "space": [(0, 0), (600, 0)],
    "delete": [(600, 0), (0, 0)],
    "new_line": [(500, -80), (500, 100), (0, 100)],
    "scratch_out": [(400 * (turn % 2), 20 * turn - 60) for turn in range(7)],
}


def drawn(corners, seed=0):
    """Through the corners, tilted, scaled and shaky."""
    random = np.random.default_rng(seed)
    path = np.array([complex(*corner) for corner in corners])
    path = np.interp(np.linspace(0, len(path) - 1, 15 * len(path)), range(len(path)), path)
    path = path[0] + (path - path[0]) * random.uniform(1, 1.4) * np.exp(random.normal(0, 0.05) * 1j)
    return np.stack([path.real, path.imag], 1) + random.normal(0, 3, (len(path), 2))


def lifts(stream, strokes):
    updates = []
    for stroke in strokes:
        stream.add(stroke)
        updates.append(stream.lift())
    return updates


@pytest.fixture(scope="module")
def recognizer():
    return Recognizer("print")


def test_the_names_are_the_headers():
    names = {f"INKROM_GESTURE_{str(name).upper()}": i for i, name in enumerate(GESTURES)}
    assert ffi.typeof("inkrom_gesture").relements == names


@pytest.mark.parametrize("gesture", CORNERS)
def test_a_gesture_is_an_event_only_when_asked_for(recognizer, gesture):
    asked, unasked = recognizer.stream(AREA, gestures=True), recognizer.stream(AREA)
    for seed in range(20):
        stroke = drawn(CORNERS[gesture], seed) + np.array([RIGHT + 300, BOTTOM - 50])
        *letters, last = lifts(asked, [*HELLO, stroke])
        assert [update.gesture for update in (*letters, last)] == [None] * len(HELLO) + [gesture]
        assert last.gesture_box == pytest.approx((*stroke.min(0), *stroke.max(0)), abs=0.2)
        texts = (last.text, asked.finish().text)
        assert texts == (("", "hello") if gesture == "scratch_out" else ("hello", ""))
        assert lifts(unasked, [*HELLO, stroke])[-1].gesture is None
        unasked.reset()


@pytest.mark.parametrize("backend", ["native", "arm610"])
def test_a_scratch_out_erases_the_unread_ink_under_it(backend):
    strokes = write("hello cab").strokes
    left, _ = np.concatenate(strokes[len(HELLO) :]).min(axis=0)
    scratch = drawn(CORNERS["scratch_out"]) + np.array([left - 10, BOTTOM - 60])
    stream = Recognizer("print", backend).stream(AREA, gestures=True)
    updates = [*lifts(stream, [*strokes, scratch]), stream.finish()]
    assert "".join(update.text for update in updates) == "hello"


def test_an_underline_and_a_dash_are_not_gestures(recognizer):
    underline = drawn([(LEFT, BOTTOM + 20), (RIGHT, BOTTOM + 20)])
    dash = drawn([(RIGHT + 200, BOTTOM - 50), (RIGHT + 360, BOTTOM - 50)])
    for stroke in (underline, dash, dash[::-1]):
        assert lifts(recognizer.stream(AREA, gestures=True), [*HELLO, stroke])[-1].gesture is None


def test_a_first_stroke_is_a_gesture_only_if_the_letter_height_is_given(recognizer):
    for height, gesture in ((0, None), (100, "delete")):
        stream = recognizer.stream(AREA, gestures=True, letter_height=height)
        assert lifts(stream, [drawn(CORNERS["delete"])])[0].gesture == gesture


def test_real_writing_seldom_sets_one_off(bench_folder):
    engine, fired, words = Setup("print").open("native"), 0, 0
    for name in ("print", "strings", "script", "words"):
        lines = gzip.decompress((bench_folder / f"dev/{name}.jsonl.gz").read_bytes()).splitlines()
        for record in map(json.loads, lines):
            updates = replay(engine, ScaledInk(Ink(record["strokes"])).raw, StreamOptions(True))
            fired += sum(update.gesture is not None for update, _ in updates)
            words += len(record["text"].split())
    print(f"{fired} gestures in {words} words")
    assert fired < 0.005 * words
