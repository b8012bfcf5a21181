"""Remake the word lists and word pairs of the languages beside English:
`python roms/language/scripts/others.py [CODE...]`.

It needs the sentences at INKROM_TEXT and PyPI's pyspellchecker, whose lists add the words that the
sentences lack, and counts from subtitles; cognates.py adds learned words. Run english.py first.
"""

import gzip
import json
import lzma
import os
import re
import sys
from collections import Counter
from importlib.resources import files
from itertools import islice
from pathlib import Path

from cognates import CODES, cognates

from inkrom.language.alphabet import EUROPEAN, Alphabet
from inkrom.language.counting import (
    FLATTENING,
    WORDS_FILE,
    Chances,
    Tally,
    elisions_in,
    mixture,
    normalized,
    spelled,
    write_pairs,
    write_words,
)
from inkrom.language.source import SHIPPED, Source
from inkrom.language.wordlist import read_words

SIZES = {"de": 190_000, "fr": 180_000, "es": 180_000, "it": 145_000, "pt": 180_000, "nl": 150_000}
LOANS, LOAN_SHARE = 5000, 0.01
"""English words, which turn up in everyone's notes."""
UNSEEN = 50
"""pyspellchecker's count for a word that the subtitles lack."""
STEM, ENDING = 6, 4

SPANISH_FORMS = {
    "ión$": "iones",
    "o$": "os a as",
    "(?<=[ae])$": "s",
    "(?<=[dlrn])(?<![áéíóú].)(?<![aei]r)$": "es",
    "z$": "ces",
    "(?<=iv|ic|ad|os)o$": "amente",
    "ar$": "a an amos ando ado ada ados adas e en emos ó aron aba aré ará arán aremos aría arse o",
    "[ei]r$": "e en iendo ido ida idos idas a an amos ió ieron ía o",
    "er$": "emos erá ería erse",
    "ir$": "imos irá iría irse",
}
"""Its Spanish list has only the forms under which a dictionary lists a word."""


def sentences(code: str) -> list[str]:
    paths = sorted(Path(os.environ["INKROM_TEXT"]).glob(f"{code}.*txt.xz"))
    lines = (line for p in paths for line in lzma.decompress(p.read_bytes()).decode().splitlines())
    # Tatoeba's sentences nearly all tell of the same two people.
    return [line for n, line in enumerate(lines) if n % 20 == 0 or not re.search(r"\bTom\b", line)]


def subtitle_counts(code: str) -> dict[str, int]:
    packed = (files("spellchecker") / "resources" / f"{code}.json.gz").read_bytes()
    return {w: n * (n > UNSEEN) for w, n in json.loads(gzip.decompress(packed)).items()}


def spanish_forms(lemmas: dict[str, int]) -> Chances:
    forms: Counter[str] = Counter()
    for ending, replacements in SPANISH_FORMS.items():
        for lemma, count in lemmas.items():
            if len(lemma) > 4 and (found := re.search(ending, lemma)):
                stem = lemma[: found.start()]
                forms.update({stem + new: count + UNSEEN // 5 for new in replacements.split()})
    return dict(forms)


def by_family(words: list[str], used: Chances) -> Chances:
    """Unseen words, each as likely as its stem is in use, and as words with its ending are. The
    ending keeps a verb's fifty rare forms from crowding out the nouns."""
    stems: Counter[str] = Counter()
    for word, chance in used.items():
        stems[word[:STEM]] += chance  # type: ignore[assignment]
    sizes = Counter(word[:STEM] for word in words)
    endings = Counter(word[-ENDING:] for word in words)
    seen = Counter(word[-ENDING:] for word in words if word in used)
    return {
        w: ((stems[w[:STEM]] + 3e-7) / sizes[w[:STEM]] / len(w) ** 2) ** 0.5
        * (seen[w[-ENDING:]] + 0.3)
        / (endings[w[-ENDING:]] + 2)
        for w in words
    }


def count(code: str) -> None:
    folder, text = SHIPPED / code, Tally().add(sentences(code))
    write_pairs(folder, text.pairs)
    text.part_compounds(elisions_in(folder))
    listed = {w: n for w, n in subtitle_counts(code).items() if w.isalpha() and len(w) > 1}
    used = mixture((0.65, text.words), (0.35, {w: n for w, n in listed.items() if n}))
    parts = [(0.96, {word: chance**FLATTENING for word, chance in used.items()})]
    parts.append((0.02, by_family(list(listed), used)))
    if code == "es":
        parts.append((0.04, {word: n**0.6 for word, n in spanish_forms(listed).items()}))
    english = read_words(Source.read(SHIPPED / WORDS_FILE), Alphabet(EUROPEAN))
    if code in CODES:
        learned = cognates(english, code, [*used, *listed])
        parts.append((0.02, {word: n**0.5 for word, n in learned.items()}))
    chances = spelled(mixture(*parts), text.spellings)
    if code == "nl":
        chances |= {f"IJ{w[2:]}": p / 5 for w, p in chances.items() if w[:2].lower() == "ij"}
    loans = {word: count**0.5 for word, count in islice(english.items(), LOANS) if len(word) > 2}
    chances = mixture((1 - LOAN_SHARE, chances), (LOAN_SHARE, loans))
    kept = sorted(chances, key=lambda word: (-chances[word], word))[: SIZES[code]]
    write_words(folder, normalized({word: chances[word] for word in kept}))


if __name__ == "__main__":
    for language in sys.argv[1:] or SIZES:
        count(language)
