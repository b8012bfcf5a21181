"""InkML contexts: which channel is which, in what units, drawn with what brush."""

from dataclasses import dataclass, replace
from typing import NamedTuple
from xml.etree.ElementTree import Element

from inkrom.errors import InkromError
from inkrom.ink import limits
from inkrom.ink.look import Pen, number
from inkrom.ink.page import NOT_A_PEN
from inkrom.ink.text import excerpt

_MILLIMETRES = {
    "m": 1000.0,
    "cm": 10.0,
    "mm": 1.0,
    "himetric": 0.01,
    "in": 25.4,
    "pt": 25.4 / 72,
    "pc": 25.4 / 6,
}
_SEE_THROUGH = 100  # of 255; highlighters are half transparent
_PARTS = ("inkSource", "traceFormat", "canvasTransform", "brush")


@dataclass(frozen=True)
class Axis:
    index: int
    sign: float = 1.0
    step: float | None = None
    """The length of one unit, where the file gives it."""
    in_millimetres: bool = False


class Brush(NamedTuple):
    pen: Pen = Pen()
    """Its width is in millimetres."""
    draws: bool = True
    highlights: bool = False


@dataclass(frozen=True)
class Context:
    x: Axis | None = Axis(0)
    y: Axis | None = Axis(1)
    switch: int | None = None
    force: int | None = None
    affine: tuple[tuple[float, ...], ...] = ()
    brush: Brush = Brush()  # noqa: RUF009 (a tuple)


class Definitions:
    """Resolves references, each once."""

    def __init__(self, root: Element) -> None:
        self._elements = {
            (element.tag, name): element for element in root.iter() if (name := name_of(element))
        }
        self._contexts: dict[Element, Context] = {}
        self._brushes: dict[Element, dict[str, str]] = {}
        self._formats: dict[tuple[Element, Element | None], Context] = {}
        self._affines: dict[Element, tuple[tuple[float, ...], ...]] = {}

    def applied(self, element: Element, current: Context, depth: int = 0) -> Context:
        """The context after `element`'s references and, for a context, its children."""
        limits.require(depth, limits.NESTING, "linked InkML contexts")
        if element.get("contextRef"):
            base = self._referred(element, "context")
            if base is not None and base not in self._contexts:
                self._contexts[base] = self.applied(base, Context(), depth + 1)
            current = Context() if base is None else self._contexts[base]
        parts = {tag: self._referred(element, tag) for tag in _PARTS}
        if element.tag == "context":
            parts |= {child.tag: child for child in element if child.tag in _PARTS}
        elif element.tag in _PARTS:
            parts[element.tag] = element
        source, channels, transform, brush = (parts[tag] for tag in _PARTS)
        if channels is None and source is not None:
            channels = source.find("traceFormat")
        if channels is not None:
            if (channels, source) not in self._formats:
                self._formats[channels, source] = _trace_format(channels, source)
            found = self._formats[channels, source]
            current = replace(found, affine=current.affine, brush=current.brush)
        if transform is not None:
            if transform not in self._affines:
                self._affines[transform] = _affine(transform)
            current = replace(current, affine=self._affines[transform])
        if brush is not None or element.get("brushRef"):
            current = replace(current, brush=_brush(self._properties(brush, 0)))
        return current

    def _referred(self, element: Element, tag: str) -> Element | None:
        reference = element.get(f"{tag}Ref", "")
        name = reference.removeprefix("#")
        found = self._elements.get((tag, name))
        # A lost brush costs nothing, but a lost format would put values on the wrong axes.
        if found is None and name and tag != "brush" and not name.startswith("Default"):
            raise InkromError(f"the {tag} {excerpt(reference)} is not defined in this file")
        return found

    def _properties(self, brush: Element | None, depth: int) -> dict[str, str]:
        if brush is None:
            return {}
        limits.require(depth, limits.NESTING, "linked InkML brushes")
        if brush not in self._brushes:
            inherited = self._properties(self._referred(brush, "brush"), depth + 1)
            kept = {
                p.get("name", ""): p.get("value", "") + " " + p.get("units", "")
                for p in brush.iter("brushProperty")
                if p.get("name") in ("rasterOp", "transparency", "color", "width", "height")
            }
            self._brushes[brush] = inherited | kept | {"name": name_of(brush)}
        return self._brushes[brush]


def name_of(element: Element) -> str:
    return element.get("xml:id") or element.get("id", "")


def _brush(properties: dict[str, str]) -> Brush:
    values = {key: text.partition(" ")[0] for key, text in properties.items()}
    operation, name = values.get("rasterOp", "").lower(), properties.get("name", "")
    transparency = number(values.get("transparency"))
    highlights = (
        operation == "maskpen" or transparency >= _SEE_THROUGH or "highlight" in name.lower()
    )
    side = "height" if highlights and "height" in values else "width"  # a chisel tip is upright
    unit = _MILLIMETRES.get(properties.get(side, "").rpartition(" ")[2], 0)
    pen = Pen.of(values.get("color"), number(values.get(side)) * unit)
    draws = operation != "nooperation" and (highlights or not NOT_A_PEN.search(name))
    return Brush(pen.highlighting() if highlights else pen, draws, highlights)


def _trace_format(trace_format: Element, source: Element | None) -> Context:
    channels = list(trace_format.iter("channel"))
    if not channels:
        return Context()
    index = {channel.get("name", "").upper(): at for at, channel in enumerate(channels)}
    resolutions = {
        entry.get("channel", "").upper(): entry
        for entry in (trace_format if source is None else source).iter("channelProperty")
        if entry.get("name") == "resolution"
    }
    x, y = (
        _axis(index[name], channels[index[name]], resolutions.get(name)) if name in index else None
        for name in "XY"
    )
    return Context(x, y, index.get("S"), index.get("F"))


def _axis(index: int, channel: Element, resolution: Element | None) -> Axis:
    sign = -1.0 if channel.get("orientation") == "-ve" else 1.0
    unit = channel.get("units", "")
    if resolution is not None and 1e-9 < (count := number(resolution.get("value", ""))) < 1e9:
        unit = resolution.get("units", unit).removeprefix("1/")
        return Axis(index, sign, _MILLIMETRES.get(unit, 1.0) / count, unit in _MILLIMETRES)
    return Axis(index, sign, _MILLIMETRES.get(unit), unit in _MILLIMETRES)


def _affine(transform: Element) -> tuple[tuple[float, ...], ...]:
    """The rows that give the canvas's x and y. Other kinds of mapping are taken as identity."""
    for tag in ("affine", "matrix"):
        if text := transform.findtext(f"mapping[1]/{tag}", "").strip():
            limits.require(len(text), limits.ROW_CHARACTERS, "characters in one matrix")
            rows = tuple(tuple(map(number, row.split())) for row in text.split(",")[:2])
            if len(rows) < 2 or len(rows[0]) != len(rows[1]):
                raise InkromError(f"the affine mapping {excerpt(text)} is not a matrix")
            return rows
    return ()
