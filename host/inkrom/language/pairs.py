"""What a word says of the next, from a .pairs file, in as many bytes as there is room for.

A cost here corrects the word list's: it is minus the log of how much likelier a word is after
another than at large. The most telling pairs are listed. Any other costs what the two words'
classes do, plus the first word's backoff, which pays for what its listed pairs took.
"""

import math
import struct
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from inkrom.errors import InkromError
from inkrom.language import hashing
from inkrom.language.alphabet import Alphabet
from inkrom.language.automaton import NAT
from inkrom.language.cache import cached
from inkrom.language.source import Source
from inkrom.language.tokens import COMMA, NUMBER, STOP, endings

HEAD = struct.Struct(">3I")  # classes, blocks, seed
LEVELS, DEAREST, LEVEL_STEP = 32, 36, 5
"""A listed cost is DEAREST less so many steps."""
FIXED_KEYS = {STOP: 1, COMMA: 2, NUMBER: 3}
FIRST_HASH, HASH_FACTOR, ENDING_SALT = 0x811C9DC5, 0x01000193, 0x40000000

_TRUST = 0.88  # in the counts: the rest of the time, a word is taken to say nothing of the next
_DISCOUNT = 0.85
_WORD_SHARE, _ENDING_SHARE = 0.22, 0.04  # of the table's entries, at most
_CLASS_SHARE, _MOST_CLASSES, _CLASS_ROUNDS = 0.15, 128, 7

Counts = NDArray[np.float64]
Numbers = NDArray[np.intp]


@dataclass(frozen=True)
class Pairs:
    tokens: list[str]
    uses: Counts
    """Of each token, in pairs that the file may have left out too."""
    firsts: Numbers
    seconds: Numbers
    counts: Counts


@lru_cache(1)
def read_pairs(source: Source) -> Pairs:
    rows = [(n, line.split()) for n, line in enumerate(source.text.split("\n"), 1)]
    rows = [(n, row) for n, row in rows if row and not row[0].startswith("#")]
    numbers = {row[0]: number for number, (_, row) in enumerate(rows)}
    fields: list[int] = []  # tokens' numbers; and counts, as their complements
    for line, row in rows:
        try:
            if row[1][0] != "=" or len(numbers) < len(rows):
                raise ValueError
            fields += [~abs(int(f[1:])) if f[0] == "=" else numbers[f] for f in row[1:]]
        except (ValueError, IndexError):
            cause = "expected a new word, =its uses, then words after =how often"
            raise InkromError(f"{source.path}:{line}: {cause}") from None
        except KeyError as error:
            raise InkromError(f"{source.path}:{line}: {error} has no line of its own") from None
    flat, sizes = np.array(fields, np.intp), np.array([len(row) - 1 for _, row in rows], np.intp)
    counts = ~flat[np.maximum.accumulate(np.where(flat < 0, np.arange(len(flat)), 0))]
    firsts, is_pair = np.repeat(np.arange(len(rows)), sizes), flat >= 0
    uses = np.maximum(counts[sizes.cumsum() - sizes], np.bincount(firsts, counts * is_pair))
    return Pairs(
        list(numbers), uses + 1.0, firsts[is_pair], flat[is_pair], counts[is_pair].astype(float)
    )


def key_of(token: str, alphabet: Alphabet) -> int:
    """A hash of the symbols, last first. 0 if the alphabet cannot write them."""
    if token in FIXED_KEYS:
        return FIXED_KEYS[token]
    key, symbols = FIRST_HASH, alphabet.symbols
    for character in reversed(token.removeprefix("-")):
        symbol = symbols.get(character, symbols.get(character.upper()))
        if symbol is None:
            return 0
        key = (key ^ symbol) * HASH_FACTOR & 0xFFFFFFFF
    return key ^ ENDING_SALT if token[0] == "-" else key


@cached
def pair_table(source: Source, room: int, alphabet: Alphabet) -> bytes:
    """The PAIR section: the head, the classes' costs and the table, in at most `room` bytes."""
    pairs = read_pairs(source)
    classes = min(math.isqrt(int(_CLASS_SHARE * room)), _MOST_CLASSES) & -2
    blocks = (room - HEAD.size - classes**2) // hashing.BLOCK_BYTES
    entries = hashing.capacity(blocks := min(max(blocks, 2), hashing.MOST_BLOCKS))
    pairs = _with_fewer_tokens(pairs, entries, alphabet)
    class_of = _cluster(pairs, classes)
    odds = _class_odds(pairs, class_of, classes)
    listed, pair_odds, backoffs = _choose(pairs, odds, class_of, entries - len(pairs.tokens))

    keys = np.array([key_of(token, alphabet) for token in pairs.tokens], np.uint32)
    leads = hashing.scramble(keys)
    backs_off = np.flatnonzero(np.abs(_cost(backoffs)) > LEVEL_STEP / 2)
    all_keys = [keys, leads[backs_off], leads[pairs.firsts[listed]] + keys[pairs.seconds[listed]]]
    values = np.concatenate([class_of, _level(backoffs[backs_off]), _level(pair_odds)])[:entries]
    blocks = min(blocks, hashing.blocks_for(len(values)))
    cells, seed = hashing.build_table(np.concatenate(all_keys)[:entries], values, blocks)
    class_costs = np.clip(_cost(odds).round(), -127, 127).astype(np.int8)
    return HEAD.pack(classes, blocks, seed) + class_costs.tobytes() + cells.astype(">u2").tobytes()


def _cost(odds: Counts) -> Counts:
    # Rounding, here and below, keeps near ties and so the image the same on every machine.
    return np.asarray((-NAT * np.log(_TRUST * odds + 1 - _TRUST)).round(4))


def _level(odds: Counts) -> Numbers:
    return np.clip(((DEAREST - _cost(odds)) / LEVEL_STEP).round(), 0, LEVELS - 1).astype(np.intp)


def _with_fewer_tokens(pairs: Pairs, entries: int, alphabet: Alphabet) -> Pairs:
    """Rarer words become their endings, and rarer endings shorter ones."""
    for is_ending, share in ((False, _WORD_SHARE), (True, _ENDING_SHARE)):
        names = list(pairs.tokens)
        ranked = np.argsort(-pairs.uses, kind="stable").tolist()
        kind = [n for n in ranked if (names[n][0] == "-") == is_ending and len(names[n]) > 1]
        for number in kind[int(share * entries) :]:
            names[number] = next(iter(endings(names[number])), names[number])
        pairs = _renamed(pairs, [name if key_of(name, alphabet) else "" for name in names])
    return pairs


def _renamed(pairs: Pairs, names: list[str]) -> Pairs:
    """Tokens of one name merge, and those of none go."""
    numbers = {name: n for n, name in enumerate(dict.fromkeys(["", *names]), -1)}
    new, size = np.array([numbers[name] for name in names], np.intp), len(numbers) - 1
    firsts, seconds = new[pairs.firsts], new[pairs.seconds]
    kept = (firsts >= 0) & (seconds >= 0)
    cells, places = np.unique(firsts[kept] * size + seconds[kept], return_inverse=True)
    uses = np.bincount(new[new >= 0], pairs.uses[new >= 0], size).astype(float)
    counts = np.bincount(places, pairs.counts[kept], len(cells)).astype(float)
    return Pairs(list(numbers)[1:], uses, cells // max(size, 1), cells % max(size, 1), counts)


def _table(rows: Numbers, columns: Numbers, weights: Counts, shape: tuple[int, int]) -> Counts:
    cells = np.bincount(rows * shape[1] + columns, weights, shape[0] * shape[1])
    return cells.reshape(shape).astype(np.float64)


def _cluster(pairs: Pairs, classes: int) -> Numbers:
    """Classes of words with like neighbours, by k-means. Class 0 is for what says nothing.

    Every product is of whole numbers, so it is exact in any order.
    """
    size, weights = len(pairs.tokens), np.ceil(np.sqrt(pairs.counts))
    seeds = np.argsort(-pairs.uses, kind="stable")[: classes - 1]
    class_of = np.zeros(size, np.intp)
    class_of[seeds] = np.arange(1, len(seeds) + 1)
    for _ in range(_CLASS_ROUNDS):
        scores = np.zeros((size, classes))
        for own, other in ((pairs.firsts, pairs.seconds), (pairs.seconds, pairs.firsts)):
            neighbours = _table(own, class_of[other], weights, (size, classes))
            usual = _table(class_of[own], class_of[other], weights, (classes, classes))
            usual += classes * (usual.sum(0) + 1) / (usual.sum() + classes)
            scores += neighbours @ (64 * np.log(usual / usual.sum(1, keepdims=True))).round().T
        class_of = scores[:, 1:].argmax(1) + 1
    return class_of


def _class_odds(pairs: Pairs, class_of: Numbers, classes: int) -> Counts:
    seen = _table(class_of[pairs.firsts], class_of[pairs.seconds], pairs.counts, (classes, classes))
    expected = np.outer(seen.sum(1), seen.sum(0)) / max(seen.sum(), 1)
    return np.asarray((seen + 2) / (expected + 2))


def _choose(
    pairs: Pairs, class_odds: Counts, class_of: Numbers, entries: int
) -> tuple[Numbers, Counts, Counts]:
    """The pairs to list, best first; their odds; and each token's backoff."""
    size, firsts, uses = len(pairs.tokens), pairs.firsts, pairs.uses
    at_large = uses[pairs.seconds] / uses.sum()
    by_class = at_large * class_odds[class_of[firsts], class_of[pairs.seconds]]
    own = np.maximum(pairs.counts - _DISCOUNT, 0) / uses[firsts]
    chances = own + (1 - np.bincount(firsts, own, size))[firsts] * by_class
    gains = uses[firsts] * (chances * np.log(chances / by_class) - chances + by_class)
    # A pair that was seen once or twice gains far less in other text than in its own.
    ranked = np.argsort(-(gains * own * uses[firsts] / pairs.counts).round(4), kind="stable")
    listed = ranked[: max(entries, 0)]
    listed = listed[: max(entries - len(np.unique(firsts[listed])), 0)]
    left, expected = (
        np.maximum(1 - np.bincount(firsts[listed], share[listed], size), 0.02)
        for share in (chances, by_class)
    )
    return listed, (chances / at_large)[listed], left / expected
