"""A recognizer for someone's own symbols, from their samples alone."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from inkrom.corpus.sample import Sample
from inkrom.errors import InkromError
from inkrom.ink.model import Ink
from inkrom.language.alphabet import MAX_SYMBOLS, Alphabet
from inkrom.language.compile import compile_language
from inkrom.progress import Progress
from inkrom.rom import container, romfile
from inkrom.rom.recipe import Recipe, load_recipe
from inkrom.shipped import ROMS
from inkrom.train.course import Job, Trainer
from inkrom.train.data import Data
from inkrom.train.segments import BOOTSTRAP_STEPS, SegmentTrainer

STEPS = 4 * BOOTSTRAP_STEPS
"""Enough to learn the characters, and then to tell them apart in a line."""
_SHORT_COURSE = {"epochs": 1, "rate": 0.03, "characters": 96, "texts": 12, "gate": []}
_ALONE = {"start": "", "pupils": []}


def scratch_rom(inks: Sequence[Ink], name: str) -> bytes:
    """Its alphabet is the characters of the inks' texts. `name` is the ROM, for errors."""
    samples = []
    for ink in inks:
        text = " ".join(unicodedata.normalize("NFC", ink.text or "").split())
        if not text or not text.isprintable() or not ink.strokes:
            raise InkromError(f"{name}: ink {ink.id!r} needs strokes and a printable text")
        samples.append(Sample.from_ink(replace(ink, text=text)))
    characters = sorted({c for sample in samples for c in sample.text} - {" "})
    if not 2 <= len(characters) <= MAX_SYMBOLS:
        raise InkromError(f"{name}: needs 2 to {MAX_SYMBOLS} characters, not {len(characters)}")
    if missing := sorted(set(characters) - {sample.text for sample in samples}):
        raise InkromError(f"{name}: no sample of {missing[0]!r} alone; each character needs one")
    trainer = scratch_trainer(samples, STEPS)
    run_briefly(trainer)
    return romfile.assemble(model_of(trainer.job.recipe, trainer.sections()))


def scratch_trainer(samples: Sequence[Sample], steps: int) -> SegmentTrainer:
    """The classifier of `print`, untrained, for the samples' characters."""
    alphabet = Alphabet("".join(sorted({c for sample in samples for c in sample.text} - {" "})))
    recipe = load_recipe(ROMS / "print.toml")
    recipe = replace(recipe, alphabet=alphabet, settings=replace(recipe.settings, overlaid=0))
    return SegmentTrainer(job_for(recipe, samples, _SHORT_COURSE | _ALONE | {"steps": steps}))


def job_for(recipe: Recipe, samples: Sequence[Sample], changes: Mapping[str, object]) -> Job:
    engine = replace(recipe.segments, training={**recipe.segments.training, **changes})
    return Job(recipe, engine, str(recipe.path), Data.of(samples, recipe.alphabet, ""), None)


def run_briefly(trainer: Trainer) -> None:
    """One epoch, with no checkpoint."""
    with Progress("training", 100) as progress:
        shown = 0.0
        for done in trainer.epoch(0, np.random.default_rng(trainer.seed)):
            progress.advance(100 * (done - shown))
            shown = done


def model_of(recipe: Recipe, nets: Mapping[str, bytes]) -> bytes:
    """A model with no language but its alphabet."""
    sections = {"SETS": recipe.settings.encode(), "ALPH": recipe.alphabet.encode(), **nets}
    return container.pack(container.MODEL, sections | compile_language({}, Path(), recipe.alphabet))
