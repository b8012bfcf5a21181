"""A ROM's speed, size and RAM on some ink: modelled for the ARM610, and timed on this processor."""

import time
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from inkrom.errors import InkromError
from inkrom.ink.model import Ink
from inkrom.measure.budget import section_sizes
from inkrom.measure.profile import FunctionShare, NetShare, Profile, Share
from inkrom.measure.streaming import Streaming, measure_streaming
from inkrom.progress import track
from inkrom.runtime.arm610.backend import ARENA_BYTES, Arm610Backend
from inkrom.runtime.arm610.machine import CLOCK_HZ, MISS_CYCLES
from inkrom.runtime.backend import Backend, Kernel, RawInk, RawResult, Status, StatusError
from inkrom.runtime.recognizer import run
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

SLOW_MISS_CYCLES = 20
_TIMED_SECONDS = 0.3
"""A short ink is read again and again for at least this long."""


@dataclass(frozen=True)
class Baselines:
    """Characters a second."""

    slow_memory: float
    plain_kernel: float
    native: float
    native_plain_kernel: float


@dataclass(frozen=True)
class Ram:
    """Bytes. The peak is that of the hungriest ink; the arena and stack are that ink's."""

    peak: int
    arena: int
    stack: int
    smallest_arena: int
    """With less, inkrom_open fails."""


@dataclass(frozen=True)
class Benchmark:
    """The fields are the keys of `inkrom bench --json`. Counts are over all the inks."""

    inks: int
    characters: int
    """Not counting spaces: of an ink's label, or if it has none, of what was read."""
    characters_per_second: float
    cycles: int
    misses: int
    net_passes: int
    opening_cycles: int
    emulated_hz: float
    """Modelled cycles for each second of processor time that the emulator took."""
    baselines: Baselines | None
    streaming: Streaming | None
    """None if the ROM was built without streams."""
    stages: list[Share]
    functions: list[FunctionShare]
    nets: list[NetShare]
    rom: dict[str, int]
    """Bytes by section. They add up to the file's size."""
    beside_rom: dict[str, int]
    ram: Ram


class _Inks:
    def __init__(self, inks: Sequence[Ink]) -> None:
        self._inks: list[tuple[RawInk, Ink]] = [(ScaledInk(ink).raw, ink) for ink in inks]

    def read(self, engine: Backend, description: str) -> Iterator[RawResult]:
        return (run(engine, raw, ink.id) for raw, ink in track(self._inks, description))

    def modelled_seconds(self, engine: Backend, description: str) -> float:
        return sum(result.cycles or 0 for result in self.read(engine, description)) / CLOCK_HZ

    def streamed(self, engine: Backend, lengths: Sequence[int]) -> Streaming | None:
        raws = (raw for raw, _ in self._inks)
        try:
            return measure_streaming(engine, list(zip(raws, lengths, strict=True)))
        except StatusError as error:
            if error.status == Status.LEFT_OUT:
                return None
            raise

    def timed_seconds(self, engine: Backend, description: str) -> float:
        """This thread's processor time, so that other work on the machine counts little."""
        start, rounds = time.process_time(), 0
        while time.process_time() - start < _TIMED_SECONDS or not rounds:
            rounds += 1
            for _ in self.read(engine, description):
                pass
        return (time.process_time() - start) / rounds


def benchmark(setup: Setup, inks: Sequence[Ink], *, baselines: bool = True) -> Benchmark:
    engine = setup.open("arm610")
    assert isinstance(engine, Arm610Backend)
    scaled, profile = _Inks(inks), Profile(engine.machine)
    cycles = net_passes = 0
    peaks, lengths = [], []
    start = time.process_time()
    for result, ink in zip(scaled.read(engine, "profiling"), inks, strict=True):
        lengths.append(len("".join((ink.text or result.text).split())))
        cycles += result.cycles or 0
        net_passes += result.net_passes
        peaks.append((result.ram_bytes or 0, engine.arena_bytes, engine.stack_bytes))
    seconds = time.process_time() - start
    if not (characters := sum(lengths)):
        raise InkromError("the ink has no characters to time")
    images = {name: getattr(setup.options, name) for name in ("lexicon", "words", "writer")}
    return Benchmark(
        inks=len(inks),
        characters=characters,
        characters_per_second=characters * CLOCK_HZ / cycles,
        cycles=cycles,
        misses=int(engine.machine.tallies[:, 1].sum()),
        net_passes=net_passes,
        opening_cycles=engine.opening.cycles,
        emulated_hz=cycles / seconds,
        baselines=_baselines(setup, scaled, characters) if baselines else None,
        streaming=scaled.streamed(setup.open("arm610"), lengths),
        stages=profile.stages(),
        functions=profile.functions(),
        nets=profile.nets(),
        rom=section_sizes(setup.rom),
        beside_rom={name: len(image) for name, image in images.items() if image},
        ram=Ram(*max(peaks), _smallest_arena(setup, max(peaks)[1])),
    )


def _baselines(setup: Setup, inks: _Inks, characters: int) -> Baselines:
    plain = replace(setup.options, kernel=Kernel.PLAIN)
    seconds = (
        inks.modelled_seconds(
            Arm610Backend(setup.rom, setup.options, SLOW_MISS_CYCLES), "slow memory"
        ),
        inks.modelled_seconds(Arm610Backend(setup.rom, plain, MISS_CYCLES), "plain kernel"),
        inks.timed_seconds(setup.open("native"), "native"),
        inks.timed_seconds(setup.open("native", kernel=Kernel.PLAIN), "native, plain kernel"),
    )
    return Baselines(*(characters / each for each in seconds))


def _smallest_arena(setup: Setup, touched: int) -> int:
    # Each try would check the whole model again. Release 1's code cannot skip that.
    options = replace(setup.options, trusted="inkrom_version" in setup.rom.entry_points)

    def opens(size: int) -> bool:
        try:
            Arm610Backend(setup.rom, options, arena_size=size)
        except StatusError:
            return False
        return True

    spare = 0  # what the engine takes, and these inks did not reach
    while touched + spare < ARENA_BYTES and not opens(touched + spare):
        spare = 2 * spare + 1
    return touched + bisect_left(range(touched, touched + spare), True, key=opens)
