"""Measures the figures that the built ROMs have outdated, and rewrites the manual's tables.

Needs INKROM_BENCH and INKROM_CORPUS. Each measurement is saved as it ends, so a run that is
stopped loses little. PARTS limits it to some of them.
"""

from concurrent.futures import ProcessPoolExecutor, as_completed

import click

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
    figures, failures = source.load(), 0
    stamps = {name: source.stamp(name) for name in {name for _, name in chosen}}
    pool = ProcessPoolExecutor()
    jobs = {
        pool.submit(source.measure, part, name): (part, name)
        for part, name in chosen
        if again or figures.get(part, {}).get(name, {}).get("with") != stamps[name]
    }
    try:
        for count, job in enumerate(as_completed(jobs), 1):
            part, name = jobs[job]
            if error := job.exception():
                failures += 1
            else:
                figures.setdefault(part, {})[name] = {"with": stamps[name], "figures": job.result()}
                source.save(figures)
            click.echo(
                f"{count} of {len(jobs)}: {part}, {name}: {repr(error) if error else 'done'}"
            )
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        blocks.rewrite_pages(source.load())
        pictures.draw(source.load())
    if failures:
        raise click.ClickException(f"{failures} of {len(jobs)} measurements failed")


if __name__ == "__main__":
    main()
