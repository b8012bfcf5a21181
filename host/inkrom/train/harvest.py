"""True and false segments, found by aligning labelled words and lines with the net so far."""

from collections.abc import Sequence
from dataclasses import dataclass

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
    whole_costs = (costs * NAT).astype(np.int32)
    found: list[Integers] = [np.zeros(0, np.int32)]
    spaces: list[Integers] = [np.zeros(0, np.int32)]
    characters, false = [], np.zeros(len(costs), bool)
    for (text, spaces_known), (start, end) in zip(texts, rows.spans(), strict=True):
        letters, mine = text.replace(" ", ""), segments[start:end]
        bases = labels(letters)[0]
        path = align(mine, whole_costs[start:end], bases)
        if path is None:
            continue
        own = costs[start + path, bases]
        around = np.concatenate(([0], own, [0]))
        trusted = (own < OWN_COST) & (around[:-2] + around[2:] < 2 * NEIGHBOURS_COST)
        doubts = np.append(0, np.cumsum(np.repeat(~trusted, mine["count"][path])))
        false[start:end] = doubts[mine["first"] + mine["count"]] == doubts[mine["first"]]
        false[start + path] = False
        after_space = np.zeros(len(letters), np.int32)
        after_space[np.cumsum([len(word) for word in text.split()[:-1]], dtype=int)] = 1
        after_space[
            (mine["opens_phrase"][path] > 0) | ~np.roll(trusted, 1) | (not spaces_known)
        ] = -1
        found.append(start + path[trusted])
        spaces.append(after_space[trusted])
        characters += [letter for letter, kept in zip(letters, trusted, strict=True) if kept]
    return Harvest(np.concatenate(found), "".join(characters), np.concatenate(spaces), false)
