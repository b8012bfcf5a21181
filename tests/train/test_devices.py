"""The variations that imitate other writers and devices."""

from dataclasses import asdict

import numpy as np
import pytest

from inkrom.runtime.library import ffi, lib
from inkrom.train.arrays import c
from inkrom.train.inks import Warp

TURN = np.linspace(0, 2 * np.pi, 200)
RINGS = np.concatenate([np.c_[np.cos(TURN) + 4 * i, np.sin(TURN)] for i in range(3)], dtype="f4")
SEEDS = range(30)


def warped(seed, **keys):
    """Three rings of radius 1, a diameter apart, scaled back to their width of 10."""
    points, ends = ffi.new("inkrom_point[]", 700), np.zeros(6, np.uint32)
    arrays = [c(RINGS), c(np.uint32([0, 200, 400, 600])), c(np.uint32([0, 3]))]
    inks, warp = ffi.new("train_inks *", arrays), ffi.new("train_warp *", asdict(Warp(**keys)))
    assert lib.train_warp_ink(inks, 0, warp, seed, points, c(ends)) == 3
    flat = np.frombuffer(ffi.buffer(points), np.int16).reshape(-1, 2) / 3200
    return np.split(flat[: ends[2]], ends[:2])


def test_no_variation_changes_nothing():
    assert np.concatenate(warped(0)) == pytest.approx(RINGS + 1, abs=0.002)


def test_a_slow_clock_keeps_the_ends_and_drops_points_between():
    rings = [warped(seed, thinned=1)[1] for seed in SEEDS]
    assert min(map(len, rings)) < 15 and max(map(len, rings)) > 40
    assert all(ring[0] == pytest.approx(ring[-1], abs=0.002) for ring in rings)


def test_a_grid_leaves_few_heights():
    heights = [len(np.unique(warped(seed, grid=1)[0][:, 1])) for seed in SEEDS]
    assert 5 <= min(heights) <= 9


def test_smoothing_shrinks_loops():
    heights = [np.ptp(warped(seed, smoothed=1)[1][:, 1]) for seed in SEEDS]
    assert 1.8 < min(heights) < 1.97 and max(heights) < 2.05


def test_hooks_add_a_short_piece_at_each_end():
    rings = [warped(seed, hooks=1)[1] for seed in SEEDS]
    assert {len(ring) for ring in rings} == {202}
    assert 0.2 < max(np.hypot(*(ring[-1] - ring[-2])) for ring in rings) < 0.6


def test_spacing_changes_the_gaps_and_not_the_letters():
    gaps = []
    for first, second, _ in (warped(seed, spacing=0.3) for seed in SEEDS):
        width, height = np.ptp(second, axis=0)
        assert width == pytest.approx(height, rel=0.01)
        gaps.append((second[:, 0].min() - first[:, 0].max()) / width)
    assert min(gaps) < 0.8 and max(gaps) > 1.25
