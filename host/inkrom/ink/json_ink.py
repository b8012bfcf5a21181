"""JSON and JSON Lines."""

import json
from collections.abc import Iterator

from inkrom.errors import InkromError
from inkrom.ink.model import Ink

VERSION = 1


def to_json(ink: Ink) -> str:
    """One line of the project's own format, without its line end."""
    record = {"version": VERSION, "id": ink.id, "text": ink.text, "writer": ink.writer}
    strokes = [
        [[int(value) if value.is_integer() else value for value in point] for point in s.tolist()]
        for s in ink.strokes
    ]
    given = {key: value for key, value in record.items() if value is not None}
    return json.dumps(given | {"strokes": strokes}, separators=(",", ":"))


def read(text: str, name: str) -> Iterator[Ink]:
    decoder = json.JSONDecoder()
    at = 0
    while (at := text.find("{", at)) >= 0:
        try:
            record, at = decoder.raw_decode(text, at)
        except (ValueError, RecursionError) as error:
            raise InkromError(f"bad JSON: {error}") from error
        if record.get("version", VERSION) != VERSION:
            raise InkromError(f"ink format version {record['version']} needs a newer inkrom")
        yield Ink(
            record.get("strokes"), record.get("id", name), record.get("text"), record.get("writer")
        )
