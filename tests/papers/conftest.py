"""The papers' recipes, and a little synthetic ink to train them on."""

from dataclasses import replace

import pytest

from inkrom.corpus.sample import Sample
from inkrom.corpus.synthetic import write
from inkrom.rom.recipe import load_recipe
from inkrom.shipped import ROMS
from inkrom.train.course import Job
from inkrom.train.data import Data

LETTERS = "acdehlnot"
WORDS = ("hold", "then", "cat", "done", "lane", "note", "hat", "old")


@pytest.fixture(scope="session")
def classic():
    return load_recipe(ROMS / "papers/classic.toml")


@pytest.fixture(scope="session")
def npen():
    return load_recipe(ROMS / "papers/npen.toml")


@pytest.fixture(scope="session")
def synthetic_data():
    def samples(texts, joined):
        inks = (write(text, seed, joined) for text in texts for seed in range(3))
        return [Sample.from_ink(ink) for ink in inks]

    return Data(samples(LETTERS, False), samples(WORDS, False) + samples(WORDS, True), "synthetic")


@pytest.fixture(scope="session")
def job_for(synthetic_data):
    def job(recipe, **changes):
        engine = recipe.frames if recipe.has_frames else recipe.segments
        engine = replace(engine, training={**engine.training, **changes})
        return Job(recipe, engine, "test.toml", synthetic_data, None)

    return job
