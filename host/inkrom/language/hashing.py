"""A table from keys to small values that does not store the keys (Graf and Lemire's xor filter).

A key picks one cell in each third of the table, and the three XOR to its value. Any other key gets
16 random bits, which are seldom small enough to be taken for a value.
"""

import numpy as np
from numpy.typing import NDArray

Keys = NDArray[np.uint32]

BLOCK = 16
"""Cells. A third of the table is a whole number of blocks."""
BLOCK_BYTES = 3 * BLOCK * 2
MOST_BLOCKS = 0xFFFF
_CELLS_A_KEY, _SPARE_CELLS = 1.235, 48


def scramble(keys: Keys) -> Keys:
    keys = (keys ^ keys >> np.uint32(15)) * np.uint32(0x2C1B3C6D)
    return keys ^ keys >> np.uint32(13)


def capacity(blocks: int) -> int:
    return max(0, int((3 * BLOCK * blocks - _SPARE_CELLS) / _CELLS_A_KEY))


def blocks_for(keys: int) -> int:
    return int(keys * _CELLS_A_KEY + _SPARE_CELLS) // (3 * BLOCK) + 1


def look_up(cells: NDArray[np.uint16], seed: int, keys: Keys) -> NDArray[np.uint16]:
    found = np.bitwise_xor.reduce(cells[_places(keys, seed, len(cells) // (3 * BLOCK))])
    return np.asarray(found ^ keys.astype(np.uint16))


def build_table(
    keys: Keys, values: NDArray[np.intp], blocks: int
) -> tuple[NDArray[np.uint16], int]:
    """The cells and the seed. The most useful keys come first: a key that repeats is dropped, and
    so are the last ones if no seed fits them all."""
    firsts = np.sort(np.unique(keys, return_index=True)[1])
    keys, wanted = keys[firsts], (values[firsts] ^ keys[firsts]).astype(np.uint16)
    cells, seed = np.zeros(3 * BLOCK * blocks, np.uint16), 0
    while (rounds := _peel(places := _places(keys, seed, blocks), len(cells))) is None:
        keys, seed = keys[: len(keys) - len(keys) // 400 - 1], seed + 1
    for chosen, own in reversed(rounds):
        cells[own] = wanted[chosen] ^ np.bitwise_xor.reduce(cells[places[:, chosen]])
    return cells, seed


def _places(keys: Keys, seed: int, blocks: int) -> NDArray[np.intp]:
    places, hashes = np.empty((3, len(keys)), np.intp), keys + np.uint32(seed)
    for third in range(3):
        hashes = scramble(hashes)
        block = (hashes >> 16) * np.uint32(blocks) >> 16
        places[third] = (third * blocks + block) * BLOCK + hashes % BLOCK
    return places


def _peel(
    places: NDArray[np.intp], size: int
) -> list[tuple[NDArray[np.intp], NDArray[np.intp]]] | None:
    """Rounds of keys, each with a cell that no key of a later round touches; None if stuck."""
    count = places.shape[1]
    users = np.bincount(places.ravel(), minlength=size)
    sums = np.zeros(size, np.intp)  # of a cell's keys' numbers, so the number of its last
    np.add.at(sums, places.ravel(), np.tile(np.arange(count), 3))
    rounds, lone = [], np.flatnonzero(users == 1)
    while len(lone):
        chosen, firsts = np.unique(sums[lone], return_index=True)
        rounds.append((chosen, lone[firsts]))
        touched = places[:, chosen].ravel()
        np.subtract.at(users, touched, 1)
        np.subtract.at(sums, touched, np.tile(chosen, 3))
        lone, count = touched[users[touched] == 1], count - len(chosen)
    return None if count else rounds
