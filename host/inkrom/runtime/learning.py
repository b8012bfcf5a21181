"""inkrom.h's learner, on either backend."""

from inkrom.rom.romfile import Rom
from inkrom.runtime.backend import Backend, Options, RawInk
from inkrom.runtime.native import NativeBackend


class RawLearner:
    """Each call may raise StatusError. The emulator counts all the cycles, and the peak RAM."""

    def __init__(self, rom: Rom, options: Options, backend: str = "native") -> None:
        self._backend: Backend
        if backend == "native":
            self._backend = NativeBackend(rom.model, options, learning=True)
        else:
            from inkrom.runtime.arm610.backend import Arm610Backend

            self._backend = Arm610Backend(rom, options, learning=True)
        self.cycles, self.ram_bytes = self._backend.cycles, self._backend.ram_bytes

    def learn(self, ink: RawInk, text: str) -> None:
        self._backend.learn(ink, text)
        self._count()

    def file(self) -> bytes:
        image = self._backend.learned_file()
        self._count()
        return image

    def _count(self) -> None:
        if self.cycles is not None and self.ram_bytes is not None:
            self.cycles += self._backend.cycles or 0
            self.ram_bytes = max(self.ram_bytes, self._backend.ram_bytes or 0)
