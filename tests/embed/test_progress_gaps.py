"""The longest that the ARM610 goes without calling the progress callback. The ink is synthetic."""

from itertools import pairwise

import numpy as np
import pytest

from inkrom import Ink
from inkrom.corpus.synthetic import write
from inkrom.rom.romfile import functions_of
from inkrom.runtime.arm610.backend import Arm610Backend
from inkrom.runtime.backend import Capacity, Status, StatusError, StreamOptions
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

PROMISED = 200_000
LONGEST_STROKE = 3000


class Stopwatch(Arm610Backend):
    """Its callback is the library's own `interrupted`, which says no when it is given null."""

    def __init__(self, setup, learning=False):
        self._turns, self.longest, self.turn_count = [], 0, 0
        super().__init__(setup.rom, setup.options, learning=learning)
        (callback,) = (f.address for f in functions_of(setup.rom) if f.name == "interrupted")
        self.machine.watch(callback, self._note)
        attach = "inkrom_learn_on_progress" if learning else "inkrom_on_progress"
        self.call(attach, self.handle, callback, 0)
        self._arena_as_opened = self.read(self._arena, len(self._arena_as_opened))
        self.longest = 0  # opening takes no callback

    def _note(self, registers):
        if not registers[0]:
            self._turns.append(self.machine.cycles)

    def run(self, entry_point, *arguments, points=0):
        self._turns = [0]
        status = super().run(entry_point, *arguments, points=points)
        self.longest = max(self.longest, *(b - a for a, b in pairwise([*self._turns, self.cycles])))
        self.turn_count += len(self._turns) - 1
        return status


def densely(ink, times):
    def resampled(stroke):
        steps = np.linspace(0, len(stroke) - 1, times * len(stroke))
        return np.stack([np.interp(steps, range(len(stroke)), axis) for axis in stroke.T], 1)

    return Ink([resampled(stroke) for stroke in ink.strokes])


def raw(ink):
    return ScaledInk(ink).raw


def check(stopwatch):
    print(f"{stopwatch.longest:,} cycles at most, {stopwatch.turn_count:,} turns")
    assert stopwatch.turn_count > 2
    assert stopwatch.longest <= PROMISED


@pytest.mark.parametrize(
    ("rom", "text"),
    [
        ("tiny", "Mind 42"),
        ("print", "Mind the\ngap, 42"),
        ("full", "Mind the\ngap"),
        ("large", "to"),
    ],
)
def test_reading(rom, text):
    stopwatch = Stopwatch(Setup(rom))
    stopwatch.recognize(raw(densely(write(text, joined=rom in ("full", "large")), 8)))
    check(stopwatch)


@pytest.mark.parametrize("rom", ["print", "full"])
def test_reading_a_word_of_a_long_list(rom, tmp_path):
    letters = np.random.default_rng(1).choice(list("abcdefghijklmnopqrstuvwxyz"), (3000, 9))
    (tmp_path / "words").write_text("\n".join(map("".join, letters)))
    stopwatch = Stopwatch(Setup(rom, lexicon=tmp_path / "words"))
    stopwatch.recognize(raw(write("on")))
    check(stopwatch)


@pytest.mark.parametrize("rom", ["print", "full"])
def test_the_longest_stroke_that_is_promised(rom):
    turns = np.linspace(0, 6 * np.pi, LONGEST_STROKE)
    ink = raw(Ink([np.stack([turns - 2 * np.sin(turns), 3 * np.cos(turns)], 1) * 100]))
    stopwatch = Stopwatch(Setup(rom))
    stopwatch.recognize(ink)
    stopwatch.stream_reset(StreamOptions(gestures=True, letter_height=9000))
    stopwatch.stream_add(ink.points)
    stopwatch.stream_peek()
    stopwatch.stream_lift(finish=True)
    check(stopwatch)


def test_reading_a_character():
    stopwatch = Stopwatch(Setup("print", context="char"))
    stopwatch.recognize(raw(densely(write("B"), 50)))
    check(stopwatch)


@pytest.mark.parametrize("rom", ["print", "full"])
def test_laying_out_a_page(rom):
    """With no room for text, the call ends at the first word."""
    line = densely(write("the quick brown fox jumps over the lazy dog"), 2).strokes
    page = Ink([np.add(stroke, (0, 300 * row)) for row in range(12) for stroke in line])
    stopwatch = Stopwatch(Setup(rom))
    with pytest.raises(StatusError) as refusal:
        stopwatch.attempt(raw(page), Capacity(text=1, words=1))
    assert refusal.value.status == Status.RESULT_FULL
    check(stopwatch)


@pytest.mark.parametrize("rom", ["print", "full"])
def test_streaming(rom):
    stopwatch, ink = Stopwatch(Setup(rom)), raw(densely(write("so far so"), 12))
    stopwatch.stream_reset(StreamOptions(gestures=True))
    for stroke in np.split(ink.points, ink.stroke_ends[:-1]):
        stopwatch.stream_add(stroke)
        stopwatch.stream_lift()
    stopwatch.stream_peek()
    stopwatch.stream_lift(finish=True)
    check(stopwatch)


@pytest.mark.parametrize("rom", ["print", "full"])
def test_learning(rom):
    stopwatch = Stopwatch(Setup(rom), learning=True)
    for text in ("a", "a", "hand"):
        stopwatch.learn(raw(write(text)), text)
    stopwatch.learned_file()
    check(stopwatch)
