"""`inkrom adapt`."""

from pathlib import Path

import click

from inkrom.cli.inputs import backend_option, for_each_file, ink_files
from inkrom.cli.output import complain, say
from inkrom.errors import InkromError
from inkrom.ink import Ink
from inkrom.progress import track
from inkrom.runtime.learner import Learner

CLOCK_HZ = 20_000_000


@click.command("adapt")
@backend_option
@click.option("--rom", metavar="NAME|PATH", help="Default: the most capable shipped ROM.")
@click.option("--writer", metavar="FILE", help="Continue from this writer file.")
@ink_files
@click.option("-o", "--output", metavar="WRITER", required=True, help="The file to write.")
def command(
    files: tuple[str, ...],
    y_up: bool,
    output: str,
    rom: str | None,
    backend: str,
    writer: str | None,
) -> int:
    """Learn a person's hand from labelled characters, words and lines.

    A sample whose text does not fit its ink is named and left out. The others are kept in
    WRITER.samples.jsonl, to learn from again with a new ROM.

    \b
    Examples:
      inkrom adapt alphabet.jsonl -o me.writer
      inkrom adapt corrections.jsonl --writer me.writer -o me.writer
      inkrom recognize --writer me.writer note.json
    """
    samples: list[tuple[str, Ink]] = []
    learner = Learner(rom, backend, writer=writer)
    if not for_each_file(files, y_up, lambda name, inks: samples.extend((name, i) for i in inks)):
        return 1
    learned = 0
    for name, ink in track(samples, "learning"):
        try:
            learner.learn(ink)
            learned += 1
        except InkromError as error:
            complain(f"{name}: {error}")
    if not learned:
        raise InkromError(f"{output}: not written, as no sample could be learned")
    learner.save(output)
    report = f"{output}: {Path(output).stat().st_size:,} bytes, {learned} of {len(samples)} samples"
    if learner.cycles:
        report += f", {learner.cycles / CLOCK_HZ:.2f} modelled seconds"
        report += f", {learner.ram_bytes:,} bytes of RAM"
    say(report)
    return 0
