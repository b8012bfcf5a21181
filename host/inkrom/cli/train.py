"""`inkrom train`."""

from pathlib import Path

import click

from inkrom.cli.output import say
from inkrom.rom.recipe import load_recipe
from inkrom.train.run import train


@click.command("train")
@click.argument("recipe", type=click.Path(path_type=Path))
@click.argument("files", metavar="[FILE]...", nargs=-1, type=click.Path(path_type=Path))
def command(recipe: Path, files: tuple[Path, ...]) -> None:
    """Train the weights that a recipe names.

    Learns from the labelled ink in each FILE, or with none, from the corpus at INKROM_CORPUS.
    `inkrom rom build` then makes the ROM.

    \b
    Example:
      inkrom train mine.toml labelled.jsonl
    """
    train(load_recipe(recipe), files, report=say)
