"""What an application can trust in each word of a real page."""

import re

import numpy as np
import pytest

from inkrom import Ink, Recognizer, read_ink
from inkrom.corpus.synthetic import write
from inkrom.measure.calibration import BIAS, TERMS, calibrated, miscalibration


@pytest.fixture(scope="module")
def words(bench_folder):
    pages = read_ink(bench_folder / "dev/pages.jsonl.gz")[1::4]
    return [word for result in Recognizer().recognize_all(pages) for word in result.words]


def test_every_word_has_strokes(words):
    assert len(words) > 300 and all(word.strokes for word in words)


def test_alternatives_are_mostly_other_words(words):
    def bare(text):
        return re.sub(r"\W", "", text)

    alike = [bare(other) == bare(word.text) for word in words for other in word.alternatives]
    assert len(alike) > len(words) and np.mean(alike) < 0.15


def test_a_stroke_through_two_words_is_in_both():
    first, second = (write(word, joined=True).strokes for word in ("garden", "man"))
    shift = np.array([first[-1][-1, 0] - second[0][0, 0] + 170, 0])
    ink = Ink([*first[:-1], np.concatenate([first[-1], second[0] + shift])])
    words = Recognizer().recognize(ink).words
    assert len(words) == 2 and all(len(first) - 1 in word.strokes for word in words)


def test_calibration_finds_the_weights_behind_the_words():
    rng, truth = (
        np.random.default_rng(1),
        dict(zip((BIAS, *TERMS), (-30, 8, 3, -12, 2), strict=True)),
    )
    terms = rng.uniform((1, 0, 0, -2, 1), (1, 8, 8, 3, 8), (20000, 5)) / 16

    def chances(weights):
        return 1 / (1 + np.exp(-terms @ [weights[name] for name in truth]))

    right = rng.random(len(terms)) < chances(truth)
    start = dict.fromkeys(truth, 0) | {BIAS: 30}
    found = calibrated(
        start, lambda weights: list(zip(chances(weights).round(3), right, strict=True))
    )
    assert found == pytest.approx(truth, abs=2)
    assert (
        miscalibration(np.c_[chances(found), right])
        < 2
        < miscalibration(np.c_[chances(start), right])
    )
