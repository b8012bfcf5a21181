"""What was read, in the terms of the file that the ink came from."""

from dataclasses import dataclass

from inkrom.ink.model import Ink
from inkrom.runtime.backend import NO_WORD, RawResult
from inkrom.runtime.library import lib
from inkrom.runtime.scaling import ScaledInk


@dataclass(frozen=True)
class Word:
    text: str
    confidence: float
    """The chance that `text` is right, from 0 to 1."""
    alternatives: tuple[str, ...]
    """Other readings, likeliest first."""
    strokes: tuple[int, ...]
    """Numbered from 0, as in the file."""
    box: tuple[float, ...]
    """Least x, least y, greatest x and greatest y, in the file's coordinates."""
    line: int
    """From 1."""
    page: int
    """From 1."""
    block: int = 1
    """Its paragraph, note, label or table cell; from 1, in reading order."""
    turn: int = 0
    """How far its writing is turned, in degrees clockwise: 0, 90, 180 or 270."""


@dataclass(frozen=True)
class Result:
    id: str | int
    text: str
    """Words joined by spaces, lines by newlines."""
    words: tuple[Word, ...]
    cycles: int | None = None
    """Modelled ARM610 cycles. None on the native backend, as is `ram_bytes`."""
    ram_bytes: int | None = None
    drawing: tuple[int, ...] = ()
    """The strokes that were taken for drawing, numbered as a word's are."""
    struck: tuple[int, ...] = ()
    """The strokes of words that were struck out, and those that struck them."""
    language: str = "en"
    """The one that it was read in, or those of a mix, with commas between."""


def strokes_of_words(raw: RawResult) -> list[list[int]]:
    """In order, by the engine's numbers. A stroke that runs through two words is in both."""
    strokes = [[word.shared_stroke - 1] if word.shared_stroke else [] for word in raw.words]
    for index, owner in enumerate(raw.stroke_words):
        if owner != NO_WORD:
            strokes[owner].append(index)
    return list(map(sorted, strokes))


def interpret(raw: RawResult, ink: Ink, scaled: ScaledInk, language: str = "en") -> Result:
    numbers = range(len(ink.strokes)) if ink.stroke_numbers is None else ink.stroke_numbers
    strokes = [{int(numbers[index]) for index in own} for own in strokes_of_words(raw)]
    boxes = scaled.boxes_in_file([word.box for word in raw.words])
    words = tuple(
        Word(
            text=word.readings[0].text,
            confidence=word.confidence / 1000,
            alternatives=tuple(reading.text for reading in word.readings[1:]),
            strokes=tuple(sorted(own)),
            box=tuple(box),
            line=word.line + 1,
            page=ink.page,
            block=word.block + 1,
            turn=word.turn,
        )
        for word, own, box in zip(raw.words, strokes, boxes, strict=True)
    )
    roles = list(zip(numbers, raw.stroke_roles, strict=False))
    drawing, struck = (
        tuple(sorted({int(number) for number, role in roles if role == wanted}))
        for wanted in (lib.INKROM_ROLE_DRAWING, lib.INKROM_ROLE_STRUCK)
    )
    return Result(ink.id, raw.text, words, raw.cycles, raw.ram_bytes, drawing, struck, language)
