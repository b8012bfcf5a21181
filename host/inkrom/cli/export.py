"""`inkrom export`."""

from pathlib import Path
from typing import Any

import click

from inkrom.cli.inputs import setup_options
from inkrom.cli.output import say_table
from inkrom.export.firmware import firmware_files
from inkrom.export.folder import write_export
from inkrom.export.web import web_files
from inkrom.runtime.setup import Setup

_KINDS = {"c": firmware_files, "web": web_files}


@click.command("export")
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--for",
    "kind",
    type=click.Choice(list(_KINDS)),
    default="c",
    help="c (the default): sources for firmware. web: an npm package.",
)
@setup_options
@click.option("--force", is_flag=True, help="Replace files that you put there or have changed.")
def command(folder: Path, kind: str, force: bool, **choices: Any) -> None:
    """Write the recognizer for your own firmware or web page, with an example.

    \b
    Examples:
      inkrom export --rom print handwriting && make -C handwriting run
      inkrom export --for web --rom full site && python3 -m http.server -d site
    """
    files = _KINDS[kind](Setup(**choices))
    write_export(folder, files, force=force)
    say_table([(folder, "Bytes"), *((f"  {name}", f"{len(c):,}") for name, c in files.items())])
