"""Ink whose strokes have labels, in a form that is quick to move and to put together."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from inkrom.corpus.curves import Curve
from inkrom.corpus.sample import Sample
from inkrom.train.arrays import Flags, Floats, Integers

FINEST_DETAIL = 0.06
"""In letter heights. The net sees less, and fewer points are quicker to move."""
UNKNOWN = -1
ROLE, LINE, TURN = range(3)
"""The columns of the labels. Strokes on one line share its number."""


class Role(IntEnum):
    """As in target/src/page/sheet.h."""

    TEXT = 0
    DRAWING = 1
    BULLET = 2
    CHECKBOX = 3
    TICK = 4
    STRIKE = 5


@dataclass(frozen=True, eq=False)
class Patch:
    """Points are complex numbers with y down, in letter heights."""

    path: Curve
    lengths: Integers
    labels: NDArray[np.int32]

    @classmethod
    def drawn(cls, strokes: Sequence[Curve], role: Role = Role.DRAWING) -> "Patch":
        lengths = np.array([len(stroke) for stroke in strokes])
        return cls(
            np.concatenate(strokes, dtype=np.complex64), lengths, _labels(len(lengths), role)
        )

    @classmethod
    def of(cls, sample: Sample, role: int) -> "Patch":
        path = np.ascontiguousarray(sample.points, np.float32).view(np.complex64)[:, 0]
        lengths = np.diff(sample.stroke_ends, prepend=0).astype(np.int64)
        return cls(path, lengths, _labels(len(lengths), role))

    @classmethod
    def together(cls, patches: Iterable["Patch"]) -> "Patch":
        parts = zip(*((patch.path, patch.lengths, patch.labels) for patch in patches), strict=True)
        return cls(*map(np.concatenate, parts))

    def __len__(self) -> int:
        return len(self.lengths)

    @cached_property
    def starts(self) -> Integers:
        starts: Integers = self.lengths.cumsum() - self.lengths
        return starts

    @cached_property
    def boxes(self) -> Floats:
        """Four rows: each stroke's left, top, right and bottom."""
        axes = (self.path.real, self.path.imag)
        edges = (np.minimum, np.maximum)
        return np.array([edge.reduceat(axis, self.starts) for edge in edges for axis in axes])

    @cached_property
    def corners(self) -> tuple[complex, complex]:
        x, y = self.path.real, self.path.imag
        return complex(x.min(), y.min()), complex(x.max(), y.max())

    @property
    def size(self) -> complex:
        return self.corners[1] - self.corners[0]

    def moved(self, shift: complex, scale: complex = 1) -> "Patch":
        """Scaled, and rotated if `scale` is complex; then shifted."""
        return Patch(self.path * complex(scale) + complex(shift), self.lengths, self.labels)

    def centred(self, centre: complex, extent: float) -> "Patch":
        scale = extent / max(self.size.real, self.size.imag, 1e-6)
        return self.moved(centre - scale * sum(self.corners) / 2, scale)

    def labelled(self, column: int, value: int) -> "Patch":
        labels = self.labels.copy()
        labels[:, column] = value
        return Patch(self.path, self.lengths, labels)

    def turned(self, quarters: int) -> "Patch":
        turned = replace(self.moved(0, 1j**quarters), labels=self.labels.copy())
        turned.labels[:, TURN] = (self.labels[:, TURN] + quarters) % 4
        return turned

    def taken(self, order: Integers, backwards: Flags | None = None) -> "Patch":
        """These strokes in this order, some of them drawn from their other end."""
        lengths = self.lengths[order]
        along = np.arange(lengths.sum()) - (lengths.cumsum() - lengths).repeat(lengths)
        if backwards is not None:
            along = np.where(backwards.repeat(lengths), lengths.repeat(lengths) - 1 - along, along)
        path = self.path[self.starts[order].repeat(lengths) + along]
        return Patch(path, lengths, self.labels[order])

    def with_last(self, late: Flags) -> "Patch":
        return self.taken(np.argsort(late, kind="stable"))

    def thinned(self, spacing: float) -> "Patch":
        """With points about this far apart, or as they were if they were further."""
        steps = np.abs(np.diff(self.path, prepend=self.path[0])).cumsum() // spacing
        kept = np.diff(steps, prepend=0) > 0
        kept[self.starts] = kept[self.starts + self.lengths - 1] = True
        return Patch(self.path[kept], np.add.reduceat(kept.astype(int), self.starts), self.labels)

    def letter_height(self) -> float:
        """The strokes' mean height, weighted by height so that dots and bars count little."""
        heights = self.boxes[3] - self.boxes[1]
        return float(heights @ heights / (heights.sum() + 1e-9)) * 0.85 or 1


def _labels(count: int, role: int) -> NDArray[np.int32]:
    labels = np.empty((count, 3), np.int32)
    labels[:] = (role, UNKNOWN, 0)
    return labels
