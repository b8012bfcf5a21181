"""A zip of ink files: the packages of Xournal++ and Saber, or whatever someone has zipped."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from inkrom.ink.errors import NotInkError
from inkrom.ink.model import Ink
from inkrom.ink.reader import INK_SUFFIXES, MIXED_SUFFIXES, inks_in, suffix_of
from inkrom.ink.source import Source

_MAIN_PARTS = ("content.xml", "main.sbn2")
_TRIED = INK_SUFFIXES | MIXED_SUFFIXES | {".md", ".csv", ".tsv", ".txt", ".dat"}
_FOREIGN = {
    r"(.*/)?Session\.plist": "Notability",
    r"(.*/)?index\.notes\.pb": "GoodNotes",
    r"(.*/)?note\.note": "Samsung Notes",
    r"(.*/)?note/pb/note_info": "Boox",
    r"(.*/)?ink\.bink": "Nebo",
}


def read(source: Source) -> Iterator[Ink]:
    assert source.zip
    for pattern, application in _FOREIGN.items():
        if source.holds(pattern):
            raise NotInkError(
                f"has no ink that is read: {application}'s own format is not known here; "
                "export a PDF whose ink can still be edited, if it offers one"
            )
    main = [name for name in _MAIN_PARTS if name in source.zip]
    # A book or a program says what it is, and its icons are no handwriting.
    others = [] if source.holds("mimetype|META-INF/.*") else source.zip.names
    before = last = 0
    for name in main or [name for name in others if suffix_of(name) in _TRIED]:
        with suppress(NotInkError):
            for ink in inks_in(source.part(source.zip.read(name)), suffix_of(name)):
                last = max(last, before + ink.page)
                yield replace(ink, page=before + ink.page)
        before = last
    if not last and not main:
        raise NotInkError("has no ink: the zip holds no pen strokes in a known format")
