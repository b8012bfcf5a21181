"""Recipes, their tables and the settings."""

import dataclasses
import re
import struct

import pytest

from inkrom.errors import InkromError
from inkrom.rom.recipe import load_recipe
from inkrom.rom.settings import Settings
from inkrom.rom.tables import from_table, within
from toolchain.native import ROOT

WEIGHTS = '[segments]\nweights = "mine.weights"\n'


def test_the_target_lists_the_same_settings_in_the_same_order():
    header = (ROOT / "target/src/base/settings.h").read_text()
    fields = dataclasses.fields(Settings)
    assert re.findall(r"\bSET_(\w+),", header) == [field.name.upper() for field in fields]
    limit = int(re.search(r"SETTING_LIMIT (\d+)", header)[1])
    for field in fields:
        low, high = field.metadata["range"]
        assert -limit <= low <= field.default <= high <= limit
    assert Settings().encode() == b"".join(struct.pack(">i", field.default) for field in fields)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_recipe_reads_however_it_was_saved(tmp_path, encoding):
    text = 'budget = 9000\nalphabet = "ab e\u0301a"\n[settings]\nbeam = 3\n' + WEIGHTS
    (tmp_path / "mine.toml").write_text(text, encoding, newline="\r\n")
    recipe = load_recipe(tmp_path / "mine.toml")
    assert (recipe.name, recipe.budget, recipe.alphabet.characters) == ("mine", 9000, "abé")
    assert recipe.settings == Settings(beam=3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", r"\[segments\] must name its weights"),
        ("[settings]\nengine = 1\n" + WEIGHTS, r"\[frames\] must name its weights"),
        ("[settings]\nengine = 2\n" + WEIGHTS, r"\[frames\] must name its weights"),
        ("budget = ", "not a recipe"),
        ("version = 3", "needs a newer inkrom"),
        ("bugdet = 1", "unknown key 'bugdet'; the keys are .*budget"),
        ('budget = "big"', "budget must be a whole number, not 'big'"),
        ("budget = true", "budget must be a whole number"),
        ("settings = 3", "settings must be a table"),
        ("language = []", "language must be a table"),
        ("[settings]\nbeam = 0", "settings: beam must be from 1 to"),
        ("[settings]\nbeam = 1.5", "beam must be a whole number"),
        ('alphabet = " "\n' + WEIGHTS, "the alphabet must have from 1 to 250"),
        ('alphabet = "a\\u0001"\n' + WEIGHTS, "control character"),
        ("[settings]\nstates = 2\n" + WEIGHTS, "states must be 1 or 3"),
    ],
)
def test_a_bad_recipe_names_the_file_and_the_cause(tmp_path, text, cause):
    (tmp_path / "mine.toml").write_text(text)
    with pytest.raises(InkromError, match=f"^{re.escape(str(tmp_path))}/mine.toml: .*{cause}"):
        load_recipe(tmp_path / "mine.toml")


@dataclasses.dataclass(frozen=True)
class Inner:
    name: str
    rate: float = within(0.5, 0, 1)


@dataclasses.dataclass(frozen=True)
class Outer:
    parts: tuple[Inner, ...]


def test_tables_nest_and_whole_numbers_pass_as_reals():
    table = {"parts": [{"name": "a"}, {"name": "b", "rate": 1}]}
    assert from_table(Outer, table, "x") == Outer((Inner("a", 0.5), Inner("b", 1.0)))


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({}, "x: parts must be a list"),
        ([1], "x: parts must be a table"),
        ([{}], "x: parts: name is missing"),
        ([{"name": "a", "rate": float("nan")}], "x: parts: rate must be from 0 to 1, not nan"),
    ],
)
def test_a_bad_table_names_the_key(parts, message):
    with pytest.raises(InkromError, match=f"^{message}$"):
        from_table(Outer, {"parts": parts}, "x")
