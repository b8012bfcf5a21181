"""Xournal and Xournal++ documents."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

import numpy as np

from inkrom.errors import InkromError
from inkrom.ink import limits
from inkrom.ink.model import Ink
from inkrom.ink.page import Page, Tally

ROOTS = ("xournal", "MrWriter")


def read(root: Element) -> Iterator[Ink]:
    tally = Tally()
    for number, element in enumerate(root.iter("page"), 1):
        page = Page(tally)
        try:
            for stroke in element.iter("stroke"):
                _draw(stroke, page)
            yield page.ink(page=number)
        except InkromError as error:
            raise InkromError(f"page {number}: {error}") from error


def _draw(stroke: Element, page: Page) -> None:
    tool = stroke.get("tool", "pen")
    if tool == "highlighter":
        page.skip()
        return
    # Some versions wrote numbers with the locale's decimal comma.
    values = (stroke.text or "").replace(",", ".").split(maxsplit=2 * limits.INK_POINTS)
    limits.require(len(values), 2 * limits.INK_POINTS, "coordinates in one ink")
    try:
        points = np.array(values, dtype=np.float64).reshape(-1, 2)
        if tool == "eraser":  # white-out, which hides the layers below too
            width = stroke.get("width", "0").replace(",", ".").split(maxsplit=1)[0]
            page.rub_out(points, float(width) / 2)
        else:  # Xournal++ has saved stray "nan" points, and itself reads on past them
            page.add(points[np.isfinite(points).all(axis=1)])
    except (ValueError, IndexError) as error:
        raise InkromError("a stroke is not a width and a list of x y pairs") from error
