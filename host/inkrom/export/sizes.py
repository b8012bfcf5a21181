"""The memory that an export needs on a 32-bit processor, going by the ARM610's code."""

from bisect import bisect_left
from dataclasses import replace
from typing import NamedTuple

from inkrom.rom import elf, romfile
from inkrom.rom.switches import OPTIONAL, Switches
from inkrom.runtime.arm610.backend import ARENA_BYTES, Arm610Backend
from inkrom.runtime.backend import Options, Status, StatusError, StreamOptions
from inkrom.runtime.setup import Setup

STACK_BYTES = 3072
"""Enough on the cores that are tested."""

_WIDE_BEAM_STACK_BYTES = 4096
_STEP = 16
_THUMB_SHARE = 0.66
"""Of the size of the same C for the ARM610."""
_ONLY_IF_CALLED = {"stream", "held", "gestures", "align", "teach"}


class ArenaSizes(NamedTuple):
    whole_ink: int
    stream: int


def stack_size(switches: Switches) -> int:
    return STACK_BYTES + (0 if "wide_beam" in switches.without else _WIDE_BEAM_STACK_BYTES)


def code_size(setup: Setup) -> int:
    """An estimate, for a Cortex-M program that opens the model and reads whole inks."""
    functions = elf.functions(romfile.prebuilt(Switches.of(setup.sections, OPTIONAL, small=True)))
    sizes = {
        function.address: function.size
        for function in functions
        if function.source not in _ONLY_IF_CALLED and not function.source.startswith("learn")
    }
    return int(round(_THUMB_SHARE * sum(sizes.values()), -3))


def arena_sizes(setup: Setup, switches: Switches | None = None) -> ArenaSizes:
    """Enough for the chosen context or, if none was chosen, for any."""
    switches = switches or Switches.of(setup.sections)
    rom = romfile.parse_rom(romfile.assemble(setup.rom.model, switches), setup.path)
    contexts = [setup.options.context] if setup.options.context else [None, *setup.contexts()]
    choices = [replace(setup.options, context=context, trusted=True) for context in contexts]
    sizes, size = [], _STEP
    for streaming in (False, True):
        for options in choices if not (streaming and "streams" in switches.without) else ():
            size = _least_from(size, setup, rom, options, streaming)
        sizes.append(size)
    return ArenaSizes(*sizes)


def _least_from(
    size: int, setup: Setup, rom: romfile.Rom, options: Options, streaming: bool
) -> int:
    def is_enough(size: int) -> bool:
        try:
            engine = Arm610Backend(rom, options, arena_size=size)
            if streaming:
                engine.stream_reset(StreamOptions())
        except StatusError as error:
            if error.status != Status.NO_ROOM or size >= ARENA_BYTES:
                raise setup.explain(error) from error
            return False
        return True

    low = size
    while not is_enough(size):
        low, size = size + _STEP, min(size + (1 << 15), ARENA_BYTES)
    return low + _STEP * bisect_left(range(low, size, _STEP), True, key=is_enough)
