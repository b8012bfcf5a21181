"""The SVG files of Obsidian's Ink plug-in. Their paths are outlines; the pen's are in metadata."""

from collections.abc import Iterable
from typing import Any

from inkrom.ink import json_ink, plane
from inkrom.ink.apps import tldraw
from inkrom.ink.look import PIXEL, Paper, Pen
from inkrom.ink.model import Ink
from inkrom.ink.page import Page
from inkrom.ink.source import Source


def read(source: Source) -> Iterable[Ink]:
    if canvas := source.root.findtext(".//ink-canvas", "").strip():
        return [_canvas(json_ink.parse(canvas), source)]
    return tldraw.pages(json_ink.parse(source.root.findtext(".//tldraw", "")), source)


def _canvas(canvas: Any, source: Source) -> Ink:
    page = Page(source.tally, Paper(None, PIXEL))
    for stroke in canvas["strokes"]:
        style, offset = stroke.get("style", {}), stroke.get("offset") or {"x": 0, "y": 0}
        points = plane.points_of(stroke["points"]) + plane.points_of([offset])
        page.add(points, Pen.of(style.get("color"), style.get("size")))
    return page.ink()
