"""Measurements of ROMs that are not shipped: the papers' own, and recipes with a change."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from inkrom import Ink, Recognizer
from inkrom.measure.budget import build_rom
from inkrom.measure.evaluate import word_error
from inkrom.measure.score import GROUPS, read
from inkrom.rom.recipe import load_recipe
from inkrom.runtime.arm610.machine import CLOCK_HZ
from inkrom.shipped import ROMS
from toolchain.manual.measures import BENCHMARK_LEXICONS, Data, from_outside, inks

GATES = (-256, -128, -96, -64, -32, -16)
BONUSES = (0, 24, 48, 72)


@contextmanager
def variant(name: str, *, dictionaries: bool = True, **settings: Any) -> Iterator[Path]:
    recipe = load_recipe(ROMS / f"{name}.toml")
    language = recipe.language if dictionaries else {}
    changed = replace(recipe, settings=replace(recipe.settings, **settings), language=language)
    with TemporaryDirectory() as folder:
        yield build_rom(changed, Path(folder)).path


def _word_error(rom: Path, lines: Sequence[Ink]) -> float:
    return word_error(read(Recognizer(rom), lines)).percent or 0


def _speed(rom: Path, lines: Sequence[Ink]) -> float:
    characters = sum(len("".join((ink.text or "").split())) for ink in lines)
    results = Recognizer(rom, "arm610").recognize_all(lines)
    return characters * CLOCK_HZ / sum(result.cycles or 0 for result in results)


def classic(name: str) -> Data:
    with variant(name) as rom:
        found = from_outside(rom, ["print", "strings", *GROUPS])
        return found | {"speed": _speed(rom, inks("print")[::32])}


def npen(name: str) -> Data:
    with variant(name) as rom:
        return from_outside(rom, BENCHMARK_LEXICONS)


def stages(name: str) -> Data:
    """Word error on printed text. Without its language, a ROM gets the bonus that suits dev."""

    def error(lines: Sequence[Ink], **changes: Any) -> float:
        with variant(name, **changes) as rom:
            return _word_error(rom, lines)

    def tuned(**changes: Any) -> float:
        changes["dictionaries"], dev = False, inks("print", "dev")[::4]
        bonus = min(BONUSES, key=lambda bonus: error(dev, character_bonus=bonus, **changes))
        return error(inks("print"), character_bonus=bonus, **changes)

    alone = tuned(language_weight=0, height_weight=0, pair_weight=0, capitals_cost=0)
    return {"alone": alone, "geometry": tuned(), "language": error(inks("print"))}


def gate(name: str) -> Data:
    """For each value, characters a second and word error on dev's printed text."""
    shipped, lines, curve = (
        load_recipe(ROMS / f"{name}.toml").settings.gate,
        inks("print", "dev"),
        {},
    )
    for value in sorted({*GATES, shipped}):
        with variant(name, gate=value) as rom:
            title = f"{value}" + " (shipped)" * (value == shipped)
            curve[title] = _speed(rom, lines[::24]), _word_error(rom, lines)
    return curve
