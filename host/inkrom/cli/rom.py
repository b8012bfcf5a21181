"""`inkrom rom build` and `inkrom rom info`."""

import hashlib
from pathlib import Path

import click

from inkrom.cli.output import printable, say, say_table
from inkrom.measure.budget import build_rom, section_sizes
from inkrom.rom.recipe import load_recipe
from inkrom.rom.romfile import Rom
from inkrom.runtime.setup import Setup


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
def build(path: Path, folder: Path | None) -> None:
    """Build NAME.rom and NAME.elf from the recipe NAME.toml.

    Over the recipe's budget, it fails and writes nothing.

    \b
    Example:
      inkrom rom build roms/print.toml
    """
    recipe = load_recipe(path)
    rom = build_rom(recipe, folder or path.parent)
    _say_sizes(rom, {"budget": recipe.budget, "free": recipe.budget - len(rom.content)})


@command.command()
@click.argument("rom", metavar="NAME|PATH")
def info(rom: str) -> None:
    """Print a ROM's size by section, its contexts and its alphabet.

    \b
    Example:
      inkrom rom info print
    """
    setup = Setup(rom)
    _say_sizes(setup.rom, {})
    say()
    say(f"Contexts: {printable(', '.join(setup.contexts()))}")
    say(f"Alphabet: {printable(setup.alphabet.characters)}")
    say(f"SHA-256:  {hashlib.sha256(setup.rom.content).hexdigest()}")


def _say_sizes(rom: Rom, more: dict[str, int]) -> None:
    sizes = {f"  {name}": size for name, size in section_sizes(rom).items()}
    sizes |= {"total": len(rom.content), **more}
    say_table([(rom.path, "Bytes"), *((name, f"{size:,}") for name, size in sizes.items())])
