"""`inkrom tune`."""

from pathlib import Path

import click

from inkrom.cli.output import say
from inkrom.corpus.unipen import load_corpus
from inkrom.errors import InkromError
from inkrom.ink import Ink, read_ink
from inkrom.measure.tuning import STAGES, tune, write_values
from inkrom.rom.recipe import load_recipe


@click.command("tune")
@click.argument("recipe", type=click.Path(path_type=Path))
@click.argument("files", metavar="[FILE]...", nargs=-1, type=click.Path(path_type=Path))
@click.option(
    "--only",
    "stages",
    type=click.Choice(STAGES),
    multiple=True,
    help="Tune only these: the language's priors, the search's weights, or the confidence.",
)
def command(recipe: Path, files: tuple[Path, ...], stages: tuple[str, ...]) -> None:
    """Tune the weights of a recipe's scores, and write them into it.

    Uses the labelled lines in each FILE, or with none, those of the dev writers in the corpus at
    INKROM_CORPUS. They must not be ink that the nets were trained on.

    \b
    Example:
      inkrom tune mine.toml dev.jsonl
    """
    loaded = load_recipe(recipe)
    inks = [ink for path in files for ink in labelled(path)]
    inks = inks or [line.to_ink() for line in load_corpus("dev").lines if line.spaces_known]
    values = tune(loaded, inks, say, stages or STAGES)
    write_values(recipe, values)
    for name, value in values.items():
        say(f"{name} = {value}")


def labelled(path: Path) -> list[Ink]:
    inks = [ink for ink in read_ink(path) if ink.text]
    if not inks:
        raise InkromError(f"{path}: no ink in it has a text to tune on")
    return inks
