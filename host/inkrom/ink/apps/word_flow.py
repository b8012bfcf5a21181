"""Where a Word document's drawings are.

Most are placed relative to a paragraph, and the file does not hold where that is. It is estimated
from type sizes and spacing, which is close on a page of empty paragraphs, as one of ink mostly is.
"""

import math
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from inkrom.ink import plane
from inkrom.ink.look import Paper, number
from inkrom.ink.plane import Matrix

EMU = 1 / 12_700
"""Office's unit, in points."""
_TWIP = 635  # in EMU
_LINE_HEIGHT, _CHARACTER_WIDTH = 1.22, 0.46  # of Calibri, as shares of its size

Drawing = tuple[Element, Matrix]


def attribute(element: Element, name: str) -> str:
    """The value of an attribute that has a namespace, whatever its prefix."""
    return next((value for key, value in element.items() if key.endswith(f":{name}")), "")


def _measure(sources: list[Element], path: str, name: str, default: float) -> float:
    """From the first source that gives it."""
    found = (number(attribute(e, name)) for source in sources for e in source.iterfind(path))
    return next(filter(math.isfinite, found), default)


class Flow:
    def __init__(self, document: Element, styles: Element) -> None:
        def layout(tag: str, name: str, default: float) -> float:
            return _measure([document], f"body/sectPr/{tag}", name, default) * _TWIP

        width, height = layout("pgSz", "w", 12_240), layout("pgSz", "h", 15_840)
        self._left, self._top = layout("pgMar", "left", 1440), layout("pgMar", "top", 1440)
        self._right = width - layout("pgMar", "right", 1440)
        self._bottom = height - layout("pgMar", "bottom", 1440)
        self._styles = {attribute(style, "styleId"): style for style in styles.iter("style")}
        self._defaults = [
            self._styles.get("Normal", Element("")),
            *styles.iterfind("docDefaults/*"),
        ]
        # Word notes where it last broke the pages, which is better than any estimate.
        self._breaks_noted = next(document.iter("lastRenderedPageBreak"), None) is not None
        self._y = self._top
        self.paper = Paper.sized(width, height, EMU)
        self.pages: list[list[Drawing]] = [[]]
        for paragraph in _outermost(document, "p"):
            self._lay_out(paragraph)

    def _lay_out(self, paragraph: Element) -> None:
        named = [self._styles.get(attribute(e, "val")) for e in paragraph.iterfind("pPr/pStyle")]
        sources = [paragraph, *(style for style in named if style is not None), *self._defaults]
        size = _measure([*paragraph.iterfind("*[rPr]"), *sources], "rPr/sz", "val", 22) / 2 / EMU
        line = _measure(sources, "pPr/spacing", "line", 259) / 240 * size * _LINE_HEIGHT
        if paragraph.find("pPr/pageBreakBefore") is not None or (
            not self._breaks_noted and self._y + line > self._bottom
        ):
            self._new_page()
        self._y += _measure(sources, "pPr/spacing", "before", 0) * _TWIP
        top, x, height = self._y, self._left, line
        for item in _outermost(paragraph, "t", "br", "lastRenderedPageBreak", "anchor", "inline"):
            if item.tag == "t":
                rows, across = divmod(
                    x - self._left + len(item.text or "") * size * _CHARACTER_WIDTH,
                    max(self._right - self._left, size, 1),
                )
                x, self._y = self._left + across, self._y + rows * line
            elif item.tag == "anchor":
                self._add(
                    item, self._anchored(item, "H", x, 0), self._anchored(item, "V", self._y, top)
                )
            elif item.tag == "inline":
                width, own = _extent(item)
                if x > self._left and x + width > self._right:
                    x, self._y, height = self._left, self._y + height, line
                self._add(item, x, self._y)
                x, height = x + width, max(height, own)
            elif item.tag == "br" and attribute(item, "type") != "page":
                x, self._y, height = self._left, self._y + height, line
            elif item.tag == "br" or self.pages[-1] or top > self._top + 2 * line:
                self._new_page()
                top, x, height = self._y, self._left, line
        self._y += height + _measure(sources, "pPr/spacing", "after", 160) * _TWIP
        section = paragraph.find("pPr/sectPr")
        if section is not None and "continuous" not in [attribute(e, "val") for e in section]:
            self._new_page()

    def _new_page(self) -> None:
        self.pages.append([])
        self._y = self._top

    def _add(self, drawing: Element, x: float, y: float) -> None:
        if not any(name.get("hidden") in ("1", "true") for name in drawing.iterfind("docPr")):
            self.pages[-1].append((drawing, plane.shift(x, y) @ _stretch(drawing)))

    def _anchored(self, anchor: Element, axis: str, cursor: float, paragraph: float) -> float:
        position = anchor.find(f"position{axis}")
        margin, end = (self._left, self._right) if axis == "H" else (self._top, self._bottom)
        if position is None:
            return margin
        if align := position.findtext("align"):
            share = {"center": 0.5, "right": 1, "bottom": 1}.get(align, 0)
            return margin + share * (end - margin - _extent(anchor)["HV".index(axis)])
        origins = {"paragraph": paragraph, "character": cursor, "line": cursor}
        origins |= {"rightMargin": end, "bottomMargin": end, "margin": margin, "column": margin}
        offset = float(position.findtext("posOffset") or 0)
        return origins.get(position.get("relativeFrom", ""), 0) + offset


def _extent(drawing: Element) -> tuple[float, float]:
    size = next(drawing.iterfind("extent"), Element(""))
    return float(size.get("cx", 0)), float(size.get("cy", 0))


def _stretch(drawing: Element) -> Matrix:
    """A drawing's own extent overrules the frame of the ink or the group that it holds."""
    holders = ("contentPart/xfrm", "wgp/grpSpPr/xfrm")
    for frame in (f for path in holders for f in drawing.iterfind(f"graphic/graphicData/{path}")):
        corner, size = frame.find("off"), frame.find("ext")
        if corner is not None and size is not None and all(_extent(drawing)):
            x, y = float(corner.attrib["x"]), float(corner.attrib["y"])
            own = x, y, x + float(size.attrib["cx"]), y + float(size.attrib["cy"])
            return plane.fit(own, (0, 0, *_extent(drawing)))
    return plane.IDENTITY


def _outermost(parent: Element, *tags: str) -> Iterator[Element]:
    for child in parent:
        if child.tag in tags:
            yield child
        elif child.tag != "Fallback":
            yield from _outermost(child, *tags)
