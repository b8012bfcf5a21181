"""inkrom.h's learner, on either backend."""

import struct
from typing import Protocol

from inkrom.rom.romfile import Rom
from inkrom.runtime.backend import Options, RawInk, check
from inkrom.runtime.library import ffi, lib
from inkrom.runtime.native import NativeBackend


class RawLearner(Protocol):
    """A constructor takes the ROM and the Options. Each call may raise StatusError."""

    cycles: int | None
    ram_bytes: int | None

    def learn(self, ink: RawInk, text: str) -> None: ...

    def file(self) -> bytes: ...


class NativeLearner:
    def __init__(self, rom: Rom, options: Options) -> None:
        self.cycles: int | None = None
        self.ram_bytes: int | None = None
        self._backend = NativeBackend(rom.model, options, learning=True)

    def learn(self, ink: RawInk, text: str) -> None:
        points = ffi.from_buffer("inkrom_point[]", ink.points)
        ends = ffi.from_buffer("uint32_t[]", ink.stroke_ends)
        strokes = ffi.new("inkrom_ink *", (points, ends, len(ends), ink.magnification))
        check(lib.inkrom_learn(self._backend.engine, strokes, text.encode()))

    def file(self) -> bytes:
        image = ffi.new("inkrom_image *")
        check(lib.inkrom_learn_file(self._backend.engine, image))
        return bytes(ffi.buffer(image.bytes, image.size))


class Arm610Learner:
    def __init__(self, rom: Rom, options: Options) -> None:
        from inkrom.runtime.arm610.backend import Arm610Backend

        self._backend = backend = Arm610Backend(rom, options, learning=True)
        self.cycles: int | None = backend.opening.cycles
        self.ram_bytes: int | None = backend.arena_bytes + backend.stack_bytes

    def learn(self, ink: RawInk, text: str) -> None:
        label = self._backend.machine.place("text", text.encode() + b"\0")
        self._call("inkrom_learn", self._backend.place_ink(ink), label, points=len(ink.points))

    def file(self) -> bytes:
        machine = self._backend.machine
        image = machine.reserve("file", 8)
        self._call("inkrom_learn_file", image)
        return machine.read(*struct.unpack(">II", machine.read(image, 8)))

    def _call(self, entry_point: str, *arguments: int, points: int = 0) -> None:
        backend = self._backend
        run = backend.call(entry_point, backend.engine, *arguments, points=points)
        self.cycles = (self.cycles or 0) + run.cycles
        self.ram_bytes = max(self.ram_bytes or 0, backend.arena_bytes + backend.stack_bytes)
