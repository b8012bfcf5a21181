"""The wordlike model: the chance of each letter after what came before, learned from a word list.

It starts as a bigram model, with a state for each letter. Then the states that gain most are split
in two, each half taking some of the arcs that led in. So a state comes to stand for a group of
histories of any length, and every byte goes where it predicts best.
"""

from collections import Counter
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from inkrom.language.alphabet import Alphabet, split_mark
from inkrom.language.automaton import Automaton, cost_of

_OWN_COLUMN = 0.002  # an accented letter rarer than this is predicted as its base letter
_SMOOTHING = 8.0  # counts lent to each state by a shorter history
_GROWTH, _LATE_GROWTH, _LATE = 0.12, 0.3, 200  # of the states in a round; and past so many

Counts = NDArray[np.float64]
Numbers = NDArray[np.intp]


def learn_wordlike(
    words: Iterable[str], states: int, alphabet: Alphabet, accent: float
) -> Automaton:
    """`words` are of small letters, and the model reads either case."""
    text = "".join(f" {word}" for word in words) + " "
    frequencies = Counter(text)
    columns = {" ": 0}
    letters = {}  # for each letter, its column and what it costs beyond that
    for letter in dict.fromkeys(c.lower() for c in (*alphabet.characters, *frequencies)):
        if letter.isalpha():
            base, mark = split_mark(letter)
            own = not mark or frequencies[letter] >= _OWN_COLUMN * len(text)
            column = columns.setdefault(letter if own else base, len(columns))
            letters[letter] = column, 0 if own else cost_of(accent / 4)
    coded = text.translate({32: 0} | {ord(letter): at for letter, (at, _) in letters.items()})
    sequence = np.frombuffer(coded.encode("utf-16-le"), "<u2").astype(np.intp)
    targets, counts = _grow(sequence, len(columns), states)
    last_letters = np.arange(len(targets))
    last_letters[targets] = np.arange(len(columns))
    bigrams = _histogram(sequence[:-1], sequence[1:], len(targets), len(columns))
    overall = (counts.sum(0) + 1) / (counts.sum() + len(columns))
    chances = _smoothed(counts, _smoothed(bigrams, overall)[last_letters])
    symbols = {s: letters[c.lower()] for c, s in alphabet.symbols.items() if c.lower() in letters}
    automaton = Automaton([], [])
    for row, after in zip(chances.tolist(), targets.tolist(), strict=True):
        costs = [cost_of(chance) for chance in row]
        automaton.arcs.append(
            {s: (costs[at] + more, after[at]) for s, (at, more) in symbols.items()}
        )
        automaton.ends.append(costs[0] if automaton.ends else None)
    return automaton


def _smoothed(counts: Counts, prior: Counts) -> Counts:
    return np.asarray((counts + _SMOOTHING * prior) / (counts.sum(1, keepdims=True) + _SMOOTHING))


def _grow(sequence: Numbers, width: int, wanted: int) -> tuple[Numbers, Counts]:
    """Each state's next state and count by column. Column and state 0 are a word's edge."""
    targets = np.tile(np.arange(width), (width, 1))
    visited = sequence  # the state after each letter
    while len(targets) < wanted:
        arcs = visited[:-2] * width + sequence[1:-1]
        following = _histogram(arcs, sequence[2:], targets.size, width)
        used = np.flatnonzero(following.any(1))
        used = used[np.argsort(targets.flat[used], kind="stable")]
        states, starts, groups = np.unique(targets.flat[used], True, True)
        gains, moved = _split(following[used], starts, groups)
        gains[states == 0] = 0
        growth = _GROWTH if len(targets) < _LATE else _LATE_GROWTH
        room = min(wanted - len(targets), max(1, int(growth * len(targets))))
        chosen = np.argsort(-gains, kind="stable")[: min(room, int((gains > width).sum()))]
        if not len(chosen):
            break
        halves = states.copy()
        halves[chosen] = len(targets) + np.arange(len(chosen))
        targets.flat[used[moved]] = halves[groups[moved]]
        visited = np.concatenate(([0], targets[visited[:-1], sequence[1:]]))
        targets = np.concatenate((targets, targets[states[chosen]]))
    return targets, _histogram(visited[:-1], sequence[1:], len(targets), width)


def _histogram(rows: Numbers, columns: Numbers, height: int, width: int) -> Counts:
    cells = np.bincount(rows * width + columns, minlength=height * width)
    return cells.reshape(height, width).astype(np.float64)


def _log_chances(counts: Counts) -> Counts:
    logs: Counts = np.log((counts + 0.1) / (counts + 0.1).sum(-1, keepdims=True))
    return logs


def _split(counts: Counts, starts: Numbers, groups: Numbers) -> tuple[Counts, NDArray[np.bool_]]:
    """Two-means on each group of rows, from its worst served: its gain, and one half's rows."""

    def fit(sums: Counts) -> Counts:
        return np.asarray(np.einsum("ij,ij->i", counts, _log_chances(sums)[groups]))

    whole = np.add.reduceat(counts, starts)
    together = fit(whole)
    # Rounding keeps near ties, and so the image, the same on every machine.
    loss = ((counts * _log_chances(counts)).sum(1) - together).round(3)
    moved = np.zeros(len(counts), bool)
    moved[np.lexsort((-loss, groups))[starts]] = True
    for _ in range(4):
        half = np.add.reduceat(counts * moved[:, None], starts)
        there, here = fit(half), fit(whole - half)
        moved = (there - here).round(3) > 0
    return np.add.reduceat(np.maximum(there, here) - together, starts).round(), moved
