"""How the C read an ink: what it tried, what the net made of that, and the path that won."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from inkrom.language.alphabet import Alphabet
from inkrom.runtime.backend import RawInk
from inkrom.runtime.library import ffi, lib
from inkrom.runtime.native import NativeBackend

Values = NDArray[np.int32]

TOP_CLASSES = 4
_NAT = 16
_WORD_END = 255
_FIRST_CAPACITY = 1 << 18


@dataclass(frozen=True)
class Look:
    """One pass of a net: over a segment, or at a frame."""

    first_piece: int
    piece_count: int
    pen: list[int] | None
    """Where a frame is. None for a segment."""
    classes: list[tuple[str, float]]
    """The likeliest first, with their probabilities. "" is no character."""


@dataclass(frozen=True)
class Step:
    """A character of the winning path, or " " between its words."""

    text: str
    look: int | None
    """Its segment, or the frame of its piece that favours it most."""


@dataclass(frozen=True)
class Phrase:
    """A few words as the engines see them: level, upright, and 64 high for a small letter."""

    pieces: list[list[list[int]]]
    looks: list[Look]
    path: list[Step]


def trace(engine: NativeBackend, alphabet: Alphabet, ink: RawInk) -> list[Phrase]:
    phrases = []
    classes = _Classes(alphabet)
    pieces: list[list[list[int]]] = []
    pens: list[list[int]] = []
    looks: list[Look] = []
    chances: list[NDArray[np.float64]] = []
    for kind, values in _entries(_collect(engine, ink)):
        if kind == lib.ENTRY_PEN:
            pens.append(values.tolist())
        elif kind == lib.ENTRY_PIECE:
            pieces.append(values.reshape(-1, 2).tolist())
        elif kind == lib.ENTRY_PATH:
            records = values.reshape(-1, 2)[::-1].tolist()
            phrases.append(Phrase(pieces, looks, _path(records, looks, chances, alphabet)))
            pieces, pens, looks, chances = [], [], [], []
        else:
            first, second = values[:2].tolist()
            is_frame = kind == lib.ENTRY_FRAME
            chances.append(classes.chances(values[2:], is_frame))
            count, pen = (1, pens[min(second, len(pens) - 1)]) if is_frame else (second, None)
            looks.append(Look(first, count, pen, classes.likeliest(chances[-1])))
    return phrases


def _collect(engine: NativeBackend, ink: RawInk, capacity: int = _FIRST_CAPACITY) -> Values:
    values = np.empty(capacity, np.int32)
    notes = ffi.new("Trace *", (ffi.from_buffer("int32_t[]", values), capacity, 0))
    lib.trace_attach(engine.engine, notes)
    try:
        engine.recognize(ink)
    finally:
        lib.trace_attach(engine.engine, ffi.NULL)
    return values[: notes.size] if notes.size <= capacity else _collect(engine, ink, notes.size)


def _entries(values: Values) -> Iterator[tuple[int, Values]]:
    while len(values):
        kind, count = values[:2].tolist()
        yield kind, values[2 : 2 + count]
        values = values[2 + count :]


class _Classes:
    """The alphabet's characters, then no character, then the space."""

    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self._names = [*alphabet.characters, "", " "]
        self._bases, self._marks = np.array([*map(alphabet.base_and_mark, alphabet.characters)]).T

    def chances(self, costs: Values, is_frame: bool) -> NDArray[np.float64]:
        rivals, marks = np.split(costs / _NAT, [self._alphabet.first_mark_output])
        if is_frame:  # the costs of a net with three states a letter have no fixed zero
            rivals += np.logaddexp.reduce(-rivals)
        else:  # the classifier's space output is about the gap before the segment
            rivals[-1] = np.inf
        nats: NDArray[np.float64] = np.append(rivals[self._bases] + marks[self._marks], rivals[-2:])
        return np.exp(-nats)

    def likeliest(self, chances: NDArray[np.float64]) -> list[tuple[str, float]]:
        best = np.argsort(-chances, kind="stable")[:TOP_CLASSES]
        return [(self._names[i], round(min(float(chances[i]), 1), 3)) for i in best]


def _path(
    records: list[list[int]],
    looks: list[Look],
    chances: list[NDArray[np.float64]],
    alphabet: Alphabet,
) -> list[Step]:
    """The search keeps only the piece that a character starts in, so its look is found again."""
    steps, earliest = [], 0
    for (symbol, piece), (_, next_piece) in pairwise(records):
        if symbol == _WORD_END:
            steps.append(Step(" ", None))
            continue
        text = alphabet.characters[symbol]
        cases = [symbol, alphabet.symbols.get(text.swapcase(), symbol)]
        here = [i for i in range(earliest, len(looks)) if looks[i].first_piece == piece]
        if looks and looks[0].pen is None:
            fitting = (i for i in here if piece + looks[i].piece_count <= next_piece)
            look = max(fitting, key=lambda i: looks[i].piece_count, default=None)
        else:
            look = max(here, key=lambda i: chances[i][cases].max(), default=None)
        earliest = earliest if look is None else look + 1
        steps.append(Step(text, look))
    return steps
