"""One ROM's engines, kept open from one stroke to the next."""

from copy import copy
from dataclasses import replace
from functools import lru_cache
from threading import Lock

from inkrom.errors import InkromError
from inkrom.ink import Ink
from inkrom.runtime.backend import Backend
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.recognizer import run
from inkrom.runtime.results import Result, interpret
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import File, Setup
from inkrom.runtime.trace import Phrase, trace

_KEPT_OPEN = 3


class Engines:
    def __init__(self, rom: File | None) -> None:
        self._setup = Setup(rom)
        self.path = self._setup.path
        self.contexts = self._setup.contexts()
        self._engine = lru_cache(_KEPT_OPEN)(self._open)
        self._lock = Lock()

    def read(self, ink: Ink, backend: str, context: str, writer: bytes) -> Result:
        scaled = ScaledInk(ink)
        with self._lock:
            try:
                raw = run(self._engine(backend, context, writer), scaled.raw, ink.id)
            except InkromError:
                self._engine.cache_clear()  # a fault may leave an engine in any state
                raise
        return interpret(raw, ink, scaled)

    def trace(self, ink: Ink, context: str, writer: bytes) -> list[Phrase]:
        """Always from the native build, whose bits are the emulator's."""
        with self._lock:
            engine = self._engine("native", context, writer)
            assert isinstance(engine, NativeBackend)
            return trace(engine, self._setup.alphabet, ScaledInk(ink).raw)

    def accepts(self, writer: bytes) -> bool:
        try:
            self._open("native", "general", writer)
        except InkromError:
            return False
        return True

    def _open(self, backend: str, context: str, writer: bytes) -> Backend:
        if context not in self.contexts:
            raise InkromError(f"{self.path}: no context {context!r}")
        setup = copy(self._setup)
        setup.options = replace(setup.options, context=context, writer=writer)
        return setup.open(backend)
