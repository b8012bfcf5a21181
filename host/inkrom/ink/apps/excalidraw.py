"""Excalidraw scenes: alone, in Obsidian's Markdown, or embedded in an exported SVG or PNG."""

import base64
import re
import struct
from collections.abc import Iterator
from typing import Any

from inkrom.ink import json_ink, lz_string, packing, plane
from inkrom.ink.errors import unknown_pen
from inkrom.ink.look import PIXEL, Paper, Pen, css_colour, number
from inkrom.ink.model import Ink, Stroke
from inkrom.ink.page import Page
from inkrom.ink.source import Source
from inkrom.ink.text import keyword

_FENCE = re.compile(r"^#+ Drawing\s*```(compressed-)?json[ \t]*\n", re.MULTILINE)
_PAYLOAD = re.compile(r"<!-- payload-start -->([^<]*)<!-- payload-end -->")
_PNG_KEY = b"tEXtapplication/vnd.excalidraw+json\0"
_FREEHAND_WIDENING = 2.5  # as drawn at middling pressure


def read(source: Source) -> Iterator[Ink]:
    scene = _scene(source)
    background = (scene.get("appState") or {}).get("viewBackgroundColor")
    page = Page(source.tally, Paper(None, PIXEL, css_colour(background)))
    for element in scene["elements"]:
        points = _outline(element)
        if element.get("isDeleted") or not len(points):
            page.skip()
            continue
        turned = plane.turn(element.get("angle") or 0, plane.centre(plane.bounds([points])))
        points = plane.moved(points, plane.shift(element["x"], element["y"]) @ turned)
        opacity = number(element.get("opacity", 100)) / 100
        pen = Pen.of(element.get("strokeColor"), element.get("strokeWidth"), opacity)
        options = (element.get("customData") or {}).get("strokeOptions") or {}
        if keyword(element["type"]) not in ("freedraw", "draw"):
            page.show(points, pen)
        elif options.get("highlighter"):  # Obsidian's, whose colour is its fill
            fill = Pen.of(element.get("backgroundColor"), pen.width)
            page.show(points, (fill if fill.opacity else pen).scaled(4).highlighting())
        else:
            page.add(points, pen.scaled(_FREEHAND_WIDENING))
    yield page.ink()


def _outline(element: Any) -> Stroke:
    """About the element's own x and y."""
    width, height = element.get("width", 0), element.get("height", 0)
    match keyword(element["type"]):
        case "freedraw" | "draw" | "line" | "arrow":
            return plane.points_of(element.get("points", []))
        case "rectangle":
            return plane.rectangle(0, 0, width, height)
        case "ellipse":
            return plane.ellipse(0, 0, width, height)
        case "diamond":
            x, y = width / 2, height / 2
            return plane.points_of([(x, 0), (width, y), (x, height), (0, y), (x, 0)])
        case _ if element.get("points"):
            raise unknown_pen(element["type"])
    return plane.points_of([])


def _scene(source: Source) -> Any:
    if source.data.startswith(b"\x89PNG"):
        at = source.data.index(_PNG_KEY)
        (size,) = struct.unpack(">I", source.data[at - 4 : at])
        return _embedded(source.data[at + len(_PNG_KEY) : at + 4 + size])
    if fences := list(_FENCE.finditer(source.text)):  # the note above may quote the heading
        fence = fences[-1]
        body = source.text[fence.end() : source.text.index("\n```", fence.end())]
        return json_ink.parse(lz_string.unpack(body) if fence[1] else body)
    if payload := _PAYLOAD.search(source.text):
        return _embedded(base64.b64decode(payload[1]))
    return source.json


def _embedded(payload: bytes) -> Any:
    """An envelope whose `encoded` has a character for each byte, or at first the scene itself."""
    envelope = json_ink.parse(payload.decode("latin-1"))
    if "encoded" not in envelope:
        return envelope
    data = envelope["encoded"].encode("latin-1")
    return json_ink.parse((packing.inflate(data) if envelope.get("compressed") else data).decode())
