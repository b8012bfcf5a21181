"""Products that every kernel must get right, with their answers in 64 bits."""

from typing import NamedTuple

import numpy as np

BLOCK = 16
LEVELS = np.array([1, 1, 1, 2, 2, 3, 4, 6, 8, 12, 16])


class Case(NamedTuple):
    weights: np.ndarray
    """Signed, as [output][input]."""
    inputs: np.ndarray
    spans: list[tuple[int, int, bool]]
    """Start, count, and whether the span is null."""

    def packed(self):
        outputs, inputs = self.weights.shape
        blocks = (self.weights + 128).astype(np.uint8).reshape(outputs // BLOCK, BLOCK, inputs)
        return blocks.transpose(0, 2, 1).tobytes()

    def expected(self):
        inputs = self.inputs.astype(np.int64)
        for start, count, null in self.spans:
            inputs[start : start + count] *= not null
        return (self.weights.astype(np.int64) @ inputs).tolist()


def sparse_inputs(random, count):
    return (random.choice(LEVELS, count) * (random.random(count) < 0.3)).astype(np.uint8)


def worst_cases():
    """Extreme weights under inputs that fill each chunk, and each list, to the brim."""
    patterns = [[0], [255], [255, 2], [255, 3], [255, 1, 1, 1], [1, 0], [0] * 300 + [9]]
    patterns += [[value] for value in (*range(1, 14), 16, 128)]
    for pattern in patterns:
        for count in (1, 254, 255, 256, 257, 258, 600, 4096):
            weights = np.resize([127] * 16 + [-128] * 16 + [127, -128] * 8, (count, 48)).T
            yield Case(weights, np.resize(pattern, count).astype(np.uint8), [(0, count, False)])


def random_cases():
    random = np.random.default_rng(610)
    for index in range(300):
        count = int(random.integers(1, 700))
        cuts = [0, *sorted(random.integers(0, count + 1, random.integers(0, 40)).tolist()), count]
        spans = [
            (cuts[i], cuts[i + 1] - cuts[i], random.random() < 0.15) for i in range(len(cuts) - 1)
        ]
        dense = random.integers(0, 2 << index % 8, count).astype(np.uint8)
        weights = random.integers(-128, 128, (BLOCK * random.integers(1, 10), count))
        yield Case(weights, dense if index % 3 else sparse_inputs(random, count), spans)
