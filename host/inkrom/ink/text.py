"""Text as people save it, in any ordinary encoding and with any line end."""

import codecs
import itertools
import re
import reprlib

from inkrom.errors import InkromError

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_BINARY = re.compile(b"[\1-\x08\x0e-\x19]")
_UNREADABLE = "\ufdd0"  # Unicode reserves it for a program's own use
_WESTERN = bytes(range(256)).decode("cp1252", "replace").replace("\ufffd", _UNREADABLE)
_ESCAPED_AS_WESTERN = {0xDC00 + byte: _WESTERN[byte] for byte in range(128, 256)}
_HIGH_BYTES = re.compile(b"[\x80-\xff]{1,16}")
_SAMPLE = 4096


class NotTextError(InkromError):
    pass


def decode_text(data: bytes, name: str) -> str:
    """Decode UTF-8, -16, -32 or Windows-1252. Lines end in a line feed."""
    text = decode_marking_doubts(data, name)
    require_readable(text, name)
    return text


def require_readable(text: str, name: str) -> None:
    if _UNREADABLE in text:
        raise InkromError(f"{name}: its encoding is not Unicode or Windows-1252; save it as UTF-8")


def decode_marking_doubts(data: bytes, name: str, code_page: str | None = None) -> str:
    """As decode_text, but leaves require_readable to a caller that needs only part of the text."""
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    encoding = marked or _wide_encoding(data[:_SAMPLE])
    if not encoding and (b"\0" in data.rstrip(b"\0") or _BINARY.search(data, 0, _SAMPLE)):
        raise NotTextError(f"{name}: not a text file")
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            cause = f"{marked.upper()} text cut short or damaged at byte {error.start}"
            raise InkromError(f"{name}: {cause}") from error
        if encoding:
            raise NotTextError(f"{name}: not a text file") from error
        text = _decode_legacy(data, code_page)
    # Files joined end to end keep their marks, and old tools pad or end with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise NotTextError(f"{name}: not a text file")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\n\ufeff", "\n")


def excerpt(value: object) -> str:
    """A value from a file, short and on one line, for a message."""
    return reprlib.repr(value)[:60]


def _decode_legacy(data: bytes, code_page: str | None) -> str:
    if code_page:
        return data.decode(code_page, "replace").replace("\ufffd", _UNREADABLE)
    runs = [run[0] for run in itertools.islice(_HIGH_BYTES.finditer(data), _SAMPLE)]
    if 2 * sum(run.decode("utf-8", "ignore").encode() == run for run in runs) >= len(runs):
        # UTF-8, into which an old editor has put a few bytes.
        return data.decode("utf-8", "surrogateescape").translate(_ESCAPED_AS_WESTERN)
    # Western accents come one or two at a time; other scripts fill whole words.
    if 2 * sum(len(run) for run in runs if len(run) > 2) > sum(map(len, runs)):
        return data.decode("ascii", "replace").replace("\ufffd", _UNREADABLE)
    return data.decode("cp1252", "replace").replace("\ufffd", _UNREADABLE)


def _wide_encoding(head: bytes) -> str | None:
    """Tell unmarked UTF-16 and UTF-32 by where their zero bytes fall."""
    if not head or b"\0" * 8 in head:
        return None
    zeros = [head[lane::4].count(0) for lane in range(4)]
    if min(zeros[2:]) > len(head) / 8:
        return "utf-32-le"
    if min(zeros[:2]) > len(head) / 8:
        return "utf-32-be"
    # In any script, line ends and spaces put zeros on one side and next to none on the other.
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if max(even, odd) > max(len(head) / 64, 8 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
