"""CSV and TSV of points, as a logger or a spreadsheet saves them."""

import csv
import itertools
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from inkrom.errors import InkromError
from inkrom.ink import limits
from inkrom.ink.errors import NotInkError
from inkrom.ink.model import Ink, Stroke, upside_down
from inkrom.ink.source import Source
from inkrom.ink.standards import pen_log
from inkrom.ink.text import excerpt

_SEPARATORS = "\t;,| "
_TITLE_ROWS = 200
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_NUMERIC_ROW = re.compile(r"""[-+\d.eE"']+([\s,;|]+[-+\d.eE"']+)+[\s,;|]*""")
_MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-"}
_SUMMARY = re.compile(r"(grand |sub)?totals?:?|sum|average|mean", re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_PLAIN = str.maketrans("\N{MINUS SIGN}", "-", " '\N{RIGHT SINGLE QUOTATION MARK}\xa0\u202f")


@dataclass(frozen=True)
class Header:
    lines: int
    """How many lines come before the data."""
    separator: str
    names: list[str]


def read(source: Source) -> Iterator[Ink]:
    header = _find_header(source.text)
    if header is None:
        if source.decoded and source.decoded.guess:
            raise NotInkError("has no ink that can be found in its encoding; save it as UTF-8")
        raise NotInkError("has no ink in a known format: it is text, but no table with x and y")
    inks = _inks(source.text, header)
    return map(upside_down, inks) if source.y_up else inks


def _find_header(text: str) -> Header | None:
    """The row that names x and y, below any title rows; None if this is no table of points."""
    head = text[: limits.ROW_CHARACTERS].split("\n", _TITLE_ROWS)[:_TITLE_ROWS]
    for number, line in enumerate(head, 1):
        for separator in _SEPARATORS:
            names = next(_rows(iter([line.lstrip("#")]), separator), [])
            # A title such as "Pen log: x, y" must not pass for the header below it.
            if {"x", "y"} <= pen_log.roles(names).keys() and _starts_data(head[number:]):
                return Header(number, separator, names)
    filled = [line.strip() for line in head if line.strip() and not line.startswith("#")]
    if not filled or not all(_NUMERIC_ROW.fullmatch(line[:200]) for line in filled[:3]):
        return None
    separator = next((s for s in _SEPARATORS if s in filled[0]), ",")
    if len(next(_rows(iter(filled), separator))) != 2:
        raise NotInkError("no header row says which column is which; add one, such as stroke,x,y")
    return Header(0, separator, ["x", "y"])


def _inks(text: str, header: Header) -> Iterator[Ink]:
    limits.require(text.count("\n"), limits.TABLE_ROWS, "rows")
    roles = pen_log.roles(header.names)
    marks_strokes = roles.keys() & pen_log.STROKE_MARKS
    columns: dict[str, list[str]] = {role: [] for role in roles}
    line_numbers: list[int] = []
    lines = _Lines(text)
    for row in _rows(itertools.islice(lines, header.lines, None), header.separator):
        filled = next(filter(None, row), "")
        if not filled and (marks_strokes or not line_numbers):
            continue
        if row == header.names or _is_remark(row, filled, roles):
            continue
        if any(row[len(header.names) :]):
            raise InkromError(
                f"line {lines.count} has more cells than the header; "
                "with decimal commas, separate the cells by semicolons or tabs"
            )
        if not line_numbers and not any(map(str.isdigit, "".join(row))):
            continue  # a row of units, or a rule under the header
        if filled and len(row) <= max(roles["x"], roles["y"], roles.get("stroke", 0)):
            raise InkromError(f"line {lines.count} has too few cells; is the file cut short?")
        line_numbers.append(lines.count)
        for role, position in roles.items():
            cell = row[position] if position < len(row) else ""
            columns[role].append(cell if role in ("x", "y") else sys.intern(cell))
    if not line_numbers:
        raise NotInkError("has no ink: there are no points below the header")
    points = _points(columns.pop("x"), columns.pop("y"), line_numbers, header.separator)
    return pen_log.read(points, columns, must_split=True)


class _Lines:
    def __init__(self, text: str) -> None:
        self._matches = _LINE.finditer(text)
        self.count = 0

    def __iter__(self) -> Iterator[str]:
        for match in self._matches:
            self.count += 1
            limits.require(match.end() - match.start(), limits.ROW_CHARACTERS, "characters a row")
            yield match[0]


def _rows(lines: Iterator[str], separator: str) -> Iterator[list[str]]:
    if separator == " ":
        lines = (line.strip().replace("\t", " ") for line in lines)
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True):
            yield [cell.strip() for cell in row]
    except csv.Error as error:
        raise InkromError("a quoted cell is never closed") from error


def _starts_data(lines: list[str]) -> bool:
    """Whether numbers come before any other row that names x and y."""
    for line in lines:
        if {"x", "y"} <= pen_log.roles(re.split(r"[\s,;|]", line)).keys():
            return False
        if re.search(r"\d[\"\s,;|]++-?\d", line):
            break
    return True


def _is_remark(row: list[str], first: str, roles: dict[str, int]) -> bool:
    """A comment, a total, or a note in words below the table."""
    if not first or first[0].isdigit():
        return False
    if first.startswith("#") and not row[min(roles["x"], len(row) - 1)][-1:].isdigit():
        return not _SPREADSHEET_ERROR.fullmatch(first)
    return bool(_SUMMARY.fullmatch(first)) or (" " in first and sum(map(bool, row)) == 1)


def _points(xs: list[str], ys: list[str], line_numbers: list[int], separator: str) -> Stroke:
    cells = xs + ys

    def refuse(position: int, cause: str) -> InkromError:
        line = line_numbers[position % len(xs)]
        return InkromError(f"line {line}: {excerpt(cells[position])} {cause}")

    decimal = next(filter(None, map(_decimal_mark, cells)), None)
    if decimal is None:
        # Every mark has three digits after it, so only bare numbers beside them raise a doubt.
        marked = next((at for at, cell in enumerate(cells) if _GROUPED.fullmatch(cell)), None)
        decimal = "," if marked is not None and "," in cells[marked] else "."
        mixed = [cells] if decimal == "," else [xs, ys] if separator in ";\t" else []
        if marked is not None and any(map(_may_be_grouped, mixed)):
            raise refuse(marked, "may be thousands or a fraction; save without digit grouping")
    grouping = "," if decimal == "." else "."
    grouped = re.compile(
        rf"[-+]?\d{{1,3}}(\{grouping}\d{{2,3}})*\{grouping}\d{{3}}(\{decimal}\d*)?"
    )
    values = np.empty(len(cells))
    for position, cell in enumerate(cells):
        plain = cell.translate(_PLAIN)
        if grouping in plain:
            if not grouped.fullmatch(plain):
                raise refuse(position, f"does not use the decimal mark {decimal!r} of other rows")
            plain = plain.replace(grouping, "")
        try:
            values[position] = float(plain.replace(",", "."))
        except ValueError:
            if plain.lower() not in _MISSING:
                raise refuse(position, "is not a number") from None
            values[position] = np.nan
    if (huge := np.flatnonzero(np.abs(values) > limits.COORDINATE)).size:
        raise refuse(int(huge[0]), "is infinite or too big")
    return values.reshape(2, -1).T.copy()


def _may_be_grouped(cells: list[str]) -> bool:
    digits = [len(bare) for cell in cells if (bare := cell.lstrip("-")).isdigit()]
    return 0 < max(digits, default=0) <= 3 and any(map(_GROUPED.fullmatch, cells))


def _decimal_mark(cell: str) -> str | None:
    """The decimal mark that this cell proves, if it proves one."""
    last = max(cell.rfind("."), cell.rfind(","))
    if last < 0 or _GROUPED.fullmatch(cell):
        return None
    if cell.count(cell[last]) > 1:
        return "," if cell[last] == "." else "."
    return cell[last]
