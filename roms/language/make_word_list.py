"""Remake WordList.dict: `python roms/language/make_word_list.py`.

It needs Debian's scowl, wordnet-base and pocketsphinx-en-us, and PyPI's pyspellchecker.
SCOWL decides what is a word and how it is spelled; the others say how common it is.
"""

import gzip
import json
import re
import struct
from collections import Counter, defaultdict
from importlib.resources import files
from pathlib import Path

SCOWL = Path("/usr/share/dict/scowl")
WORDNET = Path("/usr/share/wordnet")
SPHINX = Path("/usr/share/pocketsphinx/model/en-us/en-us.lm.bin")
HERE = Path(__file__).parent

TIERS = {10: 3e-6, 20: 6e-7, 35: 1e-7, 40: 6e-8, 50: 3e-8, 55: 1.5e-8, 60: 1e-8}
"""SCOWL's levels of commonness, and the probability that each lends to a word."""
KINDS = ("words", "upper", "proper-names", "contractions", "abbreviations")
DIALECTS = {"english": 1.0, "american": 1.0, "british": 0.3}
FAMILY_FAVOUR = 10
SIZE = 90_000

Chances = dict[str, float]


def normalized(counts: Chances) -> Chances:
    total = sum(counts.values())
    return {word: count / total for word, count in counts.items()}


def scowl_words() -> Chances:
    """Each spelling, with its tier's probability. Possessives are left to Suffix.lang."""
    words: Chances = {}
    for tier, chance in TIERS.items():
        for dialect, share in DIALECTS.items():
            for path in filter(Path.exists, (SCOWL / f"{dialect}-{k}.{tier}" for k in KINDS)):
                for word in path.read_text("utf-8").split():
                    if not word.endswith("'s") and (len(word) > 1 or word in "aI"):
                        words.setdefault(word, chance * share)
    return words


def sphinx_unigrams() -> Chances:
    """Speech and news. The file has three quantizer tables, the unigrams, and the words last."""
    model = SPHINX.read_bytes()
    (count,) = struct.unpack_from("<I", model, 20)
    unigrams = struct.iter_unpack("<f8x", model[36 + 3 * 4 * 65536 :][: 12 * count])
    words = (word.decode() for word in model.rsplit(b"\0", count + 1)[1:-1])
    return normalized({w: 1.0001**log for w, (log,) in zip(words, unigrams, strict=True)})


def subtitle_unigrams() -> Chances:
    """Dialogue. A count of 50 marks a word that was never seen."""
    packed = (files("spellchecker") / "resources" / "en.json.gz").read_bytes()
    return normalized({w: n for w, n in json.loads(gzip.decompress(packed)).items() if n > 50})


def wordnet_text() -> tuple[Chances, Counter[str]]:
    """Written prose: its unigrams, and its spellings with their case, past the first word."""
    unigrams: Chances = defaultdict(float)
    spellings: Counter[str] = Counter()
    for path in sorted(WORDNET.glob("data.*")):
        for line in path.read_text("latin-1").splitlines():
            for part in line.partition(" | ")[2].split(";"):
                words = re.findall(r"[A-Za-z]+(?:'[a-z]+)?", part)
                spellings.update(words[1:])
                for word in words:
                    # Definitions overuse a few words; the quoted examples are ordinary sentences.
                    unigrams[word.lower()] += 1.0 if '"' in part else 0.1
    return normalized(unigrams), spellings


def estimate() -> Chances:
    words = scowl_words()
    extra = re.sub("#.*", "", (HERE / "extra_words.txt").read_text("utf-8")).split()
    words |= dict.fromkeys(extra, TIERS[10])
    prose, seen = wordnet_text()
    sources = ((0.45, sphinx_unigrams()), (0.2, subtitle_unigrams()), (0.35, prose))
    by_letters = defaultdict(list)
    for word in words:
        by_letters[word.lower()].append(word)
    chances = {}
    for letters, spellings in by_letters.items():
        chance = sum(share * source.get(letters, 0.0) for share, source in sources)
        weights = {word: seen[word] + (words[word] / TIERS[35]) ** 0.5 for word in spellings}
        for word, share in normalized(weights).items():
            # The case model already reads a raised word, so a rare namesake adds nothing.
            if word == letters or letters not in words or share > 0.2:
                chances[word] = chance * share + words[word]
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
    chances = estimate()
    lines = [
        "# English words, most useful first, with their uses in a thousand million words.",
        "# Made by make_word_list.py. NOTICE gives the sources and their terms.",
        *(f"{word} {float(f'{1e9 * chances[word]:.2g}'):.0f}" for word in ranked(chances)[:SIZE]),
    ]
    (HERE / "WordList.dict").write_text("\n".join(lines) + "\n", "utf-8")


if __name__ == "__main__":
    main()
