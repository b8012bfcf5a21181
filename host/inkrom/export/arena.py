"""How much arena a ROM needs on a 32-bit processor, found by opening it on the ARM610."""

from bisect import bisect_left
from dataclasses import replace
from typing import NamedTuple

from inkrom.runtime.arm610.backend import ARENA_BYTES, Arm610Backend
from inkrom.runtime.backend import Options, Status, StatusError, StreamOptions
from inkrom.runtime.setup import Setup

_STEP = 16


class ArenaSizes(NamedTuple):
    whole_ink: int
    stream: int


def arena_sizes(setup: Setup) -> ArenaSizes:
    """Enough for the chosen context or, if none was chosen, for any."""
    contexts = [setup.options.context] if setup.options.context else [None, *setup.contexts()]
    choices = [replace(setup.options, context=context) for context in contexts]
    sizes, size = [], _STEP
    for streaming in (False, True):
        for options in choices:
            size = _least_from(size, setup, options, streaming)
        sizes.append(size)
    return ArenaSizes(*sizes)


def _least_from(size: int, setup: Setup, options: Options, streaming: bool) -> int:
    def is_enough(size: int) -> bool:
        try:
            engine = Arm610Backend(setup.rom, options, arena_size=size)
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
