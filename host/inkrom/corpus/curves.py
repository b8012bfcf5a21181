"""Smooth pen paths through a few control points, held as complex numbers with y down."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Curve = NDArray[np.complexfloating[Any, Any]]


@cache
def control_points(outline: str) -> Curve:
    """From "x,y x,y! ...", y up. A point marked ! is a corner, made by repeating it."""
    points = []
    for word in outline.split():
        x, y = word.rstrip("!").split(",")
        points += [complex(float(x), -float(y))] * (2 if word.endswith("!") else 1)
    return np.array(points)


def spline(controls: Curve, steps: int = 6) -> Curve:
    """The Catmull-Rom curve, with `steps` points from each control point to the next."""
    if len(controls) == 1:
        return controls
    padded = np.concatenate([controls[:1], controls, controls[-1:]])
    spans = np.array([padded[:-3], padded[1:-2], padded[2:-1], padded[3:]]).T
    spans = spans[spans[:, 1] != spans[:, 2]]
    return np.append(spans @ _basis(steps), controls[-1])


def wobble(points: Curve, amount: float, rng: np.random.Generator) -> Curve:
    """Bends a shape about 20 units tall smoothly, so that points that met still meet."""
    waves = rng.normal(0, 0.2, (2, 2))
    angles = waves[:, :1] * points.real + waves[:, 1:] * points.imag + 7 * rng.random((2, 1))
    shifts = amount * np.sin(angles)
    bent: Curve = points + shifts[0] + 1j * shifts[1]
    return bent


def to_xy(path: Curve) -> NDArray[np.float64]:
    return np.ascontiguousarray(path, np.complex128).view(np.float64).reshape(-1, 2)


def to_curves(strokes: Iterable[NDArray[np.float32]]) -> list[Curve]:
    return [np.ascontiguousarray(stroke, np.float32).view(np.complex64)[:, 0] for stroke in strokes]


def fitted(strokes: list[Curve], width: float, top: float, bottom: float) -> list[Curve]:
    """Stretched to fill a box from x = 0, whose `top` and `bottom` are heights over y = 0."""
    ink = np.concatenate(strokes)
    left, high = ink.real.min(), ink.imag.min()
    across = width / (ink.real.max() - left or 1)
    down = (top - bottom) / (ink.imag.max() - high or 1)
    return [(s.real - left) * across + 1j * ((s.imag - high) * down - top) for s in strokes]


@cache
def _basis(steps: int) -> NDArray[np.complex128]:
    t = np.arange(steps) / steps
    weights = [[0, -1, 2, -1], [2, 0, -5, 3], [0, 1, 4, -3], [0, 0, -1, 1]]
    return np.array(np.array(weights) @ [t**0, t, t**2, t**3] / 2, np.complex128)
