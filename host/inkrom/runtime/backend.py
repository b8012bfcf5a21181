"""inkrom.h as plain Python data, and the calls that turn it into C structs on any backend."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from inkrom.errors import InkromError
from inkrom.runtime.library import ffi, lib
from inkrom.runtime.structs import Processor, Struct, struct_of

STAGES = ("layout", "features", "net", "search")
GESTURES = (None, "scratch_out", "space", "new_line", "delete")
"""By inkrom_gesture."""
NO_WORD = 0xFFFFFFFF
HELD_STROKES: int = lib.INKROM_STREAM_STROKES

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
    CANCELLED = 10
    LEFT_OUT = 11


class Kernel(IntEnum):
    FAST = 0
    """The best that the backend has. Natively that is VECTOR, where the processor allows."""
    PLAIN = 1
    PORTABLE = 2
    VECTOR = 3


class StatusError(InkromError):
    """The C refused. Whoever knows the names of the files rewords it."""

    def __init__(self, status: Status) -> None:
        cause = ": the ROM's code was built without that" if status == Status.LEFT_OUT else ""
        super().__init__(f"the engine returned INKROM_{status.name}{cause}")
        self.status = status


def check(status: int) -> None:
    if status != Status.OK:
        raise StatusError(Status(status))


@dataclass(frozen=True)
class Options:
    """inkrom_options, under the same names. An empty image is an absent one."""

    context: str | None = None
    charset: str | None = None
    lexicon: bytes = b""
    words: bytes = b""
    writer: bytes = b""
    kernel: Kernel = Kernel.FAST
    digests: bool = False
    trusted: bool = False
    overlaid: bool = False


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
    block: int = 0
    turn: int = 0
    shared_stroke: int = 0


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
    stroke_roles: bytes = b""


class Capacity(NamedTuple):
    """inkrom_result's text_capacity and word_capacity."""

    text: int
    words: int


STREAM_CAPACITY = Capacity(text=256 * HELD_STROKES, words=8 * HELD_STROKES)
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


class Backend(ABC):
    """One open engine or learner, for one thread at a time. Each call may raise StatusError.

    A subclass has the memory and runs the code. Its constructor takes the ROM and the Options.
    """

    def __init__(self, processor: Processor, version: int, name: str = "inkrom") -> None:
        """`version` is the INKROM_VERSION of the code, and `name` its file."""
        self._processor, self._library_version, self._name = processor, version, name
        self._order = processor.replace("@", "=")
        self._streamed = 0
        self.cycles: int | None = None
        """Of the last call, where the backend counts them; and so is `ram_bytes`."""
        self.ram_bytes: int | None = None

    @abstractmethod
    def place(self, name: str, content: bytes, *, writable: bool = False) -> int:
        """The address of a copy of `content`, which lasts until `name` is placed again."""

    @abstractmethod
    def read(self, address: int, size: int) -> bytes: ...

    @abstractmethod
    def run(self, entry_point: str, *arguments: int, points: int = 0) -> int:
        """What a function of inkrom.h returns. `points` says how much ink it has to work on."""

    @abstractmethod
    def abandon(self) -> None:
        """From any thread: make the call under way fail at once. The backend is then spent."""

    def call(self, entry_point: str, *arguments: int, points: int = 0) -> None:
        check(self.run(entry_point, *arguments, points=points))

    def recognize(self, ink: RawInk) -> RawResult:
        """No reading depends on the inks before it."""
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

    def attempt(self, ink: RawInk, capacity: Capacity) -> RawResult:
        """Call inkrom_recognize once, with result buffers of that size."""
        strokes, result = self._place_ink(ink), self._place_result(capacity, len(ink.stroke_ends))
        self.call("inkrom_recognize", self.handle, strokes, result, points=len(ink.points))
        return self._read_result(result, len(ink.stroke_ends))

    def stream_reset(self, options: StreamOptions) -> None:
        settings = self._place_options("inkrom_stream_options", options._asdict())
        self.call("inkrom_stream_reset", self.handle, settings)
        self._streamed = 0

    def stream_add(self, points: NDArray[np.int16]) -> int:
        """The modelled cycles, or 0. `points` has the shape (n, 2)."""
        given, count = self._place_array("points", points, "i2"), len(points)
        self._streamed += count
        self.call("inkrom_stream_add", self.handle, given, count, points=count)
        return self.cycles or 0

    def stream_lift(self, finish: bool = False) -> RawUpdate:
        result = self._place_result(STREAM_CAPACITY, HELD_STROKES)
        update = self._place_struct("inkrom_update", writable=True)
        function = "inkrom_stream_finish" if finish else "inkrom_stream_lift"
        self.call(function, self.handle, result, update, points=self._streamed)
        (found,) = self._read_structs("inkrom_update", update)
        gesture, words = GESTURES[found["gesture"]], self._read_result(result, HELD_STROKES)
        return RawUpdate(words, found["first_stroke"], gesture, _box(found))

    def stream_peek(self) -> RawResult:
        result = self._place_result(STREAM_CAPACITY, HELD_STROKES)
        self.call("inkrom_stream_peek", self.handle, result, points=self._streamed)
        return self._read_result(result, HELD_STROKES)

    def learn(self, ink: RawInk, text: str) -> None:
        label = self._place_field("label", text)
        self.call("inkrom_learn", self.handle, self._place_ink(ink), label, points=len(ink.points))

    def learned_file(self) -> bytes:
        image = self._place_struct("inkrom_image", writable=True)
        self.call("inkrom_learn_file", self.handle, image)
        (found,) = self._read_structs("inkrom_image", image)
        return self.read(found["bytes"], found["size"])

    def _open(
        self, arena: int, size: int, model: tuple[int, int], options: Options, learning: bool
    ) -> None:
        """`model` is an address and a size. Sets `handle`, the engine's or learner's address."""
        width = ffi.sizeof("void *") if self._processor == "@" else 4
        opened = self.place("handle", bytes(width), writable=True)
        image = self._place_struct("inkrom_image", region="image", bytes=model[0], size=model[1])
        settings = self._place_options("inkrom_options", vars(options))
        function = "inkrom_learn_open" if learning else "inkrom_open"
        self.call(function, opened, arena, size, image, settings)
        self.handle = int(np.frombuffer(self.read(opened, width), f"{self._order}u{width}")[0])

    def _too_old(self, feature: str) -> InkromError:
        return InkromError(f"{self._name}: the ROM is too old to have {feature}; rebuild it")

    def _struct(self, name: str) -> Struct:
        return struct_of(name, self._processor, self._library_version)

    def _place_struct(
        self, name: str, /, *, region: str = "", writable: bool = False, **fields: Any
    ) -> int:
        return self.place(region or name, self._struct(name).pack(**fields), writable=writable)

    def _read_structs(self, name: str, address: int, count: int = 1) -> list[dict[str, Any]]:
        layout = self._struct(name)
        return list(layout.unpack(self.read(address, count * layout.size)))

    def _place_options(self, name: str, options: Mapping[str, Any]) -> int:
        """Older code would not see a newer option, so one that is set is refused."""
        for field, value in options.items():
            if value and not self._struct(name).has(field):
                raise self._too_old(f"the option {field}")
        fields = {field: self._place_field(field, value) for field, value in options.items()}
        return self._place_struct(name, **fields)

    def _place_field(self, name: str, value: str | bytes | int | None) -> Any:
        if isinstance(value, str):
            return self.place(name, value.encode() + b"\0")
        if isinstance(value, bytes):
            return (self.place(name, value) if value else 0), len(value)
        return value or 0

    def _place_array(self, name: str, values: NDArray[Any], kind: str) -> int:
        return self.place(name, values.astype(self._order + kind, copy=False).tobytes())

    def _place_ink(self, ink: RawInk) -> int:
        return self._place_struct(
            "inkrom_ink",
            points=self._place_array("points", ink.points, "i2"),
            stroke_ends=self._place_array("stroke_ends", ink.stroke_ends, "u4"),
            stroke_count=len(ink.stroke_ends),
            magnification=ink.magnification,
        )

    def _place_result(self, capacity: Capacity, strokes: int) -> int:
        sizes = {
            "text": capacity.text,
            "words": capacity.words * self._struct("inkrom_word").size,
            "stroke_words": 4 * strokes,
            "stroke_roles": strokes,
        }
        fields = {n: self.place(f"result.{n}", bytes(sizes[n]), writable=True) for n in sizes}
        fields |= {"text_capacity": capacity.text, "word_capacity": capacity.words}
        return self.place("result", self._struct("inkrom_result").pack(**fields), writable=True)

    def _read_result(self, address: int, strokes: int) -> RawResult:
        (result,) = self._read_structs("inkrom_result", address)
        text = self.read(result["text"], result["text_capacity"])
        words = self._read_structs("inkrom_word", result["words"], result["word_count"])
        owners = np.frombuffer(self.read(result["stroke_words"], 4 * strokes), f"{self._order}u4")
        roles = result["stroke_roles"]
        return RawResult(
            text[: result["text_size"]].decode("utf-8", "replace"),
            tuple(_word(word, text) for word in words),
            tuple(owners.tolist()),
            result["net_passes"],
            result["digests"],
            self.cycles,
            self.ram_bytes,
            self.read(roles, strokes) if roles else bytes(strokes),
        )


def _box(fields: Mapping[str, int]) -> tuple[int, int, int, int]:
    return fields["left"], fields["top"], fields["right"], fields["bottom"]


def _word(word: Mapping[str, Any], text: bytes) -> RawWord:
    values = word["readings"][: 3 * word["reading_count"]]
    readings = tuple(
        Reading(text[start : start + size].decode("utf-8", "replace"), cost)
        for start, size, cost in zip(values[::3], values[1::3], values[2::3], strict=True)
    )
    later = (word[field] for field in ("block", "turn", "shared_stroke"))
    return RawWord(word["line"], _box(word), word["confidence"], readings, *later)
