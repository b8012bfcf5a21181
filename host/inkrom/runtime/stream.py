"""Reading while the pen writes."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from inkrom.errors import InkromError
from inkrom.ink.model import Ink
from inkrom.runtime.backend import Backend, RawResult, RawUpdate, StreamOptions
from inkrom.runtime.results import Word, strokes_of_words
from inkrom.runtime.scaling import ScaledArea

_MOST_POINTS = 1 << 20


@dataclass(frozen=True)
class Update:
    text: str
    """What has just settled, with the space or newline before it: append it to the text so far."""
    words: tuple[Word, ...]
    """Their strokes are numbered from 0 at the last reset."""
    gesture: str | None = None
    """"scratch_out", "space", "new_line" or "delete". It follows the words."""
    gesture_box: tuple[float, ...] | None = None
    cycles: int | None = None
    """Modelled, since the last update. None on the native backend, as is `ram_bytes`."""
    ram_bytes: int | None = None


class Stream:
    """From Recognizer.stream. For one thread at a time."""

    def __init__(
        self,
        backend: Backend,
        area: Sequence[float],
        gestures: bool,
        letter_height: float,
        points: int,
    ) -> None:
        self._area = ScaledArea(area)
        if not 0 <= letter_height <= self._area.span:
            raise InkromError(f"a letter height of {letter_height} does not fit the area")
        if not 0 <= points <= _MOST_POINTS:
            raise InkromError(f"a stream holds up to {_MOST_POINTS:,} points, not {points:,}")
        height = self._area.length(letter_height)
        self._options = StreamOptions(bool(gestures), height, points, self._area.magnification)
        self._engine = backend
        self.reset()

    def reset(self) -> None:
        """Forget all the ink."""
        self._engine.stream_reset(self._options)
        self._cycles = self._first_stroke = 0

    def add(self, points: ArrayLike) -> None:
        """Add [x, y] points to the stroke under way. One outside the area is moved to its edge."""
        for stroke in Ink([points]).strokes:
            self._cycles += self._engine.stream_add(self._area.scale(stroke))

    def lift(self) -> Update:
        """End the stroke, and take the words that have settled."""
        return self._interpret(self._engine.stream_lift())

    def finish(self) -> Update:
        """The same, and settle all the rest. Whatever is written next is a new text."""
        return self._interpret(self._engine.stream_lift(finish=True))

    def peek(self) -> Update:
        """What `finish` would give now. It settles nothing, and changes nothing that follows."""
        result = self._engine.stream_peek()
        words = self._words(result)
        return Update(result.text, words, cycles=result.cycles, ram_bytes=result.ram_bytes)

    def _interpret(self, update: RawUpdate) -> Update:
        result, self._first_stroke = update.result, update.first_stroke
        cycles = None if result.cycles is None else result.cycles + self._cycles
        self._cycles = 0
        box = self._area.unscale(update.box) if update.gesture else None
        words = self._words(result)
        return Update(result.text, words, update.gesture, box, cycles, result.ram_bytes)

    def _words(self, result: RawResult) -> tuple[Word, ...]:
        return tuple(
            Word(
                text=word.readings[0].text,
                confidence=word.confidence / 1000,
                alternatives=tuple(reading.text for reading in word.readings[1:]),
                strokes=tuple(self._first_stroke + index for index in own),
                box=self._area.unscale(word.box),
                line=word.line + 1,
                page=1,
            )
            for word, own in zip(result.words, strokes_of_words(result), strict=True)
        )
