"""What every writer takes and gives."""

from collections.abc import Sequence
from typing import NamedTuple

from inkrom.ink.model import Ink
from inkrom.runtime.results import Result

Files = dict[str, bytes]
"""Contents by path, from the folder of the output."""


class Document(NamedTuple):
    """An ink file, and what was read in it."""

    pages: Sequence[tuple[Ink, Result]]
    pdf: bytes | None = None
    """The file itself, if it is a PDF."""
