"""How much a file may hold. docs/formats.md states the same figures."""

from inkrom.errors import InkromError

FILE_BYTES = 256 << 20
"""Both as stored and unpacked."""
NESTING = 100
FILE_INKS = 200_000
FILE_STROKES = 1_000_000
FILE_POINTS = 20_000_000
INK_STROKES = 50_000
INK_POINTS = 2_000_000
JSON_VALUES = 12_000_000
"""In one document or line, which is parsed whole."""
COORDINATE = 1e100
"""Far enough below the largest float that sums and squares stay finite."""


def require(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InkromError(f"over the limit of {limit:,} {what}")
