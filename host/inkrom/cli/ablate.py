"""`inkrom ablate`."""

from pathlib import Path

import click

from inkrom.cli.output import say
from inkrom.corpus.unipen import load_corpus
from inkrom.errors import InkromError
from inkrom.files import write_atomically
from inkrom.measure.ablation import Estimate, figure, outcomes
from inkrom.papers.ablation import ablated_models, ablation_plan
from inkrom.rom.recipe import load_recipe
from inkrom.train.data import Data, corpus_data
from inkrom.train.segment_inks import is_printed


@click.command("ablate")
@click.argument("path", metavar="RECIPE", type=click.Path(path_type=Path))
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The SVG figure to write.",
)
@click.option(
    "--rounds",
    type=click.IntRange(1, 100_000),
    help="In an epoch; fewer shorten every run. Default: the recipe's.",
)
@click.option(
    "--rate",
    "rates",
    type=click.FloatRange(0, 10, min_open=True),
    multiple=True,
    default=(1,),
    help="A multiple of the recipe's learning rates. Given several, each variant keeps its best.",
)
@click.option("--only", default="", metavar="TEXT", help="Only variants with this in their names.")
def command(
    path: Path, output: Path, rounds: int | None, rates: tuple[float, ...], only: str
) -> None:
    """Train the Newton classifier with each technique off in turn, and draw the errors.

    Trains on the corpus at INKROM_CORPUS, and measures on its dev writers. The recipe's own
    weights are left alone.

    \b
    Example:
      inkrom ablate roms/papers/classic.toml --rounds 2 -o ablation.svg
    """
    recipe = load_recipe(path)
    plan = ablation_plan(recipe)
    if not output.parent.is_dir():
        raise InkromError(f"{output}: no such folder")
    rounds, dev = rounds or plan.rounds, load_corpus("dev")
    alone = Data.of(dev.characters, recipe.alphabet, dev.digest).characters
    characters = [sample.to_ink() for sample in alone if not sample.cut_out]
    lines = [line.to_ink() for line in dev.lines if line.spaces_known and is_printed(line)]
    if not characters or not lines:
        raise InkromError("the corpus's dev writers have no single characters or no printed lines")
    models = ablated_models(recipe, corpus_data("train", recipe.alphabet), rounds, rates, only)
    say(f"Error in % on {len(characters):,} single characters and {len(lines):,} printed lines")
    say(f"{'':28}{'rate':8}{'characters (change)':24}words (change)")
    rows = []
    for row in outcomes(models, characters, lines):
        rows.append(row)
        say(f"{row.name:28}{row.rate:<8g}{_shown(row.characters):24}{_shown(row.words)}")
    caption = (
        f"Dev writers. {rounds} of the recipe's {plan.rounds} rounds an epoch."
        " Bars: 95% intervals of the change from the first row."
    )
    write_atomically(output, figure(rows, caption).encode())


def _shown(estimate: Estimate) -> str:
    return f"{estimate.percent:.1f} ({estimate.low:+.1f} to {estimate.high:+.1f})"
