"""Training everything that a recipe asks for."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.papers.chebyshev import ChebyshevTrainer
from inkrom.papers.newton import NewtonTrainer
from inkrom.papers.npen import NPenTrainer
from inkrom.rom.recipe import Recipe
from inkrom.train.course import Job, Trainer, run_course
from inkrom.train.data import corpus_data, file_data
from inkrom.train.frames import FrameTrainer
from inkrom.train.pages.trainer import PageTrainer
from inkrom.train.segments import SegmentTrainer

METHODS: Mapping[str, Mapping[str, Callable[[Job], Trainer]]] = {
    "segments": {"sparse": SegmentTrainer, "newton": NewtonTrainer, "chebyshev": ChebyshevTrainer},
    "frames": {"sparse": FrameTrainer, "npen": NPenTrainer},
    "pages": {"sparse": PageTrainer},
}


def train(
    recipe: Recipe, ink_files: Sequence[Path] = (), report: Callable[[str], None] = lambda _: None
) -> None:
    """Writes the recipe's weights files, from labelled `ink_files` or else from the corpus."""
    engines = {"segments": recipe.segments, "frames": recipe.frames, "pages": recipe.pages}
    engines = {name: engine for name, engine in engines.items() if engine.training}
    if not engines:
        raise InkromError(f"{recipe.path}: no [segments.training] or [frames.training] to run")
    for name, engine in engines.items():
        if engine.method not in METHODS[name] or not engine.weights:
            methods = " or ".join(METHODS[name])
            raise InkromError(f"{recipe.path}: [{name}] needs weights, and the method {methods}")
    if ink_files:
        data, dev = file_data(ink_files, recipe.alphabet), None
    else:
        data, dev = corpus_data("train", recipe.alphabet), corpus_data("dev", recipe.alphabet)
    for name, engine in engines.items():
        job = Job(recipe, engine, f"{recipe.path}: {name}.training", data, dev)
        run_course(job, METHODS[name][engine.method](job), report)
