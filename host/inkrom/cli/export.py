"""`inkrom export`."""

from pathlib import Path
from typing import Any

import click

from inkrom.cli.inputs import setup_options
from inkrom.cli.output import say_table
from inkrom.export.firmware import firmware_files
from inkrom.export.folder import write_export
from inkrom.runtime.setup import Setup


@click.command("export")
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@setup_options
@click.option("--force", is_flag=True, help="Replace files that you put there or have changed.")
def command(folder: Path, force: bool, **choices: Any) -> None:
    """Write C sources and data for your own firmware, with an example.

    \b
    Example:
      inkrom export --rom print handwriting && make -C handwriting run
    """
    files = firmware_files(Setup(**choices))
    write_export(folder, files, force=force)
    say_table([(folder, "Bytes"), *((f"  {name}", f"{len(c):,}") for name, c in files.items())])
