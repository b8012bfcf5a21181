"""Supernote notebooks (.note), and the ink that it keeps beside a PDF (.mark).

Saving appends and leaves the old blocks behind, so only offsets from the footer are followed.
"""

import base64
import json
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from inkrom.ink import limits, plane
from inkrom.ink.binary import Cursor
from inkrom.ink.errors import NotInkError
from inkrom.ink.look import Colour, Paper, Pen
from inkrom.ink.model import Ink, Stroke
from inkrom.ink.page import Mask, Page, enclosed
from inkrom.ink.source import Source

_HEAD = "<3I28xiI52s28xI76x"  # pen, grey, thickness, class, layer, kind, digitizer's height
_ARRAY_ITEM_BYTES = (24, 8, 2, 4, 1, 8, 4)
_LANDSCAPE = ("1090", "1270")
_SCREENS = {"N5": (1920, 2560)}
_SCREEN = (1404, 1872)
_PIXEL = 72 / 300

_MARKERS, _NOT_PENS = (5, 11), (3, 4, 9)
_BLACK_MARKER, _WHITE, _ERASER = 1, 254, 255
_BOXES = (b"0000", b"0001")  # around a link, and behind a heading
_SHOWN, _PARTLY_ERASED = 0, -4


@dataclass
class _Trail:
    tool: int
    grey: int
    pen: Pen
    points: Stroke
    drawn: bool
    status: int
    rest: Cursor
    remains: Mask | None = None


def read(source: Source) -> Iterator[Ink]:
    data = memoryview(source.data)
    footer = _fields(data, struct.unpack("<I", data[-4:])[0])
    header = _fields(data, int(footer["FILE_FEATURE"]))
    screen = _SCREENS.get(header.get("APPLY_EQUIPMENT", ""), _SCREEN)
    pages = sorted((int(key[4:]), int(footer[key])) for key in footer if re.match(r"PAGE\d+$", key))
    if not pages and "PAGE" in footer:
        raise NotInkError("has no ink: the first Supernotes' files are read only as pictures")
    for number, offset in pages:
        fields = _fields(data, offset)
        width, height = screen[::-1] if fields.get("ORIENTATION") in _LANDSCAPE else screen
        page = Page(source.tally, Paper.sized(width, height, _PIXEL))
        if paths := int(fields.get("TOTALPATH", 0)):
            hidden = _hidden_layers(fields.get("LAYERINFO"))
            _draw(list(_trails(Cursor(_block(data, paths)), width, height, hidden)), page)
        yield page.ink(page=number)


def _block(data: memoryview, offset: int) -> memoryview:
    return Cursor(data[offset:]).counted(1)


def _fields(data: memoryview, offset: int) -> dict[str, str]:
    text = str(_block(data, offset), "utf-8", "replace")
    limits.require(text.count("<"), limits.BINARY_RECORDS, "fields")
    return dict(re.findall(r"<([^:<>]+):([^<>]*)>", text))


def _hidden_layers(info: str | None) -> set[int]:
    if not info or info == "none":
        return set()
    text = info if info.startswith("[") else base64.b64decode(info).decode()
    layers = json.loads(text.replace("#", ":"))
    return {
        layer.get("layerId")
        for layer in layers
        if not layer.get("isBackgroundLayer")
        and (layer.get("isDeleted") or not layer.get("isVisible", True))
    }


def _trails(paths: Cursor, width: int, height: int, hidden: set[int]) -> Iterator[_Trail]:
    (count,) = paths.unpack("<I")
    limits.require(count, limits.INK_STROKES, "strokes in one ink")
    for _ in range(count):
        record = Cursor(paths.counted(1))
        tool, grey, thickness, kind, layer, label, digitizer = record.unpack(_HEAD)
        if tool in _NOT_PENS or grey >= _ERASER or kind < 0 or not digitizer:
            yield _Trail(tool, grey, Pen(), np.empty((0, 2)), False, _SHOWN, record)
            continue
        _, y_and_x, *_ = [record.counted(size) for size in _ARRAY_ITEM_BYTES]
        limits.require(len(y_and_x) // 8, limits.INK_POINTS, "points in one ink")
        raw = np.frombuffer(y_and_x, "<i4").reshape(-1, 2).astype(np.float64)
        points = plane.moved(raw * (height / digitizer), plane.matrix(0, 1, -1, 0, width, 0))
        pen = Pen.of(Colour(*[grey / 255] * 3), thickness / 100)
        drawn = layer not in hidden and label.partition(b"\0")[0] not in _BOXES
        yield _Trail(tool, grey, pen, points, drawn, record.unpack("<i")[0], record)


def _draw(trails: list[_Trail], page: Page) -> None:
    _find_remains(trails, page.tally)
    shown = [t for t in trails if t.drawn and t.status == _SHOWN and len(t.points)]
    dark_paper = 2 * sum(trail.grey == _WHITE for trail in shown) > len(shown)
    for trail in trails:
        if not trail.drawn or (trail.status != _SHOWN and trail.remains is None):
            page.skip()
        elif trail.grey == _WHITE and not dark_paper:
            page.rub_out(trail.points, (trail.pen.width or 0) / 2)
        elif trail.tool in _MARKERS and _BLACK_MARKER < trail.grey < _WHITE:
            page.show(trail.points, trail.pen, trail.remains)
        else:
            page.add(trail.points, trail.pen, trail.remains)


def _find_remains(trails: list[_Trail], tally: limits.Tally) -> None:
    """A partly erased stroke is followed by the outlines of its pieces, which have no points."""
    erased = None
    for trail in trails:
        if len(trail.points) or not trail.drawn:
            erased = trail if trail.status == _PARTLY_ERASED else None
        elif erased and trail.status == _SHOWN:
            if erased.remains is None:
                erased.remains = np.zeros(len(erased.points), np.bool_)
            for outline in _outlines(trail.rest):
                erased.remains |= enclosed(erased.points, outline, tally)


def _outlines(record: Cursor) -> Iterator[Stroke]:
    record.take(48)
    record.counted(4)
    record.take(10)
    for _ in range(record.unpack("<I")[0]):
        yield np.frombuffer(record.counted(8), "<f4").reshape(-1, 2).astype(np.float64)
