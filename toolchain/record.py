"""Records what the tests hold each shipped ROM to, and adds its nets to roms/released.

The errors need INKROM_BENCH. Everything here is a count, the same on every machine.
"""

import json
import os
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from inkrom import Ink, Recognizer, read_ink
from inkrom.files import write_atomically
from inkrom.measure.evaluate import character_error
from inkrom.measure.marking import mark
from inkrom.rom.recipe import load_recipe
from inkrom.rom.released import release, released_path
from inkrom.runtime.setup import Setup
from inkrom.shipped import ROMS
from toolchain.native import ROOT

RECORD = ROOT / "tests/measure/recorded.json"
NAMES = sorted(recipe.stem for recipe in ROMS.glob("*.toml"))
STRIDES = {"print": 3, "script": 3, "strings": 4, "pages": 8, "chars": 4, "words": 6}
"""The quick part of dev: every so many inks of each set."""


def costs(rom: str) -> dict[str, int]:
    inks = [read_ink(ROOT / f"examples/{name}.json")[0] for name in ("note", "phone", "cursive")]
    results = list(Recognizer(rom, "arm610").recognize_all(inks))
    return {
        "cycles": sum(result.cycles or 0 for result in results),
        "ram": max(result.ram_bytes or 0 for result in results),
        "code": len(Setup(rom).rom.code),
    }


def quick_dev(bench: Path) -> dict[str, list[Ink]]:
    return {name: read_ink(bench / f"dev/{name}.jsonl.gz")[::n] for name, n in STRIDES.items()}


def errors(rom: str, sets: dict[str, list[Ink]]) -> dict[str, int]:
    """Character errors in each set."""
    with TemporaryDirectory() as folder:
        lexicon = Path(folder, "words.txt")
        lexicon.write_text("\n".join(sorted({ink.text or "" for ink in sets["words"]})), "utf-8")
        readers = dict.fromkeys(sets, Recognizer(rom))
        readers["chars"] = Recognizer(rom, context="char")
        readers["words"] = Recognizer(rom, lexicon=lexicon)
    counts = {}
    for name, inks in sets.items():
        results = readers[name].recognize_all(inks)
        counts[name] = character_error(list(map(mark, inks, results))).errors
    return counts


@click.command(help=__doc__)
@click.option("--release/--no-release", "releasing", default=True, help="Add to roms/released.")
def main(releasing: bool) -> None:
    if not os.environ.get("INKROM_BENCH"):
        raise click.ClickException("set INKROM_BENCH to the benchmark's folder")
    sets, before = quick_dev(Path(os.environ["INKROM_BENCH"])), json.loads(RECORD.read_bytes())
    record = {rom: {"costs": costs(rom), "errors": errors(rom, sets)} for rom in NAMES}
    for rom, groups in record.items():
        for group, counts in groups.items():
            old = before.get(rom, {}).get(group, {})
            changes = (f"{name} {old.get(name, 0):,} > {n:,}" for name, n in counts.items())
            click.echo(f"{rom} {group}: {', '.join(changes)}")
        recipe = load_recipe(ROMS / f"{rom}.toml")
        if releasing and not released_path(recipe).exists():
            release(recipe)
            click.echo(f"{rom}: added {released_path(recipe).relative_to(ROOT)}")
    write_atomically(RECORD, json.dumps(record, indent=2).encode() + b"\n")


if __name__ == "__main__":
    main()
