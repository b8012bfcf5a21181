"""True and false segments, found by aligning labelled words and lines with the net so far."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, pairwise

import numpy as np
from numpy.typing import NDArray

from inkrom.train.arrays import NAT, Flags, Floats, Integers
from inkrom.train.data import Labels
from inkrom.train.inks import Rows, align

NEIGHBOURS_COST = 2.5
OWN_COST = 9.0
"""A character is trusted if its neighbours fit, even when it does not: those teach the most."""


@dataclass(frozen=True)
class Harvest:
    """The trusted characters, in reading order, and the segments known to be none."""

    rows: Integers
    characters: str
    after_space: Integers
    """1 or 0; -1 where that is unknown, as at the start of a phrase."""
    false: Flags
    """For every row."""


def harvest(
    texts: Sequence[tuple[str, bool]],
    rows: Rows,
    segments: NDArray[np.void],
    costs: Floats,
    labels: Labels,
) -> Harvest:
    """`texts` are the inks' labels, each with whether its spaces are known. `costs` are in nats,
    for each row and base output."""
    spellings = [text.replace(" ", "") for text, _ in texts]
    letters, lengths = "".join(spellings), np.array([len(spelling) for spelling in spellings])
    bases, ends = labels(letters)[0], lengths.cumsum()
    whole_costs, path = (costs * NAT).astype(np.int32), np.full(len(letters), -1)
    for (start, end), (a, b) in zip(rows.spans(), pairwise([0, *ends.tolist()]), strict=True):
        if (found := align(segments[start:end], whole_costs[start:end], bases[a:b])) is not None:
            path[a:b] = start + found
    aligned = path >= 0
    own = np.full(len(letters), OWN_COST)
    own[aligned] = costs[path[aligned], bases[aligned]]
    before, after = np.roll(own, 1), np.roll(own, -1)
    before[ends - lengths] = after[ends - 1] = 0
    trusted = (own < OWN_COST) & (before + after < 2 * NEIGHBOURS_COST)
    true = path[trusted]

    words = [len(word) for text, _ in texts for word in text.split()]
    after_space = np.zeros(len(letters), np.int32)
    after_space[np.cumsum(words[:-1], dtype=int)] = 1
    known = np.roll(trusted, 1) & np.repeat([spaces_known for _, spaces_known in texts], lengths)
    spaces = np.where(
        known[trusted] & (segments["opens_phrase"][true] == 0), after_space[trusted], -1
    )
    characters = "".join(compress(letters, trusted.tolist()))
    return Harvest(true, characters, spaces, _false(rows, segments, true))


def _false(rows: Rows, segments: NDArray[np.void], true: Integers) -> Flags:
    """The other segments that are made only of the true ones' pieces."""
    # An ink has no more pieces than rows, so this numbers the pieces of all the inks apart.
    firsts = segments["first"] + np.repeat(rows.starts[:-1], np.diff(rows.starts))
    ends = firsts + segments["count"]
    edges = np.zeros(len(segments) + 1, np.int32)
    edges[firsts[true]] += 1
    edges[ends[true]] -= 1
    sure_before = np.append(0, edges.cumsum().cumsum())
    false: Flags = sure_before[ends] - sure_before[firsts] == segments["count"]
    false[true] = False
    return false
