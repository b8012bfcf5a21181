"""The streaming calls of inkrom.h, on an open engine of either backend."""

import struct
from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from inkrom.runtime.backend import Backend, Capacity, RawResult, check
from inkrom.runtime.library import ffi, lib
from inkrom.runtime.native import NativeBackend

if TYPE_CHECKING:
    from inkrom.runtime.arm610.backend import Arm610Backend

GESTURES = (None, "scratch_out", "space", "new_line", "delete")
"""By inkrom_gesture."""

HELD_STROKES: int = lib.INKROM_STREAM_STROKES
CAPACITY = Capacity(text=256 * HELD_STROKES, words=8 * HELD_STROKES)
"""Ample for the held strokes, as a call cannot be tried again."""


class StreamOptions(NamedTuple):
    """inkrom_stream_options."""

    gestures: bool = False
    letter_height: int = 0
    points: int = 0
    magnification: int = 0


class RawUpdate(NamedTuple):
    result: RawResult
    first_stroke: int
    gesture: str | None
    box: tuple[int, int, int, int]

    @classmethod
    def decode(cls, result: RawResult, byte_order: str, update: bytes) -> "RawUpdate":
        first_stroke, gesture, *box = struct.unpack(f"{byte_order}II4i", update)
        return cls(result, first_stroke, GESTURES[gesture], tuple(box))


class StreamCalls(ABC):
    @abstractmethod
    def reset(self, options: StreamOptions) -> None: ...

    @abstractmethod
    def add(self, points: NDArray[np.int16]) -> int:
        """The modelled cycles, or 0. `points` is contiguous, of shape (n, 2)."""

    @abstractmethod
    def lift(self, finish: bool = False) -> RawUpdate: ...


def stream_calls(backend: Backend) -> StreamCalls:
    if isinstance(backend, NativeBackend):
        return _NativeCalls(backend)
    from inkrom.runtime.arm610.backend import Arm610Backend

    assert isinstance(backend, Arm610Backend)
    return _Arm610Calls(backend)


class _NativeCalls(StreamCalls):
    def __init__(self, backend: NativeBackend) -> None:
        self._backend = backend

    def reset(self, options: StreamOptions) -> None:
        settings = ffi.new("inkrom_stream_options *", options)
        check(lib.inkrom_stream_reset(self._backend.engine, settings))

    def add(self, points: NDArray[np.int16]) -> int:
        given = ffi.from_buffer("inkrom_point[]", points)
        check(lib.inkrom_stream_add(self._backend.engine, given, len(points)))
        return 0

    def lift(self, finish: bool = False) -> RawUpdate:
        function = lib.inkrom_stream_finish if finish else lib.inkrom_stream_lift
        update = ffi.new("inkrom_update *")
        result = self._backend.fill_result(
            lambda result: function(self._backend.engine, result, update), CAPACITY, HELD_STROKES
        )
        return RawUpdate.decode(result, "=", ffi.buffer(update)[:])


class _Arm610Calls(StreamCalls):
    def __init__(self, backend: "Arm610Backend") -> None:
        self._backend, self._machine = backend, backend.machine
        self._points = 0

    def reset(self, options: StreamOptions) -> None:
        settings = self._machine.place("stream options", struct.pack(">IIIi", *options))
        self._backend.call("inkrom_stream_reset", self._backend.engine, settings)
        self._points = 0

    def add(self, points: NDArray[np.int16]) -> int:
        given, count = self._machine.place("points", points.astype(">i2").tobytes()), len(points)
        self._points += count
        engine = self._backend.engine
        return self._backend.call("inkrom_stream_add", engine, given, count, points=count).cycles

    def lift(self, finish: bool = False) -> RawUpdate:
        backend, size = self._backend, ffi.sizeof("inkrom_update")
        function = "inkrom_stream_finish" if finish else "inkrom_stream_lift"
        update = self._machine.reserve("update", size)
        result = backend.fill_result(
            lambda at: backend.call(function, backend.engine, at, update, points=self._points),
            CAPACITY,
            HELD_STROKES,
        )
        return RawUpdate.decode(result, ">", self._machine.read(update, size))
