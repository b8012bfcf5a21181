"""What the commands that read ink share: their options, and their way through the files."""

import sys
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import click

from inkrom.cli.output import complain
from inkrom.errors import InkromError
from inkrom.ink import Ink, limits, parse_ink, read_ink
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
    for flag, metavar, meaning in reversed(
        (
            ("--rom", "NAME|PATH", "Default: the most capable shipped ROM."),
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
    """Call `action(name, inks)` for each file, reporting the bad ones. True if there were none."""
    all_good = True
    for file in files:
        name, prefix = "standard input" if file == "-" else file, ""
        try:
            inks = _standard_input(name, y_up) if file == "-" else read_ink(file, y_up=y_up)
            prefix = f"{name}: "  # a reader's errors name the file already; the engine's do not
            action(name, inks)
        except InkromError as error:
            complain(f"{prefix}{error}")
            all_good = False
    return all_good


def _standard_input(name: str, y_up: bool) -> list[Ink]:
    if sys.stdin is None:
        raise InkromError(f"{name}: closed")
    try:
        content = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InkromError(f"{name}: {error.strerror}") from error
    return parse_ink(content, name, y_up=y_up)
