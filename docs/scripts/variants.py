"""Prints the tables of the figures page that vary a recipe, and draws docs/images/speed.png.

Needs INKROM_BENCH, and for the unseen words INKROM_CORPUS. Name sections to run only those.
"""

import gzip
import os
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt

from inkrom import Ink, Recognizer, read_ink
from inkrom.corpus.unipen import load_corpus
from inkrom.measure.budget import build_rom
from inkrom.measure.marking import mark
from inkrom.measure.tuning import errors
from inkrom.rom.recipe import load_recipe
from inkrom.runtime.arm610.machine import CLOCK_HZ
from inkrom.shipped import ROMS

BENCH = Path(os.environ["INKROM_BENCH"])
EMULATED_EVERY = 8
"""Speeds are those of every eighth ink."""


def inks(name: str) -> list[Ink]:
    return read_ink(BENCH / f"{name}.jsonl.gz")


def variant(folder: Path, name: str, *, dictionaries: bool = True, **settings: Any) -> Path:
    recipe = load_recipe(ROMS / f"{name}.toml")
    language = recipe.language if dictionaries else {}
    changed = replace(recipe.settings, **settings)
    return build_rom(replace(recipe, settings=changed, language=language), folder).path


def word_error(rom: Path, labelled: Sequence[Ink]) -> float:
    return errors(list(map(mark, labelled, Recognizer(rom).recognize_all(labelled))))[1]


def speed(rom: Path | str, labelled: Sequence[Ink], lexicon: Path | None = None) -> float:
    some = labelled[::EMULATED_EVERY]
    results = Recognizer(rom, "arm610", lexicon=lexicon).recognize_all(some)
    characters = sum(len("".join((ink.text or "").split())) for ink in some)
    return characters * CLOCK_HZ / sum(result.cycles or 0 for result in results)


def stages(folder: Path) -> None:
    """Each stage gets the character bonus that suits it on dev."""
    dev, test = inks("dev/print"), inks("test/print")
    plain = {"height_weight": 0, "pair_weight": 0, "capitals_cost": 0}
    changes: dict[str, dict[str, Any]] = {
        "net alone": {"dictionaries": False, "language_weight": 0, **plain},
        "case and geometry": {"dictionaries": False},
    }
    for name in ("papers/classic", "print"):
        for stage, change in changes.items():
            tried = {
                bonus: word_error(variant(folder, name, character_bonus=bonus, **change), dev)
                for bonus in range(-16, 97, 16)
            }
            rom = variant(folder, name, character_bonus=min(tried, key=tried.__getitem__), **change)
            print(f"{name}, {stage}: {word_error(rom, test):.1f}")
        print(f"{name}, language: {word_error(variant(folder, name), test):.1f}")


def engines(folder: Path) -> None:
    sets = inks("dev/print"), inks("dev/script")
    segments = load_recipe(ROMS / "print.toml").settings
    for title, settings in {
        "segment classifier": vars(segments),
        "frame net": {"engine": 1},
        "both": {"engine": 2},
    }.items():
        rom = variant(folder, "full", **settings)
        print(title, *(f"{word_error(rom, each):.1f}" for each in sets), end=" ")
        print(f"{speed(rom, sets[1]):.1f} a second")


def gate(folder: Path) -> None:
    dev, shipped = inks("dev/print"), load_recipe(ROMS / "print.toml").settings.gate
    figure, panel = plt.subplots(figsize=(6, 3.4), layout="tight")
    curve = []
    for value in sorted({-256, -192, -128, -96, -64, -32, 0, shipped}):
        rom = variant(folder, "print", gate=value)
        curve.append((speed(rom, dev), word_error(rom, dev)))
        label = f"{value}" + " (shipped)" * (value == shipped)
        panel.annotate(label, curve[-1], (-4, 6), textcoords="offset points", ha="center")
        print(f"gate {value}: {curve[-1][0]:.1f} a second, word error {curve[-1][1]:.1f}")
    panel.plot(*zip(*curve, strict=True), "o-")
    panel.set(xlabel="Characters a second, modelled", ylabel="Word error, %")
    panel.margins(0.1)
    panel.grid(alpha=0.3)
    figure.savefig(Path(__file__).parents[1] / "images/speed.png", dpi=100)


def lexicons(folder: Path) -> None:
    """The benchmark's lexicons: the set's own words, and then its fillers."""
    test, train = inks("test/words"), load_corpus("train")
    seen = {word for sample in train.words + train.lines for word in sample.text.lower().split()}
    fillers = gzip.decompress((BENCH / "fillers.txt.gz").read_bytes()).decode().split()
    words = list(dict.fromkeys([*(ink.text or "" for ink in test), *fillers]))
    for size in (1000, 5000, 20_000, 100_000):
        lexicon = folder / "words.txt"
        lexicon.write_text("\n".join(sorted(words[:size])))
        results = Recognizer("full", lexicon=lexicon).recognize_all(test)
        rights: dict[bool, list[bool]] = {True: [], False: []}
        for ink, result in zip(test, results, strict=True):
            truth = (ink.text or "").lower()
            rights[truth in seen].append(result.text.lower() == truth)
        shares = (f"{100 * sum(each) / len(each):.1f}% of {len(each)}" for each in rights.values())
        print(size, "seen and unseen:", *shares, f"{speed('full', test, lexicon):.2f} a second")


if __name__ == "__main__":
    for section in (stages, engines, gate, lexicons):
        if section.__name__ in sys.argv or len(sys.argv) == 1:
            with tempfile.TemporaryDirectory() as scratch:
                section(Path(scratch))
