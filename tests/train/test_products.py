"""Products of bytes, against 64-bit integers."""

import numpy as np
import pytest

from inkrom.train import products
from inkrom.train.products import ZERO, Rounded, multiply, rounded


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.parametrize("vectors", range(products.VECTORS + 1))
def test_a_product_of_any_shape_and_layout(seed, vectors, monkeypatch):
    monkeypatch.setattr(products, "VECTORS", vectors)
    rng = np.random.default_rng(seed)
    rows, columns, depth = rng.integers(1, (80, 100, 2000 if seed % 3 else 9))
    top, largest = [(31, 127), (255, 16), (255, 127)][rng.integers(3)]
    left = rng.integers(0, top + 1, (rows, depth), np.uint8)
    left = np.asfortranarray(left) if seed % 2 else left
    codes = rng.integers(ZERO - largest, ZERO + largest + 1, (depth, columns + 5), np.uint8)[
        :, 2:-3
    ]
    left[0], codes[:, 0] = top, ZERO + largest  # the sum that is nearest to overflowing
    steps, zero = rng.random(columns, np.float32), ZERO * (seed % 4 > 1)
    expected = (left.astype(int) - zero) @ (codes.astype(int) - ZERO) * steps
    assert multiply(left, Rounded(codes, steps, largest), zero) == pytest.approx(
        expected, rel=1e-5, abs=2
    )
    around = np.full((2 * rows, columns + 2), 1000, np.float32)
    multiply(left, Rounded(codes, steps, largest), zero, around[::2, 1:-1])
    assert around[::2, 1:-1] == pytest.approx(expected + 1000, rel=1e-5, abs=2)
    assert (around[1::2] == 1000).all() and (around[:, [0, -1]] == 1000).all()


def test_rounding_is_to_the_nearest_step():
    matrix = np.random.default_rng(0).standard_normal((50, 1500), np.float32)
    result = rounded(matrix)
    assert result.steps == pytest.approx(np.abs(matrix).max(axis=0) / 127)
    assert np.abs(result.codes - float(ZERO) - matrix / result.steps).max() < 0.501


def test_dithering_keeps_the_sum_of_values_far_below_a_step():
    matrix = np.tile(np.float32([0.1, -0.3, 0.02]), (40_000, 1))
    matrix[0] = 127
    codes = rounded(matrix, dithered=True).codes
    assert (codes[1:] - float(ZERO)).mean(axis=0) == pytest.approx(matrix[1], abs=0.01)
