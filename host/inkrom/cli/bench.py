"""`inkrom bench`."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import click

from inkrom.cli.inputs import for_each_file, ink_files, setup_options
from inkrom.cli.output import say, say_json, say_table
from inkrom.ink import Ink
from inkrom.measure.bench import SLOW_MISS_CYCLES, Benchmark, benchmark
from inkrom.measure.profile import Share
from inkrom.measure.streaming import WRITING_SPEED
from inkrom.runtime.arm610.machine import CLOCK_HZ, MISS_CYCLES
from inkrom.runtime.setup import Setup

_FUNCTIONS_SHOWN = 20


@click.command("bench")
@setup_options
@ink_files
@click.option("--quick", is_flag=True, help="Leave out the baselines, which take most of the time.")
@click.option("--json", "as_json", is_flag=True, help="Print the figures as one JSON object.")
def command(files: tuple[str, ...], y_up: bool, quick: bool, as_json: bool, **choices: Any) -> int:
    """Measure speed, ROM and RAM, and show where the cycles go.

    ARM610 figures come from a cycle model, not from hardware. Beside them are the baselines:
    slower memory, the plain kernel, and one core of this machine.

    \b
    Example:
      inkrom bench --rom print note.json
    """
    setup = Setup(**choices)
    inks: list[Ink] = []
    all_read = for_each_file(files, y_up, lambda _, found: inks.extend(found))
    if inks:
        figures = benchmark(setup, inks, baselines=not quick)
        if as_json:
            say_json(asdict(figures))
        else:
            _say_speed(figures)
            _say_profile(figures)
            _say_memory(figures)
    return 0 if all_read else 1


def _say_speed(figures: Benchmark) -> None:
    speed, characters = figures.characters_per_second, figures.characters
    rows = [(f"ARM610, {MISS_CYCLES} cycles a miss", f"{speed:,.1f}", "")]
    if others := figures.baselines:
        plain, native_plain = others.plain_kernel, others.native_plain_kernel
        rows += [
            (
                f"  {SLOW_MISS_CYCLES} cycles a miss",
                f"{others.slow_memory:,.1f}",
                f"{speed / others.slow_memory:.2f}x",
            ),
            ("  plain kernel", f"{plain:,.1f}", f"{speed / plain:.2f}x"),
            ("Native, one core", f"{others.native:,.1f}", ""),
            ("  plain kernel", f"{native_plain:,.1f}", f"{others.native / native_plain:.2f}x"),
        ]
    say_table(
        [(f"Inks: {figures.inks:,}; characters: {characters:,}", "A second", "Slower by"), *rows]
    )
    say(
        f"The ARM610 is modelled, at {CLOCK_HZ / 1e6:g} MHz; the emulator ran at "
        f"{figures.emulated_hz / 1e6:.0f} MHz."
    )
    say(f"Opening takes {figures.opening_cycles:,} cycles, once.")
    if stream := figures.streaming:
        say(
            f"Streamed at {WRITING_SPEED} characters a second, the text follows the last pen-up by "
            f"{stream.median_delay:.2f} s at the median, {stream.longest_delay:.2f} s at most."
        )


def _say_profile(figures: Benchmark) -> None:
    def row(share: Share) -> tuple[str, ...]:
        cycles, misses = share.cycles / characters, share.misses / characters
        return (
            share.name,
            f"{cycles:,.0f}",
            f"{share.cycles / figures.cycles:.1%}",
            f"{misses:,.0f}",
        )

    characters, columns = figures.characters, ("Cycles", "Share", "Misses")
    total = Share("total", figures.cycles, figures.misses)
    _say_section(("Stage, for each character", *columns), [*map(row, (*figures.stages, total))])
    if not figures.functions:
        say("No ELF of this code lies beside the ROM, so its functions have no names.")
        return
    _say_section(
        ("Function, for each character", *columns, "Calls", "Stage"),
        [
            (*row(share), f"{share.calls / characters:,.1f}", share.stage)
            for share in figures.functions[:_FUNCTIONS_SHOWN]
        ],
    )
    _say_section(
        ("Net, for each character", "Passes", "Multiply-accumulates", "Kernel cycles for each"),
        [
            (
                net.name,
                f"{net.passes / characters:.2f}",
                f"{net.multiply_accumulates / characters:,.0f}",
                f"{net.kernel_cycles / net.multiply_accumulates:.2f}",
            )
            for net in figures.nets
        ],
    )


def _say_memory(figures: Benchmark) -> None:
    ram = figures.ram
    for title, sizes in {
        "ROM": figures.rom | {"total": sum(figures.rom.values())},
        "Beside the ROM": figures.beside_rom,
        "RAM": {
            "arena touched": ram.arena,
            "stack": ram.stack,
            "peak": ram.peak,
            **({"peak, streaming": figures.streaming.ram_bytes} if figures.streaming else {}),
            "smallest arena that opens": ram.smallest_arena,
        },
    }.items():
        _say_section((title, "Bytes"), [(name, f"{size:,}") for name, size in sizes.items()])


def _say_section(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    if rows:
        say()
        say_table([heading, *rows])
