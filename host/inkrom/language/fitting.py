"""How many words fit in so many bytes, found in few tries: each try compiles the list."""

import math
from collections.abc import Callable

FEWEST_WORDS = 100
_BYTES_A_WORD = 2.2
_GROWTH = 0.9  # a graph's size goes as this power of its words
_COARSE, _FINE = 1.25, 1.02


def fit_words(size_of: Callable[[int], int], wanted: int, room: int, leeway: int = 0) -> int:
    """At most `wanted`; it may leave `leeway` bytes unused. Even the fewest may not fit.

    Tries come from fixed ladders, so that a ROM whose code grew a little finds them in the cache.
    """
    guess = room / _BYTES_A_WORD
    count = wanted if wanted < _COARSE * guess else _rung(guess, _COARSE)
    fits, too_many = 0, wanted + 1
    while fits < count < too_many:
        size = size_of(count)
        if room - leeway <= size <= room:
            return count
        fits, too_many = (count, too_many) if size <= room else (fits, count)
        hoped = count * (max(room - leeway / 3, 1) / max(size, 1)) ** (1 / _GROWTH)
        count = wanted if hoped >= wanted else _rung(min(hoped, too_many - 1), _FINE)
    return fits or min(wanted, FEWEST_WORDS)


def _rung(count: float, step: float) -> int:
    steps = math.floor(math.log(max(count / FEWEST_WORDS, 1), step))
    return int(FEWEST_WORDS * step**steps)
