"""The page net's trainer, on synthetic writing."""

from dataclasses import replace

import numpy as np
import pytest

from inkrom import Ink, InkromError
from inkrom.corpus.drawings import load_drawings
from inkrom.corpus.sample import Sample
from inkrom.corpus.synthetic import draw, write
from inkrom.rom.recipe import Engine, load_recipe
from inkrom.rom.weights import read_weights
from inkrom.shipped import ROMS
from inkrom.train.course import Job, run_course
from inkrom.train.data import Data
from inkrom.train.pages import trainer
from inkrom.train.pages.notes import has_known_roles, with_roles
from inkrom.train.pages.patch import ROLE, Role

TEXTS = ["the train is late", "bring water", "meet me there", "garden", "paper", "1", "a", "v"]


def test_it_learns_writing_from_drawing(tmp_path, monkeypatch):
    monkeypatch.delenv("INKROM_DRAWINGS", raising=False)
    monkeypatch.setattr(trainer, "SPELLED", 100)
    recipe = replace(load_recipe(ROMS / "full.toml"), path=tmp_path / "own.toml")
    data = Data.of([Sample.from_ink(write(text)) for text in TEXTS], recipe.alphabet, "")
    plan = {"strokes": 6000, "epochs": 8, "batch": 200, "layers": [{"units": 32}, {}]}
    job = Job(recipe, Engine("pages.weights", training=plan), "own.toml", data, None)
    run_course(job, learner := trainer.PageTrainer(job), lambda _: None)
    assert list(read_weights("pages.weights", tmp_path).sections) == ["PNET"]

    unseen = trainer.composed(data, recipe.alphabet, 2000, seed=2)
    rows = trainer.Rows.together([trainer.rows_of(ink, b"", 1) for ink in unseen])
    roles = learner.net.forward(rows.features, rows.live)[:, trainer.ROLES].argmax(axis=1)
    for role, least in ((Role.TEXT, 0.9), (Role.DRAWING, 0.5)):
        assert np.mean(roles[rows.answers[:, ROLE] == role] == role) > least


def test_the_arrow_in_a_note_is_found_or_the_note_is_left_out():
    low, high = write("low").strokes, [s + np.array([1000, 0]) for s in write("high").strokes]
    arrow = [draw(600 + 330j, 950 + 330j), draw(890 + 280j, 960 + 330j, 890 + 380j)]
    note = Sample.from_ink(Ink([*low, *arrow, *high], text="low → high"))
    assert has_known_roles(note)
    drawn = np.flatnonzero(with_roles(note).labels[:, ROLE] == Role.DRAWING)
    assert drawn.tolist() == [len(low), len(low) + 1]
    assert not has_known_roles(Sample.from_ink(Ink([*low, *high], text="low → high")))


def test_a_bad_file_of_drawings_is_named(tmp_path, monkeypatch):
    (tmp_path / "sketches.gz").write_text("not gzip")
    monkeypatch.setenv("INKROM_DRAWINGS", str(tmp_path / "sketches.gz"))
    with pytest.raises(InkromError, match=r"sketches\.gz"):
        load_drawings()
