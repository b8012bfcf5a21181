"""Saber notes: BSON (.sbn2), or the same as JSON (.sbn)."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from inkrom.ink import limits, plane
from inkrom.ink.look import Colour, Paper, Pen
from inkrom.ink.model import Ink, Stroke
from inkrom.ink.page import Page
from inkrom.ink.source import Source
from inkrom.ink.text import keyword

_UNIT = 595 / 1000  # a page is 1,000 units wide, and is exported as A4
_BYTES_A_POINT = 32


def read(source: Source) -> Iterator[Ink]:
    if source.json is not None:
        yield from _pages(source.json, source)
        return
    from bson.errors import BSONError
    from bson.raw_bson import RawBSONDocument

    try:  # a raw document is decoded a level at a time, so one page at a time
        yield from _pages(RawBSONDocument(source.data), source)
    except BSONError as error:
        raise ValueError from error


def _pages(note: Any, source: Source) -> Iterator[Ink]:
    sheets = list(note.get("z") or ())
    loose: dict[int, list[Any]] = {}  # before version 8 the strokes were apart from their pages
    for stroke in note.get("s") or ():
        loose.setdefault(stroke.get("i", 0), []).append(stroke)
    count = max(len(sheets), max(loose, default=-1) + 1)
    limits.require(count, limits.FILE_INKS, "inks in one file")
    sheets += [{"w": note.get("w"), "h": note.get("h")}] * (count - len(sheets))
    for index in range(count):
        sheet, sheets[index] = sheets[index], None
        if not isinstance(sheet, Mapping):
            sheet = {"w": sheet[0], "h": sheet[1]}
        points = len(getattr(sheet, "raw", b"")) // _BYTES_A_POINT
        limits.require(points, limits.INK_POINTS, "points in one ink")
        paper = Paper.sized(sheet.get("w"), sheet.get("h"), _UNIT, _colour(note.get("b")))
        page = Page(source.tally, paper)
        strokes = [*(sheet.get("s") or ()), *loose.get(index, ())]
        for stroke in strokes:
            _draw(stroke, page)
        if strokes or index < count - 1:  # Saber keeps an empty page ready at the end
            yield page.ink(page=index + 1)


def _colour(value: Any) -> Colour | None:
    return Colour.of_argb(value) if isinstance(value, int) else None


def _draw(stroke: Any, page: Page) -> None:
    pen = Pen.of(_colour(stroke.get("c")), stroke.get("s"))
    if stroke.get("shape") == "circle":
        x, y, radius = (stroke.get(key, 0) for key in ("cx", "cy", "r"))
        page.show(plane.ellipse(x - radius, y - radius, x + radius, y + radius), pen)
    elif stroke.get("shape"):
        x, y, width, height = (stroke.get(key, 0) for key in ("rl", "rt", "rw", "rh"))
        page.show(plane.rectangle(x, y, x + width, y + height), pen)
    elif keyword(stroke.get("ty")) == "highlighter":
        page.show(_points(stroke), pen.highlighting())
    else:
        page.add(_points(stroke), pen)


def _points(stroke: Any) -> Stroke:
    points = stroke["p"]
    if points and isinstance(points[0], bytes):
        data = b"".join(point[:8] for point in points)
        placed = np.frombuffer(data, "<f4").reshape(len(points), 2).astype(np.float64)
    else:
        placed = plane.points_of([(point["x"], point["y"]) for point in points])
    return placed + np.array([stroke.get("ox") or 0, stroke.get("oy") or 0], np.float64)
