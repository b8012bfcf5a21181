"""The `inkrom` command: finds the subcommand, and turns every failure into one line."""

import os
import sys
import warnings
from importlib import import_module
from typing import NoReturn

import click

from inkrom.cli.console import is_closed_pipe, prepare_streams
from inkrom.cli.output import complain
from inkrom.errors import InkromError

COMMANDS = (
    "recognize",
    "convert",
    "evaluate",
    "score",
    "compare",
    "bench",
    "habits",
    "adapt",
    "pad",
    "train",
    "tune",
    "count",
    "ablate",
    "enrolment",
    "rom",
    "export",
)
"""Each is `command` in the module of that name, imported only when it is asked for."""

INTERRUPTED = 130


class LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"inkrom.cli.{cmd_name}").command
        return command


@click.group(cls=LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="inkrom", message="%(prog)s %(version)s")
def inkrom() -> None:
    """Offline handwriting recognition that fits in a ROM.

    \b
    Example:
      inkrom recognize note.json
    """


def run(arguments: list[str] | None = None) -> int:
    """The exit status. Without `arguments`, click expands wildcards where the shell does not."""
    try:
        return int(inkrom.main(arguments, "inkrom", standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return error.exit_code
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "inkrom"
        complain(f"{error.format_message()} See `{command} --help`.")
        return error.exit_code
    except (click.Abort, KeyboardInterrupt):
        complain("interrupted")
        return INTERRUPTED
    except InkromError as error:
        complain(str(error))
    except OSError as error:
        if not is_closed_pipe(error):
            complain(f"{error.filename or 'standard output'}: {error.strerror or error}")
    except MemoryError:
        complain("out of memory")
    return 1


def main() -> NoReturn:
    # Before NumPy loads. Its threads spin while they wait, which stalls training on busy cores.
    for library in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(library, "1")
    prepare_streams()
    warnings.showwarning = lambda message, *_, **__: complain(str(message))
    status = run()
    if status and sys.stdout:
        # Every line is flushed as it is printed, so what is left is what could not be written.
        # Python would try again as it exits, and print a second error.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)
