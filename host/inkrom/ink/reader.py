"""Telling the formats apart by content. Each reader is imported only when a file needs it."""

import codecs
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from inkrom.errors import InkromError
from inkrom.ink import json_ink, limits, packing
from inkrom.ink.model import Ink
from inkrom.ink.page import UNNAMED, Tally
from inkrom.ink.text import NotTextError, decode_marking_doubts, excerpt, require_readable

_REMARKABLE = (b"reMarkable .lines", b"reMarkable lines")
_ZIP = (b"PK\3\4", b"PK\5\6")
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*", b"%PDF-")
_XML = re.compile(r"\s*<[?!\w]")
_LONG_ROW = re.compile(f"^.{{{limits.ROW_CHARACTERS + 1}}}", re.MULTILINE)
_FENCE = re.compile(r"\s*```\w*(?=\n)")
_JSON = re.compile(r"""\s*+(?:(?://|#).*+\s*+){0,99}+(\{|\[\s*([\[\]{"]|[-\d.]+\s*[,\]]|\Z))""")
# UNIPEN's y points up, but Qt's virtual keyboard, known by its header, saves screen coordinates.
_QT_UNIPEN = re.compile(
    r"\s*\.VERSION 1\.0\s+\.HIERARCHY CHARACTER\s+\.COORD X Y T\s+\.SEGMENT CHARACTER\s+\.X_DIM"
)
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([-\w]+)""")
_CODE_PAGES = ("iso8859", "cp", "mac", "koi8", "shift_jis", "euc", "gb", "big5")
_UNKNOWN = (
    "has no ink in a known format (InkML, reMarkable, Xournal, UNIPEN, JSON, CSV with x and y)"
)


def read_ink(path: str | os.PathLike[str], *, y_up: bool = False) -> list[Ink]:
    """Read every ink in a file: one for each page or record.

    `y_up` says that y points up, in the formats that do not say (JSON and CSV).
    """
    name = os.fspath(path)
    try:
        with open(name, "rb") as file:
            data = packing.read_file(file)
    except (OSError, ValueError, InkromError) as error:
        raise InkromError(f"{name}: {getattr(error, 'strerror', None) or error}") from error
    return _parse(data, name, Path(name).parent, y_up)


def parse_ink(data: bytes, name: str, *, y_up: bool = False) -> list[Ink]:
    """As read_ink, for a file's bytes. `name` stands for the file in messages and ids."""
    return _parse(data, name, None, y_up)


def _parse(data: bytes, name: str, folder: Path | None, y_up: bool) -> list[Ink]:
    try:
        limits.require(len(data), limits.FILE_BYTES, "bytes")
        with np.errstate(all="ignore"):  # Ink refuses whatever overflowed
            inks = _within_limits(_inks(data, name, folder, y_up))
    except MemoryError as error:
        raise InkromError(f"{name}: too big for the memory there is") from error
    except InkromError as error:
        if str(error).startswith(f"{name}:"):
            raise
        raise InkromError(f"{name}: {error}") from error
    paged = len({ink.page for ink in inks}) == len(inks)
    for position, ink in enumerate(inks):
        require_readable(f"{ink.id}{ink.text}{ink.writer}", name)
        if ink.id == UNNAMED:
            number = ink.page if paged else position + 1
            inks[position] = replace(ink, id=name if len(inks) == 1 else f"{name}#{number}")
    return inks


def _inks(data: bytes, name: str, folder: Path | None, y_up: bool) -> Iterable[Ink]:
    if data.startswith(packing.GZIP_MAGIC):
        data = packing.gunzip(data)
    if data.startswith(_PICTURES):
        raise InkromError("has no ink: it is a picture or a PDF, not pen strokes")
    if data.startswith(_ZIP):
        return _document(_zipped_pages(data, name))
    if data.startswith(_REMARKABLE):
        from inkrom.ink import remarkable

        return _document([remarkable.read(data, Tally())])
    try:
        text = _decode(data, name)
    except NotTextError as error:
        raise InkromError("has no ink: it holds binary data in no known format") from error
    if fence := _FENCE.match(text):  # pasted from a web page or a chat
        text = text[fence.end() :].rstrip().removesuffix("```")
    if not text or text.isspace():
        raise InkromError("the file is empty")
    if _XML.match(text):
        return _document(_markup_pages(text))
    if _JSON.match(text):
        return _turned(json_ink.read(text), y_up)
    from inkrom.ink import table, unipen

    if unipen.looks_like(text):
        limits.require(text.count("\n"), limits.TABLE_ROWS, "rows")
        if long_row := _LONG_ROW.search(text):
            limits.require(len(long_row[0]), limits.ROW_CHARACTERS, "characters a row")
        return _turned(unipen.read(text, name, folder), bool(_QT_UNIPEN.match(text)) and not y_up)
    if header := table.find_header(text):
        return _turned(table.read(text, header), y_up)
    raise InkromError(_UNKNOWN)


def _decode(data: bytes, name: str) -> str:
    if declared := _DECLARED_ENCODING.match(data[:200]):
        try:
            encoding = codecs.lookup(declared[1].decode()).name
        except LookupError:
            encoding = ""
        if encoding.startswith(_CODE_PAGES):
            return decode_marking_doubts(data, name, encoding)
    return decode_marking_doubts(data, name)


def _markup_pages(text: str) -> Iterator[Ink]:
    from inkrom.ink import inkml, markup, xournal

    root = markup.parse(text)
    if root.tag in xournal.ROOTS:
        yield from xournal.read(root)
        return
    number = 0
    pending = [root]
    while pending:  # InkML is often wrapped in another vocabulary, such as EMMA
        element = pending.pop()
        if element.tag == "ink":
            number += 1
            yield replace(inkml.read(element), page=number)
        else:
            pending += reversed(element)
    if not number:
        raise InkromError(f"has no ink: {excerpt(root.tag)} is neither InkML nor Xournal")


def _zipped_pages(data: bytes, name: str) -> Iterator[Ink]:
    from inkrom.ink import archive, remarkable

    tally = Tally()
    for number, part in archive.ink_parts(data):
        if part.startswith(_REMARKABLE):
            yield remarkable.read(part, tally, number)
        else:
            for ink in _markup_pages(_decode(part, name)):
                yield replace(ink, page=ink.page + number - 1)


def _document(pages: Iterable[Ink]) -> Iterator[Ink]:
    """A document's pages. Some may be blank, but not all."""
    written = False
    for page in pages:
        written |= bool(page.strokes)
        yield page
    if not written:
        raise InkromError("has no ink: it is blank, or only typed text, pictures or highlighting")


def _turned(inks: Iterable[Ink], upside_down: bool) -> Iterator[Ink]:
    for ink in inks:
        if upside_down:
            x, y = ink.axis_scale
            yield replace(ink, strokes=[s * (1, -1) for s in ink.strokes], axis_scale=(x, -y))
        else:
            yield ink


def _within_limits(inks: Iterable[Ink]) -> list[Ink]:
    kept: list[Ink] = []
    strokes = points = 0
    for ink in inks:
        kept.append(ink)
        own_points = sum(map(len, ink.strokes))
        strokes += len(ink.strokes)
        points += own_points
        limits.require(len(ink.strokes), limits.INK_STROKES, "strokes in one ink")
        limits.require(own_points, limits.INK_POINTS, "points in one ink")
        limits.require(len(kept), limits.FILE_INKS, "inks in one file")
        limits.require(strokes, limits.FILE_STROKES, "strokes in one file")
        limits.require(points, limits.FILE_POINTS, "points in one file")
    if not kept:
        raise InkromError("has no ink")
    return kept
