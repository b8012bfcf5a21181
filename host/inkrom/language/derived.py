"""What is learned from a counted word list: its graph, letter models, compounds and accents."""

import re
from collections import Counter
from functools import lru_cache
from itertools import islice

from inkrom.language.alphabet import Alphabet
from inkrom.language.cache import cached
from inkrom.language.source import Source
from inkrom.language.wordlike import learn_wordlike
from inkrom.language.wordlist import most_useful_first, pack_words, read_words

_LETTER_WORDS = 70_000  # enough to learn letters from
_TEXT_FLATTENING = 0.7  # the power of a word's count that it is repeated by
_WORDS_A_PART = 4
_PART_FLATTENING = 0.6
_SHORTEST_PART = 4
_TAKES_S = re.compile(r"(ung|heit|keit|schaft|ion|tät|ing|heid|teit|tum)$")
_USUAL_MARK = 0.002  # of the words in running text
_COMMON_WORDS = 5000


@lru_cache(8)
def words_of(source: Source, alphabet: Alphabet) -> dict[str, float]:
    return most_useful_first(read_words(source, alphabet))


@cached
def word_count(source: Source, alphabet: Alphabet) -> bytes:
    return b"%d" % len(words_of(source, alphabet))


@lru_cache(16)
@cached
def word_graph(source: Source, most: int, alphabet: Alphabet) -> bytes:
    counts = dict(islice(words_of(source, alphabet).items(), most))
    return pack_words(counts, alphabet, str(source.path)) if counts else b""


@lru_cache(16)
@cached
def part_graph(source: Source, words: int, alphabet: Alphabet) -> bytes:
    """The parts of compounds, for a dictionary of `words`: its longer words, some with a linking s.

    Short words would spell anything, and common ones are no likelier in a compound than nouns.
    """
    counts = words_of(source, alphabet)
    fit = (w for w in counts if w.isalpha() and len(w) + w.istitle() >= _SHORTEST_PART)
    chosen = list(islice(fit, min(words, 2 * _LETTER_WORDS) // _WORDS_A_PART + 1))
    if not chosen:
        return b""
    ceiling = counts[chosen[len(chosen) // 50]]
    parts = {word: min(counts[word], ceiling) ** _PART_FLATTENING for word in chosen}
    parts |= {f"{word}s": weight for word, weight in parts.items() if _TAKES_S.search(word)}
    return pack_words(parts, alphabet, str(source.path))


@lru_cache(8)
@cached
def letter_model(
    source: Source, as_text: bool, states: int, alphabet: Alphabet, accent: float
) -> bytes:
    """Words outside a dictionary are like its rare ones, so each counts once, unless `as_text`."""
    counts = words_of(source, alphabet)
    words = sorted({word.lower() for word in counts if word.isalpha()})
    if as_text:
        weights = {w.lower(): n**_TEXT_FLATTENING for w, n in reversed(counts.items())}
        scale, due, repeated = _LETTER_WORDS / (sum(weights.values()) or 1), 0.0, []
        for word in words:
            times, due = divmod(due + scale * weights[word], 1)
            repeated += [word] * int(times)
        words = repeated
    else:
        words = words[:: len(words) // _LETTER_WORDS + 1]
    return learn_wordlike(words, states, alphabet, accent).encode()


@cached
def usual_marks(source: Source, alphabet: Alphabet) -> bytes:
    """A word with a bit for each of the alphabet's marks that the language often writes."""
    uses: Counter[str] = Counter()
    common = dict(islice(words_of(source, alphabet).items(), _COMMON_WORDS))
    for word, count in common.items():
        uses.update(dict.fromkeys(word, count))
    least = _USUAL_MARK * sum(common.values())
    marks = {alphabet.base_and_mark(letter)[1] for letter, count in uses.items() if count >= least}
    return sum(1 << mark for mark in marks if mark < 32).to_bytes(4)
