"""`inkrom export`."""

from pathlib import Path
from typing import Any

import click

from inkrom.cli.inputs import setup_options
from inkrom.cli.output import say_table
from inkrom.export.firmware import KINDS
from inkrom.export.folder import write_export
from inkrom.export.library import Library
from inkrom.export.web import web_files
from inkrom.rom.switches import OPTIONAL
from inkrom.runtime.setup import Setup

_DEFAULT_ROM = "full"


@click.command("export")
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--for",
    "kind",
    type=click.Choice([*KINDS, "web"]),
    default="c",
    help="c (the default): plain sources. arduino: a library. esp-idf: a component. "
    "cortex-m: a bare-metal program. web: an npm package.",
)
@setup_options
@click.option(
    "--without",
    type=click.Choice(OPTIONAL),
    multiple=True,
    help="Leave this out of the C. May be given more than once.",
)
@click.option("--force", is_flag=True, help="Replace files that you put there or have changed.")
def command(
    folder: Path, kind: str, without: tuple[str, ...], force: bool, rom: str | None, **choices: Any
) -> None:
    """Write the recognizer for your own firmware or web page, with an example.

    Here the default ROM is full. Firmware gets only what the options can reach.

    \b
    Examples:
      inkrom export --rom print handwriting && make -C handwriting run
      inkrom export --for arduino --rom tiny --context char --charset 0123456789 inkrom
      inkrom export --for web --rom full site && python3 -m http.server -d site
    """
    if kind == "web" and without:
        raise click.UsageError("--without is for firmware, not for web")
    setup = Setup(rom or _DEFAULT_ROM, **choices)
    library = None if kind == "web" else Library(setup, without)
    files = KINDS[kind](library) if library else web_files(setup)
    write_export(folder, files, force=force)
    rows = _rows(folder, {name: len(content) for name, content in files.items()}, "Bytes")
    if library:
        for title, sizes in (("Flash, about", library.flash), ("RAM", library.ram)):
            rows += [("", ""), *_rows(title, sizes, f"{sum(sizes.values()):,}")]
        if extra := library.arenas.stream - library.arenas.whole_ink:
            rows.append(("A stream's arena is larger by", f"{extra:,}"))
    say_table(rows)


def _rows(title: object, sizes: dict[str, int], total: str) -> list[tuple[object, str]]:
    return [(title, total), *((f"  {name}", f"{size:,}") for name, size in sizes.items())]
