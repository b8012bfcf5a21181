import gzip
import json
from dataclasses import replace

import numpy as np
import pytest

from inkrom import Ink, InkromError, Recognizer
from inkrom.corpus.synthetic import write
from inkrom.measure.streaming import delay, replay
from inkrom.rom import container
from inkrom.rom.settings import Settings
from inkrom.runtime.backend import (
    HELD_STROKES,
    NO_WORD,
    Capacity,
    RawInk,
    StatusError,
    StreamOptions,
)
from inkrom.runtime.library import ffi, lib
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

PAGE = "The quick brown fox jumps over the lazy dog and then it runs away home\nCall Anna at 5"


def area_of(ink):
    points = np.concatenate(ink.strokes)
    return (*points.min(axis=0), *points.max(axis=0))


def written(stream, strokes):
    updates = []
    for stroke in strokes:
        for part in np.array_split(stroke, 2):
            stream.add(part)
        updates.append(stream.lift())
    return [*updates, stream.finish()]


def text_of(updates):
    return "".join(update.text for update in updates)


@pytest.mark.parametrize("rom", ["print", "full"])
def test_a_stream_gives_the_whole_inks_words_while_the_pen_writes(rom):
    ink, recognizer = write(PAGE), Recognizer(rom)
    assert len(ink.strokes) > HELD_STROKES
    whole, updates = (
        recognizer.recognize(ink),
        written(recognizer.stream(area_of(ink)), ink.strokes),
    )
    assert text_of(updates) == whole.text
    words = [word for update in updates for word in update.words]
    for word, expected in zip(words, whole.words, strict=True):
        assert word.box == pytest.approx(expected.box, abs=0.1)
        assert (word.text, word.strokes, word.line) == (
            expected.text,
            expected.strokes,
            expected.line,
        )
        # A page net ends phrases elsewhere, which changes the scores.
        assert rom == "full" or replace(word, box=expected.box) == expected
    first_line = "".join(update.text for update in updates[: whole.words[-5].strokes[0]])
    assert len(first_line.split()) >= 8  # before its last word was begun
    assert "\n" not in updates[-1].text.strip()


@pytest.mark.parametrize(("rom", "ram"), [("print", 32_768), ("full", 65_536)])
def test_the_emulator_streams_the_same_within_the_ram_budget(rom, ram):
    ink = write("Buy milk and bread\nat 5")
    native, emulated = (
        written(Recognizer(rom, backend).stream(area_of(ink)), ink.strokes)
        for backend in ("native", "arm610")
    )
    assert [replace(update, cycles=None, ram_bytes=None) for update in emulated] == native
    assert max(update.ram_bytes for update in emulated) <= ram


@pytest.mark.parametrize(("rom", "name"), [("print", "print"), ("full", "script")])
def test_real_ink_in_reading_order_streams_as_it_reads_whole(rom, name, bench_folder):
    """A stream has no page net, so the whole ink is read without one too."""
    setup, agreements = Setup(rom), []
    settings = replace(Settings.decode(setup.sections["SETS"]), page_strokes=0)
    model = container.pack(container.MODEL, {**setup.sections, "SETS": settings.encode()})
    engine, ruled = setup.open("native"), NativeBackend(model, setup.options)
    for line in gzip.decompress((bench_folder / f"dev/{name}.jsonl.gz").read_bytes()).splitlines():
        ink = ScaledInk(Ink(json.loads(line)["strokes"])).raw
        whole = ruled.recognize(ink)
        owners = [owner for owner in whole.stroke_words if owner != NO_WORD]
        if owners == sorted(owners):
            updates = replay(engine, ink)
            agreements.append("".join(update.result.text for update, _ in updates) == whole.text)
    print(f"{rom} on {name}: {sum(agreements)} of {len(agreements)} inks in reading order agree")
    assert np.mean(agreements) > 0.95  # a stream finds lines without seeing the whole page


def test_finish_starts_a_new_text_and_reset_forgets_the_ink():
    ink = write("hello")
    stream = Recognizer("print").stream(area_of(ink))
    first, second = (written(stream, ink.strokes)[-1] for _ in range(2))
    assert first.text == second.text == "hello"
    assert second.words[0].strokes[0] == len(ink.strokes)
    stream.add(ink.strokes[0])
    stream.lift()
    stream.add(ink.strokes[1])
    stream.reset()
    assert stream.finish().text == ""
    assert written(stream, ink.strokes)[-1] == first


@pytest.mark.parametrize("rom", ["print", "full"])
def test_a_fast_pen_is_thinned_and_not_cut_short(rom):
    ink = write("the quick brown fox")
    dense = [
        np.stack([np.interp(np.arange(0, len(s) - 1, 0.02), range(len(s)), v) for v in s.T], 1)
        for s in ink.strokes
    ]
    assert sum(map(len, dense)) > 20_000
    assert text_of(written(Recognizer(rom).stream(area_of(ink)), dense)) == ink.text


@pytest.mark.parametrize("rom", ["print", "full"])
def test_a_character_settles_only_at_the_finish(rom):
    ink, recognizer = write("E"), Recognizer(rom, context="char")
    *early, last = written(recognizer.stream(area_of(ink)), ink.strokes)
    assert text_of(early) == ""
    assert last.words[0].confidence == recognizer.recognize(ink).words[0].confidence


def test_a_dot_for_a_word_already_read_is_ignored():
    ink = write("quick brown foxes jump over the lazy dogs")
    late_dot = [[ink.strokes[0][0, 0] + 250, area_of(ink)[1]]]
    stream = Recognizer("print").stream(area_of(ink))
    expected = text_of(written(stream, ink.strokes))
    assert text_of(written(stream, [*ink.strokes, np.array(late_dot)])) == expected


@pytest.mark.parametrize("context", [None, "char"])
def test_scribbles_stream_alike_on_both_backends(context):
    random = np.random.default_rng(8)
    steps = random.choice([0, 3, 300, 30_000], 80)
    strokes = [
        random.integers(-32768, 32768, 2) + random.normal(0, step, (count, 2)).cumsum(axis=0)
        for step, count in zip(steps, random.choice([1, 2, 9, 40], 80), strict=True)
    ]
    points = np.concatenate(strokes).clip(-32768, 32767).astype(np.int16)
    ink = RawInk(points, np.cumsum([len(stroke) for stroke in strokes], dtype=np.uint32))
    native, emulated = (
        [
            (update.result.text, update.result.words, update[1:])
            for update, _ in replay(
                Setup("print", context=context).open(backend),
                ink,
                StreamOptions(gestures=True),
            )
        ]
        for backend in ("native", "arm610")
    )
    assert native == emulated
    assert any(text for text, *_ in native)


def test_misuse_is_refused_and_a_full_result_does_not_stop_the_stream(monkeypatch):
    engine, ink = Setup("print").open("native"), ScaledInk(write("hello")).raw
    with pytest.raises(StatusError, match="BAD_ARGUMENT"):
        engine.stream_add(ink.points)
    with pytest.raises(StatusError, match="NO_ROOM"):
        engine.stream_reset(StreamOptions(points=(1 << 24) - 1))
    with monkeypatch.context() as patch, pytest.raises(StatusError, match="RESULT_FULL"):
        patch.setattr("inkrom.runtime.backend.STREAM_CAPACITY", Capacity(text=3, words=1))
        list(replay(engine, ink))
    assert engine.stream_lift(finish=True).result.text == ""
    assert lib.inkrom_stream_add(engine.engine, ffi.NULL, 1) == lib.INKROM_BAD_ARGUMENT
    assert lib.inkrom_stream_lift(engine.engine, ffi.NULL, ffi.NULL) == lib.INKROM_BAD_ARGUMENT
    engine.recognize(ink)
    with pytest.raises(StatusError, match="BAD_ARGUMENT"):
        engine.stream_lift()


@pytest.mark.parametrize("area", [(0, 0, 0, 0), (5, 0, 1, 9), (0, 0, 9), (0, 0, np.nan, 1), "area"])
def test_an_area_must_be_a_box(area):
    with pytest.raises(InkromError, match="area"):
        Recognizer("print").stream(area)


def test_bad_points_are_refused():
    with pytest.raises(InkromError):
        Recognizer("print").stream((0, 0, 9, 9)).add([[0, np.inf]])


def test_the_delay_includes_work_that_is_still_queued():
    assert delay([1, 2, 3], [0.5, 0.5, 0.25]) == 0.25
    assert delay([1, 2, 3], [0, 1.5, 0.25]) == 0.75


def test_joined_words_settle_while_the_pen_writes():
    text = "we came home when a warm sun rose over some houses"
    ink = write(text, joined=True)
    updates = written(Recognizer("full").stream(area_of(ink)), ink.strokes)
    assert len(text_of(updates).split()) == len(text.split())
    assert len(updates[-1].text.split()) <= 2
