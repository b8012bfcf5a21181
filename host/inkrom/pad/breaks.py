"""A gesture for a space or a new line ends the text before it, so a page is read in parts."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from inkrom.ink import Ink
from inkrom.runtime.results import Result, Word


class Part(NamedTuple):
    ink: Ink
    """Its strokes keep the page's numbers."""
    starts_line: bool


def split(page: Ink, breaks: Mapping[int, str]) -> list[Part]:
    """`breaks` gives the space or newline that comes before a stroke."""
    count = len(page.strokes)
    edges = [0, *sorted(before for before in breaks if 0 < before < count), count]
    return [
        Part(Ink(page.strokes[a:b], page.id, stroke_numbers=range(a, b)), breaks.get(a) == "\n")
        for a, b in pairwise(edges)
    ]


def join(parts: Sequence[Part], results: Sequence[Result]) -> list[Word]:
    """The words, with their lines and blocks counted through the page."""
    words: list[Word] = []
    for part, result in zip(parts, results, strict=True):
        lines = words[-1].line - (not part.starts_line) if words else 0
        blocks = words[-1].block - 1 if words else 0
        words += [replace(w, line=w.line + lines, block=w.block + blocks) for w in result.words]
    return words
