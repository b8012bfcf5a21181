"""The scene of a reMarkable version 6 page: blocks of tagged fields that form a tree of groups.

Damage shows as struct.error, or as KeyError or TypeError for a missing or mistyped field.
"""

import struct
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from inkrom.ink import limits
from inkrom.ink.binary import Cursor
from inkrom.ink.model import Stroke

FLOAT_POINT = np.dtype([("xy", "<f4", 2), ("motion", "V8"), ("width", "<f4"), ("force", "V4")])
_PACKED_POINT = np.dtype([("xy", "<f4", 2), ("speed", "V2"), ("width", "<u2"), ("rest", "V2")])

_TREE, _NODE, _GROUP_ITEM, _LINE_ITEM, _TEXT = 1, 2, 4, 5, 7
_ID, _NESTED = 0xF, 0xC
_FIXED_BYTES = (1, 4, 8)

_PAGE_TOP, _TEXT_END = (0, 2**48 - 2), (0, 2**48 - 1)
# The file does not hold the typed text's layout, so it is estimated from the body style.
_LINE_HEIGHT, _CHARACTER_WIDTH = 70, 15

Id = tuple[int, int]
"""An author, and a count of that author's edits."""


@dataclass(frozen=True)
class Line:
    layer: Hashable
    tool: int
    colour: int
    points: Stroke
    widths: NDArray[np.float64]
    hidden: bool = False

    @classmethod
    def of(
        cls, layer: Hashable, tool: int, colour: int, data: memoryview, layout: np.dtype[np.void]
    ) -> Self:
        if len(data) % layout.itemsize:
            raise struct.error("part of a point")
        limits.require(len(data) // layout.itemsize, limits.INK_POINTS, "points in one ink")
        points = np.frombuffer(data, layout)
        widths = points["width"].astype(np.float64) / (4 if layout is _PACKED_POINT else 1)
        return cls(layer, tool, colour, points["xy"].astype(np.float64), widths)


def _field(cursor: Cursor) -> tuple[int, Any]:
    """A field's index and value: an Id, or bytes."""
    index, kind = divmod(cursor.varint(), 16)
    if kind == _ID:
        return index, (cursor.take(1)[0], cursor.varint())
    if kind == _NESTED:
        return index, cursor.counted(1)
    if kind in _FIXED_BYTES:
        return index, cursor.take(kind)
    raise struct.error("unknown kind of field")


def _fields(data: memoryview, last: int) -> dict[int, Any]:
    """Fields by index, up to `last`. Newer software appends more, which are left unread."""
    cursor = Cursor(memoryview(data))
    fields: dict[int, Any] = {}
    while cursor.rest and len(fields) < last:
        index, value = _field(cursor)
        if index in fields:
            raise struct.error("repeated field")
        fields[index] = value
        if index >= last:
            break
    return fields


def _id(value: object) -> Id:
    if not isinstance(value, tuple):
        raise TypeError(value)
    return value


def lines(body: Cursor) -> Iterator[Line]:
    """The lines in the file's order, placed on the page."""
    found: list[tuple[Id, Line]] = []
    parents: dict[Id, Id] = {}
    anchors: dict[Id, tuple[Id, float]] = {}
    listed: set[Id] = set()
    pruned: set[Id] = set()
    invisible: set[Id] = set()
    heights: dict[Id, float] = {}
    blocks = 0
    while body.rest:
        blocks += 1
        limits.require(blocks, limits.BINARY_RECORDS, "blocks")
        size, version, kind = body.unpack("<I2xBB")
        block = body.take(size)
        if kind == _TREE:
            tree = _fields(block, 4)
            parents[_id(tree[1])] = _id(_fields(tree[4], 1)[1])
        elif kind == _NODE:
            node = _fields(block, 10)
            if 3 in node and not any(_fields(node[3], 2)[2]):
                invisible.add(_id(node[1]))
            if {7, 10} <= node.keys():
                (x,) = struct.unpack("<f", _fields(node[10], 2)[2])
                anchors[_id(node[1])] = _id(_fields(node[7], 2)[2]), x
        elif kind == _TEXT and not heights:
            heights = _character_heights(_fields(block, 4))
        elif kind == _GROUP_ITEM:
            if 6 in (item := _fields(block, 6)):
                listed.add(_id(_fields(item[6][1:], 2)[2]))
            else:
                pruned.add(_id(item[1]))
        elif kind == _LINE_ITEM and 6 in (item := _fields(block, 6)):  # erased lines have no value
            value = _fields(item[6][1:], 5)
            tool, colour = (struct.unpack("<I", value[index])[0] for index in (1, 2))
            layout = FLOAT_POINT if version == 1 else _PACKED_POINT
            line = Line.of(item[1], tool, colour, memoryview(value[5]), layout)
            found.append((_id(item[1]), line))
            limits.require(len(found), limits.INK_STROKES, "strokes in one ink")
    for group, line in found:
        shift, hidden, depth = np.zeros(2), False, 0
        while group in parents:
            depth += 1
            limits.require(depth, limits.NESTING, "levels of nesting")
            if group in anchors:
                character, x = anchors[group]
                shift += x, heights.get(character, 0)
            hidden |= group in invisible or (group not in listed and parents[group] in pruned)
            group = parents[group]
        yield replace(line, points=line.points + shift, hidden=hidden)


def _character_heights(text: dict[int, Any]) -> dict[Id, float]:
    """The y of each typed character, since ink beside typed text is stored relative to one."""
    _, y = struct.unpack("<dd", text[3])
    (width,) = struct.unpack("<f", text[4])
    heights = {_PAGE_TOP: y}
    runs = Cursor(memoryview(_fields(_fields(text[2], 1)[1], 1)[1]))
    x = characters = 0
    for _ in range(runs.varint()):
        run = _fields(_field(runs)[1], 6)
        author, first = _id(run[2])
        (deleted,) = struct.unpack("<I", run[5])
        typed = ""
        if 6 in run:
            string = Cursor(memoryview(run[6]))
            typed = str(string.take(string.varint() + 1)[1:], "utf-8", "replace")
        characters += max(1, len(typed), deleted)
        limits.require(characters, limits.BINARY_RECORDS, "typed characters")
        for offset, character in enumerate(typed):
            x += _CHARACTER_WIDTH
            if character == "\n" or x > width:
                x, y = 0, y + _LINE_HEIGHT
            heights[author, first + offset] = y
        heights.update(((author, first + offset), y) for offset in range(deleted))
    return heights | {_TEXT_END: y}
