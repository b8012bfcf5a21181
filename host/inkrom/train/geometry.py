"""The geometric models, fitted to aligned text: CharHeight, GeoContext and the word gap.

target/src/features/geometry.c applies them, and docs/reference/stored-formats.md gives their bytes.
"""

import struct
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from inkrom.language.alphabet import Alphabet
from inkrom.train.arrays import NAT
from inkrom.train.harvest import Harvest

Reals = NDArray[np.float64]
Symbols = NDArray[np.int64]

UNIT = 64
TABLE_STEPS = 32
"""To a small letter's height, in the table's bytes."""
MEASURES = 6
"""Of a pair, once the offset is fitted: three of the four tops and bottoms, two widths, a gap."""
PRIOR_SAMPLES = 2


def geometry_section(
    aligned: Iterable[tuple[NDArray[np.void], Harvest]], alphabet: Alphabet
) -> bytes:
    parts = [
        (
            np.stack(
                [segments[side][found.rows] for side in ("left", "top", "right", "bottom")], 1
            ),
            segments["gap"][found.rows],
            np.array([alphabet.symbols[character] for character in found.characters], np.int64),
            found.after_space,
        )
        for segments, found in aligned
    ]
    boxes, gaps, symbols, spaces = (np.concatenate(part) for part in zip(*parts, strict=True))
    boxes, count = boxes / UNIT, len(alphabet.characters)

    after = np.flatnonzero(spaces >= 0)
    centres = (boxes[:, 0] + boxes[:, 2]) / 2
    spacings = np.stack([gaps[after] / UNIT, centres[after] - centres[after - 1]], 1)
    gap_model = np.rint(fit_word_gaps(spacings, spaces[after] > 0) * NAT).clip(-4096, 4096)

    after = np.flatnonzero(spaces == 0)
    pairs = (boxes[after - 1], boxes[after], symbols[after - 1], symbols[after])
    table, whitening = fit_pairs(*pairs, start=_usual_boxes(boxes, symbols, count))
    heights = fit_heights(boxes[:, 3] - boxes[:, 1], symbols, count)

    factors = np.rint(whitening[np.tril_indices(MEASURES)] * 4).clip(-127, 127).astype(np.int8)
    rows = np.hstack([table * TABLE_STEPS, heights, np.zeros((count, 1))])
    head = struct.pack(">3i24s", *gap_model.astype(int), factors.tobytes())
    return head + bytes(np.rint(rows).clip(-127, 127).astype(np.int8))


def fit_word_gaps(spacings: Reals, breaks: NDArray[np.bool_]) -> Reals:
    """Weights and a bias. With one Gaussian for gaps in words and one for gaps between them, of the
    same covariance, the chance of a break is the sigmoid of a weighted sum."""
    if min(breaks.sum(), (~breaks).sum()) < 3:
        return np.array([6.0, 0.0, -5.0])
    spacings = spacings.clip(-1, 3)
    inside, between = spacings[~breaks].mean(axis=0), spacings[breaks].mean(axis=0)
    scatter = spacings - np.where(breaks[:, None], between, inside)
    weights = np.linalg.solve(np.cov(scatter.T) + 1e-3 * np.eye(2), between - inside)
    prior = np.log(breaks.sum() / (~breaks).sum())
    return np.append(weights, prior - weights @ (inside + between) / 2)


def fit_heights(heights: Reals, symbols: Symbols, count: int) -> Reals:
    """CharHeight: for each symbol a mean, 8 over the deviation, and the cost at the mean."""
    means = _means(heights, symbols, count, 1.3)
    deviations = np.sqrt(_means((heights - means[symbols]) ** 2, symbols, count, 0.3) + 0.01)
    return np.stack([means * TABLE_STEPS, 8 / deviations, NAT * np.log(deviations / 0.3)], 1)


def measures(first: Reals, second: Reals, gaps: Reals) -> Reals:
    """From rows of top, bottom and width. Taking out the mean height fits the offset."""
    heights = np.hstack([first[:, :2], second[:, :2]])
    heights = heights - heights.mean(axis=1, keepdims=True)
    return np.column_stack([heights, first[:, 2], second[:, 2], gaps])


def pair_errors(seen: Reals, expected: Reals) -> Reals:
    """What is left after the one scale that best fits the ink to the table."""
    scales = (seen * expected).sum(axis=1) / ((seen * seen).sum(axis=1) + 1e-3)
    errors: Reals = scales[:, None] * seen - expected
    return errors


def fit_pairs(
    first: Reals, second: Reals, first_symbols: Symbols, second_symbols: Symbols, start: Reals
) -> tuple[Reals, Reals]:
    """GeoContext: each symbol's top, bottom, width and side space, by gradient descent on the
    pairs' squared errors; and the triangular matrix that whitens those errors."""
    seen = measures(_shapes(first), _shapes(second), second[:, 0] - first[:, 2])
    table, both = start.copy(), np.append(first_symbols, second_symbols)
    for _ in range(30):
        left, right = table[first_symbols], table[second_symbols]
        errors = pair_errors(seen, measures(left, right, left[:, 3] + right[:, 3]))
        pulls = np.vstack([errors[:, [0, 1, 4, 6]], errors[:, [2, 3, 5, 6]]])
        table += 0.5 * np.stack([_means(pull, both, len(table), 0) for pull in pulls.T], 1)
        # Shrinking the whole table would lower the error too.
        table *= np.abs(start).sum() / np.abs(table).sum()
    errors = errors[:, 1:]
    covariance = (errors.T @ errors + 0.1 * np.eye(MEASURES)) / (len(errors) + 1)
    return table, np.linalg.inv(np.linalg.cholesky(covariance))


def _shapes(boxes: Reals) -> Reals:
    return np.stack([boxes[:, 1], boxes[:, 3], boxes[:, 2] - boxes[:, 0]], 1)


def _usual_boxes(boxes: Reals, symbols: Symbols, count: int) -> Reals:
    priors = zip(_shapes(boxes).T, (-0.8, 0.5, 1.0), strict=True)
    columns = [_means(values, symbols, count, prior) for values, prior in priors]
    return np.stack([*columns, np.full(count, 0.12)], 1)


def _means(values: Reals, symbols: Symbols, count: int, prior: float) -> Reals:
    """For each symbol, drawn towards `prior` where it is rare."""
    sums = np.bincount(symbols, values, count) + PRIOR_SAMPLES * prior
    means: Reals = sums / (np.bincount(symbols, minlength=count) + PRIOR_SAMPLES)
    return means
