"""Xournal and Xournal++ documents."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

import numpy as np

from inkrom.errors import InkromError
from inkrom.ink import limits
from inkrom.ink.look import Paper, Pen, css_colour
from inkrom.ink.model import Ink
from inkrom.ink.page import Page
from inkrom.ink.source import Source

# The first Xournal's names, where they are not CSS's colours.
_COLOURS = {"blue": "#3333cc", "lightblue": "#00c0ff", "lightgreen": "#00ff00", "orange": "#ff8000"}


def read(source: Source) -> Iterator[Ink]:
    for number, element in enumerate(source.root.iter("page"), 1):
        tint = next((css_colour(sheet.get("color")) for sheet in element.iter("background")), None)
        page = Page(source.tally, Paper.sized(element.get("width"), element.get("height"), 1, tint))
        try:
            for stroke in element.iter("stroke"):
                _draw(stroke, page)
            yield page.ink(page=number)
        except InkromError as error:
            raise InkromError(f"page {number}: {error}") from error


def _draw(stroke: Element, page: Page) -> None:
    tool = stroke.get("tool", "pen")
    # Some versions wrote numbers with the locale's decimal comma.
    values = (stroke.text or "").replace(",", ".").split(maxsplit=2 * limits.INK_POINTS)
    limits.require(len(values), 2 * limits.INK_POINTS, "coordinates in one ink")
    try:
        points = np.array(values, dtype=np.float64).reshape(-1, 2)
        # A nominal width, and then one for each segment if the pressure was kept.
        widths = np.array(stroke.get("width", "0").replace(",", ".").split(), np.float64)
        colour = stroke.get("color", "")
        pen = Pen.of(
            _COLOURS.get(colour, colour), widths[1:].mean() if widths[1:].size else widths.sum()
        )
        # Xournal++ has saved stray "nan" points, and itself reads on past them.
        finite = points[np.isfinite(points).all(axis=1)]
        if tool == "eraser":  # white-out, which hides the layers below too
            page.rub_out(points, widths[0] / 2)
        elif tool == "highlighter":
            page.show(finite, pen.highlighting())
        else:
            page.add(finite, pen)
    except (ValueError, IndexError) as error:
        raise InkromError("a stroke is not a width and a list of x y pairs") from error
