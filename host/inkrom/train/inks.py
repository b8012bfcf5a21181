"""Labelled inks, warped and turned into features by the target's own front end."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from inkrom.corpus.sample import Sample
from inkrom.rom.settings import Settings
from inkrom.rom.tables import within
from inkrom.runtime.library import ffi, lib
from inkrom.train.arrays import Integers, c

SEGMENT_INPUTS = {
    "shape": (10,),
    "context": (42,),
    "image": (14, 14),
    "directions": (20, 9),
    "positions": (20, 2),
}
"""SegmentFeatures in target/src/features/segments.h. The gate reads the first two."""
GATE_INPUTS = {name: SEGMENT_INPUTS[name] for name in ("shape", "context")}
FRAME_INPUTS = {"moves": (8,), "height": (2,), "curvature": (3,), "bitmap": (9,), "hints": (10,)}
"""FrameFeatures in target/src/features/frames.h, in their first version."""
FRAME_INPUT_VERSIONS = (FRAME_INPUTS, FRAME_INPUTS | {"column": (4, 8)})
"""For each value of the setting `frame_features`."""
SEGMENT_WIDTH, GATE_WIDTH, FRAME_WIDTH = 468, 52, 32
CONTEXT, IMAGE, PATH = slice(10, 52), slice(52, 248), slice(248, 468)

SEGMENT_FIELDS = ("first", "count", "opens_phrase", "gap", "left", "top", "right", "bottom")
SEGMENT = np.dtype([(name, np.int32) for name in SEGMENT_FIELDS])


def frame_width(settings: Settings) -> int:
    return sum(map(math.prod, FRAME_INPUT_VERSIONS[settings.frame_features].values()))


@dataclass(frozen=True)
class Warp:
    """Random variations of ink. Those described as "that..." are chances; the rest are
    standard deviations."""

    rotation: float = within(0.0, 0, 1)
    """Of the ink's angle, in radians."""
    skew: float = within(0.0, 0, 1)
    """Of its slant."""
    scale: float = within(0.0, 0, 1)
    """Of the logarithm of width against height."""
    quadratic: float = within(0.0, 0, 0.2)
    """Of how much the scale changes from one side to the other."""
    wobble: float = within(0.0, 0, 0.2)
    """Slow waves along a line, in letter heights."""
    stroke_shift: float = within(0.0, 0, 1)
    """Of each stroke's place, as a share of the letters' size."""
    reverse: float = within(0.0, 0, 1)
    """That an ink has some or all of its strokes drawn backwards."""
    reorder: float = within(0.0, 0, 1)
    """That an ink has strokes of a letter swapped."""
    join: float = within(0.0, 0, 1)
    """That a pen-up is lost."""
    split: float = within(0.0, 0, 1)
    """That a stroke is broken in two."""
    sparse: float = within(0.0, 0, 1)
    """That an ink has as few points as a slow touch screen gives."""
    elastic: float = within(0.0, 0, 0.2)
    """Slow waves along the pen's path, in letter heights."""
    reach: float = within(0.0, 0, 0.15)
    """Of the length of ascenders and descenders."""
    spacing: float = within(0.0, 0, 1)
    """Of the logarithm of the gaps' width."""
    hooks: float = within(0.0, 0, 1)
    """That strokes have hooks at their ends."""
    smoothed: float = within(0.0, 0, 1)
    """That corners are rounded and loops shrunk, as note-taking applications do."""
    thinned: float = within(0.0, 0, 1)
    """That points come from a slow clock."""
    jitter: float = within(0.0, 0, 1)
    """That points tremble, as those of small writing do."""
    grid: float = within(0.0, 0, 1)
    """That points lie on a coarse grid."""


@dataclass(frozen=True)
class Rows:
    """Features of several inks. Ink i has the rows from starts[i] to starts[i + 1]."""

    features: NDArray[np.uint8]
    starts: NDArray[np.uint32]

    def spans(self) -> list[tuple[int, int]]:
        return list(pairwise(self.starts.tolist()))


class Inks:
    """Samples in the flat form that the C takes."""

    def __init__(self, samples: Sequence[Sample], settings: Settings) -> None:
        self.samples = samples
        self._frame_width = frame_width(settings)
        self._settings = np.array(astuple(settings), np.int32)
        points = [np.zeros((0, 2), np.float32), *(sample.points for sample in samples)]
        offsets = np.cumsum([len(part) for part in points])
        ends = [s.stroke_ends + offset for s, offset in zip(samples, offsets, strict=False)]
        self._arrays = (
            np.concatenate(points, dtype=np.float32),
            np.concatenate([[0], *ends]).astype(np.uint32),
            np.cumsum([0, *map(len, ends)]).astype(np.uint32),
        )

    def segments(
        self, chosen: Integers, warp: Warp, seed: int, *, alone: bool, overlaid: int = 0
    ) -> tuple[Rows, NDArray[np.void]]:
        """Every tentative segment of the chosen inks, or each ink as one character. The last
        `overlaid` inks have their letters on top of one another."""
        capacity = len(chosen) if alone else 400 + 16 * self._characters(chosen)
        segments = np.empty(capacity, SEGMENT)
        into = ffi.from_buffer("train_segment[]", segments)
        rows = self._rows(
            lib.train_segments, (alone, overlaid, into), chosen, warp, seed, capacity, SEGMENT_WIDTH
        )
        return rows, segments[: len(rows.features)]

    def frames(
        self, chosen: Integers, warp: Warp, seed: int, stride: int, margin: int, spread: float = 0
    ) -> Rows:
        capacity = 2000 + 50 * self._characters(chosen) + 2 * margin * len(chosen)
        shape = (stride, margin, spread)
        return self._rows(lib.train_frames, shape, chosen, warp, seed, capacity, self._frame_width)

    def _characters(self, chosen: Integers) -> int:
        return sum(len(self.samples[i].text) for i in chosen.tolist())

    def _rows(
        self,
        function: Any,
        arguments: tuple[object, ...],
        chosen: Integers,
        warp: Warp,
        seed: int,
        capacity: int,
        width: int,
    ) -> Rows:
        features = np.empty((capacity, width), np.uint8)
        starts = np.empty(len(chosen) + 1, np.uint32)
        indices = chosen.astype(np.uint32)
        batch = {
            "inks": [c(array) for array in self._arrays],
            "chosen": c(indices),
            "count": len(chosen),
            "warp": vars(warp),
            "seed": seed,
            "settings": c(self._settings),
            "capacity": capacity,
            "features": c(features),
            "row_starts": c(starts),
        }
        function(ffi.new("train_batch *", batch), *arguments)
        return Rows(features[: starts[-1]], starts)


def align(segments: NDArray[np.void], costs: NDArray[np.int32], label: Integers) -> Integers | None:
    """The row of each character on the cheapest path. costs[row, label[k]] is a segment's cost."""
    rows = np.empty(len(label), np.int32)
    found = lib.train_align(
        ffi.from_buffer("train_segment[]", segments),
        len(segments),
        c(costs),
        costs.shape[1],
        c(label.astype(np.int32)),
        len(label),
        c(rows),
    )
    return rows if found else None
