"""JSON and JSON Lines: the documents in a file, and saving an ink."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from inkrom.errors import InkromError
from inkrom.ink import limits
from inkrom.ink.model import Ink

VERSION = 1
"""Of the project's own format."""

_NOT_SPACE = re.compile(r"\S")
_COMMENT = re.compile(r"(//|#).*")
_LINE = re.compile(r"[^\n]+")


class Document(NamedTuple):
    value: Any
    start: int
    end: int

    def place(self, text: str) -> str:
        """Its line, to begin a message with, if the text has other documents."""
        others = _NOT_SPACE.search(text, 0, self.start) or _NOT_SPACE.search(text, self.end)
        return f"line {_line(text, self.start)}: " if others else ""


def to_json(ink: Ink) -> str:
    """One line of the project's own format, without its line end."""
    record = {"version": VERSION, "id": ink.id, "text": ink.text, "writer": ink.writer}
    strokes = [
        [[int(value) if value.is_integer() else value for value in point] for point in s.tolist()]
        for s in ink.strokes
    ]
    given = {key: value for key, value in record.items() if value is not None}
    return json.dumps(given | {"strokes": strokes}, separators=(",", ":"))


def parse(text: str) -> Any:
    """The one document in a text."""
    (document,) = documents(text)
    return document.value


def documents(text: str) -> Iterator[Document]:
    """A parsed document takes many times its size, so it is sized first."""
    if _is_small(text):
        yield from _parse(text, 0, text)
        return
    too_big = InkromError(f"over the limit of {limits.JSON_VALUES:,} values in one JSON document")
    for number, line in enumerate(_LINE.finditer(text)):
        whole_document = line[0].rstrip().endswith(("]", "}"))
        if not _is_small(line[0]) or (number == 0 and not whole_document):
            raise too_big
        yield from _parse(line[0], line.start(), text)


def _is_small(text: str) -> bool:
    return len(text) <= limits.JSON_VALUES or sum(map(text.count, ",[{")) <= limits.JSON_VALUES


def _parse(part: str, offset: int, text: str) -> Iterator[Document]:
    decoder = json.JSONDecoder()
    end = 0
    while found := _NOT_SPACE.search(part, end):
        if comment := _COMMENT.match(part, found.start()):
            end = comment.end()
            continue
        try:
            document, end = decoder.raw_decode(part, found.start())
        except json.JSONDecodeError as error:
            cut = error.msg.startswith("Unterminated") or not _NOT_SPACE.search(part, error.pos)
            cause = "is cut short" if cut else f"is damaged at column {error.colno} ({error.msg})"
            line = _line(text, offset + min(error.pos, len(part) - 1))
            raise InkromError(f"line {line}: the JSON {cause}") from error
        except RecursionError as error:
            raise InkromError(f"over the limit of {limits.NESTING} levels of nesting") from error
        except ValueError as error:
            raise InkromError("a JSON number has too many digits") from error
        yield Document(document, offset + found.start(), offset + end)


def _line(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
