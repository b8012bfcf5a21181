import json
import string
from pathlib import Path

import numpy as np
import pytest

from inkrom.corpus.sample import Sample
from inkrom.corpus.synthetic import EXAMPLES, example_json, write
from inkrom.errors import InkromError


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_are_what_the_generator_gives(name):
    stored = json.loads((Path(__file__).parents[2] / f"examples/{name}.json").read_text())
    made = json.loads(example_json(name))
    for a, b in zip(stored.pop("strokes"), made.pop("strokes"), strict=True):
        np.testing.assert_allclose(a, b, atol=1)  # rounding may differ between machines
    assert stored == made


def test_the_seed_decides_the_jitter():
    a, b, c = (Sample.from_ink(write("ink", seed)).points for seed in (1, 1, 2))
    assert np.array_equal(a, b)
    assert 0 < np.abs(a - c).max() < 40


def test_layout():
    first, second, third, below = write("oo o\no").strokes
    letter_gap = second[:, 0].min() - first[:, 0].max()
    assert 0 < 3 * letter_gap < third[:, 0].min() - second[:, 0].max()
    assert below[:, 1].min() > first[:, 1].max() + 200


def test_cursive_is_one_stroke_and_then_its_dots_and_bars():
    body, *delayed = write(string.ascii_lowercase, joined=True).strokes
    assert len(delayed) == len("ijtx")
    assert np.hypot(*np.diff(body, axis=0).T).max() < 60


def test_a_character_outside_the_font_is_named():
    with pytest.raises(InkromError, match="é"):
        write("café")
