"""Tuning a recipe's score weights on labelled ink, through the integer code."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import asdict, fields, replace
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import Any

import tomlkit
from rapidfuzz import fuzz

from inkrom.files import read_bytes, write_atomically
from inkrom.ink.model import Ink
from inkrom.ink.text import decode_text
from inkrom.language.compile import language_priors
from inkrom.measure.calibration import Words, calibrated, miscalibration
from inkrom.measure.marking import Marked, mark
from inkrom.progress import track
from inkrom.rom import container
from inkrom.rom.build import model_sections, settings_of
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
CONTEXT_STEPS = {"context_weight": 2, "sentence_case": 8, "title_case": 8}
_GEOMETRY = {"gap_weight": 2, "height_weight": 2, "pair_weight": 2}
SCORE_STEPS = {
    SEGMENTS: _SHARED | _GEOMETRY | {"none_weight": 4, "skip_cost": 32},
    FRAMES: _SHARED,
    BOTH: _SHARED | {"second_opinion_weight": 2},
}
"""The weights that each engine has, and the first step to try for each."""
STAGES = ("priors", "weights", "confidence")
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
SMALLEST_GAIN = 0.003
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
        results = (
            (ink, interpret(engine.recognize(scaled.raw), ink, scaled))
            for ink, scaled in self._inks
        )
        return [mark(_in_order_of(result.text, ink), result) for ink, result in results]


def _in_order_of(answer: str, page: Ink) -> Ink:
    """The blocks of a page's text, which empty lines divide, may be read in any order."""
    blocks = (page.text or "").split("\n\n")
    if len(blocks) == 1:
        return page

    def place(block: str) -> int:
        found = fuzz.partial_ratio_alignment(block, answer)
        return found.dest_start if found else 0

    return replace(page, text="\n".join(sorted(blocks, key=place)))


def errors(marks: Sequence[Marked]) -> tuple[float, float]:
    """Character and word error, in percent."""
    return (
        100 * sum(len(m.confusions) for m in marks) / max(sum(len(m.truth) for m in marks), 1),
        100 * sum(m.word_errors for m in marks) / max(sum(len(m.truth_words) for m in marks), 1),
    )


def answers(marks: Sequence[Marked]) -> Words:
    return [word for each in marks for word in each.answer_words]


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
    """Moves one value at a time while that helps; then those that moved, by steps half as long."""
    losses: dict[tuple[float, ...], float] = {}

    def loss_at(values: Values) -> float:
        if (key := tuple(values.values())) not in losses:
            losses[key] = loss(values)
        return losses[key]

    best = start
    halves = ((name, step / 2) for name, step in steps.items() if best[name] != start[name])
    for name, step in track(chain(steps.items(), halves), title, 2 * len(steps)):
        before = best
        for move in (step, -step):
            while (tried := best | {name: neighbour(name, best[name], move)}) != best:
                if loss_at(tried) >= loss_at(best) * (1 - SMALLEST_GAIN):
                    break
                best = tried
            if best != before:
                break
    return best


def tune(
    recipe: Recipe,
    inks: Sequence[Ink],
    report: Callable[[str], None],
    stages: Collection[str] = STAGES,
) -> Values:
    """Lowers the sum of character and word error, then calibrates the confidences. Returns the
    values that changed."""
    trial = Trial(recipe, inks)
    priors = language_priors(recipe.language, recipe.path.parent)
    start: Values = asdict(settings_of(recipe)) | priors
    steps = {name: 1 for name in PRIORS if name in start and "priors" in stages}
    if "weights" in stages:
        steps |= SCORE_STEPS[recipe.settings.engine]
        steps |= CONTEXT_STEPS if recipe.settings.context_weight else {}
    best = descend(start, steps, lambda values: sum(errors(trial(values))), "scores")
    if "confidence" in stages:
        fitted = calibrated(best, lambda weights: answers(trial({**best, **weights})))
        best = best | {name: neighbour(name, 0, value) for name, value in fitted.items()}
    for when, values in (("before", start), ("after", best)):
        characters, words = errors(marks := trial(values))
        report(
            f"{when}: character error {characters:.2f}%, word error {words:.2f}%, "
            f"confidence off by {miscalibration(answers(marks)):.1f} points"
        )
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
