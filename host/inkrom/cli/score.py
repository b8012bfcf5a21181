"""`inkrom score`."""

import gzip
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import click

from inkrom.cli.output import say, say_json
from inkrom.corpus.unipen import Split, load_corpus
from inkrom.files import write_atomically
from inkrom.ink import Ink, to_json
from inkrom.measure.score import TITLES, score_table, scores, shipped_names
from inkrom.measure.sets import cut_sets
from inkrom.progress import track
from inkrom.runtime.setup import Setup


@click.command("score")
@click.option(
    "--rom",
    "roms",
    metavar="NAME|PATH",
    multiple=True,
    help="Score this ROM; may be repeated. Default: every shipped one.",
)
@click.option(
    "--split",
    type=click.Choice(("test", "dev")),
    default="test",
    help="The writers: test (the default) to report, dev to tune.",
)
@click.option(
    "--keep-sets",
    "folder",
    metavar="FOLDER",
    type=click.Path(file_okay=False, path_type=Path),
    help="Also write the sets there, as labelled ink files.",
)
@click.option("--json", "as_json", is_flag=True, help="Print the figures as one JSON object.")
def command(roms: Sequence[str], split: Split, folder: Path | None, as_json: bool) -> None:
    """Cut test sets from the public corpus, and print a table of each ROM's accuracy on them.

    INKROM_CORPUS names the corpus. The sets' writers were never trained on.

    \b
    Example:
      inkrom score > scores.md
    """
    roms = roms or shipped_names()
    for rom in roms:
        Setup(rom)  # fails before the long work
    sets = cut_sets(load_corpus(split))
    if folder:
        _keep(sets, folder)
    by_rom = {rom: dict(track(scores(rom, sets), rom, len(TITLES))) for rom in roms}
    if as_json:
        say_json(by_rom)
    else:
        say(score_table(by_rom))


def _keep(sets: Mapping[str, Sequence[Ink]], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, inks in sets.items():
        lines = (to_json(replace(ink, id=f"{name}-{n}")) + "\n" for n, ink in enumerate(inks))
        content = gzip.compress("".join(lines).encode(), 1, mtime=0)
        write_atomically(folder / f"{name}.jsonl.gz", content)
