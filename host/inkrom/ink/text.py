"""Text as people save it, in any ordinary encoding and with any line end."""

import codecs
import itertools
import re
import reprlib
import unicodedata
import warnings
from contextlib import suppress
from typing import NamedTuple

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
_CODE_PAGES = ("iso8859", "cp", "mac", "koi8", "shift_jis", "euc", "gb", "big5", "tis")
_LATIN = ("cp1250", "cp1254", "cp1257", "cp850", "mac_roman")
_OTHER_SCRIPTS = (
    *("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "koi8_r", "cp866"),
    *("cp932", "gb18030", "cp949", "cp950", "euc_jp"),
)
_WESTERN = bytes(range(256)).decode("cp1252", "replace")
# A byte that Windows-1252 lacks, or a sign inside a word, where another code page has a letter.
_NOT_WESTERN = re.compile("\ufffd|[a-z][\u201a\u201e\u0160\u017d\u0178\xa4\xb3\xb9\xbf][a-z]")
_ESCAPED_AS_WESTERN = {0xDC00 + byte: _WESTERN[byte] for byte in range(128, 256)}
_HIGH_BYTES = re.compile(b"[\x80-\xff]{1,16}")
_SAMPLE = 4096


class NotTextError(InkromError):
    pass


class GuessedEncodingWarning(UserWarning):
    """A file does not say which code page it is in. The message is one line that names both."""


class Decoded(NamedTuple):
    text: str
    """Lines end in a line feed."""
    guess: str | None = None
    """The code page, if it is only the likeliest."""

    def require_certain(self, name: str) -> None:
        if self.guess:
            raise InkromError(
                f"{name}: its encoding is not Unicode or Windows-1252; save it as UTF-8"
            )


def decode_text(data: bytes, name: str, declared: str | None = None) -> str:
    """Decode a file whose every word counts, with a warning if its code page is a guess."""
    text, guess = decode(data, name, declared)
    if guess:
        message = f"{name}: read in the encoding {guess}, which is a guess; save it as UTF-8"
        warnings.warn(message, GuessedEncodingWarning, stacklevel=2)
    return text


def decode(data: bytes, name: str, declared: str | None = None) -> Decoded:
    """Decode Unicode, or else the code page that is `declared`, or else the likeliest."""
    guess = None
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
        text, guess = _decode_legacy(data, declared)
    # Files joined end to end keep their marks, and old tools pad or end with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise NotTextError(f"{name}: not a text file")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(text.replace("\n\ufeff", "\n"), guess)


def excerpt(value: object) -> str:
    """A value from a file, short and on one line, for a message."""
    return reprlib.repr(value)[:60]


def keyword(value: object) -> str:
    """A name from a file, in its lower-case letters alone, so that its spelling does not matter."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", str(value)[:100]).lower())


def natural_order(name: str) -> tuple[list[str], str]:
    """A key that puts "page 2" before "Page 10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.lower()).split("/"), name


def _decode_legacy(data: bytes, declared: str | None) -> Decoded:
    with suppress(LookupError, ValueError):
        if declared and (code_page := codecs.lookup(declared).name).startswith(_CODE_PAGES):
            return Decoded(data.decode(code_page))
    runs = [run[0] for run in itertools.islice(_HIGH_BYTES.finditer(data), _SAMPLE)]
    if 2 * sum(run.decode("utf-8", "ignore").encode() == run for run in runs) >= len(runs):
        # UTF-8, into which an old editor has put a few bytes.
        text = data.decode("utf-8", "surrogateescape").translate(_ESCAPED_AS_WESTERN)
    elif 2 * sum(len(run) for run in runs if len(run) > 2) > sum(map(len, runs)):
        # Latin accents come one or two at a time; other scripts fill words.
        return _guess(data, _OTHER_SCRIPTS)
    else:
        text = data.decode("cp1252", "replace")
    return _guess(data, _LATIN + _OTHER_SCRIPTS) if _NOT_WESTERN.search(text) else Decoded(text)


def _guess(data: bytes, likely: tuple[str, ...]) -> Decoded:
    from charset_normalizer import from_bytes

    # Rows of numbers say nothing of the code page, and would drown the few lines that do.
    lines = (line for line in data[: 256 * _SAMPLE].splitlines() if not line.isascii())
    sample = b"\n".join(list(dict.fromkeys(lines))[:_SAMPLE])
    best = from_bytes(sample, cp_isolation=list(likely), threshold=1.0).best()
    code_page = best.encoding if best else "cp1252"
    return Decoded(data.decode(code_page, "replace"), code_page)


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
