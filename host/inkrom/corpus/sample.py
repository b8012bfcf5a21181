"""Labelled ink in the flat form that training uses."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from inkrom.ink.model import Ink

Points = NDArray[np.float32]


@dataclass(frozen=True, eq=False, slots=True)
class Sample:
    points: Points
    """Shape (n, 2), pen down only, y down, square units: millimetres where they are known."""
    stroke_ends: NDArray[np.uint32]
    """For each stroke, the index after its last point."""
    text: str
    writer: str = ""
    source: str = ""
    """The corpus folder that it came from."""
    cut_out: bool = False
    """A character cut out of joined writing, so it may carry parts of ligatures."""
    spaces_known: bool = True
    """False where the spaces in `text` do not tell where the writer left gaps."""
    in_line: bool = False
    """A character or word whose ink is also part of one of the corpus's lines."""

    @property
    def strokes(self) -> list[Points]:
        return [self.points[a:b] for a, b in pairwise([0, *self.stroke_ends.tolist()])]

    @classmethod
    def from_ink(cls, ink: Ink, source: str = "") -> "Sample":
        return cls(*flatten(ink.strokes), ink.text or "", ink.writer or "", source)

    def to_ink(self) -> Ink:
        strokes = [stroke.astype(np.float64) for stroke in self.strokes]
        return Ink(strokes, text=self.text, writer=self.writer or None)


def flatten(strokes: Iterable[NDArray[np.floating[Any]]]) -> tuple[Points, NDArray[np.uint32]]:
    """A Sample's `points` and `stroke_ends`."""
    kept = [stroke for stroke in strokes if len(stroke)]
    points = np.concatenate(kept or [np.empty((0, 2))], dtype=np.float32)
    points = np.ascontiguousarray(points)  # the C reads them, and a reader may give columns
    return points, np.array([len(stroke) for stroke in kept], np.uint32).cumsum(dtype=np.uint32)
