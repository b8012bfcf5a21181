"""`inkrom rom build` and `inkrom rom info`."""

import hashlib
from dataclasses import replace
from pathlib import Path

import click

from inkrom.cli.output import printable, say, say_table
from inkrom.language.settings import language_names, read_settings
from inkrom.measure.budget import build_languages, build_rom, section_sizes
from inkrom.progress import track
from inkrom.rom.recipe import load_recipe
from inkrom.rom.romfile import Rom
from inkrom.runtime.setup import Setup
from inkrom.shipped import ROMS


@click.group("rom")
def command() -> None:
    """Build and inspect ROMs.

    \b
    Example:
      inkrom rom info print
    """


@command.command()
@click.argument("path", metavar="RECIPE", type=click.Path(path_type=Path))
@click.option(
    "-o",
    "--output",
    "folder",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="Where to write. Default: beside the recipe.",
)
@click.option(
    "--languages",
    metavar="CODES|all",
    default="",
    help="Also build these, as NAME.CODE.language. all: every one, if the ROM has a dictionary.",
)
def build(path: Path, folder: Path | None, languages: str) -> None:
    """Build NAME.rom and NAME.elf from the recipe NAME.toml.

    Over the recipe's budget, it fails and writes nothing. A shipped ROM's name stands for a copy
    of its recipe in this folder.

    \b
    Example:
      inkrom rom build roms/print.toml
    """
    shipped = ROMS / f"{path.name}.toml"
    if str(path) == path.name and not path.is_file() and shipped.is_file():
        recipe = replace(load_recipe(shipped), path=Path(shipped.name))
    else:
        recipe = load_recipe(path)
    rom = build_rom(recipe, folder or path.parent)
    _say_sizes(rom, {"budget": recipe.budget, "free": recipe.budget - len(rom.content)})
    names = languages.split(",")
    if languages == "all":
        names = language_names(path.parent) if "DICT" in section_sizes(rom) else []
    own = read_settings(recipe.language).name
    others = [name for name in dict.fromkeys(map(str.strip, names)) if name not in ("", own)]
    built = track(build_languages(recipe, others, rom.path.parent), "languages", len(others))
    if rows := [(each, f"{each.stat().st_size:,}") for each in built]:
        say_table(rows)


@command.command()
@click.argument("rom", metavar="NAME|PATH")
def info(rom: str) -> None:
    """Print a ROM's size by section, its contexts, its languages and its alphabet.

    \b
    Example:
      inkrom rom info print
    """
    setup = Setup(rom)
    _say_sizes(setup.rom, {})
    say()
    say(f"Contexts: {printable(', '.join(setup.contexts()))}")
    say(f"Language: {printable(', '.join(setup.languages()))}")
    say(f"Alphabet: {printable(setup.alphabet.characters)}")
    say(f"SHA-256:  {hashlib.sha256(setup.rom.content).hexdigest()}")


def _say_sizes(rom: Rom, more: dict[str, int]) -> None:
    sizes = {f"  {name}": size for name, size in section_sizes(rom).items()}
    sizes |= {"total": len(rom.content), **more}
    say_table([(rom.path, "Bytes"), *((name, f"{size:,}") for name, size in sizes.items())])
