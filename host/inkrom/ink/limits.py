"""How much a file may hold. docs/reference/ink-files.md states the same figures."""

from dataclasses import dataclass

from inkrom.errors import InkromError

FILE_BYTES = 256 << 20
"""Both as stored and unpacked."""
NESTING = 100
PACKING = 3
"""Files inside one another, as a drawing in a note in a zip."""
FILE_INKS = 200_000
FILE_STROKES = 1_000_000
FILE_POINTS = 20_000_000
INK_STROKES = 50_000
INK_POINTS = 1_000_000
JSON_VALUES = 8_000_000
"""In one document or line, which is parsed whole."""
XML_TAGS = 2_000_000
XML_ATTRIBUTES = 5_000_000
TABLE_ROWS = 4_000_000
ROW_CHARACTERS = 100_000
"""In a row of a table or a point of an InkML trace."""
BINARY_RECORDS = 500_000
"""Layers, blocks or typed characters in a page; pages and annotations in a PDF."""
PATH_CHARACTERS = 4_000_000
"""In one SVG path or style sheet."""
ARCHIVE_MEMBERS = 20_000
ERASER_TESTS = 200_000_000
"""Pairs of an ink point and a piece of an eraser's path that are compared, in one file."""
COORDINATE = 1e100
"""Far enough below the largest float that sums and squares stay finite."""


def require(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InkromError(f"over the limit of {limit:,} {what}")


@dataclass
class Tally:
    """The work that one file has asked for so far, with the files inside it."""

    eraser_tests: int = 0
    unpacked_bytes: int = 0

    def charge(self, tests: int) -> None:
        self.eraser_tests += tests
        require(self.eraser_tests, ERASER_TESTS, "eraser tests")

    def unpacked(self, content: bytes) -> bytes:
        self.unpacked_bytes += len(content)
        require(self.unpacked_bytes, FILE_BYTES, "bytes unpacked")
        return content
