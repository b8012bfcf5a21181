"""A peek gives what finishing would, and changes nothing that follows."""

from dataclasses import replace

import numpy as np
import pytest

from inkrom import Recognizer
from inkrom.corpus.synthetic import write
from inkrom.export.sizes import arena_sizes
from inkrom.runtime.arm610.backend import Arm610Backend
from inkrom.runtime.backend import HELD_STROKES, StatusError, StreamOptions
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

AREA = (-500, -500, 6000, 1500)
TEXTS = ["THE QUICK BROWN FOX and the lazy dog\nwent home, 42 times", "E" * 22]


def dense(stroke):
    """Enough points that a stream has to thin them."""
    steps = np.linspace(0, len(stroke) - 1, 6 * len(stroke))
    return np.stack([np.interp(steps, range(len(stroke)), axis) for axis in stroke.T], 1)


def updates(stream, strokes, peeking=False):
    found = []
    for stroke in strokes:
        for part in np.array_split(stroke, 2):
            stream.add(part)
            if peeking:
                stream.peek()
        found.append(stream.lift())
        if peeking:
            stream.peek()
    return [*found, stream.finish()]


@pytest.mark.parametrize("rom", ["print", "full"])
@pytest.mark.parametrize("text", TEXTS)
@pytest.mark.parametrize("pen", [np.asarray, dense])
def test_peeking_changes_nothing_that_follows(rom, text, pen):
    stream, strokes = Recognizer(rom).stream(AREA, gestures=True), [*map(pen, write(text).strokes)]
    expected = updates(stream, strokes)
    stream.reset()
    assert updates(stream, strokes, peeking=True) == expected


@pytest.mark.parametrize(("rom", "context"), [("print", None), ("full", None), ("print", "char")])
@pytest.mark.parametrize("lifted", [True, False])
def test_a_peek_is_what_finishing_would_give(rom, context, lifted):
    stream, strokes = Recognizer(rom, context=context).stream(AREA), write(TEXTS[0]).strokes
    assert stream.peek().text == ""
    peeks = []
    for count in range(1, HELD_STROKES, 7):
        stream.reset()
        for stroke in strokes[:count]:
            stream.lift()
            stream.add(stroke)
        if lifted:
            stream.lift()
        peeks.append(stream.peek())
        assert peeks[-1] == stream.finish()
    assert sum(bool(peek.words) for peek in peeks) > len(peeks) / 2


def test_both_backends_peek_alike():
    peeks = []
    for backend in ("native", "arm610"):
        stream = Recognizer("print", backend).stream(AREA)
        for stroke in write("so far").strokes:
            stream.add(stroke)
            stream.lift()
        peeks.append(replace(stream.peek(), cycles=None, ram_bytes=None))
    assert peeks[0] == peeks[1]
    assert peeks[0].text.endswith("far")


def test_without_room_a_peek_is_refused_and_the_stream_goes_on():
    setup = Setup("print", context="general")
    engine = Arm610Backend(setup.rom, setup.options, arena_size=arena_sizes(setup).stream)
    engine.stream_reset(StreamOptions())
    engine.stream_add(ScaledInk(write("S")).raw.points)
    with pytest.raises(StatusError, match="NO_ROOM"):
        engine.stream_peek()
    assert engine.stream_lift(finish=True).result.text.lower() == "s"
