"""`inkrom enrolment`."""

from pathlib import Path
from typing import Literal

import click

from inkrom.cli.output import say, say_table
from inkrom.corpus.sample import Sample
from inkrom.corpus.unipen import load_corpus
from inkrom.errors import InkromError
from inkrom.files import write_atomically
from inkrom.ink import read_ink
from inkrom.papers import enrolment
from inkrom.progress import track


@click.command("enrolment")
@click.argument("files", metavar="[FILE]...", nargs=-1)
@click.option("--split", type=click.Choice(["dev", "test"]), default="dev", help="Of the corpus.")
@click.option(
    "--samples",
    "sizes",
    type=click.IntRange(1),
    metavar="N",
    multiple=True,
    default=(1, 2, 5, 10),
    help="Samples of each character to learn from; repeatable. Default: 1, 2, 5 and 10.",
)
@click.option("--plot", metavar="PNG", type=click.Path(path_type=Path), help="Draw the curves.")
def command(
    files: tuple[str, ...], split: Literal["dev", "test"], sizes: tuple[int, ...], plot: Path | None
) -> None:
    """Compare ways of learning a hand.

    Redraws the personalization paper's experiment, scratch against incremental, for its net and
    for that of `print`. It takes the labelled characters in each FILE, or with none, those of the
    corpus at INKROM_CORPUS.

    \b
    Example:
      inkrom enrolment --samples 1 --samples 3 --plot curves.png characters.jsonl
    """
    if plot:
        enrolment.check_drawable()
    experiment, steps = enrolment.Experiment(), sorted(set(sizes))
    samples = [Sample.from_ink(ink) for file in files for ink in read_ink(file)]
    if not files:
        samples = [sample for sample in load_corpus(split).characters if not sample.cut_out]
    hands = enrolment.hands_of(samples, steps[-1], experiment.paper.alphabet.characters)
    if not hands:
        raise InkromError(
            f"{', '.join(files) or 'the corpus'}: no writer has more than {steps[-1]} samples "
            f"of {enrolment.FEWEST_CHARACTERS} characters"
        )
    writers = [experiment.curves(hand, steps) for hand in track(hands, "writers")]
    titles = [
        f"Writer {number}: {len(hand.enrolment)} characters, {len(hand.unseen)} inks"
        for number, hand in enumerate(hands, 1)
    ]
    say("Error in percent, by samples of each character")
    rows: list[list[object]] = []
    for title, curves in (
        *zip(titles, writers, strict=True),
        ("Mean", enrolment.mean_curves(writers)),
    ):
        rows.append([title, 0, *steps])
        for method, curve in curves.items():
            rows.append(
                [f"  {method}", *(f"{curve[n]:.1f}" if n in curve else "-" for n in (0, *steps))]
            )
    say_table(rows)
    if plot:
        write_atomically(plot, enrolment.draw(writers))
