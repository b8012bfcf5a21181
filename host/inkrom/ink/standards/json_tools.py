"""What a stroke's object says besides its points, in the JSON of web canvases. Keys are lowered."""

import re
from typing import Any

import numpy as np

from inkrom.errors import InkromError
from inkrom.ink.look import Pen, number
from inkrom.ink.model import Stroke
from inkrom.ink.page import NOT_A_PEN, Page
from inkrom.ink.text import keyword

Fields = dict[str, Any]

_TOOL_KEYS = ("tool", "type", "kind", "pointertype", "brush", "mode")
_GONE_KEYS = ("erased", "deleted", "isdeleted", "hover", "hidden")
_COLOUR_KEYS = ("color", "colour", "strokecolor", "pencolor", "brushcolor", "strokestyle", "stroke")
_WIDTH_KEYS = ("strokewidth", "linewidth", "penwidth", "brushsize", "thickness", "weight", "size")
_BLEND_KEYS = ("compositeoperation", "globalcompositeoperation")
_FIGURE = re.compile(
    r"(multi)?(polygon|linestring|point)|rect(angle)?|circle|ellipse|arrow|scatter(gl)?|bar|edge",
    re.IGNORECASE,
)
_TURNS = ("rotation", "angle", "rotate")
_SCALES = ("scale", "scalex", "scaley", "transform", "matrix")
_SHIFTS = ("offset", "position", "point", "origin", "translate", "translation")


class PlacedError(InkromError):
    """Strokes are moved by keys of their own, and each application has its own rule for those."""


def is_shown(fields: Fields) -> bool:
    brush = fields.get("drawingattributes")
    return not (
        any(fields.get(key) is True for key in _GONE_KEYS)
        or fields.get("visible") is False
        or (isinstance(brush, dict) and brush.get("rasterOp") in ("maskPen", "noOperation"))
    )


def draw(fields: Fields, points: Stroke, page: Page) -> None:
    tools = " ".join(keyword(t) for key in _TOOL_KEYS if isinstance(t := fields.get(key), str))
    colour = next((fields[key] for key in _COLOUR_KEYS if isinstance(fields.get(key), str)), None)
    pen = Pen.of(colour, _width(fields), fields.get("opacity", 1))
    if (
        "erase" in tools
        or fields.get("drawmode") is False
        or any(fields.get(key) is True for key in ("eraser", "iseraser"))
        or any(keyword(fields[key]) == "destinationout" for key in _BLEND_KEYS if key in fields)
    ):
        page.rub_out(points if pen.width else points[:0], (pen.width or 0) / 2)
    elif "highlight" in tools or fields.get("highlighter") is True:
        page.show(points, pen.highlighting())
    elif NOT_A_PEN.search(tools):
        page.skip()
    else:
        page.add(points, pen)


def _width(fields: Fields) -> float:
    if "maxwidth" in fields:  # signature_pad's least and greatest radius
        return number(fields.get("minwidth", 0)) + number(fields["maxwidth"])
    if "brushradius" in fields:
        return 2 * number(fields["brushradius"])
    keys = _WIDTH_KEYS if "height" in fields else (*_WIDTH_KEYS, "width")
    return next((number(fields[key]) for key in keys if key in fields), 0.0)


def other_than_ink(objects: list[Fields]) -> str | None:
    """The kind of a figure among these, as in a map, a chart or a diagram."""
    kinds = (fields.get(key) for fields in objects for key in ("type", "shape_type", "shape"))
    return next((kind for kind in kinds if isinstance(kind, str) and _FIGURE.fullmatch(kind)), None)


def require_unmoved(drawn: list[tuple[Fields, Stroke]]) -> None:
    strokes = [(fields, points) for fields, points in drawn if len(points)]
    for key in (*_TURNS, *_SCALES, *_SHIFTS):
        values = [fields[key] for fields, _ in strokes if key in fields]
        if key in _SHIFTS:  # a lone number is rather a time or a rank
            values = [value for value in values if isinstance(value, list | dict)]
        if any(
            value != values[0] or (key in _TURNS and number(value) % 360 > 0) for value in values
        ):
            raise PlacedError(f"moves its strokes by their {key!r}, by a rule not known here")
    for across, down in (("x", "y"), ("left", "top"), ("offsetx", "offsety")):
        corners = np.array([[number(f.get(key)) for key in (across, down)] for f, _ in strokes])
        known = [
            (c, points)
            for c, (_, points) in zip(corners, strokes, strict=True)
            if np.isfinite(c).all()
        ]
        # A corner among the stroke's own points only repeats them.
        if len({tuple(corner) for corner, _ in known}) > 1 and not all(
            (np.abs(corner - points.mean(axis=0)) <= np.ptp(points, axis=0) + 1).all()
            for corner, points in known
        ):
            raise PlacedError(f"moves its strokes by their {across!r}, by a rule not known here")
