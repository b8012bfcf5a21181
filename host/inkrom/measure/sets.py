"""Test sets cut from the public corpus. docs/reference/figures.md gives the rules."""

import re
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache

from inkrom.corpus.sample import Sample
from inkrom.corpus.unipen import Corpus
from inkrom.ink.model import Ink
from inkrom.language.source import SHIPPED, Source
from inkrom.measure.evaluate import bare

LINES, CHARACTERS, WORDS = 25, 120, 30
"""The most that a set takes from one writer, so that no hand decides a figure."""
WORDS_IN_ALL = 1000
"""They must fit in the smallest lexicon."""
PRINTED_STROKES = 1.2
"""Strokes a character, over all of a writer's lines, from which the writer prints."""
PROSE_SHARE = 0.75
"""Of a line's words that are English, from which it is prose."""


def cut_sets(corpus: Corpus) -> dict[str, list[Ink]]:
    lines = [line for line in corpus.lines if line.spaces_known]
    printers = _printers(lines)
    printed = [line for line in lines if line.writer in printers]
    joined = [line for line in lines if line.writer not in printers]
    sets = {
        "print": some_of_each(filter(_is_prose, printed), LINES),
        "script": some_of_each(filter(_is_prose, joined), LINES),
        "strings": some_of_each((line for line in printed if not _is_prose(line)), LINES),
        "chars": some_of_each((one for one in corpus.characters if not one.cut_out), CHARACTERS),
        "words": some_of_each(filter(is_word, corpus.words), WORDS)[:WORDS_IN_ALL],
    }
    return {name: [sample.to_ink() for sample in samples] for name, samples in sets.items()}


def some_of_each(samples: Iterable[Sample], most: int) -> list[Sample]:
    """Up to `most` of each writer's, in an order that depends on the samples alone."""
    taken: Counter[str] = Counter()
    chosen = []
    for sample in sorted(samples, key=lambda s: _shuffled(f"{s.writer} {s.text} {len(s.points)}")):
        taken[sample.writer] += 1
        if taken[sample.writer] <= most:
            chosen.append(sample)
    return chosen


def is_word(sample: Sample) -> bool:
    return re.fullmatch("[A-Za-z]{2,}", sample.text) is not None


def lexicon(own: Iterable[str], size: int) -> list[str]:
    """`own` in small letters, filled up to `size` with English words, rare and common alike."""
    words = {word.lower() for word in own}
    fillers = sorted(_english() - words, key=_shuffled)
    return sorted([*words, *fillers[: max(size - len(words), 0)]])


def _shuffled(text: str) -> tuple[int, str]:
    return zlib.crc32(text.encode()), text


@cache
def _english() -> frozenset[str]:
    listed = Source.read(SHIPPED / "WordList.dict.xz").text.lower()
    return frozenset(re.findall(r"^[a-z]+(?=\s)", listed, re.MULTILINE)[:90_000])


def _is_prose(line: Sample) -> bool:
    words = [bare(word).partition("'")[0] for word in line.text.split()]
    return len(words) > 2 and sum(word in _english() for word in words) >= PROSE_SHARE * len(words)


def _printers(lines: Sequence[Sample]) -> set[str]:
    strokes: Counter[str] = Counter()
    characters: Counter[str] = Counter()
    for line in lines:
        strokes[line.writer] += len(line.stroke_ends)
        characters[line.writer] += len(line.text.replace(" ", ""))
    return {each for each in strokes if strokes[each] >= PRINTED_STROKES * characters[each]}
