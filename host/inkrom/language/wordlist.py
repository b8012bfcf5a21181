"""Word lists as people save them, compiled for --lexicon, --words and a ROM's dictionary."""

import gc
import re
import string
import unicodedata
import warnings
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.language.alphabet import Alphabet
from inkrom.language.packing import MAX_SIZE, pack_graph, slack
from inkrom.language.source import Source
from inkrom.language.wordgraph import build_word_graph

MAX_LENGTH = 200
_LEAST_COUNT = 1e-9  # of the greatest, so that a count of 0 is still a word

_COUNTED = re.compile(
    r"(.*?\S)(?:\s+|\s*[,;]\s+|(?<!\d)[,;])(\d{1,30}(?:\.\d+)?(?:[eE][-+]?\d\d?)?)"
)
_CELL = re.compile(r'\s*"((?:[^"]|"")+)"\s*(?=[,;\t]|$)|((?:\d,\d{3}|[^,;\t])+)')
_COMMENT = re.compile(r"^#.*|\s#(?:\s.*)?$")
PLAIN = {
    **dict.fromkeys("\u2018\u2019\u02bc", "'"),
    **dict.fromkeys("\u201c\u201d", '"'),
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"),
    **dict.fromkeys("\u00ad\u200b\u200e\u200f\u2060\ufeff", ""),
    **{"\ufb00": "ff", "\ufb01": "fi", "\ufb02": "fl", "\ufb03": "ffi", "\ufb04": "ffl"},
}
"""Typography that a pen does not make."""


class WordListWarning(UserWarning):
    """Part of a list was left out or changed. The message is one line that names file and line."""


def compile_word_file(path: Path, alphabet: Alphabet) -> dict[str, bytes]:
    """The sections of a word list image. It serves as a lexicon or as a user's words."""
    return _sections(read_words(Source.read(path), alphabet), alphabet, str(path))


def compile_words(
    words: Iterable[str], alphabet: Alphabet, name: str = "words"
) -> dict[str, bytes]:
    """As `compile_word_file`, for plain words: no counts and no comments."""
    plain = (unicodedata.normalize("NFC", word).translate(_typography(alphabet)) for word in words)
    entries = [(number, word, 1.0) for number, word in enumerate(plain, 1)]
    return _sections(dict.fromkeys(_writable(entries, alphabet, name), 1.0), alphabet, name)


def read_words(source: Source, alphabet: Alphabet) -> dict[str, float]:
    """The words that the alphabet can write, with their counts, in the file's order."""
    if source.shipped and source.path.suffix == ".xz" and _has_both_cases(alphabet):
        return _read_counted(source.text, alphabet)
    text = source.text if source.text.isascii() else source.text.translate(_typography(alphabet))
    entries = []
    for number, line in enumerate(text.split("\n"), 1):
        line = _COMMENT.sub("", line.strip()).strip() if "#" in line else line.strip()
        counted = line[-1:].isdigit() and _COUNTED.fullmatch(line)
        words, count = (counted[1], float(counted[2])) if counted else (line, 1.0)
        entries += [(number, word, count) for word in _cells(words)]
    counts = _writable(entries, alphabet, str(source.path), quiet=source.shipped)
    uniform = all(count == 1 for _, _, count in entries)
    return dict.fromkeys(counts, 1.0) if uniform else counts


def _cells(line: str) -> list[str]:
    """A row of words, as a spreadsheet saves it or a person types it. "1,000" is one word."""
    if line.isalpha() or not any(map(str.isalpha, line)):
        return [line] if line else []
    cells = (quoted.replace('""', '"') or bare.strip() for quoted, bare in _CELL.findall(line))
    return list(filter(None, cells))


def _read_counted(text: str, alphabet: Alphabet) -> dict[str, float]:
    """What `counting` wrote needs no checks, and is read ten times as fast without them."""
    fields, is_writable = text.partition("\n")[2].split(), set(alphabet.characters).issuperset
    entries = zip(fields[::2], map(float, fields[1::2]), strict=True)
    return {word: count for word, count in entries if is_writable(word)}


def most_useful_first(counts: dict[str, float]) -> dict[str, float]:
    """A list's own order, unless that is only the alphabet's and its counts say more."""
    if not _is_alphabetical(list(counts)):
        return counts
    return dict(sorted(counts.items(), key=lambda item: -item[1]))


def warn_of_cut(source: Source, counts: dict[str, float], kept: int, reason: str) -> None:
    words = list(counts)
    if len(words) <= kept:
        return
    message = (
        f"{source.path}: {len(words) - kept:,} of its {len(words):,} words are left out, from "
        f"{words[kept]!r} on, because {reason}"
    )
    if _is_alphabetical(words):
        message += "; that is the end of the alphabet, so give counts or put common words first"
    warnings.warn(message, WordListWarning, stacklevel=3)


def _is_alphabetical(words: list[str]) -> bool:
    """Nearly, since locales differ on case, accents and punctuation."""
    sample = [word.lower() for word in words[:: len(words) // 200 + 1]]
    return sum(a <= b for a, b in pairwise(sample)) >= 0.9 * (len(sample) - 1)


def pack_words(counts: dict[str, float], alphabet: Alphabet, name: str) -> bytes:
    symbols = {ord(character): symbol for character, symbol in alphabet.symbols.items()}
    least = _LEAST_COUNT * max(counts.values()) or 1.0
    spelled = {w.translate(symbols).encode("latin-1"): max(n, least) for w, n in counts.items()}
    try:
        with _uncollected():
            packed = pack_graph(build_word_graph(spelled), alphabet)
    except OverflowError:
        packed = None
    if packed is None or len(packed) > MAX_SIZE:
        raise InkromError(f"{name}: too many words: their graph would pass 8 MB")
    return packed


@contextmanager
def _uncollected() -> Iterator[None]:
    """A graph is millions of tuples without a cycle, which the collector would scan in vain."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _sections(counts: dict[str, float], alphabet: Alphabet, name: str) -> dict[str, bytes]:
    graph = pack_words(counts, alphabet, name)
    return {"WORD": zlib.adler32(alphabet.encode()).to_bytes(4) + graph + slack(graph)}


def _typography(alphabet: Alphabet) -> dict[int, str]:
    return {ord(fancy): plain for fancy, plain in PLAIN.items() if fancy not in alphabet.symbols}


def _has_both_cases(alphabet: Alphabet) -> bool:
    return alphabet.symbols.keys() >= set(string.ascii_letters)


def _writable(
    entries: list[tuple[int, str, float]], alphabet: Alphabet, name: str, *, quiet: bool = False
) -> dict[str, float]:
    """Sum the counts by word. A letter that the alphabet has only in the other case takes it."""
    known = set(alphabet.characters)
    recased = {ord(s): c for c in known if len(s := c.swapcase()) == 1 and s not in known}
    counts: dict[str, float] = {}
    refused, phrases = [], []
    for number, entry, count in entries:
        words = (entry.translate(recased) if recased else entry).split()
        if len(words) > 1:
            phrases.append(f"{name}:{number}: {entry[:40]!r} has a space")
        for word in words:
            if len(word) > MAX_LENGTH:
                refused.append(f"{name}:{number}: {word[:40]!r}... is over {MAX_LENGTH} characters")
            elif known.issuperset(word):
                counts[word] = counts.get(word, 0.0) + count
            else:
                odd = next(character for character in word if character not in known)
                refused.append(f"{name}:{number}: {word[:40]!r} has {odd!r}, not in the alphabet")
    if quiet:
        return counts
    if not counts:
        cause = f"{refused[0]}; no word is left" if refused else f"{name}: the list has no words"
        raise InkromError(cause)
    for found, outcome in ((refused, "left out"), (phrases, "taken as separate words")):
        if found:
            more = f", with {len(found) - 1} more like it" if found[1:] else ""
            warnings.warn(f"{found[0]}; {outcome}{more}", WordListWarning, stacklevel=4)
    return counts
