"""A log of points, one a row, cut into strokes by its other columns. CSV and JSON both use it."""

import itertools
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from inkrom.errors import InkromError
from inkrom.ink import limits
from inkrom.ink.errors import NotInkError
from inkrom.ink.model import Ink, Stroke
from inkrom.ink.page import NOT_A_PEN, UNNAMED, Mask, Page
from inkrom.ink.text import excerpt

_PLACE = "pos|position|coord|coordinate|loc|location|pen|point|raw|client|page|screen|canvas|offset"
_UNIT = r"mm|cm|in|px|pt|pixels?|value|axis|[\u0370-\uffff].*"  # or a word of another script
_NUMBER = "(id|no|nr|num|number|index|idx)?"
_ROLES = {
    "x": f"({_PLACE})*x({_PLACE})?({_UNIT})?",
    "y": f"({_PLACE})*y({_PLACE})?({_UNIT})?",
    "stroke": f"(stroke|trace|path|segment){_NUMBER}",
    "pen": "(is)?(pen|tip|touch|button)?(down|state|status|contact|pressed|on|onsurface)?"
    "|(is)?(touching|drawing)|event(type)?|action|phase|type",
    "lifted": "(is)?((pen)?(up|lift|lifted)|hover|hovering|inair)",
    "last": "eos|endofstroke|strokeend|endstroke",
    "first": "newstroke|strokestart|startstroke|startofstroke",
    "pressure": "(pen)?(pressure|force)|p",
    "tool": "tool(type)?|pointertype|brush",
    "page": f"page{_NUMBER}",
    "id": f"id|(ink|sample|record|word){_NUMBER}",
    "text": "text|label|truth|transcription",
    "writer": "writer(id)?",
}
_ROLE = re.compile("|".join(f"(?P<{role}>{pattern})" for role, pattern in _ROLES.items()))
_BRACKETED = re.compile(r"[(\[].*|[\W_]")
_DEVICE = re.compile("^(pen|pointer|mouse|touch|action)[ _-]?(?=.)")
_STATES = {
    word: state
    for state, words in {
        "down": "true t yes y on down d start begin began pressed contact wahr vrai verdadero",
        "move": "move moved m drag",
        "up": "false f no n off up u end ended cancel released hover air falsch faux falso",
    }.items()
    for word in words.split()
}

STROKE_MARKS = frozenset({"stroke", "pen", "lifted", "first", "last"})
"""The columns that show where strokes end."""

Columns = Mapping[str, Sequence[str]]


def roles(names: Iterable[str]) -> dict[str, int]:
    """The position of each column whose name means something here; the first such wins."""
    found: dict[str, int] = {}
    for position, name in enumerate(names):
        plain = _BRACKETED.sub("", unicodedata.normalize("NFKC", name[:80]).lower())
        if plain and (match := _ROLE.fullmatch(plain)) and match.lastgroup:
            found.setdefault(match.lastgroup, position)
    return found


def read(points: Stroke, columns: Columns, *, must_split: bool) -> Iterator[Ink]:
    """Make inks of the rows. A row of NaN has no point, and parts strokes if nothing else does."""
    columns = {role: cells for role, cells in columns.items() if any(cells)}
    if "id" in columns and 2 * int(_changes(columns["id"]).sum()) > len(points):
        del columns["id"]  # it only counts the rows
    present = np.asarray(~np.isnan(points).any(axis=1))
    if "id" in columns and present.all() and not columns.keys() & {*STROKE_MARKS, "pressure"}:
        columns["stroke"] = columns.pop("id")
    starts, writing = _strokes(columns, present, must_split)
    if not (writing & present).any():
        raise NotInkError("has no ink: the pen is never down")
    if "tool" in columns:
        pens = {tool: not NOT_A_PEN.search(tool) for tool in set(columns["tool"])}
        by_pen = np.array([pens[tool] for tool in columns["tool"]], np.bool_)
        starts |= np.diff(by_pen, prepend=True)
    else:
        by_pen = np.ones(len(points), np.bool_)
    new_ink = np.zeros(len(points), np.bool_)
    new_ink[:1] = True
    for role in ("page", "id"):
        if role in columns:
            new_ink |= _changes(columns[role])
    limits.require(int(new_ink.sum()), limits.FILE_INKS, "inks in one file")
    for first, end in _spans(new_ink):
        page = Page()
        for start, stop in _spans(np.concatenate([[True], starts[first + 1 : end]])):
            rows = slice(first + start, first + stop)
            kept = writing[rows] & present[rows]
            if kept.any() and by_pen[rows.start]:
                page.add(points[rows][present[rows]], touching=writing[rows][present[rows]])
            elif kept.any() or (
                "stroke" in columns and _is_numbered(columns["stroke"][rows.start])
            ):
                page.skip()
        cell = {role: column[first] for role, column in columns.items() if column[first]}
        number = cell.get("page", "")
        yield page.ink(
            id=cell.get("id", UNNAMED),
            text=cell.get("text"),
            writer=cell.get("writer"),
            page=int(number) if number.isdecimal() and len(number) < 10 else 1,
        )


def _strokes(columns: Columns, present: Mask, must_split: bool) -> tuple[Mask, Mask]:
    """Which rows begin a stroke, and which are written with the pen down."""
    starts = np.zeros(len(present), np.bool_)
    writing = np.ones(len(present), np.bool_)
    if "stroke" in columns:
        names = columns["stroke"]
        starts |= _changes(names)
        named = [name for name in names if name]
        if len(named) > int(starts.sum()):  # else only each stroke's first row is numbered
            writing &= np.array([_is_numbered(name) for name in names], np.bool_)
    contact = None
    for role in ("pen", "lifted", "first", "last"):
        if role not in columns:
            continue
        try:
            states = _states(columns[role])
        except InkromError:
            if "stroke" in columns:  # then "pen" or "type" may well mean something else
                continue
            raise
        on = states == "down"
        if role == "first":
            starts |= on
        elif role == "last":
            starts[1:] |= on[:-1]
        elif role == "lifted":
            contact = ~on
        elif (states == "move").any():
            starts |= on
            contact = _between_down_and_up(states)
        elif on.any() or "stroke" not in columns:
            contact = on
    if contact is None and not columns.keys() & {"stroke", "first", "last"}:
        contact = present
        if "pressure" in columns:
            pressed = np.array([_is_positive(cell) for cell in columns["pressure"]], np.bool_)
            contact = present & pressed if pressed.any() else present
        if must_split and contact.all():
            raise NotInkError("no stroke or pen column, and no blank row, shows where strokes end")
    if contact is not None:
        writing &= contact
        if "stroke" not in columns:
            starts |= np.diff(writing, prepend=False) & writing
    return starts, writing


def _states(cells: Sequence[str]) -> np.ndarray[tuple[int], np.dtype[np.str_]]:
    """Each cell as "down", "move" or "up"."""
    meaning = {}
    for cell in dict.fromkeys(cells):
        word = _DEVICE.sub("", cell.lower())
        if re.fullmatch(r"([01]([.,]0*)?)?", word):
            meaning[cell] = "down" if word.startswith("1") else "up"
        elif word in _STATES:
            meaning[cell] = _STATES[word]
        else:
            raise InkromError(
                f"the pen state {excerpt(cell)} is unclear; use 1 and 0, or down and up"
            )
    return np.array([meaning[cell] for cell in cells], np.str_)


def _between_down_and_up(states: np.ndarray[tuple[int], np.dtype[np.str_]]) -> Mask:
    """In a log of events, a move writes after a down and hovers after an up."""
    event = np.maximum.accumulate(np.where(states != "move", np.arange(len(states)), 0))
    held: Mask = states[event] == "down"
    held[1:] |= held[:-1].copy()  # the up event's own point ends the stroke
    return held


def _changes(cells: Sequence[str]) -> Mask:
    """Where a column takes a new value. An empty cell repeats the one above, as in a report."""
    changes = np.zeros(len(cells), np.bool_)
    above = ""
    for row, cell in enumerate(cells):
        if cell and cell != above:
            changes[row], above = True, cell
    return changes


def _spans(starts: Mask) -> Iterator[tuple[int, int]]:
    return itertools.pairwise([*np.flatnonzero(starts).tolist(), len(starts)])


def _is_numbered(cell: str) -> bool:
    return bool(cell) and not cell.startswith("-")


def _is_positive(cell: str) -> bool:
    return not re.fullmatch(r"-.*|[0.,]*", cell)
