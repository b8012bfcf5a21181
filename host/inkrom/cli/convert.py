"""`inkrom convert`."""

from typing import Any

import click

from inkrom.cli.inputs import backend_option, ink_files, setup_options
from inkrom.cli.output import complain, printable, say
from inkrom.conversion.outputs import FORMATS
from inkrom.conversion.run import convert


@click.command("convert")
@click.option("-o", "--output", "out", metavar="OUT", required=True, help="A file or a folder.")
@click.option("--to", type=click.Choice(FORMATS), help="Default: OUT's extension, or else pdf.")
@click.option("--force", is_flag=True, help="Replace files that you put there or have changed.")
@click.option("-v", "--verbose", is_flag=True, help="Name each file written or passed over.")
@backend_option
@setup_options
@ink_files
def command(files: tuple[str, ...], out: str, verbose: bool, **choices: Any) -> int:
    """Make searchable PDF, Markdown, text or SVG of ink files.

    A FILE may be a folder, which is searched. If OUT is a file, all the ink goes into it. If it
    is a folder, it gets a file for each ink file. What is up to date is skipped.

    \b
    Examples:
      inkrom convert notebook.rmdoc -o notebook.pdf
      inkrom convert Notes --to md -o Vault/Handwritten
    """
    done = convert(files, out, on_error=lambda error: complain(str(error)), **choices)
    if verbose:
        for line in (*done.not_ink, *(f"{path}: written" for path in done.written)):
            say(printable(line))
    counts = {
        "up to date": len(done.up_to_date),
        "not ink": len(done.not_ink),
        "failed": len(done.errors),
    }
    others = (f", {count} {what}" for what, count in counts.items() if count)
    say(f"{len(done.written)} converted{''.join(others)}")
    return 1 if done.errors else 0
