"""The files of a UNIPEN release, from its folder or its archive."""

import hashlib
import lzma
import os
import posixpath
import re
import tarfile
import zlib
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.files import read_bytes
from inkrom.ink.standards import unipen

CATEGORIES = ("2", "3", "7", "8")
FOLDERS = (*(f"data/{category}" for category in CATEGORIES), "include")
WANTED = re.compile(rf"(?:^|/)((?:{'|'.join(FOLDERS)})/(?:[^/]+/)*[^./][^/]*)$")


class Release:
    """Reads everything into memory, as a compressed archive can only be read in order."""

    def __init__(self, place: Path) -> None:
        self.place = place
        if place.is_dir():
            self.files = {name: read_bytes(Path(path)) for name, path in _walk(place)}
        else:
            self.files = dict(_unpack(place))
        if not any(name.startswith("data/") for name in self.files):
            raise InkromError(f"{place}: not a UNIPEN release: nothing in data/2, 3, 7 or 8")
        self._statements = lru_cache(maxsize=8)(self._split)

    def digest(self) -> str:
        """SHA-256 of the names and contents, however they were packed."""
        digest = hashlib.sha256()
        for name, content in sorted(self.files.items()):
            digest.update(os.fsencode(name) + b"\0%d\0" % len(content))
            digest.update(content)
        return digest.hexdigest()

    def segment_files(self) -> list[str]:
        """Those that share their ink are adjacent, with data/2 before data/3."""
        names = [name for name in self.files if name.startswith("data/") and name.endswith(".dat")]
        return sorted(names, key=lambda name: (name.split("/", 2)[2], name))

    def document(self, name: str) -> unipen.Document:
        return unipen.parse(self._split(name), name, self._include)

    def _split(self, name: str) -> list[unipen.Statement]:
        return unipen.split_statements(self.files[name].decode("latin-1"))

    def _include(self, target: str, including: str) -> tuple[str, list[unipen.Statement]]:
        for base in ("include", posixpath.dirname(including)):
            name = posixpath.normpath(posixpath.join(base, target))
            if name in self.files:
                return name, self._statements(name)
        raise InkromError(f"{including}: .INCLUDE {target[:80]!r} is missing")


def fingerprint(place: Path) -> str:
    """Changes when any file does, without reading them."""
    paths = sorted(path for _, path in _walk(place)) if place.is_dir() else [str(place)]
    try:
        stats = [(path, os.stat(path)) for path in paths]
    except OSError as error:
        raise InkromError(f"{error.filename}: {error.strerror}") from error
    facts = [(path, stat.st_size, stat.st_mtime_ns) for path, stat in stats]
    return hashlib.sha256(ascii(facts).encode()).hexdigest()


def _walk(place: Path) -> Iterator[tuple[str, str]]:
    """Each file's name in the release, and its path. The release may be one folder down."""
    root = next(
        (p.parent for p in [place / "include", *place.glob("*/include")] if p.is_dir()), place
    )
    for top in FOLDERS:
        for folder, _, files in os.walk(root / top):
            inside = Path(folder).relative_to(root).as_posix()
            yield from (
                (f"{inside}/{file}", f"{folder}/{file}") for file in files if file[0] != "."
            )


def _unpack(archive: Path) -> Iterator[tuple[str, bytes]]:
    try:
        with tarfile.open(archive) as tar:
            for member in tar:
                match = WANTED.search(member.name)
                if match and member.isfile() and (file := tar.extractfile(member)):
                    yield match[1], file.read()
    except (tarfile.TarError, lzma.LZMAError, zlib.error, EOFError, OSError) as error:
        cause = getattr(error, "strerror", None) or "not a folder or a whole tar archive"
        raise InkromError(f"{archive}: {cause}") from error
