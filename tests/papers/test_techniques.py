"""Each of the Newton papers' training techniques against its formula."""

from dataclasses import replace

import numpy as np
import pytest

from inkrom.errors import InkromError
from inkrom.papers import techniques
from inkrom.papers.newton import NewtonTrainer
from inkrom.papers.newton_net import THERMOMETER
from inkrom.papers.techniques import Phase, Schedule
from inkrom.runtime.library import ffi, lib
from inkrom.train.arrays import c, sigmoid
from inkrom.train.data import repetition_factors
from inkrom.train.inks import SEGMENT_WIDTH

COST = "int32_t cost(int32_t logit, int32_t setting)"
COST_SOURCE = f"""
#include "read/scores.h"
{COST} {{
    int32_t logits[4] = {{logit}}, costs[4];
    int32_t settings[SETTING_COUNT] = {{[SET_SIGMOID_OUTPUTS] = setting}};
    Alphabet alphabet = {{.bases = 1, .marks = 1}};
    Scores scores = {{.alphabet = &alphabet, .settings = settings, .costs = costs}};
    costs_from_logits(&scores, logits, 2);
    return costs[0];
}}"""


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_the_error_scale_has_the_papers_values():
    scales = [techniques.error_scale(d, 95) for d in (0, 0.1, 0.8)]
    assert scales == [1, pytest.approx(0.11, abs=0.005), pytest.approx(0.013, abs=0.0005)]


@pytest.mark.parametrize("chance", [0.01, 0.3, 0.9])
def test_normalized_output_error_settles_where_the_paper_says(chance):
    scale, output = 0.11, np.full((2, 2), 0.5, np.float32)
    for _ in range(500):  # output 0 is the target of the first pattern, which has this chance
        errors = techniques.output_errors(output, np.eye(2, dtype=bool), scale, 0)
        output += np.array([chance, 1 - chance]) @ errors
    assert output[0, 0] == pytest.approx(chance / (scale - scale * chance + chance), rel=1e-3)
    assert techniques.probabilities(output, scale)[0, 0] == pytest.approx(chance, rel=1e-3)


@pytest.mark.parametrize("scale", [1, 0.11, 0.013])
def test_the_target_applies_the_inverse(c_harness, scale):
    _, harness = c_harness(COST + ";", COST_SOURCE)
    logits = np.arange(-150, 150)
    y = 1 / (1 + np.exp(-logits / 16))
    costs = [harness.cost(logit, techniques.inverse_setting(scale)) for logit in logits]
    assert costs == pytest.approx(-16 * np.log(y * scale / (y * scale + 1 - y)), abs=1.5)


def test_a_false_segment_pushes_every_output_down_by_the_negative_factor():
    outputs = np.array([[0.5, 0.2], [0.5, 0.2]], np.float32)
    errors = techniques.output_errors(outputs, np.array([[1, 0], [0, 0]], bool), 0.1, 0.3)
    assert errors == pytest.approx(np.array([[0.5, -0.02], [-0.15, -0.06]]))


def test_error_emphasis_skips_only_correct_patterns(rng):
    outputs = np.tile(np.float32([0.9, 0.1]), (9000, 1))
    targets = np.repeat(np.array([[1, 0], [0, 1], [0, 0]], bool), 3000, axis=0)
    correct, wrong, false = techniques.emphasized(outputs, targets, 0.25, rng).reshape(3, -1)
    assert correct.mean() == pytest.approx(0.25, abs=0.03)
    assert wrong.all() and false.all()


def test_class_balancing():
    counts = np.array([50, 200, 50, 100])  # a = 0.5 leaves alone a class of half the average
    assert repetition_factors(counts, 0.5, 0.7) == pytest.approx([1, 0.25**0.7, 1, 0.5**0.7])
    assert repetition_factors(counts, 0.5, 0) == pytest.approx(1)


def test_stroke_count_balancing():
    classes, strokes = np.array([0] * 10 + [2] * 3), np.array([1] * 8 + [2] * 2 + [5, 6, 7])
    factors = techniques.stroke_count_factors(classes, strokes, 0.5)
    assert factors == pytest.approx([(5 / 8) ** 0.5] * 8 + [(5 / 2) ** 0.5] * 2 + [1] * 3)


def test_dithering_changes_only_the_stroke_count_to_another_thermometer_code(rng):
    features = np.ones((5000, SEGMENT_WIDTH), np.uint8)
    techniques.dither(features, 0.1, rng)
    changed = features[(features != 1).any(axis=1)]
    assert len(changed) == pytest.approx(500, abs=70)
    codes = np.unique(changed[:, THERMOMETER], axis=0)
    assert codes.tolist() == (8 * np.tri(5)).tolist()
    assert (np.delete(changed, THERMOMETER, axis=1) == 1).all()


def warped(seed, **amounts):
    """A 3 by 3 grid as one stroke, from its centre, in units of its step along the longer side."""
    grid = np.float32([(x, y) for y in (-1, 0, 1) for x in (-1, 0, 1)])
    arrays = [c(grid), c(np.uint32([0, 9])), c(np.uint32([0, 1]))]
    points = np.zeros((9, 2), np.int16)
    into = ffi.from_buffer("inkrom_point[]", points), ffi.new("uint32_t[2]")
    inks, warp = ffi.new("train_inks *", arrays), ffi.new("train_warp *", amounts)
    assert lib.train_warp_ink(inks, 0, warp, seed, *into) == 1
    x, y = grid.T
    terms = np.stack([x, y, x * x, y * y, np.ones(9)], axis=1)
    fit = np.linalg.lstsq(terms, points.astype(float))[0]
    return fit[:4] / fit[1, 1]


@pytest.mark.parametrize(
    ("name", "terms", "measure"),
    [
        ("rotation", [(0, 1), (1, 0)], lambda fit: np.arctan(fit[0, 1])),
        ("skew", [(1, 0)], lambda fit: fit[1, 0]),
        ("scale", [(0, 0)], lambda fit: np.log(fit[0, 0])),
        ("quadratic", [(2, 0), (3, 1)], lambda fit: fit[3, 1]),
    ],
)
def test_stroke_warping_varies_its_own_terms_by_its_deviation(name, terms, measure):
    fits = np.array([warped(seed, **{name: 0.1}) for seed in range(300)])
    assert np.std([measure(fit) for fit in fits]) == pytest.approx(0.1, rel=0.15)
    assert list(map(tuple, np.argwhere(fits.std(axis=0) > 0.01))) == terms


def test_annealing_decays_only_after_an_epoch_whose_error_rose():
    schedule, rates = Schedule([Phase(6, 1.0, 0.75), Phase(2, 0.5, 0.1)], 0.9), []
    for epoch, error in enumerate([5, 4, 6, 7, 8, 9, 10, 11]):
        rates.append(schedule.begin(epoch))
        schedule.end(epoch, error)
    assert rates == pytest.approx([1, 1, 1, 0.9, 0.81, 0.75, 0.5, 0.5])


def test_classic_has_the_papers_four_phases_and_outputs(classic, job_for):
    trainer = NewtonTrainer(job_for(classic))
    assert trainer.plan.phases == (
        Phase(25, 1.0, 0.5, 0.1, 0.05),
        Phase(25, 0.5, 0.1, 0.25, 0.1),
        Phase(50, 0.1, 0.01, 0.5, 0.18),
        Phase(30, 0.01, 0.001, 1.0, 0.3),
    )
    assert (trainer.epochs, trainer.taught.sum()) == (130, 95)
    assert classic.settings.sigmoid_outputs in (1, techniques.inverse_setting(trainer.scale))


@pytest.fixture(scope="module")
def trained(classic, job_for):
    phase = {"epochs": 2, "first_rate": 0.15, "last_rate": 0.15, "negative_probability": 0.3}
    trainer = NewtonTrainer(job_for(classic, rounds=2, phases=[phase]))
    for number in range(trainer.epochs):
        list(trainer.epoch(number, np.random.default_rng(number)))
    return trainer


def test_training_learns_synthetic_letters_within_its_masks(trained, classic, job_for, rng):
    everyone = np.arange(len(trained.characters.samples))
    features, targets = trained.alone(trained.characters, everyone, trained.plan.warp, rng)
    outputs = sigmoid(trained.net.forward(features)) * trained.taught
    assert (outputs.argmax(axis=1) == targets.argmax(axis=1)).mean() > 0.9
    assert not any(layer.fine[layer.mask == 0].any() for layer in trained.net.layers)
    relay = NewtonTrainer(job_for(classic)).net.layers[0]
    assert np.array_equal(trained.net.layers[0].fine, relay.fine)


def test_false_segments_are_drawn_at_the_negative_probability(trained):
    def false_count(probability):
        phase = Phase(negative_probability=probability)
        _, (_, targets) = trained.in_text(phase, np.random.default_rng(0))
        assert not targets.any()
        return len(targets)

    assert false_count(0) == 0
    assert false_count(0.3) / false_count(1) == pytest.approx(0.3, abs=0.07)


def test_a_recipe_that_cannot_work_is_refused(classic, job_for):
    with pytest.raises(InkromError, match=r"test\.toml: phases"):
        NewtonTrainer(job_for(classic, phases=[]))
    softmax = replace(classic, settings=replace(classic.settings, sigmoid_outputs=0))
    with pytest.raises(InkromError, match="sigmoid_outputs"):
        NewtonTrainer(job_for(softmax))
