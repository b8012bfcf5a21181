import numpy as np
import pytest

from inkrom import Ink
from inkrom.runtime.backend import NO_WORD, RawResult, RawWord, Reading
from inkrom.runtime.results import interpret
from inkrom.runtime.scaling import ScaledInk


def grid_strokes(seed):
    random = np.random.default_rng(seed)
    return [random.integers(0, (120, 40), (9, 2)).astype(float) for _ in range(5)]


def box_of(points):
    return (*points.min(axis=0).tolist(), *points.max(axis=0).tolist())


def test_the_longer_side_spans_the_range_and_the_shape_is_kept():
    raw = ScaledInk(Ink([[[10, 5], [13, 5]], [[10, 6]]])).raw
    assert raw.points.tolist() == [[-32768, -32768], [32767, -32768], [-32768, -32768 + 21845]]
    assert raw.stroke_ends.tolist() == [2, 3]


@pytest.mark.parametrize(
    ("unit", "origin"), [(0.1, 0), (1 / 25.4, -777.7), (1e-200, 0), (1e90, 0), (3, 1e9)]
)
def test_unit_and_origin_change_no_bit(unit, origin):
    for seed in range(30):
        strokes = grid_strokes(seed)
        moved = ScaledInk(Ink([stroke * unit + origin for stroke in strokes]))
        assert np.array_equal(moved.raw.points, ScaledInk(Ink(strokes)).raw.points)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("strokes", "xs"),
    [
        ([], []),
        ([[[4, 4], [4, 4]]], [-32768, -32768]),
        ([[[-1e100, 0], [1e100, 0]]], [-32768, 32767]),
        ([[[0, 0, 1000], [1, 0, 2000]]], [-32768, 32767]),
    ],
)
def test_edge_cases(strokes, xs):
    assert ScaledInk(Ink(strokes)).raw.points[:, 0].tolist() == xs


def test_an_edge_between_points_is_mapped_back_in_proportion():
    scaled = ScaledInk(Ink([[[100, 200], [100 + 65535, 300]]]))
    assert scaled.boxes_in_file([(-32760, -32768, 0, -32760)]) == [[108, 200, 32868, 208]]


def test_words_come_back_in_the_files_own_terms():
    in_file = grid_strokes(1)[:3]
    scale = (0.37, -1.3)
    ink = Ink([s * scale for s in in_file], page=4, stroke_numbers=[2, 5, 9], axis_scale=scale)
    scaled = ScaledInk(ink)
    first, _, third, _ = np.split(scaled.raw.points, scaled.raw.stroke_ends)
    words = (
        RawWord(0, box_of(third), 875, (Reading("to", 1), Reading("fo", 9))),
        RawWord(1, box_of(first), 10, (Reading("be", 3),)),
    )
    result = interpret(RawResult("to\nbe", words, (1, NO_WORD, 0), 0, ()), ink, scaled)
    to, be = result.words
    assert (to.text, to.confidence, to.alternatives) == ("to", 0.875, ("fo",))
    assert (to.strokes, to.box, to.line, to.page) == ((9,), box_of(in_file[2]), 1, 4)
    assert (be.strokes, be.box, be.line) == ((2,), box_of(in_file[0]), 2)
