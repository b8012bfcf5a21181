"""Counting running text into a language's sources: its word list and its word pairs."""

import lzma
import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.files import write_atomically
from inkrom.language.alphabet import Alphabet
from inkrom.language.settings import RULES_FILE
from inkrom.language.source import Source
from inkrom.language.tokens import COMMA, NUMBER, STOP, endings, split_chunk, token_of
from inkrom.language.wordlist import PLAIN, read_words

WORDS_FILE, PAIRS_FILE = "WordList.dict.xz", "WordList.pairs.xz"
FLATTENING = 0.85
"""The power of a count: notes have fewer of the commonest words than books or talk have."""

_LISTED_SHARE = 0.05  # that a word list gets, beside a text
_FIRST_RULES = """\
borrows = ["continental"]  # numbers with a decimal comma, dates and quotation marks

[priors]
prefix = 0  # raise these once this folder has a Prefix.dict and a Suffix.lang
suffix = 0
joined = 0  # 0.05 where compounds are written as one word
wordlike = 0.08
"""

_WORD = re.compile(r"[^\W\d_]+(?:['-][^\W\d_]+)*")
_TYPOGRAPHY = str.maketrans(PLAIN | {"\u2026": "...", "\u2013": " - ", "\u2014": " - "})
_SECOND_SPELLING = 0.12  # the share of a word's uses that earns a spelling its own entry
_LEAST_USES, _LEAST_ENDING_USES = 4, 12  # of a token in the pairs
_MOST_TOKENS = 30_000
_SCALE = 1e9

Chances = dict[str, float]
Pairs = Mapping[tuple[str, str], float]


@dataclass
class Tally:
    words: Counter[str] = field(default_factory=Counter)
    """In small letters."""
    spellings: Counter[str] = field(default_factory=Counter)
    """As written, away from the start of a sentence."""
    pairs: Counter[tuple[str, str]] = field(default_factory=Counter)

    def add(self, paragraphs: Iterable[str]) -> "Tally":
        parts: dict[str, tuple[str, str, str]] = {}
        tokens, spellings = [STOP], []
        for paragraph in paragraphs:
            for chunk in unicodedata.normalize("NFC", paragraph).translate(_TYPOGRAPHY).split():
                if chunk not in parts:
                    word, mark = split_chunk(chunk)
                    parts[chunk] = word, word and token_of(word), mark
                word, token, mark = parts[chunk]
                if word:
                    if tokens[-1] != STOP and chunk[0] == word[0]:
                        spellings.append(word)
                    tokens.append(token)
                if mark and tokens[-1] not in (STOP, COMMA):
                    tokens.append(mark)
            if tokens[-1] != STOP:
                tokens.append(STOP)
        self.words.update({w: n for w, n in Counter(tokens).items() if _WORD.fullmatch(w)})
        self.spellings.update(spellings)
        self.pairs.update(pairwise(tokens))
        return self

    def part_compounds(self, elisions: Iterable[str]) -> None:
        """Counts a rare `l'homme` or `well-fed` as its words, which the grammar joins again."""
        heads = "|".join(map(re.escape, elisions)) or "(?!)"
        joints = re.compile(f"^(?:{heads})|-", re.IGNORECASE)
        rare = {word for word, count in self.words.items() if count < 2 * _LEAST_USES}
        for counts in (self.words, self.spellings):
            for word in [w for w in counts if w.lower() in rare and joints.search(w)]:
                counts.update(dict.fromkeys(filter(None, joints.split(word)), counts.pop(word)))


def count_language(folder: Path, texts: Iterable[Path], lists: Iterable[Path]) -> tuple[int, int]:
    """Writes a language's sources. Returns how many words were read, and how many are listed."""
    tally = Tally()
    for path in texts:
        before = tally.words.total()
        if tally.add(_paragraphs(Source.read(path).text)).words.total() == before:
            raise InkromError(f"{path}: it has no words")
    read = tally.words.total()
    tally.part_compounds(elisions_in(folder))
    used = normalized({word: count**FLATTENING for word, count in tally.words.items()})
    chances = spelled(used, tally.spellings)
    for source in map(Source.read, lists):
        letters = Alphabet("".join(sorted(set(source.text))))
        chances = mixture((1.0, chances), (_LISTED_SHARE, read_words(source, letters)))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InkromError(f"{folder}: {error.strerror}") from error
    write_words(folder, normalized(chances))
    write_pairs(folder, tally.pairs)
    if not (folder / RULES_FILE).exists():
        write_atomically(folder / RULES_FILE, _FIRST_RULES.encode())
    return read, len(chances)


def _paragraphs(text: str) -> list[str]:
    """Text with empty lines is taken to be wrapped; in any other, each line stands alone."""
    return re.split(r"\n\s*\n", text) if re.search(r"\S\s*\n\s*\n\s*\S", text) else text.split("\n")


def elisions_in(folder: Path) -> list[str]:
    """Those of a language's prefixes that end in an apostrophe."""
    path = folder / "Prefix.dict"
    return re.findall(r"^\w+'", Source.read(path).text, re.MULTILINE) if path.exists() else []


def normalized(counts: Mapping[str, float]) -> Chances:
    total = sum(counts.values())
    return {word: count / total for word, count in counts.items()}


def mixture(*parts: tuple[float, Mapping[str, float]]) -> Chances:
    mixed: Chances = defaultdict(float)
    for share, counts in parts:
        for word, chance in normalized(counts).items():
            mixed[word] += share * chance
    return dict(mixed)


def spelled(chances: Chances, spellings: Mapping[str, float]) -> Chances:
    """Shares each word's chance among the cases in which it is often written."""
    seen: dict[str, Chances] = defaultdict(dict)
    for spelling, count in spellings.items():
        seen[spelling.lower()][spelling] = count
    capitals = _capital_shares(seen)
    result: Chances = {}
    for word, chance in chances.items():
        tails = (word[start:] for start in range(1, len(word)))
        capital = word not in seen and next((capitals[t] for t in tails if t in capitals), 0) > 0.5
        counts = seen.get(word) or {word.capitalize() if capital else word: 1}
        most = max(counts.values())
        kept = {
            s: n for s, n in counts.items() if n == most or n >= max(2, _SECOND_SPELLING * most)
        }
        result |= {spelling: chance * share for spelling, share in normalized(kept).items()}
    return result


def _capital_shares(seen: Mapping[str, Chances]) -> Chances:
    """By ending, where capitals are as common as in German: there they mark nouns, not names."""
    votes: dict[str, list[float]] = defaultdict(list)
    capitals = uses = 0.0
    for word, counts in seen.items():
        total, raised = sum(counts.values()), sum(n for s, n in counts.items() if s[0].isupper())
        capitals, uses = capitals + raised, uses + total
        for start in range(len(word) - 1):
            votes[word[start:]].append(raised / total)
    if capitals < 0.18 * uses:
        return {}
    return {end: sum(v) / len(v) for end, v in votes.items() if len(end) > 4 or len(v) > 2}


def write_words(folder: Path, chances: Chances, order: Iterable[str] | None = None) -> None:
    """Two digits of a count are plenty, and pack well."""
    counts = {word: max(1, _rounded(_SCALE * chance)) for word, chance in chances.items()}
    order = order or sorted(counts, key=lambda word: (-counts[word], len(word), word))
    head = "# Words, most useful first, with their uses in a thousand million."
    _write(folder / WORDS_FILE, [head, *(f"{word} {counts[word]}" for word in order)])


def write_pairs(folder: Path, pairs: Pairs, most: int | None = None) -> None:
    """Rare words stand as their endings. Of more than `most` pairs, the most telling are kept."""
    uses: Counter[str] = Counter()
    for (first, _), count in pairs.items():
        uses[first] += count  # type: ignore[assignment]
    tokens = _tokens(uses)
    merged: dict[tuple[str, str], float] = defaultdict(float)
    totals: Chances = defaultdict(float)
    for (first, second), count in pairs.items():
        if first in tokens and second in tokens:
            merged[tokens[first], tokens[second]] += count
            totals[tokens[first]] += count
            totals.setdefault(tokens[second], 0)
    whole = sum(totals.values())

    def worth(pair: tuple[str, str]) -> float:
        count, expected = merged[pair], totals[pair[0]] * totals[pair[1]] / whole
        return count * math.pow(min(count / max(expected, 1e-9), 1000), 0.25)

    rows: dict[str, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    for pair in sorted(merged, key=lambda pair: (-worth(pair), pair))[:most]:
        if count := _rounded(merged[pair], 1 + (merged[pair] > 50)):
            rows[pair[0]][count].append(pair[1])
    lines = ["# A word=its uses, then the words that followed it, after =how often."]
    for first in sorted(totals, key=lambda token: (-totals[token], token)):
        groups = (f" ={n} {' '.join(sorted(row))}" for n, row in sorted(rows[first].items()))
        lines.append(f"{first} ={max(1, round(totals[first]))}{''.join(groups)}")
    _write(folder / PAIRS_FILE, lines)


def _tokens(uses: Counter[str]) -> dict[str, str]:
    """What each word stands as."""
    words = [w for w in uses if _WORD.fullmatch(w)]
    common = sorted((w for w in words if uses[w] >= _LEAST_USES), key=lambda w: (-uses[w], w))
    tokens = {token: token for token in (STOP, COMMA, NUMBER, *common[:_MOST_TOKENS])}
    rare = [word for word in words if word not in tokens and len(word) > 1]
    sizes = Counter(endings(word)[0] for word in rare)
    for word in rare:
        longest, shortest = endings(word)[0], endings(word)[-1]
        tokens[word] = longest if sizes[longest] >= _LEAST_ENDING_USES else shortest
    return tokens


def _rounded(value: float, digits: int = 2) -> int:
    return round(float(f"{value:.{digits}g}"))


def _write(path: Path, lines: list[str]) -> None:
    write_atomically(path, lzma.compress("\n".join([*lines, ""]).encode()))
