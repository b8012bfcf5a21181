"""Text as people save it, in any ordinary encoding and with any line end."""

import codecs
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
_BINARY = re.compile("[\0-\x08\x0e-\x19]")
_SAMPLE = 4096


def decode_text(data: bytes, name: str, *, legacy: str = "cp1252") -> str:
    """Decode UTF-8, -16 or -32, or else the code page `legacy`. Lines end in a line feed."""
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    encoding = marked or _wide_encoding(data[:_SAMPLE])
    undecoded = False
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            cause = f"{marked.upper()} text cut short or damaged" if marked else "not a text file"
            raise InkromError(f"{name}: {cause} (byte {error.start})") from error
        text = data.decode(legacy, "replace")
        undecoded = "\ufffd" in text
    # Files joined end to end keep their marks, and old tools pad or end with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text or _BINARY.search(text, 0, _SAMPLE):
        raise InkromError(f"{name}: not a text file")
    if undecoded:
        raise InkromError(f"{name}: neither Unicode nor {legacy} text; save it as UTF-8")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\n\ufeff", "\n")


def excerpt(value: object) -> str:
    """A value from a file, short and on one line, for a message."""
    return reprlib.repr(value)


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
