"""The files that a command is given, and those that it finds in folders."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from inkrom.errors import InkromError
from inkrom.ink.errors import BLANK, NotInkError
from inkrom.ink.model import Ink
from inkrom.ink.reader import read_source, source_of
from inkrom.ink.source import Source
from inkrom.ink.text import natural_order

NOTEBOOK_SUFFIX = ".content"
"""Of reMarkable's list of the pages that are in the folder of the same name."""

# Hidden files, and the backups and locks of editors.
_UNSEEN = re.compile(r"(?s)\..*|.*~|~\$.*|__MACOSX")
_MEDIA = re.compile(r"(?i).*\.(jpe?g|heic|gif|tiff?|webp|mp[34]|m4[av]|mov|mkv|avi|wav|flac|ogg)")


class Input(NamedTuple):
    name: str
    within: str | None = None
    """The folder that was searched, if the file was not named."""
    problem: InkromError | None = None
    """Why it need not or cannot be opened."""

    @property
    def path(self) -> Path:
        return Path(self.name)

    def load(self, y_up: bool) -> Source:
        if self.problem:
            raise self.problem
        return source_of(self.name, y_up)

    def read(self, source: Source) -> list[Ink]:
        inks = read_source(source)
        if self.within is not None and not any(ink.strokes for ink in inks):
            raise NotInkError(f"{self.name}: {BLANK}")  # any program may have saved a "[]"
        return inks

    def is_passed_over(self, error: InkromError) -> bool:
        """A file that was named must be ink; one that was found need not be."""
        return self.within is not None and isinstance(error, NotInkError)


def files_at(names: Iterable[str]) -> Iterator[Input]:
    for name in names:
        yield from _search(name) if name != "-" and os.path.isdir(name) else [Input(name)]


def _search(top: str) -> Iterator[Input]:
    """In the order of names, files before folders. A link to a folder is not followed."""
    waiting = [top]
    while waiting:
        folder = waiting.pop()
        try:
            with os.scandir(folder) as listing:
                entries = [entry for entry in listing if not _UNSEEN.fullmatch(entry.name)]
        except OSError as error:
            yield Input(folder, top, InkromError(f"{folder}: {error.strerror}"))
            continue
        entries.sort(key=lambda entry: natural_order(entry.name))
        inner = {e.name: e.path for e in entries if e.is_dir(follow_symlinks=False)}
        for entry in [entry for entry in entries if entry.name not in inner]:
            inner.pop(entry.name.removesuffix(NOTEBOOK_SUFFIX), None)
            cause = _why_not_ink(entry.path)
            yield Input(entry.path, top, NotInkError(f"{entry.path}: {cause}") if cause else None)
        waiting += reversed(inner.values())


def _why_not_ink(name: str) -> str | None:
    if not os.path.isfile(name):
        return "is a pipe, a device, or a link to no file"
    if _MEDIA.fullmatch(name):  # these are too large and too many to open
        return "has no ink: it is a picture or a recording"
    if name.endswith(NOTEBOOK_SUFFIX):
        from inkrom.ink.apps.remarkable_notebook import is_in_trash

        return "is in the trash" if is_in_trash(Path(name)) else None
    return None
