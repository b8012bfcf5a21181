"""The members of a zip, within the limits."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from inkrom.errors import InkromError
from inkrom.ink import limits, packing
from inkrom.ink.errors import NotInkError
from inkrom.ink.limits import Tally
from inkrom.ink.text import natural_order

# The Finder adds a "._" file of attributes for each file, under "__MACOSX" or beside it.
_NO_CONTENT = re.compile(r"(^|/)(__MACOSX/|\._|$)")
_ENCRYPTED = 1


class Zip:
    def __init__(self, data: bytes, tally: Tally) -> None:
        limits.require(data.count(b"PK\1\2"), limits.ARCHIVE_MEMBERS, "files in a zip")
        with _damage_named():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._tally = tally
        members = {info.filename.replace("\\", "/"): info for info in self._archive.infolist()}
        self._members = {name: members[name] for name in members if not _NO_CONTENT.search(name)}
        self.names = sorted(self._members, key=natural_order)

    def __contains__(self, name: str) -> bool:
        return name in self._members

    def read(self, name: str) -> bytes:
        member = self._members[name]
        if member.flag_bits & _ENCRYPTED:
            raise NotInkError("the zip file is encrypted; unpack it first")
        # The other methods unpack a whole chunk at once, however large it turns out.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InkromError("the zip file is packed by a method other than deflate")
        with _damage_named():
            content = packing.read_within_limit(partial(self._archive.open, member))
        return self._tally.unpacked(content)


@contextmanager
def _damage_named() -> Iterator[None]:
    try:
        yield
    except (
        *(zipfile.BadZipFile, zlib.error, EOFError, OSError),
        *(ValueError, OverflowError, RuntimeError),
    ) as error:
        raise InkromError("the zip file is cut short or damaged") from error
