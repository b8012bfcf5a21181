"""A ROM's own code, on the emulated ARM610."""

from inkrom.errors import InkromError
from inkrom.rom.romfile import Rom
from inkrom.runtime.arm610.machine import CYCLE_LIMIT, MISS_CYCLES, Machine
from inkrom.runtime.backend import Backend, Capacity, Kernel, Options, RawInk, RawResult
from inkrom.runtime.library import lib
from inkrom.runtime.structs import RELEASE_1

ARENA_BYTES = 16 << 20
"""Ample: only what the engine touches is counted."""

_CYCLES_PER_POINT = 20_000_000
"""Far more than any ink needs: beyond it, a loop is taken to have run away."""
_SLOW_KERNEL_FACTOR = 20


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
        super().__init__(">", self._version(), str(rom.path))
        self.arena_bytes = self.stack_bytes = 0
        """The peaks of the last call, and of opening."""
        self._opening_peaks = (0, 0)
        self._patience = 1 if options.kernel == Kernel.FAST else _SLOW_KERNEL_FACTOR
        self._arena = machine.reserve("arena", arena_size)
        self._open(self._arena, arena_size, (rom.model_address, len(rom.model)), options, learning)
        self.opening = self._last_run
        self._opening_peaks = (self.arena_bytes, self.stack_bytes)
        self._arena_as_opened = machine.read(self._arena, self.arena_bytes)

    def abandon(self) -> None:
        self.machine.abandon()

    def place(self, name: str, content: bytes, *, writable: bool = False) -> int:
        return self.machine.place(name, content, writable=writable)

    def read(self, address: int, size: int) -> bytes:
        return self.machine.read(address, size)

    def run(self, entry_point: str, *arguments: int, points: int = 0) -> int:
        address = self.machine.rom.entry_points.get(entry_point)
        if address is None:
            raise self._too_old(entry_point)
        limit = (CYCLE_LIMIT + points * _CYCLES_PER_POINT) * self._patience
        self._last_run = run = self.machine.call(address, *arguments, cycle_limit=limit)
        self.arena_bytes = max(self._opening_peaks[0], self.machine.touched("arena"))
        self.stack_bytes = max(self._opening_peaks[1], run.stack_bytes)
        self.cycles = run.cycles
        self.ram_bytes = self.arena_bytes + self.stack_bytes  # the target has no statics
        return run.value

    def attempt(self, ink: RawInk, capacity: Capacity) -> RawResult:
        # Clearing away what the last ink left would add its own few cycles to this one's count.
        self.machine.write(self._arena, self._arena_as_opened.ljust(self.arena_bytes, b"\0"))
        return super().attempt(ink, capacity)

    def _version(self) -> int:
        rom = self.machine.rom
        if "inkrom_version" not in rom.entry_points:
            return RELEASE_1
        version = self.machine.call(rom.entry_points["inkrom_version"]).value
        if version // 100 > lib.INKROM_VERSION // 100:
            raise InkromError(f"{rom.path}: the ROM's code needs a newer inkrom")
        return version - version % 100  # a patch changes no struct
