"""Collecting a page's strokes: their numbers, the limits, and what erasers rub out."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from inkrom.errors import InkromError
from inkrom.ink import limits
from inkrom.ink.model import Ink, Stroke

UNNAMED = "\0"
"""The id of an ink that its file does not name; the caller names it after the file."""
NOT_A_PEN = re.compile("highlight|eraser|hover", re.IGNORECASE)
"""Matches the names that applications give to tools that do not write."""

Mask = NDArray[np.bool_]
_PAIRS_AT_ONCE = 1 << 18
_PAIRS_A_CALL = 5_000  # what looking at a stroke costs, however short it is


@dataclass
class Tally:
    """The work that one file has asked for so far."""

    eraser_tests: int = 0

    def charge(self, tests: int) -> None:
        self.eraser_tests += tests
        limits.require(self.eraser_tests, limits.ERASER_TESTS, "eraser tests")


@dataclass
class Page:
    """Call add, skip, rub_out or cut_out once for each of the file's strokes, in its order."""

    tally: Tally = field(default_factory=Tally)
    _count: int = 0
    _points: int = 0
    _strokes: list[Stroke] = field(default_factory=list)
    _numbers: list[int] = field(default_factory=list)
    _visible: dict[int, Mask] = field(default_factory=dict)
    _boxes: NDArray[np.float64] = field(default_factory=lambda: np.empty((0, 4)))
    _erasable_from: int = 0

    def skip(self) -> None:
        self._count += 1
        limits.require(self._count, limits.INK_STROKES, "strokes in one ink")

    def add(self, points: Stroke, touching: Mask | None = None) -> None:
        """Add a stroke, which breaks wherever the pen is not `touching`."""
        self._admit(points)
        if len(points):
            if touching is not None and not touching.all():
                self._visible[len(self._strokes)] = touching
            self._strokes.append(points)
            self._numbers.append(self._count - 1)

    def protect(self) -> None:
        """Put the strokes so far out of the reach of later erasers, as a new layer does."""
        self._erasable_from = len(self._strokes)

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
        for index, (stroke, number) in enumerate(zip(self._strokes, self._numbers, strict=True)):
            pieces = _pieces(stroke, self._visible[index]) if index in self._visible else [stroke]
            strokes += pieces
            numbers += [number] * len(pieces)
            limits.require(len(strokes), limits.INK_STROKES, "strokes in one ink")
        own_numbers = None if numbers == list(range(len(numbers))) else numbers
        return Ink(strokes, id, text, writer, page, own_numbers, axis_scale)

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
        step = max(1, _PAIRS_AT_ONCE // len(path))
        for index in np.flatnonzero(met).tolist():
            stroke = self._strokes[index]
            self.tally.charge(_PAIRS_A_CALL + len(stroke) * len(path))
            visible = self._visible.setdefault(index, np.ones(len(stroke), np.bool_))
            for start in range(0, len(stroke), step):
                visible[start : start + step] &= ~covers(stroke[start : start + step])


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
