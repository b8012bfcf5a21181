"""The JSON that the page sends, checked field by field."""

import base64
import json
from typing import Any, TypeVar

from inkrom.errors import InkromError
from inkrom.ink import Ink, limits
from inkrom.pad.engines import Choices
from inkrom.runtime.results import Word

STROKES = 10_000
POINTS = 500_000
NOTEBOOK_POINTS = 2_000_000
LESSONS = 1_000
FARTHEST = 1e9

T = TypeVar("T")


class Request:
    def __init__(self, fields: object) -> None:
        if not isinstance(fields, dict):
            raise InkromError("the request is not a JSON object")
        self._fields: dict[str, Any] = fields

    @classmethod
    def parse(cls, body: bytes) -> "Request":
        try:
            return cls(json.loads(body))
        except (ValueError, RecursionError) as error:
            raise InkromError("the request is not JSON") from error

    def field(self, name: str, kind: type[T]) -> T:
        value = self._fields.get(name)
        if not isinstance(value, kind):
            raise InkromError(f"the request's {name} is not a {kind.__name__}")
        return value

    def each(self, name: str) -> list["Request"]:
        return [*map(Request, self.field(name, list))]

    def choices(self) -> Choices:
        language = None if self._fields.get("language") is None else self.field("language", str)
        return Choices(self.field("context", str), self.writer(), language)

    def breaks(self) -> dict[int, str]:
        return {made.field("before", int): made.field("text", str) for made in self.each("breaks")}

    def ink(self, text: str | None = None) -> Ink:
        ink = Ink(self.field("strokes", list), id="pad", text=text)
        limits.require(len(ink.strokes), STROKES, "strokes on a page of the pad")
        limits.require(sum(map(len, ink.strokes)), POINTS, "points on a page of the pad")
        return ink

    def word(self) -> Word:
        """As the page shows it, which may be a correction: its text and its place."""
        box = self.field("box", list)
        if len(box) != 4 or not all(type(e) in (int, float) and abs(e) < FARTHEST for e in box):
            raise InkromError("the request's box is not a left, top, right and bottom")
        place = {name: self.field(name, int) for name in ("line", "block", "turn")}
        return Word(self.field("text", str), 1, (), (), tuple(box), page=1, **place)

    def writer(self) -> bytes:
        """Empty if there is none."""
        if self._fields.get("writer") is None:
            return b""
        try:
            return base64.b64decode(self.field("writer", str), validate=True)
        except ValueError as error:
            raise InkromError("the request's writer is not in base 64") from error

    def lessons(self) -> list[Ink]:
        lessons = self.each("lessons")
        limits.require(len(lessons), LESSONS, "samples; save the writer file and open it to go on")
        return [lesson.ink(lesson.field("text", str)) for lesson in lessons]
