"""The command reference, from the commands' own help."""

import inspect
from collections.abc import Iterator

import click

from inkrom.cli.main import inkrom
from inkrom.measure.markdown import table


def reference() -> str:
    """The options of `recognize` stand once; another command only names those that it shares."""
    sections, shared = [], dict[str, str]()
    for name, context in _commands(click.Context(inkrom, info_name="inkrom")):
        command = context.command
        usage = " ".join([name, *command.collect_usage_pieces(context)])
        summary = inspect.cleandoc(command.help or "").partition("\b")[0].strip()
        options = dict(_options(context))
        common = [flag for flag, meaning in options.items() if shared.get(flag) == meaning]
        own = [(flag, meaning) for flag, meaning in options.items() if flag not in common]
        sections += [f"### {name}", f"`{usage}`", summary]
        if own:
            sections.append(table([("Option", "Meaning"), *own], figures=False))
        if common:
            flags = ", ".join(flag.strip("`").split()[0].join("``") for flag in common)
            sections.append(f"As for `recognize`: {flags}.")
        shared = shared or options
    return "\n\n".join(sections)


def _commands(context: click.Context) -> Iterator[tuple[str, click.Context]]:
    group = context.command
    if not isinstance(group, click.Group):
        yield context.command_path, context
        return
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        assert command
        yield from _commands(click.Context(command, context, name))


def _options(context: click.Context) -> Iterator[tuple[str, str]]:
    for option in context.command.params:
        if isinstance(option, click.Option) and (record := option.get_help_record(context)):
            yield f"`{record[0]}`", record[1]
