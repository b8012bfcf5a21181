"""Remake English's word list and word pairs: `python roms/language/scripts/english.py`.

It needs the sentences at INKROM_TEXT; Debian's scowl, wordnet-base, pocketsphinx-en-us and
python3-doc; and PyPI's pyspellchecker. SCOWL says how words are spelled, the others how they
are used.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import sphinx
from others import sentences, subtitle_counts

from inkrom.language.counting import Chances, Tally, mixture, normalized, write_pairs, write_words
from inkrom.language.tokens import COMMA, STOP

SCOWL = Path("/usr/share/dict/scowl")
WORDNET = Path("/usr/share/wordnet")
MANUAL = Path("/usr/share/doc/python3-dev/html/_sources")
HERE = Path(__file__).parent

TIERS = {10: 3e-6, 20: 6e-7, 35: 1.5e-7, 40: 1e-7, 50: 6e-8, 55: 3e-8, 60: 2e-8, 70: 8e-9}
"""SCOWL's levels of commonness, and the probability that each lends to a word."""
UNRANKED = 8e-9
"""The same for a word from elsewhere."""
KINDS = ("words", "upper", "proper-names", "contractions", "abbreviations")
DIALECTS = {"english": 1.0, "american": 1.0, "british": 0.3}
FAMILY_FAVOUR = 10
FILLERS = {"uh", "um", "yeah", "oh", "huh", "mm", "hmm", "mhm"}
PAIRS, PAIR_SCALE = 640_000, 4e7


def scowl_words(tiers: dict[int, float]) -> Chances:
    """Each spelling, with its tier's probability. Possessives are left to Suffix.lang."""
    words: Chances = {}
    for tier, chance in tiers.items():
        for dialect, share in DIALECTS.items():
            for path in filter(Path.exists, (SCOWL / f"{dialect}-{k}.{tier}" for k in KINDS)):
                for word in path.read_text("utf-8").split():
                    if not word.endswith("'s") and (len(word) > 1 or word in "aI"):
                        words.setdefault(word, chance * share)
    return words


def wordnet() -> tuple[Tally, Tally, Tally]:
    """Its examples; its definitions; and its entries, which have names such as Salt Lake City."""
    examples, definitions, entries = [], [], []
    for path in sorted(WORDNET.glob("data.*")):
        for line in path.read_text("latin-1").splitlines():
            head, _, gloss = line.partition(" | ")
            if gloss:
                fields = head.split()
                entries += [
                    name.split("(")[0] for name in fields[4 : 4 + 2 * int(fields[3], 16) : 2]
                ]
                examples += re.findall(r'"([^"]+)"', gloss)
                definitions += gloss.partition('"')[0].split(";")
    names = Tally()
    for words in (entry.split("_") for entry in entries):
        names.spellings.update(words)
        names.pairs.update(zip(map(str.lower, words), map(str.lower, words[1:]), strict=False))
    return Tally().add(examples), Tally().add(definitions), names


def manual_prose() -> Iterator[str]:
    """Python's documentation, for the words of technical notes, less its code and markup."""
    for path in sorted(MANUAL.rglob("*.txt")):
        for paragraph in path.read_text("utf-8").split("\n\n"):
            is_code = re.search(r">>>|\$ |^\s*\.\. |^ {4}|--{3}|=={3}|\d\. \w", paragraph, re.M)
            if not is_code and paragraph.rstrip().endswith("."):
                yield re.sub(r"(:[\w:]+:)?`+[^`]*`+_*", "_code_name", paragraph).replace("*", "")


def speech_pairs(words: Chances, pairs: dict[tuple[str, str], float]) -> None:
    """Speech has no commas, and breaks off anywhere: its likelier ends stand for both marks."""
    for pair in [pair for pair in pairs if STOP in pair or not FILLERS.isdisjoint(pair)]:
        chance = pairs.pop(pair)
        if not FILLERS.isdisjoint(pair) or pair == (STOP, STOP):
            continue
        if pair[0] == STOP:
            pairs[pair] = pairs[COMMA, pair[1]] = chance / 3
        else:
            pairs[pair] = chance * min(1.0, 8 * chance / words[pair[0]])
            pairs[pair[0], COMMA] = 0.7 * pairs[pair]


def vocabulary(used: Chances, seen: Counter[str], spoken: Chances) -> Chances:
    """SCOWL's words; its obscure ones and any others that are in use; and surnames."""
    words = scowl_words(TIERS)
    extra = re.sub("#.*", "", (HERE / "extra_words.txt").read_text("utf-8")).split()
    words |= dict.fromkeys(extra, TIERS[10])
    known = {word.lower() for word in words}
    obscure = [w for w in scowl_words({80: UNRANKED}) if w.lower() in used or w in seen]
    written = [w for w, n in seen.items() if n >= 3 and re.fullmatch("[A-Za-z]{3,}", w)]
    names = [w.capitalize() for w in (*spoken, *sphinx.pronounced_words()) if len(w) > 3]
    for found in (obscure, written, filter(str.isalpha, names)):
        words |= {word: UNRANKED for word in found if word.lower() not in known}
        known = {word.lower() for word in words}
    return words


def estimate(used: Chances, words: Chances, seen: Counter[str]) -> Chances:
    by_letters = defaultdict(list)
    for word in words:
        by_letters[word.lower()].append(word)
    chances = {}
    for letters, spellings in by_letters.items():
        if seen[name := letters.capitalize()] > 2 and name not in words and len(name) > 2:
            spellings.append(name)
        weights = {w: seen[w] + (words.get(w, 0) / TIERS[35]) ** 0.5 for w in spellings}
        for word, share in normalized(weights).items():
            # The case model already reads a raised word, so a rare namesake adds nothing.
            if word == letters or letters not in words or share > 0.12:
                chances[word] = used.get(letters, 0.0) * share + words.get(word, 0.0)
    return normalized(chances)


def regular_forms(stem: str) -> list[str]:
    vowel_stems = [stem, stem + stem[-1], stem.removesuffix("e"), re.sub("y$", "i", stem)]
    return [
        *(stem + ending for ending in ("s", "ly", "ness")),
        *(start + ending for start in vowel_stems for ending in ("es", "ed", "ing", "er", "ers")),
    ]


def ranked(chances: Chances) -> list[str]:
    """By probability for each byte: a regular form of a listed stem takes few, or saves some."""
    worth = dict(chances)
    for stem, chance in chances.items():
        if stem.islower() and len(stem) > 2:
            for word in filter(chances.__contains__, regular_forms(stem)):
                worth[word] = max(worth[word], min(chance, FAMILY_FAVOUR * chances[word]))
    return sorted(worth, key=lambda word: (-worth[word], -chances[word], word))


def main() -> None:
    spoken, pairs = sphinx.read_model()
    speech_pairs(spoken, pairs)
    examples, definitions, names = wordnet()
    plain, manual = Tally().add(sentences("en")), Tally().add(manual_prose())
    texts = ((0.15, examples), (0.08, definitions), (0.17, plain), (0.1, manual))
    subtitles = {word: count for word, count in subtitle_counts("en").items() if count}
    used = mixture((0.42, spoken), (0.08, subtitles), *((share, t.words) for share, t in texts))
    for word in FILLERS:
        used[word] /= 30
    seen = sum((text.spellings for _, text in texts[:3]), names.spellings)
    seen += Counter({w: n for w, n in manual.spellings.items() if w.islower() or w.isupper()})
    chances = estimate(used, vocabulary(used, seen, spoken), seen)
    write_words(HERE.parent, chances, ranked(chances))

    counts = defaultdict(float, {pair: 0.65 * PAIR_SCALE * p for pair, p in pairs.items()})
    for share, text in texts:
        # A pair that a short text has once says little about the next text.
        weight = 0.7 * share * PAIR_SCALE / text.pairs.total()
        for pair, count in text.pairs.items():
            counts[pair] += weight * (count - 0.8)
    for pair, count in names.pairs.items():
        counts[pair] += 4 * count
    write_pairs(HERE.parent, counts, PAIRS)


if __name__ == "__main__":
    main()
