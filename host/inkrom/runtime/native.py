"""The target's C, compiled for this processor."""

from collections.abc import Callable
from typing import Any

import numpy as np

from inkrom.runtime.backend import (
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
from inkrom.runtime.library import ffi, lib

ARENA_BYTES = 16 << 20
"""Ample: the engine takes what it needs, and pages that it never touches cost nothing."""

_CACHE_LINE = 64


class NativeBackend(Backend):
    def __init__(self, model: bytes, options: Options, learning: bool = False) -> None:
        """With `learning`, `engine` is an inkrom_learner, for runtime.learning to call."""
        self._memory: list[Any] = []  # whatever the engine points at
        settings = self._keep(ffi.new("inkrom_options *"))
        settings.context = self._string(options.context)
        settings.charset = self._string(options.charset)
        settings.lexicon = self._image(options.lexicon)[0]
        settings.words = self._image(options.words)[0]
        settings.writer = self._image(options.writer)[0]
        settings.kernel = _usable(options.kernel)
        settings.digests = options.digests
        engine = ffi.new("inkrom_learner **" if learning else "inkrom_engine **")
        open_engine = lib.inkrom_learn_open if learning else lib.inkrom_open
        arena = self._allocate(ARENA_BYTES)
        check(open_engine(engine, arena, ARENA_BYTES, self._image(model), settings))
        self.engine = engine[0]

    def attempt(self, ink: RawInk, capacity: Capacity) -> RawResult:
        points = ffi.from_buffer("inkrom_point[]", ink.points)
        stroke_ends = ffi.from_buffer("uint32_t[]", ink.stroke_ends)
        stroke_count = len(ink.stroke_ends)
        strokes = ffi.new("inkrom_ink *", (points, stroke_ends, stroke_count, ink.magnification))
        return self.fill_result(
            lambda result: lib.inkrom_recognize(self.engine, strokes, result),
            capacity,
            stroke_count,
        )

    def fill_result(
        self, call: Callable[[Any], int], capacity: Capacity, stroke_count: int
    ) -> RawResult:
        """`call` is given an inkrom_result, and returns a status."""
        text = ffi.new("char[]", capacity.text)
        words = ffi.new("inkrom_word[]", capacity.words)
        stroke_words = ffi.new("uint32_t[]", stroke_count)
        result = ffi.new("inkrom_result *")
        result.text, result.words, result.stroke_words = text, words, stroke_words
        result.text_capacity, result.word_capacity = capacity
        check(call(result))
        return decode_result(
            "=",
            text=ffi.buffer(text)[:],
            text_size=result.text_size,
            words=ffi.buffer(words, result.word_count * WORD_SIZE)[:],
            stroke_words=ffi.buffer(stroke_words)[:],
            net_passes=result.net_passes,
            digests=result.digests,
        )

    def _keep(self, memory: Any) -> Any:
        self._memory.append(memory)
        return memory

    def _allocate(self, size: int) -> Any:
        start = self._keep(ffi.from_buffer("uint8_t[]", np.empty(size + _CACHE_LINE, np.uint8)))
        return start + -int(ffi.cast("uintptr_t", start)) % _CACHE_LINE

    def _string(self, text: str | None) -> Any:
        return ffi.NULL if text is None else self._keep(ffi.new("char[]", text.encode()))

    def _image(self, content: bytes) -> Any:
        image = self._keep(ffi.new("inkrom_image *"))
        if content:
            image.bytes, image.size = self._allocate(len(content)), len(content)
            ffi.memmove(ffi.cast("void *", image.bytes), content, len(content))
        return image


def _usable(kernel: Kernel) -> Kernel:
    if kernel in (Kernel.FAST, Kernel.VECTOR):
        return Kernel.VECTOR if lib.cpu_has_avx2() else Kernel.FAST
    return kernel
