"""The Recognizer: ink in, text out, on either backend."""

import os
import threading
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from inkrom.errors import InkromError
from inkrom.ink.model import Ink
from inkrom.rom.languages import AUTO
from inkrom.runtime.backend import Backend, RawInk, RawResult
from inkrom.runtime.choosing import Chooser
from inkrom.runtime.results import Result, interpret
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import File, Setup
from inkrom.runtime.stream import Stream

if TYPE_CHECKING:
    from concurrent.futures import Future

_INKS_AHEAD = 16
"""For each thread: enough to stay busy behind a long ink, without holding a whole stream."""
_LONG_INK = 2000
"""The points from which a native reading may take long enough for someone to notice."""
_WAKING = 0.05
"""Seconds. On Windows, Ctrl+C does not end a wait."""


class Recognizer:
    """Reads ink with one ROM. Threads may share it. Bad input raises InkromError.

    rom      a shipped ROM's name or a path; by default the most capable shipped ROM
    backend  "native", or "arm610": the emulator, which also gives cycles and RAM
    context  a context of the ROM; by default "general"; "char" is exactly one character
    charset  read only these characters
    lexicon  a word list: the ink is exactly one of its words
    words    a word list, added to the dictionary
    writer   a writer file
    overlaid the letters are written one on top of another
    language such as "de"; a mix, "de,en"; or "auto", to choose for each ink; by default the ROM's
    """

    def __init__(
        self,
        rom: File | None = None,
        backend: str = "native",
        *,
        context: str | None = None,
        charset: str | None = None,
        lexicon: File | None = None,
        words: File | None = None,
        writer: File | None = None,
        overlaid: bool = False,
        language: str | None = None,
    ) -> None:
        self._is_auto = language is not None and language.lower() == AUTO
        self._setup = Setup(
            rom,
            context=context,
            charset=charset,
            lexicon=lexicon,
            words=words,
            writer=writer,
            overlaid=overlaid,
            language=None if self._is_auto else language,
        )
        self._chooser = Chooser(self._setup)
        self._backend = backend
        self._idle_engines: dict[str, deque[Backend]] = defaultdict(deque)
        self._idle_engines[self._setup.language].append(self._setup.open(backend))

    def recognize(self, ink: Ink) -> Result:
        return self._recognize(ink, set())

    def _recognize(self, ink: Ink, busy: set[Backend]) -> Result:
        scaled, language = ScaledInk(ink), self._setup.language
        raw = self._read(self._setup, scaled.raw, ink.id, busy)
        if self._is_auto and (chosen := self._chooser.choose(scaled.raw, raw)) != language:
            language = chosen
            raw = self._read(self._chooser.speaking(language), scaled.raw, ink.id, busy)
        return interpret(raw, ink, scaled, language)

    def _read(self, setup: Setup, ink: RawInk, ink_id: str | int, busy: set[Backend]) -> RawResult:
        """Another thread may take the engine out of `busy`, to abandon it."""
        idle = self._idle_engines[setup.language]
        try:
            engine = idle.pop()
        except IndexError:
            engine = setup.open(self._backend)
        busy.add(engine)
        raw = run(engine, ink, ink_id)
        busy.remove(engine)
        idle.append(engine)  # not after a fault, which may have left it in any state
        return raw

    def recognize_all(self, inks: Iterable[Ink]) -> Iterator[Result]:
        """A result for each ink, in order. The native backend reads them on every core."""
        threads = threads_of(self)
        alone = isinstance(inks, list) and len(inks) == 1
        if threads == 1 or alone:
            return map(self.recognize, inks)
        return self._in_threads(inks, threads)

    def stream(
        self,
        area: Sequence[float],
        *,
        gestures: bool = False,
        letter_height: float = 0,
        points: int = 0,
    ) -> Stream:
        """A Stream with an engine of its own, for ink that is still being written.

        area           the left, top, right and bottom of the writing surface
        gestures       report editing gestures
        letter_height  the least to expect; without it, the first stroke is never a gesture
        points         how many to hold before thinning them; by default as in firmware
        """
        setup = self._chooser.speaking(AUTO) if self._is_auto else self._setup
        return Stream(setup.open(self._backend), area, gestures, letter_height, points)

    def _in_threads(self, inks: Iterable[Ink], threads: int) -> Iterator[Result]:
        pending: deque[Future[Result]] = deque()
        with reading_in_threads(self, threads) as start:
            for ink in inks:
                pending.append(start(ink))
                if len(pending) > _INKS_AHEAD * threads:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()


@contextmanager
def reading_in_threads(
    recognizer: Recognizer, threads: int
) -> Iterator[Callable[[Ink], "Future[Result]"]]:
    """Gives a function that starts to read an ink. What is unread at the end is abandoned."""
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(threads)
    busy: set[Backend] = set()
    try:
        yield lambda ink: pool.submit(recognizer._recognize, ink, busy)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        with suppress(KeyError):
            while True:
                busy.pop().abandon()


def dictionary_of(recognizer: Recognizer) -> frozenset[str]:
    return recognizer._setup.dictionary()


def likelier_language(recognizer: Recognizer, ink: Ink) -> str | None:
    """Another language than the ROM's own, if the ink is plainly in it."""
    try:
        language = recognizer._chooser.choose(ScaledInk(ink).raw, plainly=True)
    except InkromError:  # a damaged language file is no fault in a reading that does not use it
        return None
    return None if language == recognizer._setup.languages()[0] else language


def threads_of(recognizer: Recognizer) -> int:
    """How many inks it is worth reading at once."""
    return usable_cores() if recognizer._backend == "native" else 1


def fingerprint_of(recognizer: Recognizer) -> str:
    """It changes with whatever can change the text: the ROM and the options."""
    from hashlib import sha256

    rom, options = recognizer._setup.rom, recognizer._setup.options
    return sha256(rom.code + rom.model + repr((options, recognizer._is_auto)).encode()).hexdigest()


def run(engine: Backend, ink: RawInk, ink_id: str | int) -> RawResult:
    is_long = len(ink.points) >= _LONG_INK or engine.cycles is not None
    try:
        if is_long and threading.current_thread() is threading.main_thread():
            return _interruptibly(engine, ink)
        return engine.recognize(ink)
    except InkromError as error:
        raise InkromError(f"ink {ink_id!r}: {error}") from error


def _interruptibly(engine: Backend, ink: RawInk) -> RawResult:
    """Python hears Ctrl+C only in the main thread, and only while that is not in C."""
    from concurrent.futures import Future, wait

    reading: Future[RawResult] = Future()

    def read() -> None:
        try:
            reading.set_result(engine.recognize(ink))
        except Exception as error:
            reading.set_exception(error)

    thread = threading.Thread(target=read)
    try:
        thread.start()
        while not reading.done():
            wait([reading], _WAKING)
    finally:
        while thread.is_alive() and not reading.done():
            engine.abandon()
            wait([reading], _WAKING)
    return reading.result()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
