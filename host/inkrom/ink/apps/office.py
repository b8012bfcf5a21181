"""Ink in PowerPoint, Word and Excel files: InkML parts, each placed by the page that shows it."""

import math
import posixpath
import re
from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from inkrom.ink import plane
from inkrom.ink.apps import word_flow
from inkrom.ink.apps.word_flow import EMU, Drawing, attribute
from inkrom.ink.archive import Zip
from inkrom.ink.errors import NotInkError
from inkrom.ink.look import Box, Paper
from inkrom.ink.model import Ink
from inkrom.ink.page import Page
from inkrom.ink.plane import Matrix
from inkrom.ink.source import Source
from inkrom.ink.standards import inkml

_INK_PART = re.compile(r"(word|ppt|xl)/(.*/)?ink[^/]*\.xml")
_GROUPS = ("grpSp", "wgp")
_ANGLE = math.pi / 180 / 60_000

Sheet = tuple[str, Paper, list[Drawing]]
"""The part that holds a page, the page's paper, and what is on it."""


def read(source: Source) -> Iterator[Ink]:
    assert source.zip
    package = _Package(source, source.zip)
    parts = list(filter(_INK_PART.fullmatch, source.zip.names))
    if not parts:
        if "xl/workbook.xml" in source.zip:
            raise NotInkError("has no ink; save a spreadsheet of points as CSV")
        raise NotInkError("has no ink: it has only typed text, shapes or pictures, no pen strokes")
    placed_any = False
    for number, (owner, paper, drawings) in enumerate(package.sheets(), 1):
        page = Page(source.tally, paper)
        found = [part for root, outer in drawings for part in _content_parts(root, outer, True)]
        for part, outer, shown in found:
            if shown:
                _place(package.ink(package.links(owner)[attribute(part, "id")]), part, outer, page)
        if found:
            placed_any = True
            yield page.ink(page=number)
    if not placed_any:  # the ink is on something that is not laid out here, such as a header
        for number, name in enumerate(parts, 1):
            yield from (replace(ink, page=number) for ink in package.ink(name))


class _Package:
    def __init__(self, source: Source, archive: Zip) -> None:
        self._source, self._zip = source, archive
        self._links: dict[str, dict[str, str]] = {}

    def xml(self, name: str) -> Element:
        return self._source.part(self._zip.read(name)).root if name in self._zip else Element("")

    def ink(self, name: str) -> list[Ink]:
        """None, for a part that is no InkML."""
        root = self._source.part(self._zip.read(name)).root
        return [inkml.ink_of(element) for element in root.iter("ink")]

    def links(self, owner: str) -> dict[str, str]:
        """The names of the parts that one refers to, by their ids. Nothing outside is followed."""
        if owner not in self._links:
            folder, file = posixpath.split(owner)
            self._links[owner] = {
                link.attrib["Id"]: posixpath.normpath(
                    posixpath.join("/", folder, link.attrib["Target"])
                ).lstrip("/")
                for link in self.xml(f"{folder}/_rels/{file}.rels").iter("Relationship")
            }
        return self._links[owner]

    def sheets(self) -> Iterator[Sheet]:
        deck = self.xml("ppt/presentation.xml")
        size = next(deck.iter("sldSz"), Element(""))
        paper = Paper.sized(size.get("cx"), size.get("cy"), EMU)
        for slide in deck.iterfind("sldIdLst/sldId"):
            name = self.links("ppt/presentation.xml")[attribute(slide, "id")]
            yield name, paper, [(self.xml(name), plane.IDENTITY)]
        for name in self._zip.names:
            if re.fullmatch(r"xl/drawings/[^/]*\.xml", name):
                yield name, Paper(None, EMU), [(self.xml(name), plane.IDENTITY)]
            elif re.fullmatch(r"word/document\d*\.xml", name):
                flow = word_flow.Flow(self.xml(name), self.xml("word/styles.xml"))
                yield from ((name, flow.paper, drawings) for drawings in flow.pages)


def _content_parts(
    parent: Element, outer: Matrix, shown: bool
) -> Iterator[tuple[Element, Matrix, bool]]:
    for child in parent:
        names = child.findall("*/cNvPr")
        own = shown and not any(name.get("hidden") in ("1", "true") for name in names)
        if child.tag == "contentPart":
            yield child, outer, own
        elif child.tag in _GROUPS and (frame := child.find("grpSpPr/xfrm")) is not None:
            inner = _box(frame, "chOff", "chExt") or _box(frame, "off", "ext")
            yield from _content_parts(child, outer @ _into(frame, inner), own)
        elif child.tag not in ("Fallback", "txbxContent"):  # a picture of the ink, and typed text
            yield from _content_parts(child, outer, own)


def _place(inks: list[Ink], part: Element, outer: Matrix, page: Page) -> None:
    """The traces are stretched to fill the part's frame, wherever they lie."""
    for ink in inks:
        shown = [*ink.strokes, *(mark.points for mark in (ink.look.unread if ink.look else ()))]
        frame = part.find("xfrm")
        if frame is not None and _box(frame, "off", "ext") and shown:
            page.include(ink, outer @ _into(frame, plane.bounds(shown)))
        else:
            unit = (ink.look and ink.look.paper.unit) or 72 / 2540  # else hundredths of a mm
            page.include(ink, outer @ plane.scale(unit / EMU, unit / EMU))


def _box(frame: Element, corner_tag: str, size_tag: str) -> Box | None:
    corner, size = frame.find(corner_tag), frame.find(size_tag)
    if corner is None or size is None:
        return None
    x, y = float(corner.attrib["x"]), float(corner.attrib["y"])
    return x, y, x + float(size.attrib["cx"]), y + float(size.attrib["cy"])


def _into(frame: Element, inner: Box | None) -> Matrix:
    """Fills the frame with a box, then flips and turns it about its middle."""
    box = _box(frame, "off", "ext")
    if box is None or inner is None:
        return plane.IDENTITY
    middle = plane.centre(box)
    flips = (-1 if frame.get(key) in ("1", "true") else 1 for key in ("flipH", "flipV"))
    turned = plane.turn(float(frame.get("rot", 0)) * _ANGLE) @ plane.scale(*flips)
    return plane.shift(*middle) @ turned @ plane.shift(*-middle) @ plane.fit(inner, box)
