"""Ink in any unit to the target's 16-bit coordinates, and boxes back again."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from inkrom.errors import InkromError
from inkrom.ink.model import Ink
from inkrom.runtime.backend import RawInk

LOWEST, STEPS = -32768, 65535

_ROUNDING = 0.5 + 2**-12
"""Points on a grid often land on exact halves. The excess rounds those alike in every unit."""


def _to_16_bits(offsets: NDArray[np.float64], span: float) -> NDArray[np.int16]:
    return (np.floor(offsets / (span or 1) * STEPS + _ROUNDING) + LOWEST).astype(np.int16)


def _magnification(span: float) -> int:
    return round(256 * (math.log2(STEPS) - math.log2(span or STEPS)))


class ScaledArea:
    """A writing area, for ink that is yet to come. Its longer side spans the 16-bit range."""

    def __init__(self, box: Sequence[float]) -> None:
        try:
            self._origin, far_corner = Ink([np.reshape(box, (2, 2))]).strokes[0]
            self._size = far_corner - self._origin
            if self._size.min() < 0 or not self._size.any():
                raise ValueError
        except (InkromError, ValueError) as error:
            raise InkromError(f"the area {box!r} is not a left, top, right and bottom") from error
        self.span = float(self._size.max())
        self.magnification = _magnification(self.span)

    def scale(self, points: NDArray[np.float64]) -> NDArray[np.int16]:
        offsets = (points - self._origin).clip(0, self._size)
        return np.ascontiguousarray(_to_16_bits(offsets, self.span))

    def length(self, length: float) -> int:
        return math.ceil(length / self.span * STEPS)

    def unscale(self, box: Sequence[int]) -> tuple[float, ...]:
        corners = self._origin + (np.reshape(box, (2, 2)) - LOWEST) / STEPS * self.span
        return tuple(corners.ravel().tolist())


class ScaledInk:
    """An ink whose longer side spans the 16-bit range."""

    def __init__(self, ink: Ink) -> None:
        # A row of x and a row of y: NumPy is slow along an axis of two.
        self._points = np.concatenate([np.empty((0, 2)), *ink.strokes]).T.copy()
        self._axis_scale = ink.axis_scale
        self._origin = self._points.min(axis=1) if ink.strokes else np.zeros(2)
        offsets = self._points - self._origin[:, None]
        self._span = float(offsets.max(initial=0))
        self._scaled = _to_16_bits(offsets, self._span)
        ends = np.cumsum([len(stroke) for stroke in ink.strokes], dtype=np.uint32)
        self.raw = RawInk(np.ascontiguousarray(self._scaled.T), ends, _magnification(self._span))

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
