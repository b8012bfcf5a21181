"""A canvas as Fabric.js's toJSON saves it."""

import math
from collections.abc import Iterator
from typing import Any

from inkrom.ink import limits, plane
from inkrom.ink.errors import unknown_pen
from inkrom.ink.look import PIXEL, Paper, Pen, css_colour
from inkrom.ink.model import Ink, Stroke
from inkrom.ink.page import Page
from inkrom.ink.plane import Matrix
from inkrom.ink.source import Source
from inkrom.ink.text import keyword

_TO_CENTRE = {"left": 0.5, "top": 0.5, "center": 0.0, "right": -0.5, "bottom": -0.5}


def read(source: Source) -> Iterator[Ink]:
    page = Page(source.tally, Paper(None, PIXEL, css_colour(source.json.get("background"))))
    for item in source.json["objects"]:
        _draw(item, plane.IDENTITY, 1.0, page, 0)
    yield page.ink()


def _draw(item: Any, outer: Matrix, opacity: float, page: Page, depth: int) -> None:
    limits.require(depth, limits.NESTING, "levels of nesting")
    placed = outer @ _transform(item)
    opacity *= 0 if item.get("visible") is False else item.get("opacity", 1)
    for child in item.get("objects", ()):
        _draw(child, placed, opacity, page, depth + 1)
    if not item.get("stroke") or not (lines := _lines(item, placed)):
        return
    pen = Pen.of(item["stroke"], item.get("strokeWidth", 1), opacity).scaled(plane.stretch(placed))
    erasers = (item.get("eraser") or item.get("clipPath") or {}).get("objects", ())
    with page.apart():  # an eraser's paths are kept with each object that they touched
        for points in lines * (not _erases(item)):
            page.add(points, pen)
        for eraser in erasers:
            if _erases(eraser):
                _erase(eraser, placed @ _transform(eraser), page)
    if _erases(item):
        _erase(item, placed, page)


def _erases(item: Any) -> bool:
    return keyword(item.get("globalCompositeOperation")) == "destinationout"


def _erase(eraser: Any, placed: Matrix, page: Page) -> None:
    for points in _lines(eraser, placed):
        page.rub_out(points, eraser.get("strokeWidth", 1) * plane.stretch(placed) / 2)


def _lines(item: Any, placed: Matrix) -> list[Stroke]:
    """An object's points are where they were drawn; it is placed by the middle of their box."""
    kind = keyword(item["type"])
    if kind != "path" and isinstance(item.get("path"), list):
        raise unknown_pen(item["type"])
    paths: list[plane.Path] = []
    for command, *values in item["path"] if kind == "path" else ():
        if command == "M":
            paths.append(plane.Path(values))
        elif command in ("L", "Q", "C"):
            paths[-1].add(*zip(values[::2], values[1::2], strict=True))
        elif command not in ("Z", "z"):  # Fabric reduces every path to these
            raise ValueError(command)
    lines = [plane.points_of(item["points"])] if kind == "polyline" else [p.points() for p in paths]
    if not any(map(len, lines)):
        return []
    centred = placed @ plane.shift(*-plane.centre(plane.bounds(lines)))
    return [plane.moved(points, centred) for points in lines]


def _transform(item: Any) -> Matrix:
    """From the object's own axes, whose origin is its middle."""
    x, y, rim = item.get("scaleX", 1), item.get("scaleY", 1), item.get("strokeWidth", 0)
    across = _TO_CENTRE.get(item.get("originX", "left"), 0) * (item.get("width", 0) + rim) * x
    down = _TO_CENTRE.get(item.get("originY", "top"), 0) * (item.get("height", 0) + rim) * y
    return (
        plane.shift(item.get("left", 0), item.get("top", 0))
        @ plane.turn(math.radians(item.get("angle", 0)))
        @ plane.shift(across, down)
        @ plane.scale(-x if item.get("flipX") else x, -y if item.get("flipY") else y)
        @ plane.matrix(1, 0, math.tan(math.radians(item.get("skewX", 0))), 1, 0, 0)
        @ plane.matrix(1, math.tan(math.radians(item.get("skewY", 0))), 0, 1, 0, 0)
    )
