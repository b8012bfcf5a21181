"""Measures the figures that the built ROMs have outdated, and rewrites the manual's tables.

Needs INKROM_BENCH and INKROM_CORPUS. Each measurement is saved as it ends, so a run that is
stopped loses little. PARTS limits it to some of them.
"""

import time

import click

from inkrom import InkromError
from toolchain.manual import blocks, pictures, source


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice(list(source.PARTS)))
@click.option("--rom", "roms", multiple=True, help="Measure only this recipe; may be repeated.")
@click.option("--again", is_flag=True, help="Also measure what is up to date.")
@click.option("--no-measuring", is_flag=True, help="Only rewrite the tables and the pictures.")
def main(parts: tuple[str, ...], roms: tuple[str, ...], again: bool, no_measuring: bool) -> None:
    chosen = [
        (part, name)
        for part, name in source.wanted()
        if part in (parts or [part]) and name in (roms or [name]) and not no_measuring
    ]
    try:
        failures = sum(not _measure(part, name, again) for part, name in chosen)
    finally:
        blocks.rewrite_pages(source.load())
        pictures.draw(source.load())
    if failures:
        raise click.ClickException(f"{failures} of {len(chosen)} measurements failed")


def _measure(part: str, name: str, again: bool) -> bool:
    start = time.monotonic()
    try:
        stamp = source.stamp(name)
        if not again and source.load().get(part, {}).get(name, {}).get("with") == stamp:
            return True
        measured = source.PARTS[part].measure(name)
    except InkromError as error:
        click.echo(f"{part}, {name}: {error}", err=True)
        return False
    figures = source.load()
    figures.setdefault(part, {})[name] = {"with": stamp, "figures": measured}
    source.save(figures)
    click.echo(f"{part}, {name}: {time.monotonic() - start:.0f} s")
    return True


main()
