"""W3C InkML (Recommendation of 20 September 2011)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

import numpy as np

from inkrom.errors import InkromError
from inkrom.ink import limits
from inkrom.ink.errors import NotInkError
from inkrom.ink.look import Paper
from inkrom.ink.model import Ink, Stroke
from inkrom.ink.page import Mask, Page
from inkrom.ink.source import Source
from inkrom.ink.standards import inkml_trace
from inkrom.ink.standards.inkml_context import Axis, Brush, Context, Definitions, name_of
from inkrom.ink.standards.inkml_views import Views
from inkrom.ink.text import excerpt

_LABELS = ("truth", "transcription", "label")
_GROUPS = ("traceGroup", "traceView")


@dataclass
class _Trace:
    """A trace and those that continue it."""

    parts: list[Stroke]
    touching: list[Mask]
    brush: Brush
    spans: list[range] | None
    """The points that views show, if it is shown only by them."""


def read(source: Source) -> Iterator[Ink]:
    number = 0
    pending = [source.root]
    while pending:  # InkML is often wrapped in another vocabulary, such as EMMA
        element = pending.pop()
        if element.tag == "ink":
            number += 1
            yield replace(ink_of(element), page=number)
        else:
            pending += reversed(element)
    if not number:
        raise NotInkError(f"has no ink: XML of the kind {excerpt(source.root.tag)} is not known")


def ink_of(root: Element) -> Ink:
    views = Views(root).shown
    defined = set(root.iterfind("definitions//trace"))
    found = list(_traces(root, defined - views.keys()))
    limits.require(len(found), limits.INK_STROKES, "strokes in one ink")
    commas = sum((element.text or "").count(",") for element, _ in found)
    limits.require(commas, limits.INK_POINTS, "points in one ink")
    # Where Office has analysed the ink, its slanted word boxes are true rectangles in the traces'
    # own units. So these are square, and the resolutions it copies are only the digitizer's.
    units = _Units(square=any("rotatedBoundingBox" in note.attrib for note in root.iter("context")))
    traces: list[_Trace | None] = []
    named: dict[str, _Trace] = {}
    for number, (element, context) in enumerate(found):
        traces.append(None)
        if not (context and context.x and context.y and context.brush.draws):
            continue
        if element.get("type") == "penUp":
            continue
        try:
            points, touching = _decode(element, context, context.x, context.y, units)
        except InkromError as error:
            raise InkromError(f"trace {number}: {error}") from error
        trace = None
        if element.get("continuation") in ("middle", "end"):
            trace = named.get(element.get("priorRef", "#").removeprefix("#"))
        if trace is None:
            trace = traces[-1] = _Trace(
                [], [], context.brush, list(views[element]) if element in defined else None
            )
        trace.parts.append(points)
        trace.touching.append(touching)
        if name := name_of(element):
            named[name] = trace
    page = Page(paper=Paper(unit=units.millimetres and units.millimetres * 72 / 25.4))
    for trace in traces:
        page.skip()
        if trace:
            _draw(trace, units.millimetres, page)
    writer = _annotation(root, ("writer",))
    return page.ink(text=_label(root), writer=writer, axis_scale=units.first or (1.0, 1.0))


def _draw(trace: _Trace, millimetres: float | None, page: Page) -> None:
    points, touching = np.concatenate(trace.parts), np.concatenate(trace.touching)
    pen = trace.brush.pen.scaled(1 / millimetres if millimetres else 0)
    for span in trace.spans or [range(len(points))]:
        rows = np.arange(min(span.start, len(points)), min(span.stop, len(points)))
        rows = rows[~np.isnan(points[rows]).any(axis=1)]
        page.again()
        (page.show if trace.brush.highlights else page.add)(points[rows], pen, touching[rows])


def _traces(root: Element, unseen: set[Element]) -> Iterator[tuple[Element, Context | None]]:
    """Every trace in the file's order, with its context, or with None if it is never shown."""
    definitions = Definitions(root)

    def walk(
        parent: Element, current: Context, defining: bool
    ) -> Iterator[tuple[Element, Context | None]]:
        for child in parent:
            if child.tag == "trace":
                yield child, None if child in unseen else definitions.applied(child, current)
            elif child.tag == "traceGroup":
                yield from walk(child, definitions.applied(child, current), defining)
            elif child.tag == "definitions":
                yield from walk(child, Context(), True)
            elif child.tag in ("context", "traceFormat", "inkSource") and not defining:
                current = definitions.applied(child, current)

    return walk(root, Context(), False)


@dataclass
class _Units:
    """Brings every context to square units, those of the first trace's x."""

    square: bool
    first: tuple[float, float] | None = None
    millimetres: float | None = None

    def scale(self, x: Axis, y: Axis) -> tuple[float, float]:
        size = 1.0
        if x.step and x.in_millimetres:
            self.millimetres = self.millimetres or x.step
            size = x.step / self.millimetres
        aspect = y.step / x.step if x.step and y.step and not self.square else 1.0
        scale = (x.sign * size, y.sign * size * aspect)
        self.first = self.first or scale
        return scale


def _decode(
    trace: Element, context: Context, x: Axis, y: Axis, units: _Units
) -> tuple[Stroke, Mask]:
    contact = context.switch
    # Pens report no force at the ends of true strokes, so it decides only where nothing else does.
    if contact is None and trace.get("type") == "indeterminate":
        contact = context.force
    channels = [x.index, y.index] if contact is None else [x.index, y.index, contact]
    values = inkml_trace.decode(trace.text or "", channels)
    touching = (values[:, 2:] != 0).all(axis=1)
    if trace.get("type") != "indeterminate" and not touching.any():
        touching[:] = True
    if not context.affine:
        return values[:, :2] * units.scale(x, y), touching
    matrix = np.array(context.affine)
    if matrix.shape[1] <= max(x.index, y.index):
        raise InkromError("its affine mapping has too few columns")
    shift = matrix[:, -1] if matrix.shape[1] > max(x.index, y.index) + 1 else 0
    return values[:, :2] @ matrix[:, [x.index, y.index]].T + shift, touching


def _annotation(element: Element, types: tuple[str, ...]) -> str | None:
    texts = {
        note.get("type", "").lower(): (note.text or "").strip()
        for note in element.findall("annotation")
    }
    return next((texts[kind] for kind in types if texts.get(kind)), None)


def _label(element: Element) -> str | None:
    """The element's own truth, or else its groups' joined: letters into a word, words by spaces."""
    if own := _annotation(element, _LABELS):
        return own
    parts = [text for child in element if child.tag in _GROUPS and (text := _label(child))]
    return ("" if all(len(part) == 1 for part in parts) else " ").join(parts) or None
