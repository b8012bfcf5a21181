"""The target's C, compiled for this processor."""

from dataclasses import replace
from typing import Any

import numpy as np

from inkrom.runtime.backend import Backend, Kernel, Options
from inkrom.runtime.library import ffi, lib

ARENA_BYTES = 16 << 20
"""Ample: the engine takes what it needs, and pages that it never touches cost nothing."""

_CACHE_LINE = 64


class NativeBackend(Backend):
    def __init__(self, model: bytes, options: Options, learning: bool = False) -> None:
        super().__init__("@", lib.INKROM_VERSION)
        self._regions: dict[str, Any] = {}  # whatever the engine points at
        self._cancelled = ffi.new("int *")
        options = replace(options, kernel=_usable(options.kernel))
        arena = _address(self._allocate("arena", ARENA_BYTES))
        self._open(arena, ARENA_BYTES, (self.place("model", model), len(model)), options, learning)
        if not learning:
            lib.inkrom_on_progress(self.engine, lib.cancel_if_set, self._cancelled)

    @property
    def engine(self) -> Any:
        """For calling the library directly."""
        return ffi.cast("inkrom_engine *", self.handle)

    def abandon(self) -> None:
        self._cancelled[0] = 1

    def place(self, name: str, content: bytes, *, writable: bool = False) -> int:
        memory = self._allocate(name, len(content))
        ffi.memmove(memory, content, len(content))
        return _address(memory)

    def read(self, address: int, size: int) -> bytes:
        return bytes(ffi.buffer(ffi.cast("char *", address), size))

    def run(self, entry_point: str, *arguments: int, points: int = 0) -> int:
        function = getattr(lib, entry_point)
        return int(function(*map(ffi.cast, ffi.typeof(function).args, arguments)))

    def _allocate(self, name: str, size: int) -> Any:
        memory = np.empty(size + _CACHE_LINE, np.uint8)
        start = self._regions[name] = ffi.from_buffer("uint8_t[]", memory)
        return start + -_address(start) % _CACHE_LINE


def _address(pointer: Any) -> int:
    return int(ffi.cast("uintptr_t", pointer))


def _usable(kernel: Kernel) -> Kernel:
    if kernel in (Kernel.FAST, Kernel.VECTOR):
        return Kernel.VECTOR if lib.cpu_has_avx2() else Kernel.FAST
    return kernel
