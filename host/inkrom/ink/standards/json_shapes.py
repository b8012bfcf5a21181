"""Finding strokes in parsed JSON, in the shapes that applications give them."""

import itertools
import operator
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from inkrom.errors import InkromError
from inkrom.ink import limits, plane
from inkrom.ink.errors import NotInkError
from inkrom.ink.json_ink import VERSION
from inkrom.ink.model import Ink, Stroke, upside_down
from inkrom.ink.page import UNNAMED, Page
from inkrom.ink.source import Source
from inkrom.ink.standards import json_tools, pen_log
from inkrom.ink.text import excerpt

_STROKES_KEYS = ("strokes", "strokegroups", "drawing", "ink", "traces", "paths", "lines")
_PLAINLY_INK = _STROKES_KEYS[:5]
_POINTS_KEYS = ("points", "pointers", "path", "paths", "coordinates", "coords", "stroke", "data")
_MOST_CHANNELS = 6
_XY = operator.itemgetter(0, 1)


def read(source: Source) -> Iterator[Ink]:
    inks = _documents(source)
    return map(upside_down, inks) if source.y_up else inks


def _documents(source: Source) -> Iterator[Ink]:
    log: list[Any] = []
    for document in source.documents():
        if is_point(document.value):  # a logger's file, one point a line
            log.append(document.value)
            limits.require(len(log), limits.INK_POINTS, "points in one ink")
            continue
        try:
            yield from _Search(document.value, source.tally).inks()
        except InkromError as error:
            raise type(error)(f"{document.place(source.text)}{error}") from error
    if log:
        yield from _Search(log, source.tally).inks()


class _Search:
    """Looks through whatever wraps the records, but takes nothing that it would have to guess."""

    def __init__(self, document: Any, tally: limits.Tally) -> None:
        self._document, self._tally = document, tally
        self._strays = 0

    def inks(self) -> Iterator[Ink]:
        found = self._inks(self._document, 0)
        if (first := next(found, None)) is None:
            raise self._unknown("holds no strokes")
        yield first
        yield from found

    def _unknown(self, cause: str) -> NotInkError:
        return NotInkError(f"has no ink in a known shape: {_describe(self._document)} {cause}")

    def _inks(self, value: Any, depth: int) -> Iterator[Ink]:
        limits.require(depth, limits.NESTING, "levels of nesting")
        if isinstance(value, list):
            if _holds_strokes("", value) or not (value or depth):
                yield from self._record({"": value}, "")
            else:
                limits.require(len(value), limits.FILE_INKS, "inks in one file")
                for inner in value:
                    yield from self._inks(inner, depth + 1)
        elif isinstance(value, dict):
            record = _lower(value)
            key = next((key for key in _STROKES_KEYS if _holds_strokes(key, record.get(key))), None)
            if key or _is_stroke(record):
                yield from self._record(record, key)
            elif "strokes" in record and not isinstance(record["strokes"], dict):
                _check_version(record)
                raise InkromError('"strokes" is not a list of strokes')
            else:
                yield from self._wrapped(record, depth)

    def _wrapped(self, record: dict[str, Any], depth: int) -> Iterator[Ink]:
        for key, inner in record.items():
            if key == "layers" and _first(inner, dict):
                page = Page(self._tally)
                layers = list(
                    self._inks(
                        [x for x in inner if json_tools.is_shown(_lower(x))] or [None], depth + 1
                    )
                )
                for layer in layers:
                    page.include(layer, plane.IDENTITY)
                yield from [page.ink()] if layers[1:] else layers
            elif isinstance(inner, dict) or (_first(inner, dict) and not is_point(inner[0])):
                for number, ink in enumerate(self._inks(inner, depth + 1), 1):
                    yield replace(ink, page=number) if key == "pages" else ink

    def _record(self, record: dict[str, Any], key: str | None) -> Iterator[Ink]:
        """`key` is that of the strokes: empty for a bare list, None if the record is one stroke."""
        strokes = _strokes_of(record, key)
        objects = [_lower(s) for s in ([record] if key is None else strokes) if isinstance(s, dict)]
        if key not in _PLAINLY_INK and (kind := json_tools.other_than_ink(objects)):
            raise self._unknown(f"holds figures of the kind {excerpt(kind)}, not pen strokes")
        labels = _name(record), _text(record, "text", "label", "word"), _text(record, "writer")
        try:
            inks = list(_inks_of(strokes, record, key, *labels, self._tally))
        except json_tools.PlacedError as error:
            raise self._unknown(str(error)) from error
        except InkromError as error:
            if key in _PLAINLY_INK or "over the limit" in str(error):
                raise
            raise NotInkError(str(error)) from error
        if key is None and not labels[1] and sum(len(ink.strokes) for ink in inks) < 2:
            self._strays += 1
            if self._strays > 1:
                raise self._unknown("has lines of points, but no list of strokes")
        return iter(inks)


def _describe(document: Any) -> str:
    """The document's own name for its kind, or else its first keys."""
    inner = document[0] if _first(document, dict) else document
    if not isinstance(inner, dict):
        return "the JSON"
    for key in ("type", "format", "className", "app", "source"):
        if isinstance(inner.get(key), str):
            return f"the JSON of {key} {excerpt(inner[key])}"
    return f"the JSON with the keys {excerpt(list(inner)[:4])}"


def is_point(value: Any) -> bool:
    """Whether this is an object with one x and one y."""
    if not isinstance(value, dict):
        return False
    point = _lower(value)
    is_box = "width" in point and "height" in point
    return _has_xy(point, scalar=True) and not is_box and "points" not in point


def _has_xy(record: dict[str, Any], *, scalar: bool) -> bool:
    return all(axis in record and isinstance(record[axis], list) != scalar for axis in "xy")


def _lower(value: dict[str, Any]) -> dict[str, Any]:
    return {key.lower(): inner for key, inner in value.items()}


def _first(value: Any, kind: type | tuple[type, ...]) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], kind)


def _is_stroke(record: dict[str, Any]) -> bool:
    return _has_xy(record, scalar=False) or _points_key(record) is not None


def _points_key(record: dict[str, Any]) -> str | None:
    for key in _POINTS_KEYS:
        points: Any = record.get(key)
        if key in ("points", "pointers") and isinstance(points, list | str):
            return key
        if _first(points, (list, dict)) and (
            is_point(points[0]) or _first(points[0], (int, float))
        ):
            return key
    return None


def _holds_strokes(key: str, value: Any) -> bool:
    if not isinstance(value, list):
        return False
    if key in ("strokes", "strokegroups"):
        return True
    for item in itertools.islice(filter(None, value), limits.INK_STROKES):
        if isinstance(item, list):
            return not (_first(item[0], (list, dict)) or _is_stroke_object(item[0]))
        if is_point(item) or _is_stroke_object(item):
            return not _lower(item).keys() & {"text", "label"}
    return bool(value) and all(item == [] for item in value)


def _is_stroke_object(value: Any) -> bool:
    return isinstance(value, dict) and _is_stroke(_lower(value))


def _check_version(record: dict[str, Any]) -> None:
    version = record.get("version")
    if version not in (None, VERSION, str(VERSION)):
        raise InkromError(
            f"ink format version {excerpt(version)} is not known here; "
            f"this inkrom reads version {VERSION}, so try a newer one"
        )


def _strokes_of(record: dict[str, Any], key: str | None) -> list[Any]:
    strokes: list[Any] = [record] if key is None else record[key]
    if key == "strokes" and not _first(strokes, dict):  # other shapes have their own versions
        _check_version(record)
    if key == "strokegroups":
        groups = [_lower(group).get("strokes") for group in strokes if isinstance(group, dict)]
        strokes = [stroke for group in groups if isinstance(group, list) for stroke in group]
    if (
        key is None
        and (points_key := _points_key(record))
        and _first(record[points_key], (list, dict))
    ):
        strokes = record[points_key]
    if key is None and _first(record.get("x"), list) and isinstance(record.get("y"), list):
        if len(record["x"]) != len(record["y"]):
            raise InkromError("x and y hold different numbers of strokes")
        strokes = [{"x": x, "y": y} for x, y in zip(record["x"], record["y"], strict=True)]
    return strokes


def _inks_of(
    strokes: list[Any],
    record: dict[str, Any],
    key: str | None,
    name: str | int,
    text: str | None,
    writer: str | None,
    tally: limits.Tally,
) -> Iterator[Ink]:
    if strokes and (is_point(strokes[0]) or (strokes[0] is record and "x" in record)):
        for ink in _log(strokes):
            own = name if ink.id == UNNAMED else ink.id
            yield replace(ink, id=own, text=text or ink.text, writer=writer or ink.writer)
        return
    if strokes and _first(strokes[0], (int, float)) and _is_one_stroke(strokes):
        strokes = [strokes]
    limits.require(len(strokes), limits.INK_STROKES, "strokes in one ink")
    if _are_by_axis(strokes, key):
        strokes = [{"x": xs, "y": ys} for xs, ys, *_ in strokes]
    page = Page(tally)
    drawn = []
    for number, stroke in enumerate(strokes):
        if not isinstance(stroke, dict):
            page.add(_stroke(stroke, number))
        elif json_tools.is_shown(fields := _lower(stroke)):
            drawn.append((fields, _stroke(fields, number)))
            json_tools.draw(*drawn[-1], page)
        else:
            page.skip()
    json_tools.require_unmoved(drawn)
    yield page.ink(id=name, text=text, writer=writer)


def _is_one_stroke(rows: list[Any]) -> bool:
    """Whether lists of numbers are points, as against strokes written x, y, x, y."""
    if not all(isinstance(row, list) and len(row) == len(rows[0]) for row in rows):
        return False
    if len(rows[0]) == 3 and all(row[2] in (0, 1) for row in rows) and len(rows) > 2:
        raise InkromError("a third value of 0 or 1 may mean pen up or down; list each stroke apart")
    return len(rows[0]) <= _MOST_CHANNELS


def _are_by_axis(strokes: list[Any], key: str | None) -> bool:
    """Whether each stroke is [xs, ys] or [xs, ys, times], as against a list of points."""
    if not all(_first(stroke, list) and 2 <= len(stroke) <= 4 for stroke in strokes):
        return False
    widths = {len(stroke[0]) for stroke in strokes}
    widest = max(widths, default=0)
    return key == "drawing" or widest > _MOST_CHANNELS or (widest > 3 and len(widths) > 1)


def _stroke(value: Any, number: int) -> Stroke:
    try:
        if isinstance(value, dict):
            if _has_xy(value, scalar=False):
                return np.array([value["x"], value["y"]], np.float64).reshape(2, len(value["x"])).T
            if (key := _points_key(value)) is None and value.get("type", "stroke") != "stroke":
                return np.empty((0, 2))  # a shape or typed text among the strokes
            value = value[key]
        if isinstance(value, str):
            limits.require(len(value), 2 * limits.JSON_VALUES, "characters in one stroke")
            value = re.findall(r"[^\s,;]+", value)
        if not isinstance(value, list):
            raise TypeError(value)
        if _first(value, dict):
            value = [(point["x"], point["y"]) for point in map(_lower, value)]
        elif not _first(value, list):
            return np.array(value, np.float64).reshape(len(value) // 2, 2)
        elif set(map(type, value)) != {list}:
            raise TypeError(value)
        flat = itertools.chain.from_iterable(map(_XY, value))
        return np.fromiter(flat, np.float64, 2 * len(value)).reshape(-1, 2)
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError) as error:
        raise InkromError(f"stroke {number} is not a list of points with x and y") from error


def _log(rows: list[Any]) -> Iterator[Ink]:
    """Points that are not grouped in strokes: an object for each, or one object of columns."""
    if is_point(rows[0]):
        points = _stroke(rows, 0)
        names = dict.fromkeys(name for row in rows for name in row)
        wanted = [list(names)[at] for at in pen_log.roles(names).values()]
        table = {name: [row.get(name) for row in rows] for name in wanted}
    else:
        points = _stroke(rows[0], 0)
        table = {k: v for k, v in rows[0].items() if isinstance(v, list) and len(v) == len(points)}
    columns = list(table.values())
    cells = {
        role: [str(cell) if isinstance(cell, str | int | float) else "" for cell in columns[at]]
        for role, at in pen_log.roles(table).items()
        if role not in ("x", "y")
    }
    return pen_log.read(points, cells, must_split=False) if len(points) else iter([Page().ink()])


def _name(record: dict[str, Any]) -> str | int:
    name = record.get("id")
    if isinstance(name, int) and not isinstance(name, bool):
        return name
    text = _text(record, "id", "key_id")
    return UNNAMED if text is None else text


def _text(record: dict[str, Any], *keys: str) -> str | None:
    key = next((key for key in keys if record.get(key) is not None), None)
    if key is None:
        return None
    value = record[key]
    if isinstance(value, list | dict) or re.search("[\ud800-\udfff]", str(value)):
        raise InkromError(f'"{key}" is {excerpt(value)}, which is not text')
    return str(value)
