"""A page as it is drawn: in points from its top left corner, with nothing left unsaid."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate, pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from inkrom.conversion.lines import Line, set_lines
from inkrom.ink import plane
from inkrom.ink.look import Box, Colour, Look, Paper, Pen, Stroke
from inkrom.ink.model import Ink
from inkrom.runtime.results import Word

STEPS = 20
"""In a point. Strokes are written as whole numbers of steps."""

_LONGEST_SIDE = 14_400  # what PDF viewers show
_MARGIN = 18
# For a file that does not say:
_WORD_HEIGHT, _PEN_WIDTH, _SIDE = 20, 1.2, 600
_BLACK, _WHITE, _DARK_PAPER = Colour(0, 0, 0), Colour(1, 1, 1), Colour(0.12, 0.12, 0.12)
_PALE, _DARK = 0.8, 0.35


class Style(NamedTuple):
    colour: Colour
    width: float


class Trace(NamedTuple):
    points: Stroke
    style: Style


class Sheet(NamedTuple):
    width: float
    height: float
    colour: Colour | None
    """None for white."""
    beneath: Sequence[Trace] = ()
    """Highlighting and shapes."""
    strokes: Sequence[Trace] = ()
    """One for each stroke of the ink."""
    lines: Sequence[Line] = ()

    def paths(self, *, relative: bool) -> Iterator[tuple[Style, tuple[int, ...]]]:
        """Each trace as x, y, x, y in steps, with two points or more, since one is not drawn.

        With `relative`, the points after a trace's first are moves from the last.
        """
        if not (traces := [*self.beneath, *self.strokes]):
            return
        steps = np.rint(np.concatenate([trace.points for trace in traces]) * STEPS).astype(int)
        moves = np.diff(steps, axis=0, prepend=0)
        starts = np.cumsum([0, *(len(trace.points) for trace in traces[:-1])])
        kept = (moves[:, 0] | moves[:, 1]) != 0
        moves[starts], kept[starts] = steps[starts], True
        values = tuple((moves if relative else steps).compress(kept, axis=0).ravel().tolist())
        edges = [*(2 * kept.cumsum()[starts] - 2).tolist(), len(values)]
        for trace, (start, end) in zip(traces, pairwise(edges), strict=True):
            path = values[start:end]
            yield trace.style, path if path[2:] else path + ((0, 0) if relative else path)


def sheets_of(pages: Iterable[tuple[Ink, Sequence[Word]]]) -> Iterator[Sheet]:
    """With a blank sheet for each page that a notebook numbers but does not store."""
    last = 0
    for ink, words in pages:
        sheet = lay_out(ink, words)
        if ink.look and ink.look.paper.box and ink.page - last < 1000:
            yield from [Sheet(sheet.width, sheet.height, sheet.colour)] * (ink.page - last - 1)
        last = ink.page
        yield sheet


def lay_out(ink: Ink, words: Sequence[Word]) -> Sheet:
    look = ink.look or Look([Pen()] * len(ink.strokes))
    drawn = [*ink.strokes, *(mark.points for mark in look.unread)]
    points = np.concatenate([np.empty((0, 2)), *drawn])
    extent = plane.bounds([points]) if drawn else look.paper.box or (0, 0, _SIDE, _SIDE)
    unit = look.paper.unit or _natural_unit(ink, words, extent)
    left, top, right, bottom = _frame(look.paper, extent, _MARGIN / unit)
    unit = min(unit, _LONGEST_SIDE / max(right - left, bottom - top, 1e-300))
    placed = plane.scale(unit, unit) @ plane.shift(-left, -top)
    paper = _paper_colour(look)
    plain = _WHITE if paper and paper.lightness < _DARK else _BLACK

    def style(pen: Pen) -> Style:
        width = min(pen.width * unit, _LONGEST_SIDE) if pen.width else _PEN_WIDTH
        return Style(pen.colour or plain, width)

    styles = map(cache(style), [*look.pens, *(mark.pen for mark in look.unread)])
    points = (points - (left, top)) * unit
    edges = pairwise(accumulate(map(len, drawn), initial=0))
    traces = [Trace(points[a:b], own) for (a, b), own in zip(edges, styles, strict=True)]
    return Sheet(
        max((right - left) * unit, _MARGIN),
        max((bottom - top) * unit, _MARGIN),
        paper,
        traces[len(ink.strokes) :],
        traces[: len(ink.strokes)],
        list(set_lines(words, placed @ plane.scale(*ink.axis_scale))),
    )


def _natural_unit(ink: Ink, words: Sequence[Word], extent: Box) -> float:
    """One that makes the writing as large as it is on paper."""
    across, down = map(abs, ink.axis_scale)
    sides = [min((w.box[2] - w.box[0]) * across, (w.box[3] - w.box[1]) * down) for w in words]
    height = median(sides or [0])
    longer = max(extent[2] - extent[0], extent[3] - extent[1])
    if height > longer / _LONGEST_SIDE > 1e-100:
        return _WORD_HEIGHT / height
    return _SIDE / longer if longer > 1e-100 else 1.0


def _frame(paper: Paper, ink: Box, margin: float) -> Box:
    """The paper, made larger wherever the ink runs off it."""
    left, top, right, bottom = paper.box or (np.inf, np.inf, -np.inf, -np.inf)
    return (
        left if left <= ink[0] else ink[0] - margin,
        top if top <= ink[1] else ink[1] - margin,
        right if right >= ink[2] else ink[2] + margin,
        bottom if bottom >= ink[3] else ink[3] + margin,
    )


def _paper_colour(look: Look) -> Colour | None:
    """White ink on paper that the file does not name was written in a dark theme."""
    if (colour := look.paper.colour) and colour.alpha > 0.5:
        return None if colour == _WHITE else colour
    pale = sum(bool(pen.colour and min(pen.colour[:3]) > _PALE) for pen in look.pens)
    return _DARK_PAPER if 2 * pale > len(look.pens) else None
