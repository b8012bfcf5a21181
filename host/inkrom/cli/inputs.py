"""What the commands that read ink share: their options, and their way through the files."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import click

from inkrom.cli.output import complain
from inkrom.errors import InkromError
from inkrom.ink import Ink
from inkrom.ink.folders import files_at
from inkrom.runtime.setup import BACKENDS

Function = TypeVar("Function", bound=Callable[..., Any])

backend_option = click.option(
    "--backend",
    type=click.Choice(BACKENDS),
    default="native",
    help="native (the default), or arm610: the emulator.",
)


def ink_files(command: Function) -> Function:
    """Gives the command `files` and `y_up`."""
    y_up = click.option("--y-up", is_flag=True, help="y points up, where the format does not say.")
    return click.argument("files", metavar="FILE...", nargs=-1, required=True)(y_up(command))


def setup_options(command: Function) -> Function:
    """Gives the command the keyword arguments of Setup and Recognizer."""
    overlaid = "The letters are written one on top of another."
    command = click.option("--overlaid", is_flag=True, help=overlaid)(command)
    for flag, metavar, meaning in reversed(
        (
            ("--rom", "NAME|PATH", "Default: the most capable shipped ROM."),
            ("--language", "CODES", "en (the default), de, fr, es, it, pt, nl; de,en; or auto."),
            ("--context", "NAME", "A context of the ROM. Default: general. char: one character."),
            ("--charset", "CHARS", "Read only these characters."),
            ("--lexicon", "FILE", "The ink is exactly one word of this list."),
            ("--words", "FILE", "Your own words, added to the dictionary."),
            ("--writer", "FILE", "A writer file, from `inkrom adapt`."),
        )
    ):
        command = click.option(flag, metavar=metavar, help=meaning)(command)
    return command


def for_each_file(
    files: Sequence[str], y_up: bool, action: Callable[[str, list[Ink]], None]
) -> bool:
    """Call `action(name, inks)` for each file, reporting the bad ones. True if there were none.

    A folder is searched, and those of its files that are not ink are counted.
    """
    all_good, any_ink, not_ink = True, False, 0
    for file in files_at(files):
        prefix = ""
        try:
            source = file.load(y_up)
            name, inks = source.name, file.read(source)
            any_ink = True
            del source  # it holds the whole file, parsed
            prefix = f"{name}: "  # a reader's errors name the file already; the engine's do not
            action(name, inks)
        except InkromError as error:
            if file.is_passed_over(error):
                not_ink += 1
            else:
                complain(f"{prefix}{error}")
                all_good = False
    if all_good and not any_ink:
        complain(f"{', '.join(files)}: no file there has ink")
        return False
    if not_ink:
        complain(f"files passed over, as they are not ink: {not_ink}")
    return all_good
