"""tldraw's records: a .tldr file, a snapshot of a store, or either inside an Obsidian note."""

import base64
import re
import string
from collections.abc import Iterator
from typing import Any

import numpy as np

from inkrom.errors import InkromError
from inkrom.ink import json_ink, limits, plane
from inkrom.ink.errors import unknown_pen
from inkrom.ink.look import PIXEL, Paper, Pen
from inkrom.ink.model import Ink, Stroke
from inkrom.ink.page import Page
from inkrom.ink.plane import Matrix
from inkrom.ink.source import Source
from inkrom.ink.text import keyword

_IN_NOTE = re.compile(r"(?s)_START_OF_TLDRAW_DATA_\S*(.*?)!!!_END_OF_TLDRAW_DATA_")
_WRAPPERS = ("raw", "tldraw", "snapshot", "document")
_PREDICTED_PATHS, _NEWEST = 6, 6
"""Versions of the draw shape. Only the version tells the two kinds of `path` apart."""
_BASE64 = (string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/").encode()
_DIGITS = bytes.maketrans(_BASE64, bytes(range(64)))
_WIDTHS = {"s": 3, "m": 4.5, "l": 6, "xl": 11}
_HIGHLIGHT_WIDENING = 6
# fmt: off
_COLOURS = {
    "black": "#1d1d1d", "grey": "#9fa8b2", "white": "#ffffff", "yellow": "#f1ac4b",
    "blue": "#4465e9", "green": "#099268", "red": "#e03131", "violet": "#ae3ec9",
    "light-blue": "#4ba1f1", "light-green": "#4cb05e", "light-red": "#f87777",
    "light-violet": "#e085f4", "orange": "#e16919",
}
# fmt: on


def read(source: Source) -> Iterator[Ink]:
    in_note = _IN_NOTE.search(source.text)
    return pages(json_ink.parse(in_note[1]) if in_note else source.json, source)


def pages(document: Any, source: Source) -> Iterator[Ink]:
    for key in _WRAPPERS:
        document = document.get(key) or document
    if "pageStates" in document and "pages" in document:
        records, version = list(_from_version_1(document["pages"])), 0
    else:
        records = document.get("records") or document.get("shapes") or document["store"].values()
        version = document.get("schema", {}).get("sequences", {}).get("com.tldraw.shape.draw", 0)
    if version > _NEWEST:
        raise InkromError(
            f"its pen strokes are of a newer tldraw ({version:.0f}); try a newer inkrom"
        )
    shapes = [record for record in records if "parentId" in record]
    children: dict[str, list[Any]] = {}
    for shape in sorted(shapes, key=_index):
        children.setdefault(shape["parentId"], []).append(shape)
    sheets = sorted(
        (record for record in records if keyword(record.get("typeName")) == "page"), key=_index
    )
    # What was copied to the clipboard names its page, but does not hold it.
    names = [s["id"] for s in sheets] or [name for name in children if name.startswith("page:")]
    for number, name in enumerate(names, 1):
        page = Page(source.tally, Paper(None, PIXEL))
        for shape, placed, opacity in _placed(children, name, plane.IDENTITY, 1.0, 0):
            _draw(shape, placed, opacity, version, page)
        yield page.ink(page=number)


def _index(record: Any) -> Any:
    return record.get("index", "")


def _placed(
    children: dict[str, list[Any]], parent: str, outer: Matrix, opacity: float, depth: int
) -> Iterator[tuple[Any, Matrix, float]]:
    limits.require(depth, limits.NESTING, "levels of nesting")
    for shape in children.pop(parent, ()):
        placed = outer @ plane.shift(shape["x"], shape["y"]) @ plane.turn(shape.get("rotation", 0))
        own = opacity * float(shape.get("opacity", shape.get("props", {}).get("opacity", 1)))
        yield shape, placed, own
        yield from _placed(children, shape["id"], placed, own, depth + 1)


def _draw(shape: Any, placed: Matrix, opacity: float, version: int, page: Page) -> None:
    props, kind = shape.get("props", {}), keyword(shape["type"])
    if kind in ("draw", "highlight"):
        parts = [_segment(segment, version) for segment in props["segments"]]
        points = np.concatenate([np.empty((0, 2)), *parts])
        points = plane.moved(points, plane.scale(props.get("scaleX", 1), props.get("scaleY", 1)))
    elif kind == "geo" and props.get("geo") in ("rectangle", "ellipse"):
        outline = plane.ellipse if props["geo"] == "ellipse" else plane.rectangle
        points = outline(0, 0, props["w"], props["h"] + props.get("growY", 0))
    elif kind == "line" and isinstance(props.get("points"), dict):
        points = plane.points_of(sorted(props["points"].values(), key=_index))
    elif props.get("segments"):
        raise unknown_pen(shape["type"])
    else:
        page.skip()
        return
    width = _WIDTHS.get(props.get("size"), _WIDTHS["m"]) * props.get("scale", 1)
    colour = None if kind == "highlight" and props.get("color") == "black" else props.get("color")
    pen = Pen.of(_COLOURS.get(colour or ""), width, opacity)
    if kind == "highlight":
        pen = pen.scaled(_HIGHLIGHT_WIDENING).highlighting()
    (page.add if kind == "draw" else page.show)(plane.moved(points, placed), pen)


def _segment(segment: Any, version: int) -> Stroke:
    points = segment["path"] if "path" in segment else segment["points"]
    if not isinstance(points, str):
        return plane.points_of(points)
    limits.require(len(points), limits.PATH_CHARACTERS, "characters in one path")
    if not points:
        return np.empty((0, 2))
    channels = 2 if segment.get("dim") == 2 else 3
    if version >= _PREDICTED_PATHS:
        values = _prediction_errors(points).reshape(-1, channels).cumsum(0).cumsum(0) / 100
    elif "path" in segment:  # a 32-bit point, then 16-bit steps
        data = base64.b64decode(points, validate=True)
        first, steps = (
            np.frombuffer(data, "<f4", channels),
            np.frombuffer(data[4 * channels :], "<f2"),
        )
        values = np.concatenate([first, steps], dtype=np.float64).reshape(-1, channels).cumsum(0)
    else:
        values = np.frombuffer(base64.b64decode(points, validate=True), "<f2").reshape(-1, 3)
    return np.array(values[:, :2], np.float64)


def _prediction_errors(path: str) -> Stroke:
    """Signed numbers of five bits a Base64 digit, lowest first. The sixth bit means "more"."""
    digits = np.frombuffer(path.encode("ascii").translate(_DIGITS), np.uint8)
    if path.encode().translate(None, _BASE64) or digits[-1] & 32:
        raise ValueError(path)
    starts = np.flatnonzero(np.concatenate([[True], digits[:-1] < 32]))
    places = np.arange(len(digits)) - np.repeat(starts, np.diff(starts, append=len(digits)))
    zigzag = np.add.reduceat((digits & 31) * 32.0**places, starts)
    return np.where(zigzag % 2, -(zigzag + 1) / 2, zigzag / 2)


def _from_version_1(sheets: Any) -> Iterator[dict[str, Any]]:
    """The first tldraw's pages as today's records. Its strokes turn about their middle."""
    for name, sheet in sheets.items():
        yield {"typeName": "page", "id": name, "index": sheet.get("childIndex", 0)}
        for shape in sheet["shapes"].values():
            if shape["type"] == "draw" and len(points := plane.points_of(shape["points"])):
                turned = plane.turn(shape.get("rotation", 0), plane.centre(plane.bounds([points])))
                style = shape.get("style", {})
                props = {"color": style.get("color"), "size": style.get("size", "m")[:1]}
                yield {
                    "type": "draw",
                    "id": shape["id"],
                    "parentId": name,
                    "index": shape.get("childIndex", 0),
                    "x": shape["point"][0],
                    "y": shape["point"][1],
                    "props": props
                    | {"segments": [{"points": plane.moved(points, turned).tolist()}]},
                }
