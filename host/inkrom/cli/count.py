"""`inkrom count`."""

from pathlib import Path

import click

from inkrom.cli.output import printable, say
from inkrom.language.counting import count_language


@click.command("count")
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.argument("texts", metavar="TEXT...", nargs=-1, required=True, type=Path)
@click.option(
    "--words",
    "lists",
    metavar="FILE",
    multiple=True,
    type=Path,
    help="A word list or spelling dictionary, for the words that the text lacks.",
)
def command(folder: Path, texts: tuple[Path, ...], lists: tuple[Path, ...]) -> None:
    """Make a language from running text.

    Writes its words, its word pairs and, unless there is one, a language.toml into DIR. A recipe
    beside DIR can then use the language, under that folder's name.

    \b
    Example:
      inkrom count sv novels.txt news.txt
    """
    read, listed = count_language(folder, texts, lists)
    say(f"{printable(str(folder))}: {listed:,} different words, from a text of {read:,}")
