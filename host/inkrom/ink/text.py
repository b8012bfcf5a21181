"""Text as people save it, in any ordinary encoding and with any line end."""

import codecs
import re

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
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        try:
            text = data.decode(encoding or legacy)
        except UnicodeDecodeError:
            cause = f"damaged or cut {marked.upper()} text" if marked else "not a text file"
            raise InkromError(f"{name}: {cause} (byte {error.start})") from error
    # Files joined end to end keep their marks, and old tools pad or end with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text or _BINARY.search(text, 0, _SAMPLE):
        raise InkromError(f"{name}: not a text file")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\n\ufeff", "\n")


def _wide_encoding(head: bytes) -> str | None:
    """Tell unmarked UTF-16 and UTF-32 by where the zero bytes of Latin letters fall."""
    if b"\0" not in head.rstrip(b"\0") and head[1:] not in (b"\0", b"\0\0\0"):
        return None
    zero = [2 * head[lane::4].count(0) > len(head[lane::4]) for lane in range(4)]
    if zero[2] and zero[3]:
        return "utf-32-le"
    if zero[0] and zero[1]:
        return "utf-32-be"
    if zero[1] or zero[3]:
        return "utf-16-le"
    if zero[0] or zero[2]:
        return "utf-16-be"
    return None
