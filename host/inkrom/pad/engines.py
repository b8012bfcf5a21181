"""One ROM's engines, kept open from one stroke to the next."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from threading import Lock
from typing import NamedTuple

import numpy as np

from inkrom.errors import InkromError
from inkrom.ink import Ink
from inkrom.pad.teaching import as_file
from inkrom.rom.languages import AUTO
from inkrom.runtime.backend import Backend
from inkrom.runtime.choosing import Chooser
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.recognizer import run
from inkrom.runtime.results import Result, interpret
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import File, Setup
from inkrom.runtime.stream import Stream
from inkrom.runtime.trace import Phrase, trace

_KEPT_OPEN = 4


class Choices(NamedTuple):
    context: str = "general"
    writer: bytes = b""
    language: str | None = None


class Engines:
    def __init__(self, rom: File | None) -> None:
        setup = Setup(rom)
        self.path = setup.path
        self.contexts = setup.contexts()
        self.languages = setup.languages()
        self._setup = lru_cache(_KEPT_OPEN)(self._prepare)
        self._engine = lru_cache(_KEPT_OPEN)(lambda name, choices: self._setup(choices).open(name))
        self._chooser = lru_cache(1)(lambda choices: Chooser(self._setup(choices)))
        self._lock = Lock()

    def with_language_of(self, ink: Ink, choices: Choices) -> Choices:
        """In place of "auto"."""
        if choices.language != AUTO:
            return choices
        chooser = self._chooser(choices._replace(language=None))
        return choices._replace(language=chooser.choose(ScaledInk(ink).raw))

    def read(self, ink: Ink, backend: str, choices: Choices) -> Result:
        scaled = ScaledInk(ink)
        with self._using(backend, choices) as engine:
            return interpret(run(engine, scaled.raw, ink.id), ink, scaled)

    def trace(self, ink: Ink, choices: Choices) -> list[Phrase]:
        """Always from the native build, whose bits are the emulator's."""
        with self._using("native", choices) as engine:
            assert isinstance(engine, NativeBackend)
            return trace(engine, self._setup(choices).alphabet, ScaledInk(ink).raw)

    def peek(self, ink: Ink, choices: Choices) -> tuple[str, str]:
        """What a stream of these strokes has settled, and its best text for the rest."""
        with self._using("native", choices) as engine:
            stream, settled = Stream(engine, _area(ink), False, 0, 0), ""
            for stroke in ink.strokes:
                stream.add(stroke)
                settled += stream.lift().text
            return settled, stream.peek().text

    def gesture(self, ink: Ink, letter_height: int) -> str | None:
        """What the ink's points, as one stroke, would be on empty paper."""
        with self._using("native", Choices()) as engine:
            stream = Stream(engine, _area(ink, letter_height), True, letter_height, 0)
            for stroke in ink.strokes:
                stream.add(stroke)
            return stream.lift().gesture

    def accepts(self, writer: bytes) -> bool:
        try:
            with self._using("native", Choices(writer=writer)):
                return True
        except InkromError:
            return False

    @contextmanager
    def _using(self, backend: str, choices: Choices) -> Iterator[Backend]:
        with self._lock:
            try:
                yield self._engine(backend, choices)
            except InkromError:
                self._engine.cache_clear()  # a fault may leave an engine in any state
                raise

    def _prepare(self, choices: Choices) -> Setup:
        if choices.context not in self.contexts:
            raise InkromError(f"{self.path}: no context {choices.context!r}")
        with as_file(choices.writer) as writer:
            return Setup(
                self.path, context=choices.context, writer=writer, language=choices.language
            )


def _area(ink: Ink, margin: float = 1) -> list[float]:
    points = np.concatenate(ink.strokes or [np.zeros((1, 2))])
    return [*points.min(axis=0) - margin, *points.max(axis=0) + margin]
