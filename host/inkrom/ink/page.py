"""Collecting a page's strokes: their numbers, the limits, and what erasers rub out."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from inkrom.errors import InkromError
from inkrom.ink import limits, plane
from inkrom.ink.limits import Tally
from inkrom.ink.look import Look, Mark, Paper, Pen
from inkrom.ink.model import Ink, Stroke
from inkrom.ink.plane import Matrix

UNNAMED = "\0"
"""The id of an ink that its file does not name; the caller names it after the file."""
NOT_A_PEN = re.compile("highlight|eraser|hover", re.IGNORECASE)
"""Matches the names that applications give to tools that do not write."""

Mask = NDArray[np.bool_]
_ANY_PEN = Pen()
_SEE_THROUGH = 0.6
_PAIRS_AT_ONCE = 1 << 18
_PAIRS_A_CALL = 5_000  # what looking at a stroke costs, however short it is


@dataclass
class Page:
    """Call add, show, skip, rub_out or cut_out once for each of the file's strokes, in order."""

    tally: Tally = field(default_factory=Tally)
    paper: Paper = field(default_factory=Paper)
    _count: int = 0
    _points: int = 0
    _strokes: list[Stroke] = field(default_factory=list)
    _numbers: list[int] = field(default_factory=list)
    _pens: list[Pen] = field(default_factory=list)
    _unread: set[int] = field(default_factory=set)
    _visible: dict[int, Mask] = field(default_factory=dict)
    _boxes: NDArray[np.float64] = field(default_factory=lambda: np.empty((0, 4)))
    _erasable_from: int = 0

    def skip(self) -> None:
        self._count += 1
        limits.require(self._count, limits.INK_STROKES, "strokes in one ink")

    def add(self, points: Stroke, pen: Pen = _ANY_PEN, touching: Mask | None = None) -> None:
        """Add a stroke, which breaks wherever the pen is not `touching`."""
        self._admit(points)
        if len(points) and pen.opacity > 0:
            if touching is not None and not touching.all():
                self._visible[len(self._strokes)] = touching
            self._strokes.append(points)
            self._numbers.append(self._count - 1)
            self._pens.append(pen)

    def show(self, points: Stroke, pen: Pen, touching: Mask | None = None) -> None:
        """Add what is drawn but is no writing: highlighting, or a shape."""
        if len(points) and pen.opacity > 0 and np.abs(points).max() <= limits.COORDINATE:
            self._unread.add(len(self._strokes))
            self.add(points, pen, touching)
        else:
            self.skip()

    def again(self) -> None:
        """Give the next stroke the number of the last, as another piece of it."""
        self._count -= 1

    def include(self, ink: Ink, placed: Matrix) -> None:
        """Add all of another ink."""
        look, widening = ink.look or Look([_ANY_PEN] * len(ink.strokes)), plane.stretch(placed)
        for points, pen in zip(ink.strokes, look.pens, strict=True):
            self.add(plane.moved(points, placed), pen.scaled(widening))
        for points, pen in look.unread:
            self.show(plane.moved(points, placed), pen.scaled(widening))

    def protect(self) -> None:
        """Put the strokes so far out of the reach of later erasers, as a new layer does."""
        self._erasable_from = len(self._strokes)

    @contextmanager
    def apart(self) -> Iterator[None]:
        """Within this, erasers reach only what is added within it."""
        before = self._erasable_from
        self.protect()
        yield
        self._erasable_from = before

    def rub_out(self, path: Stroke, radius: float) -> None:
        """Erase what lies within `radius` of an eraser's path."""
        self._erase(path, radius, lambda points: _near(points, path, radius))

    def cut_out(self, outline: Stroke) -> None:
        """Erase what lies inside an outline."""
        self._erase(outline, 0, lambda points: _inside(points, outline))

    def ink(
        self,
        *,
        id: str | int = UNNAMED,
        text: str | None = None,
        writer: str | None = None,
        page: int = 1,
        axis_scale: tuple[float, float] = (1.0, 1.0),
    ) -> Ink:
        strokes: list[Stroke] = []
        numbers: list[int] = []
        pens: list[Pen] = []
        unread: list[Mark] = []
        highlighters = self._highlighters()
        for index, (stroke, pen) in enumerate(zip(self._strokes, self._pens, strict=True)):
            pieces = _pieces(stroke, self._visible[index]) if index in self._visible else [stroke]
            if index in self._unread or pen in highlighters:
                unread += [Mark(piece, pen) for piece in pieces]
            else:
                strokes += pieces
                numbers += [self._numbers[index]] * len(pieces)
                pens += [pen] * len(pieces)
            limits.require(len(strokes) + len(unread), limits.INK_STROKES, "strokes in one ink")
        own_numbers = None if numbers == list(range(len(numbers))) else numbers
        plain = not unread and not any(self.paper) and not any(map(any, pens))
        look = None if plain else Look(pens, unread, self.paper)
        return Ink(strokes, id, text, writer, page, own_numbers, axis_scale, look)

    def _highlighters(self) -> set[Pen]:
        """Pens that are see-through and broad. Many applications have no other highlighter."""
        faint: dict[Pen, list[Stroke]] = {}
        solid = []
        for index, (stroke, pen) in enumerate(zip(self._strokes, self._pens, strict=True)):
            if pen.width and index not in self._unread:
                if pen.opacity > _SEE_THROUGH:
                    solid.append(pen.width)
                elif np.abs(stroke).max() <= limits.COORDINATE:
                    faint.setdefault(pen, []).append(stroke)
        if not faint:
            return set()
        if solid:
            broad = 2 * float(np.median(solid))
        else:  # too broad to form letters of this size
            sides = [np.ptp(stroke, axis=0).min() for own in faint.values() for stroke in own]
            broad = 0.7 * float(np.median(sides))
        return {pen for pen in faint if (pen.width or 0) >= broad}

    def _admit(self, points: Stroke) -> None:
        self.skip()
        self._points += len(points)
        limits.require(self._points, limits.INK_POINTS, "points in one ink")

    def _erase(self, path: Stroke, margin: float, covers: Callable[[Stroke], Mask]) -> None:
        self._admit(path)
        if not len(path):
            return
        if not (np.abs(path).max() <= limits.COORDINATE and 0 <= margin <= limits.COORDINATE):
            raise InkromError(f"stroke {self._count - 1}, an eraser, has no finite place or width")
        if new := [[*s.min(axis=0), *s.max(axis=0)] for s in self._strokes[len(self._boxes) :]]:
            self._boxes = np.concatenate([self._boxes, new])
        low, high = path.min(axis=0) - margin, path.max(axis=0) + margin
        self.tally.charge(len(self._boxes))
        met = ((self._boxes[:, :2] <= high) & (self._boxes[:, 2:] >= low)).all(axis=1)
        met[: self._erasable_from] = False
        for index in np.flatnonzero(met).tolist():
            stroke = self._strokes[index]
            covered = _in_batches(covers, stroke, len(path), self.tally)
            self._visible[index] = self._visible.get(index, np.True_) & ~covered


def enclosed(points: Stroke, outline: Stroke, tally: Tally) -> Mask:
    """Which of the points are inside the outline."""
    return _in_batches(lambda some: _inside(some, outline), points, len(outline), tally)


def _in_batches(test: Callable[[Stroke], Mask], points: Stroke, pieces: int, tally: Tally) -> Mask:
    tally.charge(_PAIRS_A_CALL + len(points) * pieces)
    step = max(1, _PAIRS_AT_ONCE // max(pieces, 1))
    return np.concatenate([test(points[at : at + step]) for at in range(0, len(points), step)])


def _pieces(stroke: Stroke, visible: Mask) -> list[Stroke]:
    edges = np.flatnonzero(np.diff(visible, prepend=False, append=False))
    return [stroke[start:end] for start, end in edges.reshape(-1, 2).tolist()]


def _near(points: Stroke, path: Stroke, radius: float) -> Mask:
    steps = np.diff(path, axis=0, append=path[-1:])
    offsets = points[:, None] - path
    along = (offsets * steps).sum(axis=2) / np.maximum((steps**2).sum(axis=1), 1e-12)
    gaps = offsets - along.clip(0, 1)[..., None] * steps
    return np.asarray(((gaps**2).sum(axis=2) <= radius**2).any(axis=1))


def _inside(points: Stroke, outline: Stroke) -> Mask:
    """By winding number, since a hand-drawn loop often overshoots and overlaps itself."""
    start = outline - points[:, None]
    end = np.roll(start, -1, axis=1)
    side = start[..., 0] * end[..., 1] - start[..., 1] * end[..., 0]
    rising = (start[..., 1] <= 0) & (end[..., 1] > 0) & (side > 0)
    falling = (start[..., 1] > 0) & (end[..., 1] <= 0) & (side < 0)
    return np.asarray(rising.sum(axis=1) != falling.sum(axis=1))
