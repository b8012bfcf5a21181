"""What both backends take and give: inkrom.h as plain Python data."""

import struct
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from inkrom.errors import InkromError

STAGES = ("layout", "features", "net", "search")
NO_WORD = 0xFFFFFFFF

_READINGS = 4
_WORD_FORMAT = "I4iII" + "IIi" * _READINGS
WORD_SIZE = struct.calcsize("=" + _WORD_FORMAT)
"""sizeof(inkrom_word), the same on every processor."""

_GROWTH, _ATTEMPTS = 8, 3


class Status(IntEnum):
    OK = 0
    BAD_ARGUMENT = 1
    BAD_IMAGE = 2
    NEWER_IMAGE = 3
    NO_ROOM = 4
    RESULT_FULL = 5
    NO_CONTEXT = 6
    BAD_CHARSET = 7
    OTHER_MODEL = 8
    NO_ALIGNMENT = 9


class Kernel(IntEnum):
    FAST = 0
    """The best that the backend has. Natively that is VECTOR, where the processor allows."""
    PLAIN = 1
    PORTABLE = 2
    VECTOR = 3


class StatusError(InkromError):
    """The C refused. Whoever knows the names of the files rewords it."""

    def __init__(self, status: Status) -> None:
        super().__init__(f"the engine returned INKROM_{status.name}")
        self.status = status


def check(status: int) -> None:
    if status != Status.OK:
        raise StatusError(Status(status))


@dataclass(frozen=True)
class Options:
    """inkrom_options. An empty image is an absent one."""

    context: str | None = None
    charset: str | None = None
    lexicon: bytes = b""
    words: bytes = b""
    writer: bytes = b""
    kernel: Kernel = Kernel.FAST
    digests: bool = False


class RawInk(NamedTuple):
    """inkrom_ink, in contiguous arrays of the host's byte order."""

    points: NDArray[np.int16]
    """Shape (n, 2)."""
    stroke_ends: NDArray[np.uint32]
    magnification: int = 0


class Reading(NamedTuple):
    text: str
    cost: int


class RawWord(NamedTuple):
    line: int
    box: tuple[int, int, int, int]
    """Left, top, right, bottom."""
    confidence: int
    """In thousandths."""
    readings: tuple[Reading, ...]


@dataclass(frozen=True)
class RawResult:
    text: str
    words: tuple[RawWord, ...]
    stroke_words: tuple[int, ...]
    net_passes: int
    digests: tuple[int, ...]
    """One for each of STAGES."""
    cycles: int | None = None
    ram_bytes: int | None = None


class Capacity(NamedTuple):
    """inkrom_result's text_capacity and word_capacity."""

    text: int
    words: int


def decode_result(
    byte_order: Literal["=", "<", ">"],
    *,
    text: bytes,
    text_size: int,
    words: bytes,
    stroke_words: bytes,
    net_passes: int,
    digests: Iterable[int],
    cycles: int | None = None,
    ram_bytes: int | None = None,
) -> RawResult:
    """`text` is the whole text buffer, `words` the first word_count structs."""

    def spelling(start: int, size: int) -> str:
        return text[start : start + size].decode("utf-8", "replace")

    decoded = []
    for fields in struct.iter_unpack(byte_order + _WORD_FORMAT, words):
        line, left, top, right, bottom, confidence, count, *rest = fields
        readings = tuple(
            Reading(spelling(rest[i], rest[i + 1]), rest[i + 2]) for i in range(0, 3 * count, 3)
        )
        decoded.append(RawWord(line, (left, top, right, bottom), confidence, readings))
    owners = struct.unpack(f"{byte_order}{len(stroke_words) // 4}I", stroke_words)
    return RawResult(
        spelling(0, text_size),
        tuple(decoded),
        owners,
        net_passes,
        tuple(digests),
        cycles,
        ram_bytes,
    )


class Backend(ABC):
    """One open engine, for one thread at a time. No reading depends on the inks before it.

    A constructor takes the ROM and the Options, and raises StatusError if inkrom_open fails.
    """

    @abstractmethod
    def attempt(self, ink: RawInk, capacity: Capacity) -> RawResult:
        """Call inkrom_recognize once, with result buffers of that size; `check` its status."""

    def recognize(self, ink: RawInk) -> RawResult:
        # Alternatives get only the room that is left, so every backend offers the same, and plenty.
        strokes = len(ink.stroke_ends)
        capacity = Capacity(text=4096 + 64 * strokes + 2 * len(ink.points), words=16 + strokes)
        for _ in range(_ATTEMPTS - 1):
            try:
                return self.attempt(ink, capacity)
            except StatusError as error:
                if error.status != Status.RESULT_FULL:
                    raise
            capacity = Capacity(_GROWTH * capacity.text, _GROWTH * capacity.words)
        return self.attempt(ink, capacity)
