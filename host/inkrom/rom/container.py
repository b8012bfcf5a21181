"""The container that every image shares: a header, a table of sections and a checksum."""

import struct
import zlib
from collections.abc import Mapping

from inkrom.errors import InkromError

ALIGNMENT = 16
"""A cache line: the kernel reads each row of weights with one fill."""

MODEL, WORDS, WRITER, WEIGHTS, ROM = b"INKM", b"INKD", b"INKW", b"INKN", b"INKR"
LANGUAGE = b"INKL"
KIND_NAMES = {
    MODEL: "model image",
    WORDS: "compiled word list",
    WRITER: "writer file",
    WEIGHTS: "weights file",
    ROM: "ROM",
    LANGUAGE: "language file",
}

VERSIONS = {MODEL: 2, WORDS: 1, WRITER: 1, WEIGHTS: 2, ROM: 1, LANGUAGE: 1}
"""What is written, and the newest that is read. Release 1 would misread a model of version 2."""

_HEADER = struct.Struct(">4sIIII")  # kind, checksum, version, size, sections
_ENTRY = struct.Struct(">4sII")  # tag, offset, size
_CHECKED_FROM = 8


def padded(content: bytes, alignment: int = ALIGNMENT) -> bytes:
    return content + bytes(-len(content) % alignment)


def pack(kind: bytes, sections: Mapping[str, bytes]) -> bytes:
    table_size = _HEADER.size + _ENTRY.size * len(sections)
    start = table_size + -table_size % ALIGNMENT
    table = body = b""
    for tag, content in sections.items():
        table += _ENTRY.pack(tag.encode("ascii"), start + len(body), len(content))
        body += padded(content)
    head = _HEADER.pack(kind, 0, VERSIONS[kind], start + len(body), len(sections))
    image = padded(head + table) + body
    return kind + struct.pack(">I", zlib.adler32(image[_CHECKED_FROM:])) + image[_CHECKED_FROM:]


def unpack(kind: bytes, image: bytes, name: str) -> dict[str, bytes]:
    """The sections of `image` by tag. `name` is the file, for errors."""
    what = KIND_NAMES[kind]
    if not image:
        raise InkromError(f"{name}: the file is empty")
    if not kind.startswith(image[:4]):
        raise InkromError(f"{name}: not an inkrom {what}")
    if len(image) < _HEADER.size:
        raise InkromError(f"{name}: the {what} is cut short")
    _, checksum, version, size, count = _HEADER.unpack_from(image)
    if version > VERSIONS[kind]:
        raise InkromError(f"{name}: {what} format {version} needs a newer inkrom")
    if size > len(image):
        raise InkromError(f"{name}: the {what} is cut short ({len(image)} of {size} bytes)")
    table_end = _HEADER.size + count * _ENTRY.size
    if zlib.adler32(image[_CHECKED_FROM:size]) != checksum or table_end > size:
        raise InkromError(f"{name}: the {what} is damaged (wrong checksum)")
    return {
        tag.decode("latin-1"): image[offset : offset + length]
        for tag, offset, length in _ENTRY.iter_unpack(image[_HEADER.size : table_end])
    }


def offsets(image: bytes) -> dict[str, int]:
    """Where each section starts, in an image that `unpack` accepted."""
    table = image[_HEADER.size :][: _HEADER.unpack_from(image)[-1] * _ENTRY.size]
    return {tag.decode("latin-1"): offset for tag, offset, _ in _ENTRY.iter_unpack(table)}
