"""The fixed-point helpers and the geometric costs, against floating point."""

import itertools
import math

import numpy as np
import pytest

from inkrom.train.geometry import measures, pair_errors

DECLARATIONS = """
int32_t ratio(int32_t, int32_t, uint32_t);
int32_t quantile(int32_t *, uint32_t, uint32_t);
uint32_t probability_of(int32_t);
int32_t either_cost(int32_t, int32_t);
int32_t log_sum(const int32_t *, uint32_t);
int32_t length_of(int32_t, int32_t);
int32_t geometry_height_cost(const char *, uint32_t, const int32_t box[4]);
int32_t geometry_break_logit(const char *, int32_t, const int32_t a[4], const int32_t b[4]);
int32_t pair_cost(const char *, const int32_t a[4], const int32_t b[4], uint32_t, uint32_t, int);
"""
SOURCE = """
#include "features/geometry.h"
int32_t length_of(int32_t dx, int32_t dy) { return distance(dx, dy); }
int32_t pair_cost(const Geometry *geometry, const Box *a, const Box *b, uint32_t first,
                  uint32_t second, int across_words) {
    Pair pair;
    geometry_measure_pair(&pair, a, b, across_words);
    return geometry_pair_cost(geometry, &pair, first, second);
}
"""
NAT = 16


@pytest.fixture(scope="module")
def lib(c_harness):
    return c_harness(DECLARATIONS, SOURCE)[1]


def test_probability_of(lib):
    for cost in range(400):
        assert lib.probability_of(cost) == pytest.approx(65536 * math.exp(-cost / NAT), 0.12, 2)


def test_either_cost(lib):
    for a, b in itertools.product(range(-90, 90, 7), range(-90, 90)):
        assert abs(lib.either_cost(a, b) + NAT * np.logaddexp(-a / NAT, -b / NAT)) <= 1
    assert lib.either_cost(0x10000000, 5) == 5


@pytest.mark.parametrize("spread", [0, 5, 40, 4096])
def test_log_sum(lib, spread):
    rng = np.random.default_rng(spread)
    for count in (1, 2, 3, 20, 97, 252):
        logits = rng.integers(-spread, spread + 1, count)
        found = lib.log_sum(logits.tolist(), count)
        assert abs(found - NAT * np.logaddexp.reduce(logits / NAT)) <= 1.5
        assert found >= logits.max()


def test_ratio(lib):
    rng = np.random.default_rng(0)
    for _ in range(2000):
        bits, b = int(rng.integers(9)), int(2 ** rng.uniform(0, 30))
        a = int(np.clip(b * rng.uniform(-100, 100), -(2**30), 2**30))
        assert lib.ratio(a, b, bits) == pytest.approx(a * 2**bits / b, 1e-3, 1)
    assert lib.ratio(5, 0, 8) == lib.ratio(5, -1, 8) == 0


def test_quantile(lib):
    values = np.random.default_rng(0).integers(-99, 99, 48).tolist()
    assert [lib.quantile(values, 48, n) for n in range(16)] == sorted(values)[::3]
    assert lib.quantile([7], 0, 8) == 0


def test_distance(lib):
    for angle in np.radians(np.arange(360)):
        dx, dy = int(10000 * math.cos(angle)), int(10000 * math.sin(angle))
        assert lib.length_of(dx, dy) == pytest.approx(10000, rel=0.031)


# Top, bottom, width and side space; then mean height, 8 / deviation, and the cost at the mean.
FIGURES = np.array(
    [
        [-16, 16, 28, 4, 32, 40, -6, 0],
        [-44, 16, 30, 5, 60, 20, 4, 0],
        [-16, 40, 26, 3, 56, 27, 0, 0],
    ]
)
WHITENING = np.tril(np.random.default_rng(0).integers(-6, 7, (6, 6)), -1) + 24 * np.eye(
    6, dtype=int
)
SECTION = (
    np.array([90, 20, -100], ">i4").tobytes()
    + WHITENING[np.tril_indices(6)].astype("i1").tobytes().ljust(24, b"\0")
    + FIGURES.astype("i1").tobytes()
)


def test_height_cost_is_a_gaussians(lib):
    for symbol, height in itertools.product(range(3), range(0, 300, 2)):
        mean, sharpness, at_mean = FIGURES[symbol, 4:7]
        deviations = (height / 64 - mean / 32) * sharpness / 8
        expected = min(NAT * deviations**2 / 2, 8 * NAT) + at_mean
        found = lib.geometry_height_cost(SECTION, symbol, [0, -20, 50, height - 20])
        assert found == pytest.approx(expected, abs=5)


def test_break_logit_is_the_fitted_line(lib):
    for gap in range(-40, 120, 9):
        found = lib.geometry_break_logit(SECTION, gap, [0, 0, 40, 64], [40 + gap, 0, 100 + gap, 64])
        assert found == pytest.approx((90 * gap + 20 * (50 + gap)) / 64 - 100, abs=1)


def test_pair_cost_is_the_trainers_quadratic_form(lib):
    rng = np.random.default_rng(0)
    found, expected = [], []
    for _ in range(400):
        written, supposed = rng.integers(3, size=(2, 2))
        shapes = FIGURES[written, :3] * rng.uniform(1.5, 3) + rng.normal(0, 4, (2, 3))
        shapes = np.rint(shapes + np.array([1, 1, 0]) * rng.uniform(-30, 30)).astype(int)
        (top, bottom, width), (top2, bottom2, width2) = shapes.tolist()
        gap = int(rng.integers(0, 30))
        boxes = [-width, top, 0, bottom], [gap, top2, gap + width2, bottom2]
        found.append(lib.pair_cost(SECTION, *boxes, *supposed, False))
        table = FIGURES[supposed, :4] / 32
        seen = measures(shapes[:1] / 64, shapes[1:] / 64, np.array([gap / 64]))
        errors = pair_errors(seen, measures(table[:1], table[1:], table[:, 3].sum(keepdims=True)))
        expected.append(min(NAT * ((WHITENING / 4 @ errors[0, 1:]) ** 2).sum() / 2, 16 * NAT))
    assert min(expected) < 16 and max(expected) > 128
    assert found == pytest.approx(expected, rel=0.3, abs=16)
    assert np.corrcoef(found, expected)[0, 1] > 0.99
