"""Self-labelling: the runs of words that a ROM reads surely in unlabelled pages."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from inkrom.corpus import cache
from inkrom.corpus.sample import Sample, flatten
from inkrom.files import read_bytes
from inkrom.progress import track
from inkrom.runtime.recognizer import Recognizer
from inkrom.runtime.results import Word
from inkrom.shipped import find_rom

SURE = 0.8
"""The least confidence of a word."""
SHORTEST_RUN = 5
"""Characters. Drawings and formulas are often read, surely, as a short word."""
PLAIN_WORD = re.compile(r"(?:[^\W\d_]{2,}|[aAI])[.,:]?")


def guessed_lines(pages: Sequence[Sample], rom: str) -> list[Sample]:
    digest = hashlib.sha256(read_bytes(find_rom(rom)))
    for page in pages:
        digest.update(page.points.tobytes())
    path = cache.cache_path(digest.hexdigest(), "guesses")
    if cached := cache.load(path):
        return cached[1]["lines"]
    recognizer = Recognizer(rom, language="auto")
    lines = [
        line
        for page in track(pages, "reading the notebooks")
        for line in sure_runs(page, recognizer.recognize(page.to_ink()).words)
    ]
    cache.save(path, digest.hexdigest(), {"lines": lines})
    return lines


def sure_runs(page: Sample, words: Sequence[Word]) -> Iterator[Sample]:
    strokes = page.strokes
    for (_, sure), group in groupby(words, lambda word: (word.line, _is_sure(word))):
        run = list(group)
        text = " ".join(word.text for word in run)
        if sure and len(text) >= SHORTEST_RUN:
            numbers = sorted({number for word in run for number in word.strokes})
            yield Sample(*flatten(strokes[n] for n in numbers), text, page.writer, page.source)


def _is_sure(word: Word) -> bool:
    return word.confidence >= SURE and bool(word.strokes and PLAIN_WORD.fullmatch(word.text))
