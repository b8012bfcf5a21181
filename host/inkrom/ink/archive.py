"""Zip files: packaged Xournal++ documents, reMarkable notebooks and Office documents."""

import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from functools import partial

from inkrom.errors import InkromError
from inkrom.ink import limits, packing

_INK_PART = re.compile(r"content\.xml|.*\.rm|(word|ppt|xl)/ink/[^/]*\.xml")
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    ValueError,
    OverflowError,
    RuntimeError,
)


def ink_parts(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Each member that may hold ink, with its page number, in order."""
    limits.require(data.count(b"PK\1\2"), limits.ARCHIVE_MEMBERS, "files in a zip")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            parts = [member for member in members if _INK_PART.fullmatch(member.filename)]
            contents = [member for member in members if member.filename.endswith(".content")][:1]
            size = sum(member.file_size for member in parts + contents)
            limits.require(size, limits.FILE_BYTES, "bytes unpacked")
            if not parts and "xl/workbook.xml" in archive.namelist():
                raise InkromError("has no ink; save a spreadsheet of points as CSV")
            parts.sort(key=lambda member: (len(member.filename), member.filename))
            order = _page_order(_unpack(archive, contents[0])) if contents else {}
            listed = [(order[_stem(part)], part) for part in parts if _stem(part) in order]
            for number, part in sorted(listed or enumerate(parts, 1), key=lambda pair: pair[0]):
                yield number, _unpack(archive, part)
    except _DAMAGE as error:
        raise InkromError("the zip file is cut short, damaged or encrypted") from error


def _stem(member: zipfile.ZipInfo) -> str:
    return member.filename.rpartition("/")[2].removesuffix(".rm")


def _unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    # The other methods unpack a whole chunk at once, however large it turns out.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InkromError("the zip file is packed by a method other than deflate")
    return packing.read_within_limit(partial(archive.open, member))


def _page_order(content: bytes) -> dict[str, int]:
    """Page numbers by file name, from a reMarkable notebook's table of contents."""
    limits.require(len(content), limits.JSON_VALUES, "bytes in a notebook's contents")
    try:
        table = json.loads(content)
        if "cPages" in table:
            names = [page["id"] for page in table["cPages"]["pages"] if "deleted" not in page]
        else:
            names = table["pages"]
        numbers = {name: number for number, name in enumerate(names, 1)}
    except (ValueError, LookupError, TypeError):
        return {}
    # Early software named the files by position.
    return {str(number - 1): number for number in numbers.values()} | numbers
