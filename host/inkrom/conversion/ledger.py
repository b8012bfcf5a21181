"""What conversions wrote into a folder, and from what.

The ledger is JSON Lines, in which an output's last line counts. Lines are appended, so that a
conversion may be cut off at any time, or share its folder with another.
"""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from inkrom.conversion.document import Files
from inkrom.errors import InkromError
from inkrom.files import write_atomically

NAME = ".inkrom-convert.jsonl"
_VERSION = 1
_SPARE_LINES = 200


class Entry(NamedTuple):
    source: str
    """The ink file's path, from the folder. Empty if there were several."""
    stamp: str
    """A digest of the ink and the options. Empty while the files are being written."""
    files: dict[str, list[str]]
    """The digests that the output and its pictures may have."""


class Ledger:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.entries: dict[str, Entry] = {}
        """By the output's name."""
        self._lines = 0
        with suppress(OSError):
            for line in (folder / NAME).read_bytes().splitlines():
                self._lines += 1
                self._take(line)
        self._outputs = {(e.source, Path(name).suffix): name for name, e in self.entries.items()}
        self.written = {path: name for name, e in self.entries.items() for path in e.files}
        """The output that each file belonged to when the ledger was opened."""

    def output_of(self, source: str, suffix: str) -> str | None:
        return self._outputs.get((source, suffix))

    def is_current(self, name: str, stamp: str, *, edited_too: bool) -> bool:
        entry = self.entries.get(name)
        return bool(entry and entry.stamp == stamp) and all(
            (self.folder / path).is_file() and (edited_too or self._is_ours(name, path))
            for path in self.entries[name].files
        )

    def require_free(self, name: str, path: str, *, force: bool) -> None:
        """Raises unless the output `name` may write the file `path`."""
        target = self.folder / path
        if target.exists() and not target.is_file():
            raise InkromError(f"{target}: is there already, and is not a file")
        entry = self.entries.get(name)
        # A PDF that gained its text in place is still the only copy of its ink.
        known = entry and path in entry.files and entry.source != name
        if os.path.lexists(target) and not force and not (known and self._is_ours(name, path)):
            cause = "was changed after inkrom wrote it" if known else "was not written by inkrom"
            raise InkromError(f"{target}: {cause}; give --force to replace it")

    def write(self, name: str, source: str, stamp: str, files: Files, *, force: bool) -> None:
        """Writes all of an output's files or none, and removes those that it no longer has."""
        for path in files:
            self.require_free(name, path, force=force)
        old = self.entries[name].files if name in self.entries else {}
        new = {path: [hashlib.sha256(content).hexdigest()] for path, content in files.items()}
        both = {path: old.get(path, []) + new.get(path, []) for path in old | new}
        self.folder.mkdir(parents=True, exist_ok=True)
        self._append(name, Entry(source, "", both))
        for path, content in files.items():
            (self.folder / path).parent.mkdir(exist_ok=True)
            write_atomically(self.folder / path, content)
        for path in old.keys() - new.keys():
            if self._is_ours(name, path):
                (self.folder / path).unlink()
                with suppress(OSError):
                    (self.folder / path).parent.rmdir()
        self._append(name, Entry(source, stamp, new))

    def _is_ours(self, name: str, path: str) -> bool:
        digests = self.entries[name].files.get(path) if name in self.entries else None
        if not digests or not (self.folder / path).is_file():
            return False
        with (self.folder / path).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() in digests

    def _take(self, line: bytes) -> None:
        """The files of a line that makes no sense count as their owner's."""
        with suppress(ValueError, LookupError, TypeError, AttributeError, RecursionError):
            record = json.loads(line)
            if record["version"] > _VERSION:
                raise InkromError(f"{self.folder / NAME}: was written by a newer inkrom")
            files = {path: [*map(str, digests)] for path, digests in record["files"].items()}
            if record["output"] in files and all(map(_is_inside, files)):
                self.entries[record["output"]] = Entry(
                    f"{record['source']}", record["stamp"], files
                )

    def _append(self, name: str, entry: Entry) -> None:
        self.entries[name] = entry
        self._lines += 1
        if self._lines > 4 * len(self.entries) + _SPARE_LINES:
            self._lines = len(self.entries)
            write_atomically(self.folder / NAME, b"".join(map(self._line, self.entries)))
            return
        with (self.folder / NAME).open("ab") as file:
            file.write(self._line(name))

    def _line(self, name: str) -> bytes:
        """It begins with its line end, since the line before may have been cut off."""
        record = {"version": _VERSION, "output": name, **self.entries[name]._asdict()}
        return f"\n{json.dumps(record)}".encode()


def _is_inside(path: str) -> bool:
    parts = PurePosixPath(path.replace("\\", "/")).parts
    return bool(parts) and not Path(path).anchor and ".." not in parts and "\0" not in path
