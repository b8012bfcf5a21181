"""`inkrom compare`."""

from typing import Any

import click

from inkrom.cli.inputs import for_each_file, ink_files, setup_options
from inkrom.cli.output import printable, say
from inkrom.ink import Ink
from inkrom.measure.compare import Comparison
from inkrom.progress import track
from inkrom.runtime.setup import Setup


@click.command("compare")
@setup_options
@ink_files
def command(files: tuple[str, ...], y_up: bool, **choices: Any) -> int:
    """Check that both backends give the same bits.

    Exits 0 only if texts, alternatives, scores and the digest of each stage (layout, features,
    net, search) agree for every ink. Otherwise names the first stage that differs.

    \b
    Example:
      inkrom compare --rom print note.json
    """
    comparison = Comparison(Setup(**choices))
    agreed: list[bool] = []

    def compare(name: str, inks: list[Ink]) -> None:
        for ink in track(inks, "comparing"):
            difference = comparison.difference(ink)
            agreed.append(difference is None)
            if difference:
                stage, what, native, arm610 = difference
                say(
                    f"{printable(name)}: ink {ink.id!r} differs first at stage {stage}: "
                    f"{what} is {native} on native, {arm610} on arm610"
                )

    all_read = for_each_file(files, y_up, compare)
    if agreed:
        say(f"The backends agree on {sum(agreed)} of {len(agreed)} inks.")
    return 0 if all_read and all(agreed) else 1
