"""SVG pen paths, which are stroked and not filled; and the pages and pens of Stylus Labs Write."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal
from xml.etree.ElementTree import Element

import numpy as np

from inkrom.ink import limits, plane
from inkrom.ink.errors import NotInkError
from inkrom.ink.look import PIXEL, Paper, Pen
from inkrom.ink.model import Ink, Stroke
from inkrom.ink.page import Page
from inkrom.ink.plane import Matrix
from inkrom.ink.source import Source
from inkrom.ink.standards import svg_geometry as geometry
from inkrom.ink.standards.svg_style import Style, Styles

_CONTAINERS = ("g", "a", "svg", "symbol", "switch")
_LINES = ("path", "polyline", "polygon", "line")
_FIGURES = ("rect", "circle", "ellipse")
_FLAT_PENS = {"write-flat-pen", "write-fstroke"}
_ROUND_PENS = {"write-round-pen", "write-chisel-pen"}
_OUTLINES_A_STROKE, _FEW_STROKES = 10, 3
_URL = re.compile(r"""url\(\s*["']?#([^"')]+)""")
_OUTLINES = (
    "has no ink: its writing is only filled outlines or pictures, not the pen's path; "
    "use the application's own file, or export with strokes of constant width"
)


@dataclass
class _Mark:
    kind: Literal["stroke", "piece", "dot", "shape", "eraser"]
    """A piece is a stroke of one segment, which the next may continue."""
    parts: list[Stroke]
    pen: Pen


@dataclass
class _Sheet:
    paper: Paper
    marks: list[_Mark] = field(default_factory=list)
    outlines: int = 0


@dataclass(frozen=True)
class _Context:
    sheet: _Sheet
    placed: Matrix
    size: geometry.Size | None
    style: Style
    opacity: float = 1.0
    depth: int = 0


def read(source: Source) -> Iterator[Ink]:
    sheets = _Walk(source).sheets
    pages = [_page(sheet, source.tally).ink(page=n) for n, sheet in enumerate(sheets, 1)]
    if not any(page.strokes for page in pages) and any(sheet.outlines for sheet in sheets):
        raise NotInkError(_OUTLINES)
    return iter(pages)


class _Walk:
    """Finds what is drawn, in the order of drawing."""

    def __init__(self, source: Source) -> None:
        root = source.root
        self._styles = Styles(root, source.tally)
        self._named = {name: element for element in root.iter() if (name := element.get("id"))}
        self._visits = self._characters = 0
        self._pages: list[_Sheet] = []
        whole = _Sheet(Paper.sized(*geometry.viewport(root, None, None)[1], PIXEL))
        self._visit(root, _Context(whole, plane.IDENTITY, None, {}))
        self.sheets = self._pages or [whole]

    def _visit(self, element: Element, outer: _Context, use: Element | None = None) -> None:
        classes = set(element.get("class", "").split())
        drawn = (*_CONTAINERS, *_LINES, *_FIGURES, "use", "image")
        if (
            element.tag not in drawn
            or "ruleline" in classes
            or (element.tag == "symbol" and use is None)
        ):
            return
        # With `use`, a small file can stand for a great deal.
        self._visits += 1
        self._characters += sum(map(len, element.attrib.values()))
        limits.require(self._visits, limits.BINARY_RECORDS, "SVG elements drawn")
        limits.require(self._characters, limits.FILE_BYTES, "bytes unpacked")
        limits.require(outer.depth, limits.NESTING, "levels of nesting")
        style = self._styles.of(element, outer.style)
        if style.get("display") == "none":
            return
        placed = outer.placed @ geometry.transform(style.get("transform"))
        opacity = outer.opacity * geometry.length(style.get("opacity"), 1, 1)
        context = _Context(outer.sheet, placed, outer.size, style, opacity, outer.depth + 1)
        if element.tag in ("svg", "symbol"):
            context = self._enter(element, context, use, "write-page" in classes)
        if element.tag in _CONTAINERS:
            for child in _chosen(element):
                self._visit(child, context)
        elif element.tag == "use":
            self._use(element, context)
        elif style.get("visibility") not in ("hidden", "collapse"):
            _paint(element, classes, context)
        if mask := _URL.match(style.get("mask", "")):
            self._erase_by(self._named.get(mask[1]), context)

    def _enter(
        self, element: Element, context: _Context, use: Element | None, is_page: bool
    ) -> _Context:
        fitted, outside, inside = geometry.viewport(element, context.size, use)
        if is_page:
            self._pages.append(_Sheet(Paper.sized(*outside, PIXEL)))
            corner = geometry.pair(element, "x", "y", context.size or (0, 0))
            origin = plane.shift(-corner[0], -corner[1]) if context.size else plane.IDENTITY
            context = replace(context, sheet=self._pages[-1], placed=origin)
        return replace(context, placed=context.placed @ fitted, size=inside)

    def _use(self, use: Element, context: _Context) -> None:
        link = next((value for key, value in use.items() if key.rpartition(":")[2] == "href"), "")
        if link.startswith("#") and (target := self._named.get(link[1:])) is not None:
            corner = plane.shift(*geometry.pair(use, "x", "y", context.size or (0, 0)))
            self._visit(target, replace(context, placed=context.placed @ corner), use)

    def _erase_by(self, mask: Element | None, context: _Context) -> None:
        """Web canvases export their erasers as black strokes in a mask."""
        scratch = _Sheet(Paper())
        for child in () if mask is None else mask:
            self._visit(child, replace(context, sheet=scratch, style={}, opacity=1.0))
        for mark in scratch.marks:
            if mark.kind != "shape" and (mark.pen.colour and mark.pen.colour.lightness) == 0:
                context.sheet.marks.append(replace(mark, kind="eraser"))


def _chosen(element: Element) -> list[Element]:
    if element.tag != "switch":
        return list(element)
    return [
        c for c in element if c.tag != "foreignObject" and "requiredExtensions" not in c.attrib
    ][:1]


def _pen(paint: str, context: _Context) -> Pen | None:
    style = context.style
    colour = style.get(paint, "black" if paint == "fill" else "none")
    colour = style.get("color", "black") if colour.lower() == "currentcolor" else colour
    opacity = context.opacity * geometry.length(style.get(f"{paint}-opacity"), 1, 1)
    width = geometry.length(style.get("stroke-width"), math.hypot(*context.size or ()) / 2**0.5, 1)
    pen = Pen.of(colour, width, opacity).scaled(plane.stretch(context.placed))
    return pen if colour != "none" and pen.opacity and (width or paint == "fill") else None


def _paint(element: Element, classes: set[str], context: _Context) -> None:
    sheet, size = context.sheet, context.size or (0, 0)
    stroke = _pen("stroke", context)
    fill = None if element.tag == "line" else _pen("fill", context)
    if element.tag in _FIGURES:
        _figure(element, stroke, fill, context)
    elif fill and classes & (_FLAT_PENS | _ROUND_PENS):
        outlines = [
            plane.moved(path.points(), context.placed) for path in geometry.paths(element, size)
        ]
        sheet.marks += [_Mark("stroke", [line], fill) for line in _spines(outlines, classes)]
    elif fill:
        sheet.outlines += 1
    elif stroke:
        if context.style.get("mix-blend-mode") in ("multiply", "darken"):
            stroke = stroke.highlighting()
        for path in geometry.paths(element, size):
            points = plane.moved(path.points(), context.placed)
            _extend(sheet.marks, _Mark("piece" if path.pieces == 1 else "stroke", [points], stroke))


def _extend(marks: list[_Mark], mark: _Mark) -> None:
    """To vary a stroke's width, applications save each segment as a path of its own."""
    last = marks[-1] if marks else None
    if (
        last
        and last.kind == mark.kind == "piece"
        and last.pen.colour == mark.pen.colour
        and math.dist(last.parts[-1][-1], mark.parts[0][0]) <= (mark.pen.width or 0) / 50
    ):
        last.parts.append(mark.parts[0][1:])
        width = (last.pen.width or 0) + ((mark.pen.width or 0) - (last.pen.width or 0)) / len(
            last.parts
        )
        last.pen = Pen.of(last.pen.colour, width)
    else:
        marks.append(mark)


def _figure(element: Element, stroke: Pen | None, fill: Pen | None, context: _Context) -> None:
    sheet, size = context.sheet, context.size or (0, 0)
    if element.tag == "rect":
        x, y = geometry.pair(element, "x", "y", size)
        width, height = geometry.pair(element, "width", "height", size)
        outline = plane.rectangle(x, y, x + width, y + height)
    else:
        x, y = geometry.pair(element, "cx", "cy", size)
        radii = ("r", "r") if element.tag == "circle" else ("rx", "ry")
        across, down = geometry.pair(element, *radii, size)
        outline = plane.ellipse(x - across, y - down, x + across, y + down)
    outline = plane.moved(outline, context.placed)
    left, top, right, bottom = box = plane.bounds([outline])
    paper = sheet.paper.box
    if fill and element.tag == "circle":
        sheet.marks.append(
            _Mark("dot", [plane.centre(box)[None]], Pen.of(fill.colour, right - left))
        )
    elif fill and paper and right - left >= 0.9 * paper[2] and bottom - top >= 0.9 * paper[3]:
        sheet.paper = sheet.paper._replace(colour=fill.colour)
    elif stroke:
        sheet.marks.append(_Mark("shape", [outline], stroke))


def _spines(outlines: list[Stroke], classes: set[str]) -> list[Stroke]:
    """The pen's path within Write's outlines.

    A flat pen's goes out along one side and back along the other. The others have a small shape
    for each step, and the shapes of one stroke touch.
    """
    if classes & _FLAT_PENS:
        sides = [outline[: len(outline) // 2 * 2] for outline in outlines]  # less a closing point
        return [(side + side[::-1])[: len(side) // 2] / 2 for side in sides]
    if not outlines:
        return []
    boxes = np.array([plane.bounds([outline]) for outline in outlines])
    apart = ((boxes[1:, :2] > boxes[:-1, 2:]) | (boxes[1:, 2:] < boxes[:-1, :2])).any(axis=1)
    return np.split((boxes[:, :2] + boxes[:, 2:]) / 2, np.flatnonzero(apart) + 1)


def _page(sheet: _Sheet, tally: limits.Tally) -> Page:
    page = Page(tally, sheet.paper)
    drawn = [(mark, np.concatenate(mark.parts)) for mark in sheet.marks]
    lines = [(mark, points) for mark, points in drawn if mark.kind in ("stroke", "piece")]
    curves = sum(len(points) > 2 for _, points in lines)
    if sheet.outlines > _OUTLINES_A_STROKE * curves and curves <= _FEW_STROKES:
        return page  # the ruling under outlines, or a frame or an arrow among them
    widest = max((mark.pen.width or 0 for mark, _ in lines), default=0)
    across = min(sheet.paper.box[2:]) if sheet.paper.box and len(lines) > 9 else math.inf
    for mark, points in drawn:
        ruled = (
            len(points) == 2
            and (points[0] == points[1]).any()
            and math.dist(*points) > 0.7 * across
        )
        if mark.kind == "eraser":
            page.rub_out(points, (mark.pen.width or 0) / 2)
        elif (
            mark.kind == "shape"
            or ruled
            or (mark.kind == "dot" and (mark.pen.width or 0) > 3 * widest)
        ):
            page.show(points, mark.pen)
        else:
            page.add(points, mark.pen)
    return page
