"""The course of a training run: epochs, progress, checkpoints and the weights file."""

import io
import json
import zipfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol, runtime_checkable

import numpy as np

from inkrom.files import write_atomically
from inkrom.progress import Progress
from inkrom.rom.recipe import Engine, Recipe
from inkrom.rom.tables import within
from inkrom.rom.weights import save_weights
from inkrom.train.arrays import Floats
from inkrom.train.data import Data
from inkrom.train.net import Activation
from inkrom.train.wiring import LayerPlan


@dataclass(frozen=True)
class Job:
    recipe: Recipe
    engine: Engine
    where: str
    """The file and table of `engine.training`, for errors."""
    train: Data
    dev: Data | None


class Trainer(Protocol):
    """One way of training an engine. A recipe's `method` picks it."""

    seed: int
    epochs: int

    def epoch(self, number: int, rng: np.random.Generator) -> Iterator[float]:
        """Trains, and gives the share of the epoch that is done after each step."""

    def figures(self) -> dict[str, float]:
        """The last epoch's loss, and errors on dev."""

    def state(self) -> list[Floats]:
        """Every array that a checkpoint must hold. Resuming overwrites them in place."""

    def sections(self) -> Mapping[str, bytes]:
        """The image's sections, by tag."""


@dataclass(frozen=True, kw_only=True)
class PupilPlan:
    weights: str
    """The file that it is written to."""
    layers: tuple[LayerPlan, ...]
    rate: float = within(0.02, 0, 1)
    activation: Activation = field(default_factory=Activation)
    imitation: float = within(0.5, 0, 1)
    """The share of its targets that comes from the main classifier's outputs."""


@runtime_checkable
class Tutor(Protocol):
    """A trainer that teaches other nets beside its own."""

    def pupils(self) -> Mapping[str, Mapping[str, bytes]]:
        """Their sections, by the name of each one's weights file."""


def run_course(job: Job, trainer: Trainer, report: Callable[[str], None]) -> None:
    """Resumes from a checkpoint of the same recipe and data. The weights file is replaced only at
    the end, so that an interrupted run costs nobody their finished weights."""
    path = job.recipe.path.parent / job.engine.weights
    checkpoint = path.with_name(f"{path.name}.checkpoint.npz")
    origin: dict[str, object] = {
        "method": job.engine.method,
        "training": job.engine.training,
        "seed": trainer.seed,
        "data": job.train.digest,
    }
    identity = json.dumps([origin, job.recipe.alphabet.characters], sort_keys=True)
    first = _resume(checkpoint, identity, trainer)
    figures: dict[str, float] = {}
    with Progress(f"training {path.name}", trainer.epochs) as progress:
        progress.advance(first)
        for number in range(first, trainer.epochs):
            shown = 0.0
            for done in trainer.epoch(number, np.random.default_rng([trainer.seed, number])):
                progress.advance(done - shown)
                shown = done
            figures = {name: round(value, 3) for name, value in trainer.figures().items()}
            _save(checkpoint, identity, number + 1, trainer)
            summary = ", ".join(f"{name} {value}" for name, value in figures.items())
            report(f"{path.name}: epoch {number + 1} of {trainer.epochs}: {summary}")
    origin |= {"figures": figures}
    pupils = trainer.pupils() if isinstance(trainer, Tutor) else {}
    for name, sections in {job.engine.weights: trainer.sections(), **pupils}.items():
        recipe = job.recipe
        save_weights(recipe.path.parent / name, recipe.alphabet, recipe.settings, sections, origin)
    checkpoint.unlink(missing_ok=True)


def _save(path: Path, identity: str, epochs: int, trainer: Trainer) -> None:
    content = io.BytesIO()
    np.savez(content, *trainer.state(), identity=identity, epochs=epochs)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, content.getvalue())


def _resume(path: Path, identity: str, trainer: Trainer) -> int:
    """The epochs already done: none, if the checkpoint is missing, damaged or another run's."""
    try:
        with np.load(path) as file:
            saved = dict(file)
    except (OSError, ValueError, EOFError, zipfile.BadZipFile):
        return 0
    if saved.get("identity") != identity:
        return 0
    for index, array in enumerate(trainer.state()):
        array[...] = saved[f"arr_{index}"]
    return int(saved["epochs"])
