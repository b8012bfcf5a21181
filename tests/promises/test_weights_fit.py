"""Weights carry their own alphabet and settings, and a build honours both."""

import json
from dataclasses import replace

import pytest

from inkrom import InkromError, Recognizer
from inkrom.corpus.synthetic import write
from inkrom.language.alphabet import EUROPEAN, WESTERN, Alphabet
from inkrom.measure.budget import build_rom
from inkrom.rom import container
from inkrom.rom.build import build_model, settings_of
from inkrom.rom.recipe import load_recipe
from inkrom.rom.settings import Settings
from inkrom.rom.weights import read_weights, save_weights
from inkrom.shipped import ROMS

ENGINES = {
    "segments": '[segments]\nweights = "weights/print.weights"\n[settings]\npair_weight = 1\n',
    "frames": '[frames]\nweights = "weights/full.weights"\n[settings]\nengine = 1\n',
}


def recipe_of(folder, text):
    (folder / "mine.toml").write_text(text)
    return load_recipe(folder / "mine.toml")


def test_each_version_of_a_recipe_keeps_its_default_alphabet(tmp_path):
    for head, characters in (("", WESTERN), ("version = 1", WESTERN), ("version = 2", EUROPEAN)):
        recipe = recipe_of(tmp_path, f"{head}\n{ENGINES['segments']}")
        assert recipe.alphabet.characters == characters


@pytest.mark.parametrize("engine", ENGINES)
def test_weights_read_alike_beside_a_larger_alphabet_in_another_order(engine, tmp_path):
    own = recipe_of(tmp_path, ENGINES[engine])
    larger = replace(own, alphabet=Alphabet(EUROPEAN[::-1]))
    with pytest.warns(UserWarning, match="never learned „°"):
        roms = [build_rom(own, tmp_path / "own"), build_rom(larger, tmp_path / "larger")]
    lexicon = tmp_path / "words.txt"
    words = ["Cafe", "cafe", "Quiz", "JAZZ", "4071", "garden", "warden", "a+b", "what?", "x=9"]
    lexicon.write_text("\n".join(words), "utf-8")
    inks = [write(word, seed) for seed, word in enumerate(words)]
    first, second = (
        [result.words for result in Recognizer(rom.path, lexicon=lexicon).recognize_all(inks)]
        for rom in roms
    )
    assert first == second
    assert sum(read[0].text == word for read, word in zip(first, words, strict=True)) >= 8


def test_weights_serve_a_part_of_their_alphabet(tmp_path):
    rom = build_rom(recipe_of(tmp_path, f'alphabet = "7410"\n{ENGINES["segments"]}'), tmp_path)
    assert Recognizer(rom.path).recognize(write("4071", 1)).text == "4071"


@pytest.fixture
def retrained(tmp_path):
    old = read_weights("weights/full.weights", ROMS)
    settings = Settings(frame_step=9, beam=3)
    save_weights(tmp_path / "mine.weights", old.alphabet, settings, old.sections, {})
    return '[frames]\nweights = "mine.weights"\n[settings]\nengine = 1\nbeam = 20\n'


def test_the_build_takes_trained_settings_from_the_weights(retrained, tmp_path):
    with pytest.warns(UserWarning, match="frame_step is 9, which .* not 14"):
        model = build_model(recipe_of(tmp_path, retrained + "frame_step = 14"))
    wanted = Settings(engine=1, beam=20, frame_step=9)
    assert container.unpack(container.MODEL, model, "")["SETS"] == wanted.encode()


def test_weights_of_release_1_leave_their_settings_to_the_recipe(tmp_path):
    assert settings_of(recipe_of(tmp_path, ENGINES["frames"] + "frame_step = 14")).frame_step == 14


def test_weights_that_need_an_unknown_setting_are_newer(retrained, tmp_path):
    path = tmp_path / "mine.weights"
    sections = container.unpack(container.WEIGHTS, path.read_bytes(), "")
    record = json.loads(sections["FROM"])
    assert record["settings"]["beam"] == 3
    record["needs"]["pressure"] = 1
    sections["FROM"] = json.dumps(record).encode()
    path.write_bytes(container.pack(container.WEIGHTS, sections))
    with pytest.raises(InkromError, match=r"mine\.weights: .*pressure.* newer inkrom"):
        build_model(recipe_of(tmp_path, retrained))
