"""What the frame net learns from besides exact texts: a teacher, and texts with unknown spaces."""

from dataclasses import replace

import numpy as np
import pytest

from inkrom import InkromError, Recognizer
from inkrom.corpus.sample import Sample
from inkrom.corpus.synthetic import write
from inkrom.language.alphabet import Alphabet
from inkrom.measure.budget import build_rom
from inkrom.measure.habits import character_error
from inkrom.rom.recipe import load_recipe
from inkrom.train.arrays import softmax
from inkrom.train.course import Job, run_course
from inkrom.train.ctc import Ctc
from inkrom.train.data import Data
from inkrom.train.frames import FrameTrainer
from inkrom.train.shrink import most_telling

RECIPE = """
    alphabet = "0147"
    settings = {{ engine = 1, frame_features = 1, frame_step = {step} }}
    [frames]
    weights = "{name}.weights"
    [frames.training]
    epochs = {epochs}
    batch = 30
    layers = [
        {{ units = {units}, taps = [-1, 0, 1], stride = 2 }},
        {{ units = {units}, taps = [-2, -1, 0, 1, 2], stride = 2, weight_bits = 4 }},
        {{ taps = [-1, 0, 1] }},
    ]
"""


def numbers(seeds):
    return [write("".join(np.random.default_rng(s).choice(list("0147"), 6)), s) for s in seeds]


def job(folder, name, inks, more="", step=13, units=32, epochs=10):
    text = RECIPE.format(name=name, step=step, units=units, epochs=epochs)
    (folder / f"{name}.toml").write_text(text + more)
    recipe = load_recipe(folder / f"{name}.toml")
    data = Data.of([Sample.from_ink(ink) for ink in inks], recipe.alphabet, name)
    return Job(recipe, recipe.frames, name, data, None)


def test_a_pupil_learns_from_its_teacher_what_the_texts_get_wrong(tmp_path):
    inks = numbers(range(120))
    swapped = [replace(ink, text=ink.text.translate({48: "4", 52: "0"})) for ink in inks]
    following = 'teacher = "teacher.weights"\nimitation = 1'
    for each in (job(tmp_path, "teacher", inks), job(tmp_path, "pupil", swapped, following)):
        run_course(each, FrameTrainer(each), lambda _: None)
    pupil = Recognizer(build_rom(each.recipe, tmp_path).path)
    assert character_error(pupil, numbers(range(200, 220))) < 15
    with pytest.raises(InkromError, match=r"teacher\.weights: a teacher or a start must be"):
        FrameTrainer(job(tmp_path, "other", inks, following, step=11))


def test_a_narrower_pupil_reads_before_it_has_learned_anything(tmp_path):
    inks = numbers(range(120))
    wide = job(tmp_path, "teacher", inks, units=96)
    run_course(wide, FrameTrainer(wide), lambda _: None)
    narrow = job(tmp_path, "pupil", inks, 'teacher = "teacher.weights"\nrate = 0', epochs=1)
    run_course(narrow, FrameTrainer(narrow), lambda _: None)
    pupil = Recognizer(build_rom(narrow.recipe, tmp_path).path)
    assert character_error(pupil, numbers(range(200, 220))) < 25


PUPIL = """
    [[frames.training.pupils]]
    weights = "pupil.weights"
    imitation = 1
    layers = [
        {{ units = 32, taps = [-1, 0, 1], stride = 2 }},
        {{ units = 32, taps = [-2, -1, 0, 1, 2], stride = {stride} }},
        {{ taps = [-1, 0, 1] }},
    ]
"""


def test_a_net_goes_on_from_finished_weights_and_teaches_a_pupil(tmp_path):
    inks = numbers(range(120))
    first = job(tmp_path, "first", inks)
    run_course(first, FrameTrainer(first), lambda _: None)
    # The main net learns nothing, so it has only its start to go by, and the pupil only the net.
    swapped = [replace(ink, text=ink.text.translate({48: "4", 52: "0"})) for ink in inks]
    more = 'start = "first.weights"\nrate = 0\n' + PUPIL
    second = job(tmp_path, "second", swapped, more.format(stride=2))
    run_course(second, FrameTrainer(second), lambda _: None)
    for name in ("second", "pupil"):
        reader = Recognizer(build_rom(job(tmp_path, name, inks).recipe, tmp_path).path)
        assert character_error(reader, numbers(range(200, 220))) < 15
    with pytest.raises(InkromError, match="a pupil must have the strides of the main net"):
        FrameTrainer(job(tmp_path, "other", inks, more.format(stride=1)))


def test_the_most_telling_units_are_no_copies_of_each_other():
    sources = np.random.default_rng(0).integers(0, [16, 8, 4], (500, 3), np.uint8)
    copied = np.array([0, 0, 1, 0, 2, 1, 0])
    assert copied[most_telling(sources[:, copied], 3)].tolist() == [0, 1, 2]


def test_unknown_spaces_may_be_read_anywhere_or_not_at_all():
    ctc = Ctc(Alphabet("0147"))
    chances = ctc.chances(np.zeros((3, 16), np.float32), np.ones(3, bool))
    chances[:, :6] = softmax(np.random.default_rng(0).standard_normal((3, 6), np.float32))
    sample, uses = Sample.from_ink(write("1")), np.zeros_like(chances)
    cost = ctc.align(replace(sample, spaces_known=False), chances, uses)
    spellings = ["1", " 1", "1 ", " 1 "]
    each_uses = [np.zeros_like(chances) for _ in spellings]
    shares = np.exp(
        [
            -ctc.align(replace(sample, text=text), chances, into)
            for text, into in zip(spellings, each_uses, strict=True)
        ]
    )
    assert np.exp(-cost) == pytest.approx(shares.sum(), rel=1e-5)
    assert uses == pytest.approx(np.average(each_uses, axis=0, weights=shares), abs=1e-5)
