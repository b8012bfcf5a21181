"""The aligner and the CTC loss, against trying every path."""

import itertools
import math

import numpy as np
import pytest

from inkrom.runtime.library import lib
from inkrom.train.arrays import c, softmax
from inkrom.train.inks import SEGMENT, align


def paths(segments, piece=0):
    if piece > segments["first"][-1]:
        yield ()
    for row in np.flatnonzero(segments["first"] == piece):
        for rest in paths(segments, piece + segments["count"][row]):
            yield (row, *rest)


@pytest.mark.parametrize("pieces", range(1, 13))
def test_the_aligner_finds_the_cheapest_path(pieces):
    rng = np.random.default_rng(pieces)
    spans = [
        (at, n + 1) for at in range(pieces) for n in range(min(rng.integers(1, 7), pieces - at))
    ]
    segments = np.zeros(len(spans), SEGMENT)
    segments["first"], segments["count"] = np.array(spans).T
    costs = rng.integers(0, 200, (len(spans), 4)).astype(np.int32)
    every_path = set(paths(segments))
    for length in range(1, pieces + 2):
        label = rng.integers(4, size=length)
        totals = [costs[path, label].sum() for path in every_path if len(path) == length]
        found = align(segments, costs, label)
        if totals:
            assert tuple(found) in every_path
            assert costs[found, label].sum() == min(totals)
        else:
            assert found is None


BLANK, WIDTH = 2, 6
OUTPUTS = {"e": (0, 4), "é": (0, 5), "n": (1, 4), " ": (3, -1)}


def ctc(chances, text):
    bases, marks = np.array([OUTPUTS[letter] for letter in text], np.int32).reshape(-1, 2).T.copy()
    uses = np.zeros_like(chances)
    loss = lib.train_ctc(c(chances), *chances.shape, BLANK, c(bases), c(marks), len(text), c(uses))
    return loss, uses


@pytest.mark.parametrize("text", ["", "e", "en", "ee", "eé", "é n", "nnn", "ne én", "eenn"])
def test_ctc_adds_up_every_path(text):
    chances = softmax(np.random.default_rng(len(text)).normal(0, 2, (5, WIDTH)).astype(np.float32))
    total, expected_uses = 0.0, np.zeros((5, WIDTH))
    for path in itertools.product([*OUTPUTS, ""], repeat=5):
        if "".join(letter for letter, _ in itertools.groupby(path)) == text:
            used = np.zeros((5, WIDTH), bool)
            for frame, letter in enumerate(path):
                used[frame, [n for n in OUTPUTS.get(letter, [BLANK]) if n >= 0]] = True
            chance = chances[used].prod(dtype=float)
            total += chance
            expected_uses += chance * used
    loss, uses = ctc(chances, text)
    assert loss == (pytest.approx(-math.log(total)) if total else math.inf)
    assert uses == pytest.approx(expected_uses / (total or 1), abs=1e-5)


def test_ctc_does_not_underflow_on_a_long_line():
    frames, length = 900, 60
    loss, uses = ctc(np.full((frames, WIDTH), 0.01, np.float32), "e " * (length // 2))
    # Spaces have no mark, so they are the only outputs whose chance is not squared; so is blank.
    assert frames * math.log(100) - math.log(math.comb(frames + length, 2 * length)) < loss < 1e4
    assert uses[:, :4].sum(axis=1) == pytest.approx(1, abs=1e-4)
