"""`inkrom habits`."""

from typing import Any

import click

from inkrom.cli.inputs import backend_option, for_each_file, ink_files, setup_options
from inkrom.cli.output import say_table
from inkrom.errors import InkromError
from inkrom.ink import Ink
from inkrom.measure.habits import HABITS, effects
from inkrom.progress import track
from inkrom.runtime.recognizer import Recognizer


@click.command("habits")
@backend_option
@setup_options
@ink_files
def command(files: tuple[str, ...], y_up: bool, **choices: Any) -> int:
    """Measure what writing habits add to character error.

    Rewrites labelled lines with each habit in turn (slopes, late strokes, slow pens, drawings,
    whole pages and more) and reads them again.

    \b
    Example:
      inkrom habits --rom print labelled.jsonl
    """
    recognizer = Recognizer(**choices)
    lines: list[Ink] = []

    def collect(_: str, inks: list[Ink]) -> None:
        labelled = [ink for ink in inks if ink.text and ink.strokes]
        if not labelled:
            raise InkromError("no ink has a label to check against")
        lines.extend(labelled)

    all_read = for_each_file(files, y_up, collect)
    if lines:
        found = track(effects(recognizer, lines), "reading", len(HABITS) + 1)
        rows = [(habit, f"{error:.2f}%", f"{added:+.2f}") for habit, error, added in found]
        say_table([(f"Inks: {len(lines)}", "Character error", "Added"), *rows])
    return 0 if all_read else 1
