"""UNIPEN 1.0: keywords at the start of a line, numbered blocks of points, labelled segments."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from inkrom.errors import InkromError
from inkrom.files import read_bytes
from inkrom.ink import limits
from inkrom.ink.model import Ink, Stroke, upside_down
from inkrom.ink.source import Source
from inkrom.ink.text import decode_text

# UNIPEN's y points up, but Qt's virtual keyboard, known by its header, saves screen coordinates.
_QT_HEADER = re.compile(
    r"\s*\.VERSION 1\.0\s+\.HIERARCHY CHARACTER\s+\.COORD X Y T\s+\.SEGMENT CHARACTER\s+\.X_DIM"
)
Statement = tuple[str, str]
"""A keyword without its dot, and all the text up to the next keyword."""

Include = Callable[[str, str], tuple[str, list[Statement]]]
"""From an .INCLUDE's argument and the including file's name: a name and its statements."""

KEYWORD = re.compile(r"\n[ \t]*\.([A-Z][A-Z_0-9]*)")
SEGMENT = re.compile(
    r'\s*+([^\s"]++)\s*+(\?|[^A-Za-z"?]*+)\s*+([A-Za-z]++|\?)?\s*+(?:"(.*)")?', re.S
)
RANGE = re.compile(r"(\d{1,9})(?::(\d{1,9}))?(?:-(\d{1,9})(?::(\d{1,9}))?)?")
RESOLUTION = re.compile(r"([XY])_POINTS_PER_(INCH|MM)")
MAX_INCLUDES = 200


@dataclass(frozen=True)
class Block:
    """The points of one .PEN_DOWN, parsed only when a segment asks for them."""

    body: str
    columns: list[str]
    axis_scale: tuple[float, float]
    stroke_number: int

    @cached_property
    def points(self) -> Stroke:
        if len(self.body.lstrip().partition("\n")[0].split()) % len(self.columns):
            raise ValueError("wrong number of columns")
        table = np.array(self.body.split(), dtype=np.float64).reshape(-1, len(self.columns))
        points: Stroke = table[:, (self.columns.index("X"), self.columns.index("Y"))]
        with np.errstate(over="ignore"):
            return points * self.axis_scale


@dataclass
class Segment:
    level: str
    ranges: str
    quality: str
    label: str | None
    """As in the file, backslashes included."""
    writer: str | None
    blocks: list[Block | None]
    """The set that `ranges` counts in; None stands for a .PEN_UP with points."""


@dataclass
class Document:
    """A file with everything that it includes. Lengths are in millimetres where it says how."""

    name: str
    segments: list[Segment] = field(default_factory=list)
    strokes: list[Block] = field(default_factory=list)
    hierarchy: list[str] = field(default_factory=list)
    writer: str | None = None

    def ink(self, segment: Segment, id: str = "") -> Ink:
        text = None if segment.label is None else unescape(segment.label)
        return self._ink(list(self._pieces(segment)), id, text, segment.writer or self.writer)

    def all_ink(self) -> Ink:
        pieces = [(block, slice(None)) for block in self.strokes]
        return self._ink(pieces, self.name, None, self.writer)

    def _ink(
        self, pieces: list[tuple[Block, slice]], id: str, text: str | None, writer: str | None
    ) -> Ink:
        try:
            cut = [(block, block.points[part]) for block, part in pieces]
        except ValueError as error:
            raise InkromError(f"{self.name}: a .PEN_DOWN does not match .COORD") from error
        cut = [(block, points) for block, points in cut if len(points)]
        strokes = [points for _, points in cut]
        if strokes and not np.isfinite(np.concatenate(strokes)).all():
            raise InkromError(f"{self.name}: a coordinate is not a finite number")
        numbers = [block.stroke_number for block, _ in cut]
        scale = cut[0][0].axis_scale if cut else (1.0, -1.0)
        return Ink(strokes, id, text, writer, stroke_numbers=numbers, axis_scale=scale)

    def _pieces(self, segment: Segment) -> Iterator[tuple[Block, slice]]:
        spanned = 0
        for part in filter(None, segment.ranges.split(",")):
            match = RANGE.fullmatch(part)
            if not match:
                raise InkromError(f"{self.name}: .SEGMENT has a bad range, {part[:40]!r}")
            first, start, last, end = (None if n is None else int(n) for n in match.groups())
            assert first is not None
            if last is None:
                last, end = first, start
            if not first <= last < len(segment.blocks):
                count = len(segment.blocks)
                raise InkromError(f"{self.name}: .SEGMENT {part} is outside the {count} pen blocks")
            spanned += last + 1 - first
            limits.require(spanned, 2 * limits.INK_STROKES, "pen blocks in a segment")
            for index in range(first, last + 1):
                if block := segment.blocks[index]:
                    stop = end + 1 if index == last and end is not None else None
                    yield block, slice(start if index == first else None, stop)


def split_statements(text: str) -> list[Statement]:
    parts = KEYWORD.split("\n" + text.removeprefix("\ufeff").replace("\r", "\n"))
    return list(zip(parts[1::2], parts[2::2], strict=True))


def unescape(label: str) -> str:
    return re.sub(r"\\(.)", lambda m: {"n": "\n", "t": "\t"}.get(m[1], m[1]), label)


def parse(statements: list[Statement], name: str, include: Include) -> Document:
    document = Document(name)
    blocks: list[Block | None] = []
    columns = ["X", "Y"]
    per_mm: dict[str, float] = {}
    axis_scale = (1.0, -1.0)
    # A segment with no range owns the blocks up to the next one of its level or above.
    unranged: list[tuple[Segment, int]] = []

    def close(level: str | None) -> None:
        levels = [segment.level for segment, _ in unranged]
        depth = 0 if level is None else levels.index(level) if level in levels else len(levels)
        for segment, first in unranged[depth:]:
            segment.ranges = f"{first}-{len(blocks) - 1}" if first < len(blocks) else ""
        del unranged[depth:]

    for keyword, body in _expand(statements, [name], include, []):
        if keyword == "PEN_DOWN":
            if body.strip():
                document.strokes.append(Block(body, columns, axis_scale, len(document.strokes)))
                blocks.append(document.strokes[-1])
        elif keyword == "PEN_UP":
            if body.strip():
                blocks.append(None)
        elif keyword == "SEGMENT":
            match = SEGMENT.fullmatch(body.rstrip())
            if not match:
                raise InkromError(f"{name}: cannot read .SEGMENT {body.strip()[:40]!r}")
            level, ranges, quality, label = match.groups()
            ranges = "".join(ranges.split()).strip("?")
            segment = Segment(level, ranges, quality or "?", label, document.writer, blocks)
            document.segments.append(segment)
            if not ranges:
                close(level)
                limits.require(len(unranged), limits.NESTING, "levels of .SEGMENT")
                unranged.append((segment, len(blocks)))
        elif keyword == "START_SET":
            close(None)
            blocks = [] if blocks else blocks
        elif keyword == "COORD":
            columns = body.split()
            if not {"X", "Y"} <= set(columns):
                raise InkromError(f"{name}: .COORD has no X and Y")
        elif keyword == "HIERARCHY":
            document.hierarchy = body.split()
        elif keyword == "WRITER_ID":
            document.writer = " ".join(body.split()) or None
        elif (match := RESOLUTION.fullmatch(keyword)) and (value := _positive(body)):
            per_mm[match[1]] = value / 25.4 if match[2] == "INCH" else value
            either = per_mm[match[1]]
            axis_scale = (1 / per_mm.get("X", either), -1 / per_mm.get("Y", either))
    close(None)
    return document


def _positive(text: str) -> float | None:
    """None for '?' and the other ways of saying that a resolution is unknown."""
    try:
        value = float(text.split()[0])
    except (ValueError, IndexError):
        return None
    return value if 1e-9 < value < math.inf else None


def _expand(
    statements: list[Statement], chain: list[str], include: Include, opened: list[str]
) -> Iterator[Statement]:
    for statement in statements:
        if statement[0] != "INCLUDE":
            yield statement
            continue
        name, included = include(statement[1].strip().partition("\n")[0].strip('" \t'), chain[-1])
        opened.append(name)
        if name in chain or len(opened) > MAX_INCLUDES:
            raise InkromError(f"{chain[0]}: .INCLUDE loops, at {name}")
        yield from _expand(included, [*chain, name], include, opened)


def read(source: Source) -> list[Ink]:
    text = source.text
    limits.require(text.count("\n"), limits.TABLE_ROWS, "rows")
    if long_row := re.search(f"(?m)^.{{{limits.ROW_CHARACTERS + 1}}}", text):
        limits.require(len(long_row[0]), limits.ROW_CHARACTERS, "characters a row")
    inks = _inks(text, source.name, source.path.parent if source.path else None)
    return list(map(upside_down, inks)) if _QT_HEADER.match(text) and not source.y_up else inks


def _inks(text: str, name: str, folder: Path | None) -> list[Ink]:
    """One Ink for each top-level segment, or all the ink when there is no segment."""
    document = parse(split_statements(text), name, _include_from(folder, name))
    levels = [segment.level for segment in document.segments]
    top = next((level for level in [*document.hierarchy, *levels] if level in levels), None)
    segments = [segment for segment in document.segments if segment.level == top]
    limits.require(len(segments), limits.FILE_INKS, "inks")
    inks, strokes, points = [], 0, 0
    for number, segment in enumerate(segments, 1):
        ink = document.ink(segment, f"{name}#{number}" if len(segments) > 1 else name)
        # Segments may overlap, so a small file can stand for a great deal of ink.
        strokes += len(ink.strokes)
        points += sum(map(len, ink.strokes))
        limits.require(strokes, limits.FILE_STROKES, "strokes")
        limits.require(points, limits.FILE_POINTS, "points")
        if ink.strokes:
            inks.append(ink)
    if not document.strokes:
        raise InkromError(f"{name}: no .PEN_DOWN has any points")
    return inks or [document.all_ink()]


def _include_from(folder: Path | None, name: str) -> Include:
    """Includes stay inside the data set: the folder of data/ and include/, or the file's own."""
    folders: dict[str, Path] = {}
    sizes: list[int] = []

    def include(target: str, including: str) -> tuple[str, list[Statement]]:
        if folder is None:
            raise InkromError(f"{name}: .INCLUDE needs the file's folder, so give its path")
        home = folder.resolve()
        parts = (p for p in (home, *home.parents) if p.name in ("data", "include"))
        root = next((p.parent for p in parts if (p.parent / "include").is_dir()), home)
        for base in (root / "include", folders.get(including, home)):
            try:
                path = (base / target).resolve()
                found = path.is_relative_to(root) and path.is_file()
            except (OSError, RuntimeError, ValueError):
                continue
            if found:
                folders[str(path)] = path.parent
                sizes.append(path.stat().st_size)
                limits.require(sum(sizes), limits.FILE_BYTES, "bytes")
                return str(path), split_statements(decode_text(read_bytes(path), str(path)))
        raise InkromError(f"{name}: .INCLUDE {target[:80]!r} is not a file inside {root}")

    return include
