"""What the habits of people and of their pens add to character error.

A habit rewrites labelled lines. Its lengths are in letter heights, and its choices are seeded.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from inkrom.ink.model import Ink, Stroke
from inkrom.measure.marking import mark
from inkrom.measure.pages import end_to_end, is_one_line, letter_height, stacked
from inkrom.runtime.recognizer import Recognizer

Strokes = list[Stroke]
Change = Callable[[Strokes, Generator], Strokes]
Habit = Callable[[Sequence[Ink]], list[Ink]]

PAGE_LINES = 40
SOME = 0.2
"""The share of the strokes that a now-and-then habit touches."""


# The pen
# -------


def _other_unit(strokes: Strokes, _: Generator) -> Strokes:
    return [stroke * 0.00037 for stroke in strokes]


def _far_origin(strokes: Strokes, _: Generator) -> Strokes:
    return [stroke + np.array([1e6, -3e6]) for stroke in strokes]


def _repeated_points(strokes: Strokes, rng: Generator) -> Strokes:
    return [stroke.repeat(rng.integers(1, 5, len(stroke)), axis=0) for stroke in strokes]


def _resampled(rate: float, strokes: Strokes, _: Generator) -> Strokes:
    def resample(stroke: Stroke) -> Stroke:
        times = np.append(np.arange(0, len(stroke) - 1, 1 / rate), len(stroke) - 1)
        return np.column_stack([np.interp(times, range(len(stroke)), axis) for axis in stroke.T])

    return [resample(stroke) for stroke in strokes]


def _broken(strokes: Strokes, rng: Generator) -> Strokes:
    parts = (np.array_split(stroke, 1 + (rng.random() < SOME)) for stroke in strokes)
    return [part for pair in parts for part in pair]


def _lost_pen_ups(strokes: Strokes, rng: Generator) -> Strokes:
    joined = strokes[:1]
    for stroke in strokes[1:]:
        joined.append(np.vstack([joined.pop(), stroke]) if rng.random() < SOME / 2 else stroke)
    return joined


# The hand
# --------


def _sloped(degrees: float, strokes: Strokes, _: Generator) -> Strokes:
    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return [stroke @ np.array([[cosine, -sine], [sine, cosine]]) for stroke in strokes]


def _reversed(strokes: Strokes, _: Generator) -> Strokes:
    return [stroke[::-1] for stroke in strokes]


def _retraced(strokes: Strokes, rng: Generator) -> Strokes:
    spread = 0.03 * letter_height(strokes)
    return [
        stroke + again * rng.normal(0, spread, 2)
        for stroke in strokes
        for again in range(1 + (rng.random() < SOME / 2))
    ]


def _written_last(start: float, end: float, strokes: Strokes, _: Generator) -> Strokes:
    """Delays the strokes between the widest gaps near those two shares of the line."""
    lefts = np.minimum.accumulate([stroke[:, 0].min() for stroke in strokes[::-1]])[::-1]
    rights = np.maximum.accumulate([stroke[:, 0].max() for stroke in strokes])
    gaps = np.append(np.inf, lefts[1:] - rights[:-1])
    places = np.arange(len(strokes)) / len(strokes)
    first, last = (np.where(abs(places - at) < 0.12, gaps, -np.inf).argmax() for at in (start, end))
    return strokes[:first] + strokes[max(first, last) :] + strokes[first:last]


def _first_strokes_last(strokes: Strokes, _: Generator) -> Strokes:
    return strokes[3:] + strokes[:3]


def _marks_last(strokes: Strokes, _: Generator) -> Strokes:
    flat = 0.3 * letter_height(strokes)
    return sorted(strokes, key=lambda stroke: bool(np.ptp(stroke[:, 1]) < flat))


# The page
# --------


def _with(shape: Callable[[float, float], Strokes], strokes: Strokes, rng: Generator) -> Strokes:
    """Adds what `shape` draws, given the writing's width and height, from its top left corner."""
    points, unit = np.concatenate(strokes), letter_height(strokes)
    drawn = []
    for corners in shape(*np.ptp(points, axis=0) / unit):
        path = _resampled(8, [corners], rng)[0]
        drawn.append(points.min(axis=0) + (path + rng.normal(0, 0.02, path.shape)) * unit)
    return drawn + strokes if rng.random() < 0.3 else strokes + drawn


def _palm(width: float, height: float) -> Strokes:
    return [np.array([[0, 0], [0.1, 0.15], [0.05, 0.2]]) + np.array([width + 10, height + 12])]


def _underline(width: float, height: float) -> Strokes:
    return [np.array([[0, height], [width / 2, height + 0.1], [width, height]])]


def _box(width: float, height: float) -> Strokes:
    left, top, right, bottom = -0.7, -0.5, width + 0.7, height + 0.5
    return [np.array([[left, top], [right, top], [right, bottom], [left, bottom], [left, top]])]


def _drawing(width: float, height: float) -> Strokes:
    """A crossed circle, with an arrow from the writing to it."""
    turns = np.linspace(0, 2 * np.pi, 16)
    circle = 3 * np.column_stack([np.cos(turns), np.sin(turns)])
    cross = [[[-3, 0], [3, 0]], [[0, -3], [0, 3]]]
    arrow = [[-9, 0], [-4, 0], [-4.5, -0.4], [-4, 0], [-4.5, 0.4]]
    centre = np.array([width + 10, height / 2])
    return [centre + np.array(part) for part in (circle, *cross, arrow)]


def _each(change: Change) -> Habit:
    def habit(inks: Sequence[Ink]) -> list[Ink]:
        rng = np.random.default_rng(0)
        return [Ink(change(list(ink.strokes), rng), ink.id, ink.text) for ink in inks]

    return habit


def _grouped(compose: Callable[[Sequence[Ink]], Ink], size: int) -> Habit:
    return lambda inks: [compose(inks[at : at + size]) for at in range(0, len(inks), size)]


def _long_lines(inks: Sequence[Ink]) -> list[Ink]:
    """An ink that is itself several lines stays as it is."""
    single = list(filter(is_one_line, inks))
    return _grouped(end_to_end, 10)(single) + [ink for ink in inks if ink not in single]


def _on_pages(change: Change) -> Habit:
    return lambda inks: _each(change)(_grouped(stacked, PAGE_LINES)(inks))


HABITS: dict[str, Habit] = {
    "another unit": _each(_other_unit),
    "a far origin": _each(_far_origin),
    "repeated points": _each(_repeated_points),
    "a five times faster pen": _each(partial(_resampled, 5)),
    "a five times slower pen": _each(partial(_resampled, 1 / 5)),
    "strokes broken in two": _each(_broken),
    "lost pen-ups": _each(_lost_pen_ups),
    "10 degrees uphill": _each(partial(_sloped, 10)),
    "10 degrees downhill": _each(partial(_sloped, -10)),
    "every stroke reversed": _each(_reversed),
    "strokes retraced": _each(_retraced),
    "the first strokes last": _each(_first_strokes_last),
    "the first words last": _each(partial(_written_last, 0, 0.25)),
    "middle words last": _each(partial(_written_last, 0.35, 0.65)),
    "dots and bars last": _each(_marks_last),
    "a palm touch": _each(partial(_with, _palm)),
    "an underline": _each(partial(_with, _underline)),
    "a box around": _each(partial(_with, _box)),
    "a drawing beside": _each(partial(_with, _drawing)),
    "ten lines end to end": _long_lines,
    "pages of 40 lines": _grouped(stacked, PAGE_LINES),
    "pages of touching lines": _grouped(partial(stacked, gap=-0.25), PAGE_LINES),
    "pages 10 degrees uphill": _on_pages(partial(_sloped, 10)),
    "pages 10 degrees downhill": _on_pages(partial(_sloped, -10)),
    "pages with dots and bars last": _on_pages(_marks_last),
}


class Effect(NamedTuple):
    habit: str
    error: float
    """Character error in percent."""
    added: float
    """In points, over the ink as it was written."""


def character_error(recognizer: Recognizer, inks: Sequence[Ink]) -> float:
    marked = list(map(mark, inks, recognizer.recognize_all(inks)))
    written = sum(len(each.truth) for each in marked)
    return 100 * sum(len(each.confusions) for each in marked) / max(written, 1)


def effects(recognizer: Recognizer, lines: Sequence[Ink]) -> Iterator[Effect]:
    """The lines as written, then each habit. Every line has strokes and a label."""
    plain = character_error(recognizer, lines)
    yield Effect("as written", plain, 0)
    for name, habit in HABITS.items():
        error = character_error(recognizer, habit(lines))
        yield Effect(name, error, error - plain)
