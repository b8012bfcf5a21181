"""Ink in any unit to the target's 16-bit coordinates, and boxes back again."""

import math

import numpy as np
from numpy.typing import NDArray

from inkrom.ink.model import Ink
from inkrom.runtime.backend import RawInk

LOWEST, STEPS = -32768, 65535

_ROUNDING = 0.5 + 2**-12
"""Points on a grid often land on exact halves. The excess rounds those alike in every unit."""


class ScaledInk:
    """An ink whose longer side spans the 16-bit range."""

    def __init__(self, ink: Ink) -> None:
        # A row of x and a row of y: NumPy is slow along an axis of two.
        self._points = np.concatenate([np.empty((0, 2)), *ink.strokes]).T.copy()
        self._axis_scale = ink.axis_scale
        self._origin = self._points.min(axis=1) if ink.strokes else np.zeros(2)
        offsets = self._points - self._origin[:, None]
        self._span = float(offsets.max(initial=0))
        steps = np.floor(offsets / (self._span or 1) * STEPS + _ROUNDING)
        self._scaled = (steps + LOWEST).astype(np.int16)
        ends = np.cumsum([len(stroke) for stroke in ink.strokes], dtype=np.uint32)
        doublings = math.log2(STEPS) - math.log2(self._span or STEPS)
        self.raw = RawInk(np.ascontiguousarray(self._scaled.T), ends, round(256 * doublings))

    def boxes_in_file(self, boxes: list[tuple[int, int, int, int]]) -> list[list[float]]:
        """Least x, least y, greatest x and greatest y of each box, in the file's coordinates."""
        if not boxes:
            return []
        left, top, right, bottom = np.array(boxes).T
        xs = self._intervals(0, left, right) / self._axis_scale[0]
        ys = self._intervals(1, top, bottom) / self._axis_scale[1]
        edges = np.stack([xs.min(axis=0), ys.min(axis=0), xs.max(axis=0), ys.max(axis=0)], axis=1)
        # The last digits are noise from dividing by what the reader multiplied by.
        return [[float(f"{edge:.14g}") + 0.0 for edge in box] for box in edges.tolist()]

    def _intervals(
        self, axis: int, low: NDArray[np.int64], high: NDArray[np.int64]
    ) -> NDArray[np.float64]:
        """An edge that passes through a point gets that point's own, unrounded coordinate."""
        exact, scaled = np.sort(self._points[axis]), np.sort(self._scaled[axis])
        edges = np.stack([low, high])
        nearest = np.stack([scaled.searchsorted(low), scaled.searchsorted(high, "right") - 1])
        nearest = nearest.clip(0, len(scaled) - 1)
        between: NDArray[np.float64] = self._origin[axis] + (edges - LOWEST) / STEPS * self._span
        return np.where(scaled[nearest] == edges, exact[nearest], between)
