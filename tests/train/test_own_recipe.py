"""Someone's own recipe and ink, from training to reading. The ink is synthetic."""

import numpy as np
import pytest

from inkrom import InkromError, Recognizer
from inkrom.corpus.synthetic import write
from inkrom.ink.json_ink import to_json
from inkrom.measure.budget import build_rom
from inkrom.measure.habits import character_error
from inkrom.rom.recipe import load_recipe
from inkrom.rom.weights import load_weights
from inkrom.train.run import train

RECIPES = {
    "segments": """
        [segments]
        weights = "made/mine.weights"
        [segments.training]
        epochs = 3
        steps = 300
        characters = 16
        texts = 4
        layers = [{ units = 16 }, {}]
        gate = [{ units = 16 }, {}]
    """,
    "frames": """
        [settings]
        engine = 1
        [frames]
        weights = "made/mine.weights"
        [frames.training]
        epochs = 12
        batch = 30
        layers = [
            { units = 16, taps = [-1, 0, 1], stride = 2 },
            { units = 32, taps = [-2, -1, 0, 1, 2], stride = 2 },
            { taps = [-1, 0, 1] },
        ]
    """,
}


def phrases(seeds):
    for seed in seeds:
        rng = np.random.default_rng(seed)
        words = ("".join(rng.choice(list("0147"), rng.integers(1, 5))) for _ in range(3))
        yield write(" ".join(words), seed)


@pytest.fixture(scope="module")
def labelled(tmp_path_factory):
    path = tmp_path_factory.mktemp("ink") / "labelled.jsonl"
    inks = [*phrases(range(80)), *(write(digit, seed) for digit in "0147" for seed in range(5))]
    path.write_text("\n".join(map(to_json, inks)))
    return path


def saved(folder, text):
    (folder / "mine.toml").write_text('alphabet = "0147"\n' + text)
    return load_recipe(folder / "mine.toml")


@pytest.mark.parametrize("engine", RECIPES)
def test_train_interrupt_resume_build_and_read(tmp_path, labelled, engine):
    def interrupt(line):
        if "epoch 2 of" in line:
            raise KeyboardInterrupt

    recipe, weights = saved(tmp_path, RECIPES[engine]), tmp_path / "made/mine.weights"
    train(recipe, [labelled])
    unbroken = load_weights(weights.name, weights.parent, recipe.alphabet)
    weights.write_bytes(b"earlier weights")
    with pytest.raises(KeyboardInterrupt):
        train(recipe, [labelled], interrupt)
    assert weights.read_bytes() == b"earlier weights"

    lines = []
    train(recipe, [labelled], lines.append)
    assert "epoch 3 of" in lines[0]
    assert load_weights(weights.name, weights.parent, recipe.alphabet) == unbroken
    assert list(weights.parent.iterdir()) == [weights]

    rom, unseen = build_rom(recipe, tmp_path), list(phrases(range(100, 120)))
    assert character_error(Recognizer(rom.path), unseen) < 10
    native, emulated = (Recognizer(rom.path, name) for name in ("native", "arm610"))
    assert native.recognize(unseen[0]).words == emulated.recognize(unseen[0]).words


def test_a_damaged_checkpoint_or_another_runs_is_not_resumed(tmp_path, labelled):
    def first_epoch(text):
        def stop(line):
            raise KeyboardInterrupt(line)

        with pytest.raises(KeyboardInterrupt, match="epoch 1 of"):
            train(saved(tmp_path, text), [labelled], stop)

    first_epoch(RECIPES["frames"])
    (checkpoint,) = (tmp_path / "made").iterdir()
    checkpoint.write_bytes(checkpoint.read_bytes()[:999])
    first_epoch(RECIPES["frames"])
    first_epoch(RECIPES["frames"].replace("batch = 30", "batch = 31"))


@pytest.mark.parametrize(
    ("engine", "ink", "cause"),
    [
        ("frames", '{"strokes": [[[0, 0]]]}', "ink.json: no ink in it has a text"),
        ("frames", '{"strokes": [[[0, 0]]], "text": "1x"}', "ink.json: 'x' in '1x' is not in the"),
        ("segments", '{"strokes": [[[0, 0]]], "text": "11"}', "mine.toml: .* single characters"),
    ],
)
def test_ink_that_cannot_teach_is_refused(tmp_path, engine, ink, cause):
    (tmp_path / "ink.json").write_text(ink)
    with pytest.raises(InkromError, match=cause):
        train(saved(tmp_path, RECIPES[engine]), [tmp_path / "ink.json"])


@pytest.mark.parametrize("engine", RECIPES)
def test_single_characters_are_enough(tmp_path, engine):
    inks = [write(digit, seed) for digit in "0147" for seed in range(40)]
    (tmp_path / "ink.jsonl").write_text("\n".join(map(to_json, inks)))
    text = RECIPES[engine].replace("epochs = 3", "epochs = 1")
    recipe = saved(tmp_path, text.replace("batch = 30", "batch = 30\ncomposed = 3"))
    train(recipe, [tmp_path / "ink.jsonl"])
    recognizer = Recognizer(build_rom(recipe, tmp_path).path, context="char")
    assert [recognizer.recognize(write(digit, 99)).text for digit in "0147"] == list("0147")


def test_a_pupil_learns_beside_a_classifier_that_goes_on_from_finished_weights(tmp_path, labelled):
    train(saved(tmp_path, RECIPES["segments"].replace("epochs = 3", "epochs = 2")), [labelled])
    (tmp_path / "made/mine.weights").rename(tmp_path / "first.weights")
    more = """epochs = 2
        start = "first.weights"
        pupils = [{ weights = "pupil.weights", layers = [{ units = 32, weight_bits = 4 }, {}] }]"""
    train(saved(tmp_path, RECIPES["segments"].replace("epochs = 3", more)), [labelled])
    rom = build_rom(saved(tmp_path, '[segments]\nweights = "pupil.weights"'), tmp_path)
    assert character_error(Recognizer(rom.path), list(phrases(range(100, 120)))) < 10
