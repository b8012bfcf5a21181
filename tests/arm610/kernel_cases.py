"""Products that every kernel must get right, with their answers in 64 bits."""

from typing import NamedTuple

import numpy as np

from inkrom.rom.nets import pack_weights, units_in_row

LEVELS = np.array([1, 1, 1, 2, 2, 3, 4, 6, 8, 12, 16])


class Case(NamedTuple):
    weights: np.ndarray
    """Signed, as [output][input]."""
    inputs: np.ndarray
    spans: list[tuple[int, int, bool]]
    """Start, count, and whether the span is null."""
    bits: int

    @property
    def blocks(self):
        return len(self.weights) // units_in_row(self.bits)

    def packed(self):
        return pack_weights(self.weights.T, self.bits)

    def expected(self):
        inputs = self.inputs.astype(np.int64)
        for start, count, null in self.spans:
            inputs[start : start + count] *= not null
        return (self.weights.astype(np.int64) @ inputs).tolist()


def sparse_inputs(random, count):
    return (random.choice(LEVELS, count) * (random.random(count) < 0.3)).astype(np.uint8)


def worst_cases(bits):
    """Extreme weights under inputs that fill each chunk, and each list, to the brim."""
    patterns = [[0], [255], [255, 2], [255, 3], [255, 1, 1, 1], [1, 0], [0] * 300 + [9]]
    patterns += [[value] for value in (*range(1, 14), 16, 17, 128)]
    top, row = (1 << bits - 1) - 1, units_in_row(bits)
    extremes = [top] * row + [~top] * row + [top, ~top] * 8 + [~top, top] * (row // 2 - 8)
    for pattern in patterns:
        for count in (1, 254, 255, 256, 257, 258, 600, 4096):
            weights = np.resize(extremes, (count, len(extremes))).T
            inputs = np.resize(pattern, count).astype(np.uint8)
            yield Case(weights, inputs, [(0, count, False)], bits)


def random_weights(random, bits, outputs, inputs):
    return random.integers(-1 << bits - 1, 1 << bits - 1, (outputs, inputs))


def random_cases(bits):
    random = np.random.default_rng(610)
    for index in range(300):
        grain = 8 if index % 5 < 2 else 1  # as in real nets, where kernels take inputs by the word
        places = int(random.integers(1, 700 // grain))
        cuts = [0, *sorted(random.integers(0, places + 1, random.integers(0, 40)).tolist()), places]
        count, cuts = grain * places, [grain * cut for cut in cuts]
        spans = [
            (cuts[i], cuts[i + 1] - cuts[i], random.random() < 0.15) for i in range(len(cuts) - 1)
        ]
        dense = random.integers(0, 2 << index % 8, count).astype(np.uint8)
        weights = random_weights(random, bits, units_in_row(bits) * random.integers(1, 10), count)
        yield Case(weights, dense if index % 3 else sparse_inputs(random, count), spans, bits)
