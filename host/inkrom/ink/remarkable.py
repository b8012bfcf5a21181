"""reMarkable pages (.rm), versions 3, 5 and 6."""

import struct
from collections.abc import Iterator

from inkrom.errors import InkromError
from inkrom.ink import limits, remarkable_scene
from inkrom.ink.model import Ink
from inkrom.ink.page import Page, Tally
from inkrom.ink.remarkable_scene import FLOAT_POINT, Cursor, Line
from inkrom.ink.text import excerpt

_HEADER = b"reMarkable .lines file, version="
_HEADER_BYTES = 43
_HIGHLIGHTERS = (5, 18)
_ERASER = 6
_AREA_ERASER = 8


def read(data: bytes, tally: Tally, number: int = 1) -> Ink:
    version = data[len(_HEADER) : _HEADER_BYTES].strip().decode("latin-1")
    if len(data) < _HEADER_BYTES:
        raise InkromError("the reMarkable page is cut short")
    if not data.startswith(_HEADER) or version not in ("3", "5", "6"):
        shown = excerpt(version) if data.startswith(_HEADER) else "1 or 2"
        raise InkromError(f"reMarkable version {shown} is not read, only 3, 5 and 6")
    body = Cursor(memoryview(data)[_HEADER_BYTES:])
    lines = remarkable_scene.lines(body) if version == "6" else _layered_lines(body, version)
    page = Page(tally)
    layer = None
    try:
        for line in lines:
            if line.layer != layer:
                layer = line.layer
                page.protect()
            if line.deleted or line.tool in _HIGHLIGHTERS:
                page.skip()
            elif line.tool == _ERASER:
                page.rub_out(line.points, line.width / 2)
            elif line.tool == _AREA_ERASER:
                page.cut_out(line.points)
            else:
                page.add(line.points)
    except (struct.error, KeyError, TypeError) as error:
        raise InkromError("the reMarkable page is cut short or damaged") from error
    return page.ink(page=number)


def _layered_lines(body: Cursor, version: str) -> Iterator[Line]:
    """Versions 3 and 5: counted layers of counted lines of counted points."""
    head = "<I12xI" if version == "3" else "<I16xI"
    (layers,) = body.unpack("<I")
    limits.require(layers, limits.BINARY_RECORDS, "layers")
    for layer in range(layers):
        for _ in range(body.unpack("<I")[0]):
            tool, count = body.unpack(head)
            yield Line.of(layer, tool, body.take(count * FLOAT_POINT.itemsize), FLOAT_POINT)
