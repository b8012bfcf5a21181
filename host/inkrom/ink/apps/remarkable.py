"""reMarkable pages (.rm), versions 3, 5 and 6."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from inkrom.errors import InkromError
from inkrom.ink import limits, plane
from inkrom.ink.apps import remarkable_scene
from inkrom.ink.apps.remarkable_scene import FLOAT_POINT, Line
from inkrom.ink.binary import Cursor
from inkrom.ink.limits import Tally
from inkrom.ink.look import Paper, Pen
from inkrom.ink.model import Ink
from inkrom.ink.page import Page
from inkrom.ink.source import Source
from inkrom.ink.text import excerpt

_HEADER = b"reMarkable .lines file, version="
_HEADER_BYTES = 43
_HIGHLIGHTERS = (5, 18)
_SHADER = 23
_ERASER = 6
_AREA_ERASER = 8
_YELLOW = 3
_WIDTH, _HEIGHT, _PIXEL = 1404, 1872, 72 / 226
_COLOURS = (
    *("#000000", "#909090", "#ffffff", "#fbf719", "#00ff00", "#ffc0cb", "#4e69c9", "#b33e39"),
    *("#7d7d7d", "#fbf719", "#a1d87d", "#8bd0e5", "#b782cd", "#f7e851"),
)


def read(source: Source) -> list[Ink]:
    return [page_of(source.data, source.tally, landscape=False)]


def page_of(data: bytes, tally: Tally, landscape: bool) -> Ink:
    """Only its notebook knows that a page is in `landscape`."""
    version = data[len(_HEADER) : _HEADER_BYTES].strip().decode("latin-1")
    if len(data) < _HEADER_BYTES:
        raise InkromError("the reMarkable page is cut short")
    if not data.startswith(_HEADER) or version not in ("3", "5", "6"):
        shown = excerpt(version) if data.startswith(_HEADER) else "1 or 2"
        raise InkromError(f"reMarkable version {shown} is not read, only 3, 5 and 6")
    body = Cursor(memoryview(data)[_HEADER_BYTES:])
    found = remarkable_scene.lines(body) if version == "6" else _layered_lines(body, version)
    lines = list(islice(found, limits.INK_STROKES + 1))  # the page refuses one too many
    washes = _HIGHLIGHTERS if _shader_writes(lines, tally) else (*_HIGHLIGHTERS, _SHADER)
    width, height = (_HEIGHT, _WIDTH) if landscape else (_WIDTH, _HEIGHT)
    left = -width / 2 if version == "6" else 0
    page = Page(tally, Paper((left, 0, left + width, height), _PIXEL))
    # Before version 6, points keep to the axes of the upright screen.
    turned = plane.matrix(0, 1, -1, 0, width, 0) if landscape and version != "6" else None
    layer = None
    for line in lines:
        if line.layer != layer:
            layer = line.layer
            page.protect()
        points = line.points if turned is None else plane.moved(line.points, turned)
        if line.hidden or not len(points):
            page.skip()
        elif line.tool in washes:
            page.show(points, _pen(line, _YELLOW).highlighting())
        elif line.tool == _ERASER:
            page.rub_out(points, line.widths.max() / 2)
        elif line.tool == _AREA_ERASER:
            page.cut_out(points)
        else:
            page.add(points, _pen(line))
    return page.ink()


def _shader_writes(lines: list[Line], tally: Tally) -> bool:
    """It lays a wash over other ink. Apart from that, and with room for letters, it is a pen."""
    if not any(line.tool == _SHADER for line in lines):
        return False
    shown = [line for line in lines if len(line.points) and not line.hidden]
    boxes = np.reshape([plane.bounds([line.points]) for line in shown], (-1, 4))
    shades = np.array([line.tool == _SHADER for line in shown], np.bool_)
    own, others = boxes[shades], boxes[~shades]
    tally.charge(len(own) * len(others))
    if any(((others[:, :2] <= b[2:]) & (others[:, 2:] >= b[:2])).all(axis=1).any() for b in own):
        return False
    width = max((line.widths.mean() for line in shown if line.tool == _SHADER), default=0)
    return bool(len(own) and np.median((own[:, 2:] - own[:, :2]).min(axis=1)) > 2 * width)


def _pen(line: Line, black_as: int = 0) -> Pen:
    """Early highlighters are saved as black."""
    index = line.colour or black_as
    return Pen.of(_COLOURS[index] if index < len(_COLOURS) else None, line.widths.mean())


def _layered_lines(body: Cursor, version: str) -> Iterator[Line]:
    """Versions 3 and 5: counted layers of counted lines of counted points."""
    head = "<II8xI" if version == "3" else "<II12xI"
    (layers,) = body.unpack("<I")
    limits.require(layers, limits.BINARY_RECORDS, "layers")
    for layer in range(layers):
        for _ in range(body.unpack("<I")[0]):
            tool, colour, count = body.unpack(head)
            points = body.take(count * FLOAT_POINT.itemsize)
            yield Line.of(layer, tool, colour, points, FLOAT_POINT)
