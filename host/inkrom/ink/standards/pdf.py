"""The ink annotations of a PDF (ISO 32000, 12.5.6.13)."""

import io
import logging
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from pypdf import PageObject, PdfReader
from pypdf.errors import DependencyError, FileNotDecryptedError, LimitReachedError, PyPdfError
from pypdf.generic import DictionaryObject, NullObject

from inkrom.errors import InkromError
from inkrom.ink import limits, plane
from inkrom.ink.errors import NotInkError
from inkrom.ink.look import Box, Colour, Paper, Pen
from inkrom.ink.model import Ink, Stroke
from inkrom.ink.page import Page
from inkrom.ink.plane import Matrix
from inkrom.ink.source import Source

_HIDDEN, _NO_VIEW = 2, 32
_FLATTENED = (
    "has no ink annotations: any writing in it is flattened into the page or stamped on it, as "
    "outlines or a picture; export it with editable annotations, or use the application's own file"
)

# pypdf logs what it mends, and Python prints a log that nothing handles.
logging.getLogger("pypdf").addHandler(logging.NullHandler())


def read(source: Source) -> Iterator[Ink]:
    with opened(source.data) as document:
        switched_off = _layers_off(document)
        limits.require(len(document.pages), limits.FILE_INKS, "inks in one file")
        inks = annotations = 0
        for number, sheet in enumerate(document.pages, 1):
            upright = to_shown(sheet)
            box = plane.bounds([plane.moved(plane.rectangle(*map(float, sheet.cropbox)), upright)])
            page = Page(source.tally, Paper(box, 1.0))
            for annotation in map(_resolved, _get(sheet, "/Annots", ())):
                annotations += 1
                limits.require(annotations, limits.BINARY_RECORDS, "annotations")
                if _get(annotation, "/Subtype") == "/Ink":
                    inks += 1
                    _draw(annotation, upright, _is_shown(annotation, switched_off), page)
            yield page.ink(page=number, axis_scale=(1.0, -1.0))
        if not inks:
            raise NotInkError(_FLATTENED)


@contextmanager
def opened(data: bytes) -> Iterator[PdfReader]:
    """pypdf reads an object only when it is asked for, so damage can show at any time."""
    try:
        yield PdfReader(io.BytesIO(data))
    except (FileNotDecryptedError, DependencyError) as error:
        raise NotInkError("the PDF is encrypted; save a copy without its password") from error
    except LimitReachedError as error:
        raise InkromError("over the limit of size or nesting for a part of a PDF") from error
    except (PyPdfError, NotImplementedError, AssertionError, OSError) as error:
        raise InkromError("the PDF file is cut short or damaged") from error


def to_shown(sheet: PageObject) -> Matrix:
    """From a page's own axes to those of the page as it is shown, with y down."""
    quarters = int(_get(sheet, "/Rotate", 0)) // 90
    return np.rint(plane.turn(quarters * math.pi / 2)) @ plane.scale(1, -1)


def _resolved(value: Any) -> Any:
    value = value.get_object() if hasattr(value, "get_object") else value
    return None if isinstance(value, NullObject) else value


def _get(holder: Any, key: str, default: Any = None) -> Any:
    value = _resolved(holder.get(key)) if isinstance(holder, DictionaryObject) else None
    return default if value is None else value


def _numbers(array: Any) -> list[float]:
    return [float(_resolved(value)) for value in _resolved(array)]


def _layers_off(document: PdfReader) -> set[int]:
    """The identities of the optional content groups that are not shown at first."""
    layers = _get(document.root_object, "/OCProperties")
    initial = _get(layers, "/D")
    off = _get(layers, "/OCGs", ()) if _get(initial, "/BaseState") == "/OFF" else ()
    groups = {id(_resolved(group)) for group in (*off, *_get(initial, "/OFF", ()))}
    return groups - {id(_resolved(group)) for group in _get(initial, "/ON", ())}


def _is_shown(annotation: Any, switched_off: set[int]) -> bool:
    hidden = int(_get(annotation, "/F", 0)) & (_HIDDEN | _NO_VIEW)
    return not hidden and id(_get(annotation, "/OC")) not in switched_off


def _draw(annotation: Any, upright: Matrix, shown: bool, page: Page) -> None:
    strokes = list(_strokes(annotation))
    if not shown or not any(map(len, strokes)):
        for _ in strokes:
            page.skip()
        return
    placed = _placement(annotation, plane.bounds(strokes))
    pen = _pen(annotation).scaled(plane.stretch(placed))
    highlights = any("highlight" in str(_get(annotation, key)).lower() for key in ("/IT", "/Subj"))
    for points in strokes:
        if highlights:
            page.show(plane.moved(points, upright @ placed), pen.highlighting())
        else:
            page.add(plane.moved(points, upright @ placed), pen)


def _strokes(annotation: Any) -> Iterator[Stroke]:
    for values in _get(annotation, "/InkList", ()):
        limits.require(len(_resolved(values)) // 2, limits.INK_POINTS, "points in one ink")
        yield np.array(_numbers(values), np.float64).reshape(-1, 2)
    if "/InkList" not in annotation and (pieces := _get(annotation, "/Path")):  # PDF 2.0
        path = plane.Path(_numbers(pieces[0]))
        for values in map(_numbers, pieces[1:]):
            path.add(*zip(values[::2], values[1::2], strict=True))
        yield path.points()


def _placement(annotation: Any, ink: Box) -> Matrix:
    """A viewer fits the appearance to Rect. Some editors move only Rect, and leave the points."""
    appearance = _get(_get(annotation, "/AP"), "/N")
    if not (_get(annotation, "/Rect") and _get(appearance, "/BBox")):
        return plane.IDENTITY
    frame, own = (plane.rectangle(*_numbers(b)) for b in (annotation["/Rect"], appearance["/BBox"]))
    if not _holds(plane.bounds([own]), ink):  # the appearance has axes of its own
        return plane.IDENTITY
    turned = plane.matrix(*_numbers(_get(appearance, "/Matrix", [])) or (1, 0, 0, 1, 0, 0))
    placed = plane.fit(plane.bounds([plane.moved(own, turned)]), plane.bounds([frame])) @ turned
    return plane.IDENTITY if _holds(plane.bounds([frame]), ink) else placed


def _holds(outer: Box, inner: Box, slack: float = 2.0) -> bool:
    return all(
        outer[n] - slack <= inner[n] and inner[n + 2] <= outer[n + 2] + slack for n in (0, 1)
    )


def _pen(annotation: Any) -> Pen:
    match _numbers(_get(annotation, "/C", [])):
        case [grey]:
            colour = Colour.of(grey, grey, grey)
        case [red, green, blue]:
            colour = Colour.of(red, green, blue)
        case [cyan, magenta, yellow, black]:
            colour = Colour.of(*(1 - share - black for share in (cyan, magenta, yellow)))
        case _:
            colour = Colour(0, 0, 0)
    border = _get(annotation, "/Border", [])
    width = _get(_get(annotation, "/BS"), "/W", _resolved(border[2]) if len(border) > 2 else 1)
    return Pen.of(colour, width, _get(annotation, "/CA", 1))
