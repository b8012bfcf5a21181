"""Rnote documents: one canvas, which is one ink, since people write across its grid of pages."""

from collections.abc import Iterator
from typing import Any

from inkrom.errors import InkromError
from inkrom.ink import limits, plane
from inkrom.ink.look import PIXEL, Colour, Paper, Pen
from inkrom.ink.model import Ink, Stroke
from inkrom.ink.page import Page
from inkrom.ink.source import Source
from inkrom.ink.text import keyword

_CONTROLS = ("cp", "cp1", "cp2")


def read(source: Source) -> Iterator[Ink]:
    data = source.json["data"]
    snapshot = data.get("engine_snapshot") or data.get("store_snapshot")
    if not snapshot:
        raise InkromError("Rnote's files from before version 0.5 are not read; Rnote refuses them")
    strokes, turns, trash = (
        [slot["value"] for slot in snapshot.get(f"{table}_components", ())]
        for table in ("stroke", "chrono", "trash")
    )
    filled = [slot for slot, stroke in enumerate(strokes) if stroke]
    limits.require(len(filled), limits.INK_STROKES, "strokes in one ink")
    page = Page(source.tally, _paper(snapshot.get("document") or data.get("document") or {}))
    for slot in sorted(filled, key=lambda slot: float(_at(turns, slot).get("t", 0))):
        brush, shape = strokes[slot].get("brushstroke"), strokes[slot].get("shapestroke")
        if _at(trash, slot).get("trashed") or not (brush or shape):
            page.skip()
        elif not brush:
            page.show(_outline(shape["shape"]), _pen(shape))
        elif keyword(_at(turns, slot).get("layer")) == "highlighter":
            page.show(_points(brush["path"]), _pen(brush).highlighting())
        else:
            page.add(_points(brush["path"]), _pen(brush))
    yield page.ink()


def _at(table: list[Any], slot: int) -> Any:
    return (table[slot] if slot < len(table) else None) or {}


def _colour(value: Any) -> Colour | None:
    return Colour.of(*(value[channel] for channel in "rgba")) if value else None


def _pen(stroke: Any) -> Pen:
    options: Any = next(iter(stroke.get("style", {}).values()), {})
    return Pen.of(_colour(options.get("stroke_color")), options.get("stroke_width"))


def _paper(document: Any) -> Paper:
    background = document.get("config", document).get("background", {})
    return Paper(None, PIXEL, _colour(background.get("color")))


def _points(path: Any) -> Stroke:
    """Before version 0.5.9 a path is a bare list of segments, each with its own start."""
    segments = [
        body for s in (path if isinstance(path, list) else path["segments"]) for body in s.values()
    ]
    if isinstance(path, list) and not segments:
        return plane.points_of([])
    first = segments[0] if isinstance(path, list) else path
    line = plane.Path((first.get("start") or first["element"])["pos"])
    for segment in segments:
        if len(segment) == 1 and "end" in segment:
            line.add(segment["end"]["pos"])
        elif "element" not in segment:
            line.add(*(segment[key] for key in _CONTROLS if key in segment), segment["end"]["pos"])
    return line.points()


def _outline(shape: Any) -> Stroke:
    """A shape is only for show, so one of an unknown form is left out."""
    try:
        (body,) = shape.values()
        if "transform" in body:
            x, y = body["radii"] if "radii" in body else body["cuboid"]["half_extents"]
            a, b, _, c, d, _, e, f, _ = body["transform"]["affine"]
            upright = (plane.ellipse if "radii" in body else plane.rectangle)(-x, -y, x, y)
            return plane.moved(upright, plane.matrix(a, b, c, d, e, f))
        if "path" in body:
            return plane.points_of(
                [body["start"], *body["path"], *[body["start"]] * ("polygon" in shape)]
            )
        line = plane.Path(body["start"])
        line.add(*(body[key] for key in (*_CONTROLS, "end", "tip") if key in body))
        return line.points()
    except (LookupError, TypeError, ValueError):
        return plane.points_of([])
