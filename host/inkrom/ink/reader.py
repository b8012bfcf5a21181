"""Reading a file of any format, within the limits, with errors that name it."""

import os
import struct
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from importlib import import_module
from pathlib import Path, PurePath

import numpy as np

from inkrom.errors import InkromError
from inkrom.ink import limits, packing
from inkrom.ink.errors import BLANK, NotInkError
from inkrom.ink.formats import FORMATS, Format
from inkrom.ink.model import Ink
from inkrom.ink.page import UNNAMED
from inkrom.ink.source import Source
from inkrom.ink.text import excerpt

STANDARD_INPUT = "standard input"
INK_SUFFIXES = frozenset(suffix for form in FORMATS for suffix in form.suffixes.split())
"""Of files that hold ink or nothing."""
MIXED_SUFFIXES = frozenset(
    {".json", ".jsonl", ".xml", ".svg", ".svgz", ".pdf", ".zip", ".docx", ".pptx"}
)
"""Of files that may hold ink. When one is damaged, there is no telling that it did not."""

DAMAGE = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, struct.error)
"""What a reader raises when a value is missing or mistyped."""
_FOREIGN = {
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*", b"RIFF"): (
        "it is a picture, not pen strokes; use the application's own file instead"
    ),
    (b"\xe4\x52\x5c\x7b\x8c\xd8",): (
        "OneNote's own files are not read; export the page to Word, or fetch it with its InkML"
    ),
    (b"\xd0\xcf\x11\xe0",): "it is an old or locked Office file; save it as .docx or .pptx",
}


def read_ink(path: str | os.PathLike[str], *, y_up: bool = False) -> list[Ink]:
    """Read every ink in a file: one for each page or record.

    `y_up` says that y points up, in the formats that do not say (JSON and CSV).
    """
    name = os.fspath(path)
    return read_source(Source(load(name), name, Path(name), y_up))


def parse_ink(data: bytes, name: str, *, y_up: bool = False) -> list[Ink]:
    """As read_ink, for a file's bytes. `name` stands for the file in messages and ids."""
    return read_source(Source(data, name, None, y_up))


def source_of(name: str, y_up: bool) -> Source:
    """A file that a command is given. "-" is standard input."""
    if name != "-":
        return Source(load(name), name, Path(name), y_up)
    if sys.stdin is None:
        raise InkromError(f"{STANDARD_INPUT}: closed")
    try:
        return Source(sys.stdin.buffer.read(limits.FILE_BYTES + 1), STANDARD_INPUT, None, y_up)
    except OSError as error:
        raise InkromError(f"{STANDARD_INPUT}: {error.strerror}") from error


def load(name: str) -> bytes:
    """A file's bytes, unless they are too many."""
    try:
        with open(name, "rb") as file:
            return packing.read_file(file)
    except InkromError as error:
        kind = InkromError if suffix_of(name) in INK_SUFFIXES else NotInkError
        raise kind(f"{name}: {error}") from error
    except (OSError, ValueError) as error:
        raise InkromError(f"{name}: {getattr(error, 'strerror', None) or error}") from error


def read_source(source: Source) -> list[Ink]:
    name = source.name
    try:
        limits.require(len(source.stored), limits.FILE_BYTES, "bytes")
        with np.errstate(all="ignore"):  # Ink refuses whatever overflowed
            inks = _within_limits(inks_in(source, suffix_of(name)))
    except MemoryError as error:
        raise InkromError(f"{name}: too big for the memory there is") from error
    except InkromError as error:
        if str(error).startswith(f"{name}:"):
            raise
        raise type(error)(f"{name}: {error}") from error
    labels = (text for ink in inks for text in (ink.id, ink.text, ink.writer))
    if not all(str(text).isascii() for text in labels if text != name) and source.decoded:
        source.decoded.require_certain(name)
    paged = len({ink.page for ink in inks}) == len(inks)
    for position, ink in enumerate(inks):
        if ink.id == UNNAMED:
            number = ink.page if paged else position + 1
            inks[position] = replace(ink, id=name if len(inks) == 1 else f"{name}#{number}")
    return inks


def suffix_of(name: str) -> str:
    return PurePath(name.lower().removesuffix(".gz")).suffix


def inks_in(source: Source, suffix: str) -> Iterator[Ink]:
    """The inks of a file, or of a file inside one. The suffix only settles whom to blame."""
    form = _format_of(source, suffix)
    written = blank_is_valid = False
    try:
        for ink in import_module(f"inkrom.ink.{form.module}").read(source):
            written |= bool(ink.strokes)
            blank_is_valid = form.name == "JSON"  # a record of a data set, not a document
            yield ink
    except RecursionError as error:
        raise InkromError(f"over the limit of {limits.NESTING} levels of nesting") from error
    except DAMAGE as error:
        key = error.args[0] if isinstance(error, KeyError) and error.args else None
        lack = f": it lacks {excerpt(key)}" if isinstance(key, str) else ""
        raise InkromError(f"the {form.name} file is cut short or damaged{lack}") from error
    except NotInkError as error:
        if written or (suffix in INK_SUFFIXES and form.name == "CSV"):
            raise InkromError(str(error)) from error
        raise
    if not (written or blank_is_valid):
        raise NotInkError(BLANK)


def _format_of(source: Source, suffix: str) -> Format:
    try:
        form = next((form for form in FORMATS if form.claims(source)), None)
    except InkromError as error:
        if suffix in INK_SUFFIXES | MIXED_SUFFIXES:
            raise
        raise NotInkError(str(error)) from error
    if form:
        return form
    kind = InkromError if suffix in INK_SUFFIXES else NotInkError
    if source.decoded:
        raise kind("the file is empty")
    causes = (cause for magic, cause in _FOREIGN.items() if source.data.startswith(magic))
    raise kind(f"has no ink: {next(causes, 'it holds binary data in no known format')}")


def _within_limits(inks: Iterable[Ink]) -> list[Ink]:
    kept: list[Ink] = []
    strokes = points = 0
    for ink in inks:
        kept.append(ink)
        shown = [*ink.strokes, *(mark.points for mark in (ink.look.unread if ink.look else ()))]
        own_points = sum(map(len, shown))
        strokes += len(shown)
        points += own_points
        limits.require(len(shown), limits.INK_STROKES, "strokes in one ink")
        limits.require(own_points, limits.INK_POINTS, "points in one ink")
        limits.require(len(kept), limits.FILE_INKS, "inks in one file")
        limits.require(strokes, limits.FILE_STROKES, "strokes in one file")
        limits.require(points, limits.FILE_POINTS, "points in one file")
    return kept
