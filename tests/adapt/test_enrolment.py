"""The personalization paper's net and its experiment, on synthetic ink."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.polynomial.chebyshev import chebfit

from inkrom.cli import main
from inkrom.corpus.sample import Sample
from inkrom.corpus.synthetic import write
from inkrom.ink import to_json
from inkrom.papers import enrolment
from inkrom.papers.chebyshev import ChebyshevTrainer, paper_features
from inkrom.rom.recipe import load_recipe
from inkrom.runtime.backend import Options
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.scaling import ScaledInk
from inkrom.shipped import ROMS
from inkrom.train.inks import SEGMENT_WIDTH
from inkrom.train.scratch import job_for, model_of, run_briefly

LETTERS = "abdefhkmRT"
INKS = [write(letter, seed) for letter in LETTERS for seed in range(3)]
SAMPLES = [Sample.from_ink(ink) for ink in INKS]
RECIPE = load_recipe(ROMS / "papers/chebyshev.toml")


def trainer(presentations=10_000):
    made = ChebyshevTrainer(job_for(RECIPE, SAMPLES, {"presentations": presentations}))
    run_briefly(made)
    return made


def test_the_features_begin_with_the_paths_chebyshev_fit():
    rows = np.random.default_rng(0).integers(0, 9, (1, SEGMENT_WIDTH), np.uint8)
    features = paper_features(rows)[0]
    assert len(features) == 64
    fit = chebfit(np.linspace(-1, 1, 20), rows[0, -40:].reshape(20, 2), 11)
    assert features[:24] == pytest.approx(fit.T.ravel(), abs=1e-4)


def test_the_gradients_are_the_numerical_ones():
    net = trainer(2000)
    net.weights = [weights.astype(np.float64) for weights in net.weights]
    gradients = net.gradients(net.features, net.classes)
    for weights, gradient in zip(net.weights, gradients, strict=True):
        at, losses = np.unravel_index(np.abs(gradient).argmax(), gradient.shape), []
        for nudge in (1e-5, -2e-5):
            weights[at] += nudge
            losses.append(-np.log(net.forward(net.features)[2][range(30), net.classes]).sum())
        weights[at] += 1e-5
        assert (losses[0] - losses[1]) / 2e-5 == pytest.approx(gradient[at], rel=1e-3)


def test_the_net_folds_into_the_target_and_unfolds_again():
    net, again = trainer(), trainer(1)
    engine = NativeBackend(model_of(RECIPE, net.sections()), Options(context="char"))
    assert all(engine.recognize(ScaledInk(ink).raw).text == ink.text for ink in INKS)
    again.start_from(net.sections())
    assert again.forward(net.features)[2] == pytest.approx(net.forward(net.features)[2], abs=0.03)


def test_no_ink_is_both_enrolled_and_tested():
    (hand,) = enrolment.hands_of([*SAMPLES[:2], *SAMPLES], 2, LETTERS)
    enrolled = {sample.points.tobytes() for group in hand.enrolment for sample in group}
    assert len(enrolled) == 20
    assert len({sample.points.tobytes() for sample in hand.unseen} - enrolled) == 10
    assert not enrolment.hands_of(SAMPLES, 3, LETTERS)


def test_the_command_reports_and_draws_every_method(tmp_path, capsys):
    swapped = [replace(ink, text=ink.text.translate({97: 98, 98: 97})) for ink in INKS]
    (tmp_path / "ink").write_text("".join(to_json(ink).strip() + "\n" for ink in swapped))
    plot = tmp_path / "curves.png"
    assert main.run(["enrolment", "--samples=2", f"--plot={plot}", str(tmp_path / "ink")]) == 0
    rows = [line.split()[-2:] for line in capsys.readouterr().out.splitlines()[-4:]]
    assert [row[0] for row in rows[::2]] == ["-", "-"]
    assert all(20 <= float(row[0]) <= 40 for row in rows[1::2])  # the shipped nets know a from b
    assert all(float(row[1]) <= 10 for row in rows[::2])  # and new ones believe the labels
    assert plot.read_bytes().startswith(b"\x89PNG")
