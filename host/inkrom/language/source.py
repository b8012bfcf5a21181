"""Finding language sources, and scanning them with errors that give line and column."""

import lzma
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.files import read_bytes
from inkrom.ink.text import decode_text
from inkrom.language.spelling_lists import read_text
from inkrom.shipped import ROMS

SHIPPED = ROMS / "language"

NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?![\w.])"
NAME = r"[^\W\d]\w*"
FILE_NAME = r"[^\W\d][\w-]*\.[^\W\d]\w*"
MAX_NESTING = 50
_BLANK = re.compile(r"(?:\s+|#.*)*")


@dataclass(frozen=True)
class Source:
    path: Path
    text: str

    @classmethod
    def read(cls, path: Path) -> "Source":
        text = _unpacked(path) if path.suffix == ".xz" else read_text(path)
        return cls(path, unicodedata.normalize("NFC", text))

    @property
    def shipped(self) -> bool:
        """Shipped sources serve any alphabet: what it cannot write is left out in silence."""
        return SHIPPED in self.path.parents


def _unpacked(path: Path) -> str:
    try:
        return decode_text(lzma.decompress(read_bytes(path)), str(path))
    except lzma.LZMAError as error:
        raise InkromError(f"{path}: damaged, or not packed by xz") from error


def find_source(name: str, *folders: Path) -> Source | None:
    """The file `name` in the first folder that has it, or else among the shipped sources. Case
    does not matter, and it may be packed, as `name`.xz."""
    for path in (place / each for place in (*folders, SHIPPED) for each in (name, f"{name}.xz")):
        namesakes = (p for p in path.parent.glob("*") if p.name.lower() == path.name.lower())
        found = path if path.is_file() else min(filter(Path.is_file, namesakes), default=None)
        if found:
            return _shipped_source(found) if SHIPPED in found.parents else Source.read(found)
    return None


_shipped_source = cache(Source.read)


@dataclass(frozen=True)
class Place:
    source: Source
    offset: int

    def error(self, cause: str) -> InkromError:
        lines = self.source.text[: self.offset].split("\n")
        return InkromError(f"{self.source.path}:{len(lines)}:{len(lines[-1]) + 1}: {cause}")


class Scanner:
    """Takes tokens by pattern, past white space and `#` comments."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._skip_from(0)

    def _skip_from(self, offset: int) -> None:
        blank = _BLANK.match(self.source.text, offset)
        self.offset = blank.end() if blank else offset

    @property
    def place(self) -> Place:
        return Place(self.source, self.offset)

    @property
    def done(self) -> bool:
        return self.offset == len(self.source.text)

    def peek(self, pattern: str) -> str:
        """The next token if it matches, else ''."""
        found = re.compile(pattern).match(self.source.text, self.offset)
        return found.group() if found else ""

    def take(self, pattern: str) -> str:
        token = self.peek(pattern)
        self._skip_from(self.offset + len(token))
        return token

    def expect(self, pattern: str, what: str) -> str:
        token = self.take(pattern)
        if not token:
            raise self.unexpected(what)
        return token

    def unexpected(self, what: str) -> InkromError:
        found = repr(self.peek(r"[\w.]{1,30}|\S")) if not self.done else "the end of the file"
        return self.place.error(f"expected {what}, found {found}")

    def check_nesting(self, depth: int) -> None:
        if depth > MAX_NESTING:
            raise self.place.error(f"nested more than {MAX_NESTING} deep")
