"""A stage, layer or group as Konva's toJSON saves it."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from inkrom.ink import limits, plane
from inkrom.ink.errors import unknown_pen
from inkrom.ink.look import PIXEL, Paper, Pen
from inkrom.ink.model import Ink
from inkrom.ink.page import Page
from inkrom.ink.plane import Matrix
from inkrom.ink.source import Source
from inkrom.ink.text import keyword


def read(source: Source) -> Iterator[Ink]:
    stage = source.json.get("attrs", {})
    page = Page(source.tally, Paper.sized(stage.get("width"), stage.get("height"), PIXEL))
    _draw(source.json, plane.IDENTITY, 1.0, page, 0)
    yield page.ink()


def _draw(node: Any, outer: Matrix, opacity: float, page: Page, depth: int) -> None:
    limits.require(depth, limits.NESTING, "levels of nesting")
    attrs, kind = node.get("attrs", {}), keyword(node["className"])
    placed = outer @ _transform(attrs)
    opacity *= 0 if attrs.get("visible") is False else attrs.get("opacity", 1)
    if kind.endswith("layer"):  # each is a canvas of its own
        page.protect()
    for child in node.get("children", ()):
        _draw(child, placed, opacity, page, depth + 1)
    if kind not in ("line", "arrow"):
        if attrs.get("points"):
            raise unknown_pen(node["className"])
        return
    points = plane.moved(np.array(attrs.get("points", []), np.float64).reshape(-1, 2), placed)
    pen = Pen.of(attrs.get("stroke"), attrs.get("strokeWidth", 2), opacity)
    pen = pen.scaled(plane.stretch(placed))
    if keyword(attrs.get("globalCompositeOperation")) == "destinationout" and opacity:
        page.rub_out(points, (pen.width or 0) / 2)
    elif kind == "arrow" or attrs.get("closed"):
        page.show(np.concatenate([points, points[: bool(attrs.get("closed"))]]), pen)
    elif attrs.get("bezier") and len(points):
        curve = plane.Path(points[0].tolist())
        for piece in points[1:].reshape(-1, 3, 2).tolist():
            curve.add(*piece)
        page.add(curve.points(), pen)
    else:
        page.add(points, pen)


def _transform(attrs: Any) -> Matrix:
    return (
        plane.shift(attrs.get("x", 0), attrs.get("y", 0))
        @ plane.turn(math.radians(attrs.get("rotation", 0)))
        @ plane.matrix(1, attrs.get("skewY", 0), attrs.get("skewX", 0), 1, 0, 0)
        @ plane.scale(attrs.get("scaleX", 1), attrs.get("scaleY", 1))
        @ plane.shift(-attrs.get("offsetX", 0), -attrs.get("offsetY", 0))
    )
