"""Printing: lines, errors and tables."""

import json
import sys
from collections.abc import Iterable, Sequence


def say(line: str = "") -> None:
    # Not click.echo: a progress bar stands in for sys.stdout, to keep lines above itself.
    print(line, flush=True)


def say_json(value: object) -> None:
    say(json.dumps(value))


def printable(text: str) -> str:
    """A file's own words can hold line breaks, and codes that a terminal would obey."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def complain(message: str) -> None:
    print(f"inkrom: {printable(message)}", file=sys.stderr, flush=True)


def say_table(rows: Iterable[Sequence[object]]) -> None:
    """The first column is aligned left, the others right."""
    cells = [[printable(str(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for first, *rest in cells:
        aligned = (cell.rjust(width) for cell, width in zip(rest, widths[1:], strict=True))
        say("  ".join((first.ljust(widths[0]), *aligned)).rstrip())
