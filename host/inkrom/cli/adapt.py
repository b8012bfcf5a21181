"""`inkrom adapt`."""

from pathlib import Path

import click

from inkrom.cli.inputs import backend_option, for_each_file, ink_files
from inkrom.cli.output import complain, say
from inkrom.errors import InkromError
from inkrom.files import read_bytes, write_atomically
from inkrom.ink import Ink
from inkrom.progress import track
from inkrom.rom import container
from inkrom.runtime.learner import Learner


@click.command("adapt")
@backend_option
@click.option("--rom", metavar="NAME|PATH", help="Default: the most capable shipped ROM.")
@click.option("--writer", metavar="FILE", help="Continue from this writer file.")
@click.option("--scratch", is_flag=True, help="Write a ROM for just the samples' own symbols.")
@ink_files
@click.option("-o", "--output", metavar="WRITER", required=True, help="The file to write.")
def command(
    files: tuple[str, ...],
    y_up: bool,
    output: str,
    rom: str | None,
    backend: str,
    writer: str | None,
    scratch: bool,
) -> int:
    """Learn a person's hand from labelled characters, words and lines.

    A sample whose text does not fit its ink is named and left out. The others are kept in
    WRITER.samples.jsonl, to learn from again with a new ROM.

    \b
    Examples:
      inkrom adapt alphabet.jsonl -o me.writer
      inkrom adapt corrections.jsonl --writer me.writer -o me.writer
      inkrom recognize --writer me.writer note.json
      inkrom adapt --scratch runes.jsonl -o runes.rom
    """
    if scratch and (rom or writer or backend != "native"):
        raise click.UsageError("--scratch takes no --rom, --writer or --backend.")
    _check_output(Path(output), container.ROM if scratch else container.WRITER)
    samples: list[tuple[str, Ink]] = []
    if not for_each_file(files, y_up, lambda name, inks: samples.extend((name, i) for i in inks)):
        return 1
    if scratch:
        from inkrom.train.scratch import scratch_rom

        content = scratch_rom([ink for _, ink in samples], output)
        write_atomically(Path(output), content)
        say(f"{output}: {len(content):,} bytes, from {len(samples)} samples")
    else:
        _adapt(Learner(rom, backend, writer=writer), samples, output)
    return 0


def _check_output(path: Path, kind: bytes) -> None:
    """Before the work. A slip in -o must not cost anyone their ink."""
    if not path.parent.is_dir():
        raise InkromError(f"{path}: No such file or directory")
    if path.exists() and read_bytes(path)[: len(kind)] not in (kind, b""):
        raise InkromError(f"{path}: it exists, and is not a {container.KIND_NAMES[kind]}")


def _adapt(learner: Learner, samples: list[tuple[str, Ink]], output: str) -> None:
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
        from inkrom.runtime.arm610.machine import CLOCK_HZ

        report += f", {learner.cycles / CLOCK_HZ:.2f} modelled seconds"
        report += f", {learner.ram_bytes:,} bytes of RAM"
    say(report)
