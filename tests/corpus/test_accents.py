import numpy as np
import pytest

from inkrom.corpus.accents import accented
from inkrom.corpus.font import PRINT
from inkrom.corpus.sample import Sample, flatten
from inkrom.corpus.synthetic import write
from inkrom.language.alphabet import ACCENTED, split_mark

HAND = {character: [Sample.from_ink(write(character))] for character in PRINT}


@pytest.mark.parametrize("character", ACCENTED)
def test_the_letter_stays_and_the_mark_is_clear_of_it(character):
    base = split_mark(character)[0]
    letter = HAND[base][0].strokes[: 1 if base == "i" else None]
    body = np.concatenate(letter)
    rng = np.random.default_rng(0)
    for hand in [HAND, {base: HAND[base]}] * 10:
        sample = accented(character, hand, rng)
        mark = sample.points[len(body) :]
        assert sample.text == character
        assert np.array_equal(sample.points[: len(body)], body)
        assert len(sample.strokes) - len(letter) == (2 if character.lower() in "äëïöüÿ" else 1)
        if character in "çÇ":
            assert mark[:, 1].max() > body[:, 1].max()
        else:
            assert mark[:, 1].max() < body[:, 1].min()
        assert abs(mark[:, 0].mean() - body[:, 0].mean()) < np.ptp(body[:, 1])


@pytest.mark.parametrize(("character", "sign"), [("é", -1), ("è", 1)])
def test_acute_and_grave_lean_opposite_ways(character, sign):
    rng = np.random.default_rng(1)
    for _ in range(50):
        mark = accented(character, HAND, rng).strokes[-1]
        assert np.sign(np.prod(mark[-1] - mark[0])) == sign


def test_the_writers_own_mark_is_used():
    caret = Sample(*flatten([np.array([[0.0, 1], [1, 0], [2, 1]])]), "^")
    sample = accented("ô", {**HAND, "^": [caret]}, np.random.default_rng(2))
    assert len(sample.strokes[-1]) == 3


def test_a_pound_is_as_tall_as_a_capital_and_crossed():
    rng = np.random.default_rng(3)
    for _ in range(50):
        body, bar, *_ = accented("£", HAND, rng).strokes
        assert np.ptp(body[:, 1]) == pytest.approx(180, rel=0.1)
        assert np.linalg.norm(body[:, None] - bar, axis=2).min() < 25
        assert np.ptp(bar[:, 0]) > np.ptp(bar[:, 1])


@pytest.mark.parametrize("character", "é£x")
def test_nothing_is_composed_without_a_base_and_a_mark(character):
    assert accented(character, {"x": HAND["x"]}, np.random.default_rng(4)) is None
