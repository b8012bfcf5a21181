"""NPen++: its net, its alignments and its word scores."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from inkrom.errors import InkromError
from inkrom.language.compile import compile_language
from inkrom.language.wordlist import compile_words
from inkrom.papers.npen import NPenTrainer, first_states, viterbi
from inkrom.rom import container
from inkrom.rom.nets import IntegerNet
from inkrom.runtime.backend import Options, RawInk
from inkrom.runtime.library import ffi, lib
from inkrom.runtime.native import NativeBackend
from inkrom.train.arrays import c
from inkrom.train.inks import Warp


@pytest.fixture(scope="module")
def trainer(npen, job_for):
    trainer = NPenTrainer(job_for(npen, bootstrap_epochs=1, epochs=4, steps=40, words=4))
    for number in range(trainer.epochs):
        list(trainer.epoch(number, np.random.default_rng(number)))
    return trainer


def test_the_net_is_15_40_78_with_7_and_5_delays(trainer):
    hidden, output = trainer.net.layers
    assert {source.delay for source in hidden.wiring.sources} == set(range(-3, 4))
    assert {source.delay for source in output.wiring.sources} == set(range(-2, 3))
    assert hidden.mask.sum() == 7 * (15 + 5) * 40  # five features have a sign
    assert output.mask.sum() == 5 * 40 * 78


def test_the_two_cases_share_three_states(npen):
    states = first_states(npen.alphabet)
    assert [states[letter] for letter in "aAbzZ"] == [0, 0, 3, 75, 75]


def test_a_marked_character_is_cut_into_thirds(trainer):
    assert trainer.states_of("B", np.zeros((6, 78), np.float32)).tolist() == [3, 3, 4, 4, 5, 5]


@pytest.mark.parametrize("seed", range(10))
def test_viterbi_finds_the_best_of_all_paths(seed):
    rng = np.random.default_rng(seed)
    scores, chain = rng.standard_normal((9, 6), np.float32), rng.integers(6, size=1 + seed % 9)
    cuts = combinations(range(1, 9), len(chain) - 1)
    paths = [np.repeat(chain, np.diff([0, *cut, 9])) for cut in cuts]
    best = max(paths, key=lambda path: scores[np.arange(9), path].sum())
    assert viterbi(scores, chain).tolist() == best.tolist()
    assert viterbi(scores[: len(chain) - 1], chain) is None


def test_posteriors_are_divided_by_priors(trainer):
    assert trainer.priors.sum() == pytest.approx(1, abs=0.01)
    assert trainer.priors[3 * 14] > 1.3 * trainer.priors[3 * 25]  # o is written, and z is not
    plain = trainer.net.quantized().layers[-1].biases
    divided = IntegerNet.decode(trainer.sections()["FNET"]).layers[-1].biases
    assert (divided - plain)[:78] / 4096 == pytest.approx(-np.log(trainer.priors), abs=0.001)


def as_trained_on(sample):
    """The very points that the trainer's features came from."""
    arrays = (
        sample.points,
        np.uint32([0, *sample.stroke_ends]),
        np.uint32([0, len(sample.strokes)]),
    )
    pointers = [c(array) for array in arrays]
    ink = RawInk(np.zeros(sample.points.shape, np.int16), np.zeros_like(sample.stroke_ends))
    into = ffi.from_buffer("inkrom_point[]", ink.points), c(ink.stroke_ends)
    lib.train_warp_ink(ffi.new("train_inks *", pointers), 0, ffi.new("train_warp *"), 0, *into)
    return ink


def test_the_targets_word_scores_are_viterbis(npen, trainer):
    words = ["hold", "Then", "cat", "tool"]
    settings = replace(npen.settings, language_weight=0, character_bonus=0, word_bonus=0)
    settings = replace(settings, lexicon_beam_cost=4096)
    sections = compile_language({}, npen.path.parent, npen.alphabet)
    sections |= {"SETS": settings.encode(), "ALPH": npen.alphabet.encode()}
    model = container.pack(container.MODEL, sections | {"FNET": trainer.net.quantized().encode()})
    lexicon = container.pack(container.WORDS, compile_words(words, npen.alphabet))
    engine, rivals = NativeBackend(model, Options(lexicon=lexicon)), 0
    for index, sample in enumerate(trainer.inks.samples):
        if sample.text not in ("hold", "then", "cat"):
            continue
        features = trainer.inks.frames(np.array([index]), Warp(), 0, 1, 0).features
        logits = 16 * trainer.net.forward(features)
        paths = {word: viterbi(logits, trainer.chain(word)) for word in words}
        costs = {word: -logits[np.arange(len(path)), path].sum() for word, path in paths.items()}
        best, *others = engine.recognize(as_trained_on(sample)).words[0].readings
        assert (best.text.lower(), best.cost) == (sample.text, min(costs.values()))
        for rival in others:  # dearer, if the beam lost its best path
            assert rival.cost >= costs[rival.text]
            rivals += rival.cost == costs[rival.text]
    assert rivals > 10


def test_a_recipe_with_one_state_is_refused(npen, job_for):
    with pytest.raises(InkromError, match="states = 3"):
        NPenTrainer(job_for(replace(npen, settings=replace(npen.settings, states=1))))
