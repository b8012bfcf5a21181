"""Markdown: paragraphs, lists and checkboxes, with drawings as pictures in a folder beside it."""

import itertools
import re
from collections.abc import Iterator, Sequence
from operator import itemgetter
from urllib.parse import quote

import numpy as np

from inkrom.conversion import svg
from inkrom.conversion.document import Document, Files
from inkrom.conversion.lines import Line
from inkrom.conversion.pictures import pictures_of
from inkrom.conversion.sheet import lay_out
from inkrom.ink import plane
from inkrom.ink.look import Box
from inkrom.ink.model import Ink
from inkrom.runtime.results import Result

_MARKERS = {"-": "- ", "[ ]": "- [ ] ", "[x]": "- [x] "}
_NUMBERED = re.compile(r"\d{1,9}[.)]( |$)")
# CommonMark's signs, and those of GitHub's and Obsidian's tables, formulas, tags and comments.
_SIGNS = re.compile(r"[\\`*_\[\]<>#|~$^]|&(?=#|\w+;)|=(?==)|%(?=%)|^[-+=:]")
_INDENT = 0.8
"""In heights of the writing."""
_PARAGRAPH_GAP = 1.5


def write(documents: Sequence[Document], name: str) -> Files:
    folder = f"{name.rpartition('.')[0] or name}-drawings"
    files: Files = {}
    pages = []
    for number, (ink, result) in enumerate((p for d in documents for p in d.pages), 1):
        sheet = lay_out(ink, result.words)
        paragraphs = list(_paragraphs(sheet.lines))
        boxes = [_box(lines) for lines in paragraphs]
        parts = list(enumerate("".join(_marked_up(lines)).lstrip("\n") for lines in paragraphs))
        drawn = (sheet.strokes[index] for index in _drawn(ink, result))
        for count, picture in enumerate(pictures_of(sheet, drawn), 1):
            path = f"{folder}/{number}-{count}.svg"
            files[path] = svg.picture(picture.sheet, picture.box)
            link = f"![Drawing]({quote(path, errors='surrogateescape')})"
            parts.append((_follows(picture.box, boxes), link))
        if parts:
            pages.append("\n\n".join(text for _, text in sorted(parts, key=itemgetter(0))) + "\n")
    return files | {name: "\n---\n\n".join(pages).encode()}


def escaped(text: str) -> str:
    """A line that Markdown shows as it is."""
    text = _SIGNS.sub(r"\\\g<0>", text)
    return re.sub(r"^(\d+)([.)])(?= |$)", r"\1\\\2", text)


def _drawn(ink: Ink, result: Result) -> list[int]:
    """The positions, among the ink's strokes, of those that are drawing."""
    numbers = range(len(ink.strokes)) if ink.stroke_numbers is None else ink.stroke_numbers
    # Not `result.drawing`, which a small ROM leaves empty.
    written = {*result.struck, *(number for word in result.words for number in word.strokes)}
    return [index for index, number in enumerate(numbers) if number not in written]


def _box(lines: Sequence[Line]) -> Box:
    return plane.bounds([np.reshape([box for line in lines for box in line.boxes()], (-1, 2))])


def _follows(picture: Box, paragraphs: Sequence[Box]) -> int:
    """The last paragraph that begins above a picture, in its own column if it has one; or -1."""
    left, top, right, _ = picture
    above = [
        (box[0] < right and left < box[2], n) for n, box in enumerate(paragraphs) if box[1] < top
    ]
    return max(above, default=(False, -1))[1]


def _paragraphs(lines: Sequence[Line]) -> Iterator[list[Line]]:
    """Blocks, parted where a line's height or more was left empty."""
    for _, block in itertools.groupby(lines, lambda line: line.block):
        paragraph = [next(block)]
        for line in block:  # noqa: B031
            gap = min(run.top for run in line.runs) - max(run.bottom for run in paragraph[-1].runs)
            if gap > _PARAGRAPH_GAP * line.size:
                yield paragraph
                paragraph = []
            paragraph.append(line)
        yield paragraph


def _marked_up(lines: Sequence[Line]) -> Iterator[str]:
    """Each line, after the line ends that part it from the last."""
    bullets: list[float] = []  # where each open level of a list begins
    for line in lines:
        left, slack = line.runs[0].left, _INDENT * line.size
        marker, rest = _item(line.text)
        if marker:
            start = "\n" if bullets else "\n\n"
            bullets = [*(x for x in bullets if x < left - slack), left]
            yield f"{start}{'  ' * (len(bullets) - 1)}{marker}{escaped(rest)}"
        elif bullets and left > bullets[-1] + slack / 2:
            yield f"\n{'  ' * len(bullets)}{escaped(rest)}"
        else:
            # A number stays as it was written, which Markdown's own lists would not ensure.
            yield ("\n\n" if bullets or _NUMBERED.match(rest) else "\n") + escaped(rest)
            bullets = []


def _item(text: str) -> tuple[str, str]:
    """A list item's marker in Markdown, or nothing; and the rest of the line."""
    marker = ""
    for written, typed in _MARKERS.items():  # a bullet may come before a checkbox
        if text.startswith(f"{written} "):
            marker, text = typed, text[len(written) + 1 :]
    return marker, text
