"""Reading files and packed streams within the size limit."""

import gzip
import io
import os
import zlib
from collections.abc import Callable
from typing import IO

from inkrom.errors import InkromError
from inkrom.ink import limits

GZIP_MAGIC = b"\x1f\x8b"
_CHUNK = 16 << 20


def read_file(file: IO[bytes]) -> bytes:
    """Read a file or a pipe, which may never end."""
    limits.require(os.fstat(file.fileno()).st_size, limits.FILE_BYTES, "bytes")
    content = io.BytesIO()
    while chunk := file.read(_CHUNK):
        limits.require(content.tell() + len(chunk), limits.FILE_BYTES, "bytes")
        content.write(chunk)
    return content.getvalue()


def gunzip(data: bytes) -> bytes:
    try:
        return read_within_limit(lambda: gzip.GzipFile(fileobj=io.BytesIO(data)))
    except (OSError, EOFError, zlib.error) as error:
        raise InkromError("the gzip data is cut short or damaged") from error


def inflate(data: bytes) -> bytes:
    """Unpack a zlib stream."""
    stream = zlib.decompressobj()
    try:
        content = stream.decompress(data, limits.FILE_BYTES + 1)
    except zlib.error as error:
        raise InkromError("the packed data is damaged") from error
    limits.require(len(content), limits.FILE_BYTES, "bytes unpacked")
    if not stream.eof:
        raise InkromError("the packed data is cut short")
    return content


def read_within_limit(open_stream: Callable[[], IO[bytes] | gzip.GzipFile]) -> bytes:
    """Read a packed stream. A long one is measured first, so that a bomb takes no memory."""
    with open_stream() as stream:
        head = stream.read(_CHUNK)
        size = len(head)
        while size <= limits.FILE_BYTES and (chunk := stream.read(_CHUNK)):
            size += len(chunk)
    limits.require(size, limits.FILE_BYTES, "bytes unpacked")
    if size == len(head):
        return head
    with open_stream() as stream:
        return stream.read(size)
