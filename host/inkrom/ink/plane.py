"""Geometry for readers: affine maps as 3 x 3 matrices, and curves and shapes as points."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from inkrom.ink import limits
from inkrom.ink.look import Box, Stroke

Matrix = NDArray[np.float64]

IDENTITY: Matrix = np.eye(3)
_TURN_A_STEP = math.radians(15)
_ELLIPSE_POINTS = 65


def matrix(a: float, b: float, c: float, d: float, e: float, f: float) -> Matrix:
    """In the order of SVG, PDF and the HTML canvas."""
    return np.array([[a, c, e], [b, d, f], [0, 0, 1]], np.float64)


def shift(x: float, y: float) -> Matrix:
    return matrix(1, 0, 0, 1, x, y)


def scale(x: float, y: float) -> Matrix:
    return matrix(x, 0, 0, y, 0, 0)


def turn(radians: float, about: Iterable[float] = (0, 0)) -> Matrix:
    """Clockwise, where y points down."""
    x, y = about
    cos, sin = math.cos(radians), math.sin(radians)
    return shift(x, y) @ matrix(cos, sin, -sin, cos, 0, 0) @ shift(-x, -y)


def fit(inner: Sequence[float], outer: Sequence[float]) -> Matrix:
    """Maps one box onto another. A side of no length is not stretched."""
    sides = [(inner[n + 2] - inner[n], outer[n + 2] - outer[n]) for n in (0, 1)]
    stretched = scale(*(new / old if old else 1.0 for old, new in sides))
    return shift(*centre(outer)) @ stretched @ shift(*-centre(inner))


def moved(points: Stroke, by: Matrix) -> Stroke:
    return points @ by[:2, :2].T + by[:2, 2]


def stretch(by: Matrix) -> float:
    """By how much a map widens a line, on average."""
    return math.sqrt(abs(by[0, 0] * by[1, 1] - by[0, 1] * by[1, 0]))


def bounds(strokes: Iterable[Stroke]) -> Box:
    xs, ys = np.concatenate(list(strokes)).T
    return float(xs.min()), float(ys.min()), float(xs.max()), float(ys.max())


def centre(box: Sequence[float]) -> Stroke:
    return np.array([box[0] + box[2], box[1] + box[3]], np.float64) / 2


def points_of(rows: Any) -> Stroke:
    """From a list of [x, y, ...] or of {"x": ..., "y": ...}."""
    if not isinstance(rows, list):
        raise TypeError(rows)
    limits.require(len(rows), limits.INK_POINTS, "points in one ink")
    x, y = ("x", "y") if rows and isinstance(rows[0], dict) else (0, 1)
    return np.array([(row[x], row[y]) for row in rows], np.float64).reshape(len(rows), 2)


def rectangle(left: float, top: float, right: float, bottom: float) -> Stroke:
    corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
    return np.array(corners, np.float64)


def ellipse(left: float, top: float, right: float, bottom: float) -> Stroke:
    angles = np.linspace(0, 2 * math.pi, _ELLIPSE_POINTS)
    circle = np.stack([np.cos(angles), np.sin(angles)], axis=1)
    return moved(circle, fit((-1, -1, 1, 1), (left, top, right, bottom)))


class Path:
    """A line of straight and Bézier pieces. Each point is an x and a y."""

    def __init__(self, start: Sequence[float]) -> None:
        self._knots = [start]  # then two controls and an end for each piece
        self._straight = True

    @property
    def pieces(self) -> int:
        return len(self._knots) // 3

    def add(self, *points: Sequence[float]) -> None:
        """Go on to the last point, by way of up to two control points."""
        start, end = self._knots[-1], points[-1]
        self._straight &= len(points) == 1
        if len(points) == 1:
            self._knots += (start, end, end)
        elif len(points) == 2:
            x, y = points[0]
            self._knots += [((p[0] + 2 * x) / 3, (p[1] + 2 * y) / 3) for p in (start, end)]
            self._knots.append(end)
        else:
            first, second, _ = points
            self._knots += (first, second, end)

    def points(self) -> Stroke:
        """Each piece gets steps by how far it turns, which needs no knowledge of the unit."""
        knots = np.array(self._knots, np.float64).reshape(len(self._knots), 2)
        if self._straight:
            return knots[::3].copy()
        pieces = np.stack([knots[:-1:3], knots[1::3], knots[2::3], knots[3::3]], axis=1)
        legs = np.diff(pieces @ np.array([1, 1j]), axis=1)
        bends = legs[:, 1:] * legs[:, :-1].conj()
        turning = np.abs(np.angle(np.where(bends == 0, 1, bends))).sum(axis=1)
        steps = np.ceil(np.nan_to_num(turning) / _TURN_A_STEP).clip(1).astype(np.int64)
        limits.require(int(steps.sum()), limits.INK_POINTS, "points in one ink")
        owner = np.repeat(np.arange(len(steps)), steps)
        t = (np.arange(len(owner)) - (steps.cumsum() - steps)[owner] + 1) / steps[owner]
        weights = np.stack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3], axis=1)
        return np.concatenate([knots[:1], (weights[..., None] * pieces[owner]).sum(axis=1)])
