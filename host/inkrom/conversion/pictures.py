"""Which of a page's drawn strokes make up pictures."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from inkrom.conversion.sheet import Sheet, Trace
from inkrom.ink import plane
from inkrom.ink.look import HIGHLIGHTER_OPACITY, Box

Boxes = NDArray[np.float64]

# In heights of the page's writing:
_REACH = 1.0
"""Strokes this near each other are in one picture, and so is the writing this near it."""
_LEAST_SIDE = 2.0
"""Anything thinner is an underline, a ring, an arrow or a brace."""
_USUAL_SIZE = 16


class Picture(NamedTuple):
    box: Box
    sheet: Sheet
    """With only what shows in the box."""


def pictures_of(sheet: Sheet, drawn: Iterable[Trace]) -> Iterator[Picture]:
    """From the top down. `drawn` are the strokes that are not writing."""
    shapes = [trace for trace in sheet.beneath if trace.style.colour.alpha > HIGHLIGHTER_OPACITY]
    if not (parts := [*drawn, *shapes]):
        return
    size = median([line.size for line in sheet.lines] or [_USUAL_SIZE])
    words = np.reshape([box for line in sheet.lines for box in line.boxes()], (-1, 4))
    beneath, strokes = _boxes(sheet.beneath), _boxes(sheet.strokes)
    for group in sorted(_groups(_boxes(parts), _REACH * size), key=lambda box: box[1]):
        if (group[2:] - group[:2]).min() < _LEAST_SIDE * size and sheet.lines:
            continue
        labels = words[_meet(words, group, _REACH * size / 2)]
        frame = _around(np.vstack([group, labels])) + np.array([-1, -1, 1, 1]) * size / 3
        yield Picture(
            tuple(frame.tolist()),
            sheet._replace(
                beneath=list(compress(sheet.beneath, _meet(beneath, frame, 0))),
                strokes=list(compress(sheet.strokes, _meet(strokes, frame, 0))),
                lines=(),
            ),
        )


def _groups(boxes: Boxes, reach: float) -> Boxes:
    """Boxes merged until no two are within reach."""
    groups = np.empty((0, 4))
    for box in boxes:
        while (near := _meet(groups, box, reach)).any():
            box, groups = _around(np.vstack([box, groups[near]])), groups[~near]
        groups = np.vstack([groups, box])
    return groups


def _boxes(traces: Sequence[Trace]) -> Boxes:
    return np.reshape([plane.bounds([trace.points]) for trace in traces], (-1, 4))


def _around(boxes: Boxes) -> Boxes:
    return np.concatenate([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])


def _meet(boxes: Boxes, box: Boxes, reach: float) -> NDArray[np.bool_]:
    near = (boxes[:, :2] <= box[2:] + reach) & (boxes[:, 2:] >= box[:2] - reach)
    return np.asarray(near.all(axis=1))
