import tomllib
from itertools import product

from inkrom.cli.main import run
from inkrom.corpus.synthetic import write
from inkrom.ink.json_ink import to_json
from inkrom.measure.budget import build_rom
from inkrom.measure.habits import character_error
from inkrom.measure.tuning import descend, write_values
from inkrom.rom.recipe import load_recipe
from inkrom.runtime.recognizer import Recognizer

SPLITS_EVERY_WORD = """version = 1

[settings]
word_bonus = 160  # far too much

[segments]
weights = "weights/print.weights"
"""


def test_descent_finds_the_bottom_of_a_bowl_within_the_ranges():
    def loss(values):
        return 1 + (values["word_bonus"] - 21) ** 2 + (values["language_weight"] + 7) ** 2

    found = descend(
        {"word_bonus": 0, "language_weight": 10}, {"word_bonus": 6, "language_weight": 2}, loss, ""
    )
    allowed = [
        {"word_bonus": bonus, "language_weight": weight}
        for bonus, weight in product(range(-40, 40), range(65))
    ]
    assert found == min(allowed, key=loss)


def test_values_go_to_their_tables_and_comments_stay(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text(SPLITS_EVERY_WORD)
    write_values(path, {"word_bonus": 3, "wordlike": 0.01})
    assert "word_bonus = 3  # far too much" in path.read_text()
    assert tomllib.loads(path.read_text())["language"] == {"priors": {"wordlike": 0.01}}


def test_the_command_mends_a_bad_weight(tmp_path):
    path, labelled = tmp_path / "mine.toml", tmp_path / "dev.jsonl"
    inks = [write(text, seed) for seed, text in enumerate(("bring water", "and bread", "at noon"))]
    path.write_text(SPLITS_EVERY_WORD)
    labelled.write_text("\n".join(map(to_json, inks)))

    def error():
        return character_error(Recognizer(build_rom(load_recipe(path), tmp_path).path), inks)

    before = error()
    assert run(["tune", str(path), str(labelled)]) == 0
    assert error() < before / 3
