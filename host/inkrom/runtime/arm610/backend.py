"""A ROM's own code, on the emulated ARM610. Its structs are rows of big-endian words."""

import struct
from collections.abc import Callable

from inkrom.errors import InkromError
from inkrom.rom.romfile import Rom
from inkrom.runtime.arm610.machine import CYCLE_LIMIT, MISS_CYCLES, Machine, Run
from inkrom.runtime.backend import (
    STAGES,
    WORD_SIZE,
    Backend,
    Capacity,
    Kernel,
    Options,
    RawInk,
    RawResult,
    check,
    decode_result,
)

ARENA_BYTES = 16 << 20
"""Ample: only what the engine touches is counted."""

_CYCLES_PER_POINT = 5_000_000
"""Far more than any ink needs: beyond it, a loop is taken to have run away."""
_SLOW_KERNEL_FACTOR = 20


def words(*values: int) -> bytes:
    return struct.pack(f">{len(values)}I", *values)


class Arm610Backend(Backend):
    def __init__(
        self,
        rom: Rom,
        options: Options,
        miss_cycles: int = MISS_CYCLES,
        arena_size: int = ARENA_BYTES,
        learning: bool = False,
    ) -> None:
        self.machine = machine = Machine(rom, miss_cycles)
        self.arena_bytes = self.stack_bytes = 0
        """The peaks of the last call, and of opening."""
        self._opening_peaks = (0, 0)
        self._patience = 1 if options.kernel == Kernel.FAST else _SLOW_KERNEL_FACTOR
        settings = words(
            self._string("context", options.context),
            self._string("charset", options.charset),
            *self._image("lexicon", options.lexicon),
            *self._image("words", options.words),
            *self._image("writer", options.writer),
            options.kernel,
            options.digests,
        )
        engine = machine.reserve("engine", 4)
        self._arena = machine.reserve("arena", arena_size)
        self.opening = self.call(
            "inkrom_learn_open" if learning else "inkrom_open",
            engine,
            self._arena,
            arena_size,
            machine.place("model", words(rom.model_address, len(rom.model))),
            machine.place("options", settings),
        )
        self._opening_peaks = (self.arena_bytes, self.stack_bytes)
        self._arena_as_opened = machine.read(self._arena, self.arena_bytes)
        self.engine = int.from_bytes(machine.read(engine, 4), "big")

    def call(self, entry_point: str, *arguments: int, points: int = 0) -> Run:
        """Call a function of inkrom.h on that many points of ink, and `check` its status."""
        rom = self.machine.rom
        if entry_point not in rom.entry_points:
            raise InkromError(f"{rom.path}: the ROM is too old to have {entry_point}; rebuild it")
        limit = (CYCLE_LIMIT + points * _CYCLES_PER_POINT) * self._patience
        run = self.machine.call(rom.entry_points[entry_point], *arguments, cycle_limit=limit)
        self.arena_bytes = max(self._opening_peaks[0], self.machine.touched("arena"))
        self.stack_bytes = max(self._opening_peaks[1], run.stack_bytes)
        check(run.value)
        return run

    def place_ink(self, ink: RawInk) -> int:
        """The address of an inkrom_ink."""
        points = self.machine.place("points", ink.points.astype(">i2").tobytes())
        stroke_ends = self.machine.place("stroke_ends", ink.stroke_ends.astype(">u4").tobytes())
        fields = (points, stroke_ends, len(ink.stroke_ends), ink.magnification & 0xFFFFFFFF)
        return self.machine.place("ink", words(*fields))

    def attempt(self, ink: RawInk, capacity: Capacity) -> RawResult:
        # Clearing away what the last ink left would add its own few cycles to this one's count.
        self.machine.write(self._arena, self._arena_as_opened.ljust(self.arena_bytes, b"\0"))
        strokes, points = self.place_ink(ink), len(ink.points)
        return self.fill_result(
            lambda at: self.call("inkrom_recognize", self.engine, strokes, at, points=points),
            capacity,
            len(ink.stroke_ends),
        )

    def fill_result(
        self, call: Callable[[int], Run], capacity: Capacity, stroke_count: int
    ) -> RawResult:
        """`call` is given the address of an inkrom_result."""
        machine = self.machine
        text = machine.reserve("result.text", capacity.text)
        found = machine.reserve("result.words", capacity.words * WORD_SIZE)
        stroke_words = machine.reserve("result.stroke_words", 4 * stroke_count)
        given = words(text, found, stroke_words, *capacity)
        answers = struct.Struct(f">{3 + len(STAGES)}I")
        result = machine.place("result", given + bytes(answers.size), writable=True)
        run = call(result)
        text_size, word_count, net_passes, *digests = answers.unpack(
            machine.read(result + len(given), answers.size)
        )
        return decode_result(
            ">",
            text=machine.read(text, capacity.text),
            text_size=text_size,
            words=machine.read(found, min(word_count, capacity.words) * WORD_SIZE),
            stroke_words=machine.read(stroke_words, 4 * stroke_count),
            net_passes=net_passes,
            digests=digests,
            cycles=run.cycles,
            ram_bytes=self.arena_bytes + self.stack_bytes,  # the target has no statics
        )

    def _string(self, name: str, text: str | None) -> int:
        return 0 if text is None else self.machine.place(name, text.encode() + b"\0")

    def _image(self, name: str, content: bytes) -> tuple[int, int]:
        return (self.machine.place(name, content) if content else 0), len(content)
