"""Writer files outlive a retraining. The ink is synthetic.

A copy of the project plays the next release, in which every net and the alphabet have changed.
"""

import os
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
import tomlkit

from inkrom import Learner
from inkrom.corpus.synthetic import write
from inkrom.ink.json_ink import to_json
from inkrom.rom.build import net_sections, settings_of
from inkrom.rom.nets import IntegerNet
from inkrom.rom.recipe import load_recipe
from inkrom.rom.weights import save_weights
from inkrom.rom.writer import fingerprint
from inkrom.runtime.setup import Setup
from inkrom.shipped import PROJECT, ROMS

NAMES = ("print", "full")
WORDS = ["hand", "than", "cart", "land", "bank", "part", "want", "hard"] * 4
LESSONS = [
    *(replace(write("R", seed), text="é") for seed in range(7)),
    *(replace(write(word, seed), text=word.replace("a", "o")) for seed, word in enumerate(WORDS)),
]
LATER_LESSONS = [replace(write("#", seed), text="G") for seed in range(7)]
RELEASE = """
from inkrom.rom.released import ROMS, load_recipe, release
for name in ("print", "full"):
    release(load_recipe(ROMS / f"{name}.toml"))
"""


def retrained(section):
    """The same net in other bytes: its first unit's weights have moved a step."""
    net = IntegerNet.decode(section)
    weights = net.layers[0].weights.copy()
    weights[:8, 0] -= np.sign(weights[:8, 0]) + (weights[:8, 0] == 0)
    return replace(net, layers=[replace(net.layers[0], weights=weights), *net.layers[1:]]).encode()


def retrain(name, roms):
    recipe = load_recipe(ROMS / f"{name}.toml")
    # A base and a mark, so that every output after the bases moves.
    alphabet = replace(recipe.alphabet, characters=recipe.alphabet.characters + "łŁčČ")
    sections = net_sections(replace(recipe, alphabet=alphabet))
    document = {"alphabet": alphabet.characters, "settings": vars(settings_of(recipe))}
    document["language"] = {"contexts": ["General.bigrammar"], "words": 2000, "letter_states": 16}
    document["budget"] = recipe.budget
    for engine, tags in (("segments", ("SNET", "GATE", "GEOM")), ("frames", ("FNET",))):
        if own := {tag: sections[tag] for tag in tags if tag in sections}:
            own[tags[0]] = retrained(own[tags[0]])
            path = roms / f"weights/next/{name}-{engine}.weights"
            save_weights(path, alphabet, settings_of(recipe), own, {})
            document[engine] = {"weights": path.relative_to(roms).as_posix()}
    document["settings"] |= {"page_strokes": 0, "page_glance": 0}  # it has no page net
    (roms / f"{name}.toml").write_text(tomlkit.dumps(document), "utf-8")


@pytest.fixture(scope="module")
def next_release(tmp_path_factory):
    project = tmp_path_factory.mktemp("next")
    shutil.copytree(PROJECT / "host", project / "host")
    shutil.copytree(ROMS, project / "roms", ignore=shutil.ignore_patterns("*.rom", "*.elf"))
    for name in ("target", "LICENSE", "NOTICE"):
        (project / name).symlink_to(PROJECT / name)
    for recipe in (project / "roms").glob("*.toml"):
        if recipe.stem not in NAMES:
            recipe.unlink()

    def python(*arguments, cwd=project):
        environment = os.environ | {"PYTHONPATH": str(project / "host")}
        command = [sys.executable, *map(str, arguments)]
        return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)

    python("-c", RELEASE).check_returncode()
    for name in NAMES:
        retrain(name, project / "roms")
        built = python("-m", "inkrom", "rom", "build", f"roms/{name}.toml")
        assert built.returncode == 0, built.stderr
        before, after = (Setup(place / f"{name}.rom") for place in (ROMS, project / "roms"))
        assert all(before.sections[t] != after.sections[t] for t in ("ALPH", "SNET"))
    return python


@pytest.fixture
def inkrom(next_release, tmp_path):
    """Gives the next release's output and its complaints."""
    for name, inks in (("R", [write("R", 9)]), ("last", [write("last", 99)])):
        (tmp_path / f"{name}.json").write_text(to_json(inks[0]))
    (tmp_path / "hash.json").write_text(to_json(write("#", 9)))
    (tmp_path / "later.jsonl").write_text("\n".join(map(to_json, LATER_LESSONS)))

    def run(command, status=0):
        done = next_release("-m", "inkrom", *command.split(), cwd=tmp_path)
        assert done.returncode == status, done.stderr
        return done.stdout.split(), done.stderr.splitlines()

    return run


def teach(rom, path, *, samples):
    learner = Learner(rom)
    for lesson in LESSONS:
        learner.learn(lesson)
    learner.save(path)
    if not samples:
        path.with_name(f"{path.name}.samples.jsonl").unlink()
    return path.read_bytes()


@pytest.mark.parametrize("rom", NAMES)
def test_the_hosts_fingerprint_is_the_targets(rom, tmp_path):
    Learner(rom).save(tmp_path / "me")
    assert fingerprint(Setup(rom).sections).to_bytes(4) == (tmp_path / "me").read_bytes()[64:68]


@pytest.mark.parametrize("rom", NAMES)
@pytest.mark.parametrize(("samples", "note"), [(True, "learned again"), (False, "its old nets")])
def test_a_writer_file_keeps_its_lessons(rom, samples, note, inkrom, tmp_path):
    before = teach(rom, tmp_path / "me", samples=samples)
    text, (line,) = inkrom(f"recognize --rom {rom} --writer me --backend arm610 last.json")
    assert (text, note in line, "inkrom adapt" in line) == (["lost"], True, True)
    assert inkrom("recognize --writer me --context char R.json")[0] == ["é"]
    assert (tmp_path / "me").read_bytes() == before


@pytest.mark.parametrize("samples", [True, False])
def test_a_writer_file_goes_on_learning(samples, inkrom, tmp_path):
    teach("print", tmp_path / "me", samples=samples)
    inkrom("adapt later.jsonl --rom print --writer me -o me")
    text, notes = inkrom("recognize --rom print --writer me --context char R.json hash.json")
    assert (text, len(notes)) == (["é", "G"], 0 if samples else 1)


def test_a_damaged_file_of_samples_costs_no_lessons(inkrom, tmp_path):
    teach("print", tmp_path / "me", samples=True)
    (tmp_path / "me.samples.jsonl").write_text('{"strokes": [[[1,')
    text, notes = inkrom("recognize --writer me --context char R.json")
    assert text == ["é"] and "me.samples.jsonl" in notes[0]


def test_larger_nets_do_not_stand_in_for_a_smaller_roms(inkrom, tmp_path):
    teach("full", tmp_path / "me", samples=False)
    assert "another net" in inkrom("recognize --rom print --writer me R.json", 1)[1][0]
