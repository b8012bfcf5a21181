"""Tuning a recipe's score weights on labelled ink, through the integer code."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, fields, replace

import tomlkit

from inkrom.files import read_bytes, write_atomically
from inkrom.ink.model import Ink
from inkrom.ink.text import decode_text
from inkrom.measure.marking import Marked, mark
from inkrom.progress import Progress
from inkrom.rom import container
from inkrom.rom.build import build_model
from inkrom.rom.recipe import Recipe
from inkrom.rom.settings import BOTH, FRAMES, SEGMENTS, Settings
from inkrom.runtime.backend import Options
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.results import interpret
from inkrom.runtime.scaling import ScaledInk

_SHARED = {"language_weight": 2, "character_bonus": 8, "word_bonus": 8, "space_weight": 4}
SCORE_STEPS = {
    SEGMENTS: _SHARED | {"none_weight": 4, "gap_weight": 2, "height_weight": 2, "pair_weight": 2},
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


class Trial:
    """Reads the same inks under different settings."""

    def __init__(self, recipe: Recipe, inks: Sequence[Ink]) -> None:
        self._sections = container.unpack(container.MODEL, build_model(recipe), str(recipe.path))
        self._inks = [(ink, ScaledInk(ink)) for ink in inks]

    def __call__(self, settings: Settings) -> list[Marked]:
        model = container.pack(container.MODEL, self._sections | {"SETS": settings.encode()})
        engine = NativeBackend(model, Options())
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


def descend(
    start: Settings, steps: Mapping[str, int], loss: Callable[[Settings], float], title: str
) -> Settings:
    """Moves one setting at a time while that helps; then again, with steps half as long."""
    known: dict[Settings, float] = {}

    def loss_of(settings: Settings) -> float:
        if settings not in known:
            known[settings] = loss(settings)
        return known[settings]

    best = start
    with Progress(title, 2 * len(steps)) as progress:
        for name, step in [*steps.items(), *((name, step // 2) for name, step in steps.items())]:
            low, high = _RANGES[name]
            for move in (step, -step):
                while low <= (value := getattr(best, name) + move) <= high:
                    if loss_of(tried := replace(best, **{name: value})) >= loss_of(best):
                        break
                    best = tried
            progress.advance()
    return best


def tune(recipe: Recipe, inks: Sequence[Ink], report: Callable[[str], None]) -> Settings:
    """Lowers the sum of character and word error, then calibrates the confidences."""
    trial, start = Trial(recipe, inks), recipe.settings
    best = descend(start, SCORE_STEPS[start.engine], lambda s: sum(errors(trial(s))), "scores")
    best = descend(best, CONFIDENCE_STEPS, lambda s: surprise(trial(s)), "confidence")
    for when, settings in (("before", start), ("after", best)):
        characters, words = errors(trial(settings))
        report(f"{when}: character error {characters:.2f}%, word error {words:.2f}%")
    return best


def write_settings(recipe: Recipe, settings: Settings) -> dict[str, int]:
    """Writes the settings that changed into the recipe, keeping its comments. Returns them."""
    changed = {k: v for k, v in asdict(settings).items() if v != getattr(recipe.settings, k)}
    document = tomlkit.parse(decode_text(read_bytes(recipe.path), str(recipe.path)))
    document.setdefault("settings", tomlkit.table()).update(changed)
    write_atomically(recipe.path, tomlkit.dumps(document).encode())
    return changed
