"""Tuning a recipe's score weights on labelled ink, through the integer code."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, fields, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import tomlkit

from inkrom.files import read_bytes, write_atomically
from inkrom.ink.model import Ink
from inkrom.ink.text import decode_text
from inkrom.language.compile import language_priors
from inkrom.measure.marking import Marked, mark
from inkrom.progress import Progress
from inkrom.rom import container
from inkrom.rom.build import model_sections
from inkrom.rom.recipe import Recipe
from inkrom.rom.settings import BOTH, FRAMES, SEGMENTS, Settings
from inkrom.runtime.backend import Options
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.results import interpret
from inkrom.runtime.scaling import ScaledInk

_SHARED = {
    "language_weight": 2,
    "character_bonus": 8,
    "word_bonus": 8,
    "space_weight": 4,
    "capitals_cost": 16,
}
_GEOMETRY = {"gap_weight": 2, "height_weight": 2, "pair_weight": 2}
SCORE_STEPS = {
    SEGMENTS: _SHARED | _GEOMETRY | {"none_weight": 4, "skip_cost": 32},
    FRAMES: _SHARED,
    BOTH: _SHARED | {"second_opinion_weight": 2},
}
"""The weights that each engine has, and the first step to try for each."""
CONFIDENCE_STEPS = {
    "confidence_bias": 8,
    "confidence_margin": 2,
    "confidence_split": 2,
    "confidence_cost": 8,
}
_RANGES = {field.name: field.metadata["range"] for field in fields(Settings)}


PRIORS = (
    "wordlike",
    "symbols",
    "numeric",
    "initials",
    "capitalized",
    "all_caps",
    "lowered",
    "mixed_case",
    "kind_change",
)
"""Each is tried at multiples and fractions, where the recipe's language has it."""
PRIOR_FACTOR, LEAST_PRIOR, MOST_PRIOR = 3, 1e-6, 0.3
SMALLEST_GAIN = 0.001
"""A change must lower the loss by this share, so that noise moves nothing."""

Values = dict[str, float]
"""Settings and priors, by name."""


class Trial:
    """Reads the same inks under different values."""

    def __init__(self, recipe: Recipe, inks: Sequence[Ink]) -> None:
        self._recipe = recipe
        self._inks = [(ink, ScaledInk(ink)) for ink in inks]
        self._sections = lru_cache(maxsize=4)(self._compile)  # most trials change no prior

    def _compile(self, **priors: float) -> dict[str, bytes]:
        recipe = replace(self._recipe, language={**self._recipe.language, "priors": priors})
        return model_sections(recipe)

    def __call__(self, values: Values) -> list[Marked]:
        settings = Settings(**{name: int(values[name]) for name in _RANGES})
        priors = {name: value for name, value in values.items() if name not in _RANGES}
        sections = self._sections(**priors) | {"SETS": settings.encode()}
        engine = NativeBackend(container.pack(container.MODEL, sections), Options())
        return [
            mark(ink, interpret(engine.recognize(scaled.raw), ink, scaled))
            for ink, scaled in self._inks
        ]


def errors(marks: Sequence[Marked]) -> tuple[float, float]:
    """Character and word error, in percent."""
    return (
        100 * sum(len(m.confusions) for m in marks) / max(sum(len(m.truth) for m in marks), 1),
        100 * sum(m.word_errors for m in marks) / max(sum(len(m.truth_words) for m in marks), 1),
    )


def surprise(marks: Sequence[Marked]) -> float:
    """The mean log loss of the words' confidences: least when they are calibrated and sharp."""
    chances = [p if right else 1 - p for m in marks for p, right in m.answer_words]
    return -sum(math.log(max(chance, 1e-3)) for chance in chances) / max(len(chances), 1)


def neighbour(name: str, value: float, step: float) -> float:
    """A setting moves by `step`, and a prior by that power of PRIOR_FACTOR, within its range."""
    if name in _RANGES:
        low, high = _RANGES[name]
        return int(min(max(value + int(step), low), high))
    moved = float(f"{value * PRIOR_FACTOR**step:.1g}")
    return moved if LEAST_PRIOR <= moved <= MOST_PRIOR else value


def descend(
    start: Values, steps: Mapping[str, float], loss: Callable[[Values], float], title: str
) -> Values:
    """Moves one value at a time while that helps; then again, with steps half as long."""
    best, least = start, loss(start)
    with Progress(title, 2 * len(steps)) as progress:
        for name, step in [*steps.items(), *((name, step / 2) for name, step in steps.items())]:
            before = best
            for move in (step, -step):
                while (tried := best | {name: neighbour(name, best[name], move)}) != best:
                    if (found := loss(tried)) >= least * (1 - SMALLEST_GAIN):
                        break
                    best, least = tried, found
                if best != before:
                    break
            progress.advance()
    return best


def tune(recipe: Recipe, inks: Sequence[Ink], report: Callable[[str], None]) -> Values:
    """Lowers the sum of character and word error, then calibrates the confidences. Returns the
    values that changed."""
    trial = Trial(recipe, inks)
    start: Values = asdict(recipe.settings) | language_priors(recipe.language, recipe.path.parent)
    steps = {name: 1 for name in PRIORS if name in start} | SCORE_STEPS[recipe.settings.engine]
    best = descend(start, steps, lambda values: sum(errors(trial(values))), "scores")
    best = descend(best, CONFIDENCE_STEPS, lambda values: surprise(trial(values)), "confidence")
    for when, values in (("before", start), ("after", best)):
        characters, words = errors(trial(values))
        report(f"{when}: character error {characters:.2f}%, word error {words:.2f}%")
    return {name: value for name, value in best.items() if value != start[name]}


def write_values(path: Path, values: Values) -> None:
    """Writes them into a recipe, keeping its comments."""
    document = tomlkit.parse(decode_text(read_bytes(path), str(path)))
    for name, value in values.items():
        table: Any = document
        for key in ("settings",) if name in _RANGES else ("language", "priors"):
            table = table.setdefault(key, tomlkit.table())
        table[name] = value
    write_atomically(path, tomlkit.dumps(document).encode())
