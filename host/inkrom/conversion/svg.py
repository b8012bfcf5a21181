"""SVG: the ink as paths under text that can be selected, with the pages one below another."""

import itertools
import re
from collections.abc import Iterator, Sequence
from html import escape

import numpy as np

from inkrom.conversion.document import Document, Files
from inkrom.conversion.lines import Line
from inkrom.conversion.sheet import STEPS, Sheet, sheets_of
from inkrom.ink.look import Box, Colour

_GAP = 12
_NOT_XML = re.compile("[\0-\x1f\ud800-\udfff\ufffe\uffff]")


def write(documents: Sequence[Document], name: str) -> Files:
    parts = []
    right = bottom = top = 0.0
    for document in documents:
        for sheet in sheets_of((ink, result.words) for ink, result in document.pages):
            body = _drawing(sheet, (0, 0, sheet.width, sheet.height))
            parts.append(f'<g transform="translate(0 {top:.2f})">\n{body}</g>\n')
            right, bottom = max(right, sheet.width), top + sheet.height
            top = bottom + _GAP
    return {name: _file("".join(parts), (0, 0, right, bottom))}


def picture(sheet: Sheet, box: Box) -> bytes:
    """A part of a sheet."""
    return _file(_drawing(sheet, box), box)


def _file(body: str, box: Box) -> bytes:
    width, height = box[2] - box[0], box[3] - box[1]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.2f}pt" height="{height:.2f}pt" '
        f'viewBox="{box[0]:.2f} {box[1]:.2f} {width:.2f} {height:.2f}">\n{body}</svg>\n'
    ).encode()


def _drawing(sheet: Sheet, box: Box) -> str:
    left, top, right, bottom = box
    return (
        f'<rect x="{left:.2f}" y="{top:.2f}" width="{right - left:.2f}" '
        f'height="{bottom - top:.2f}" fill="{_hex(sheet.colour or Colour(1, 1, 1))}"/>\n'
        f'<g transform="scale({1 / STEPS})" fill="none" stroke-linecap="round" '
        f'stroke-linejoin="round">\n{"".join(_paths(sheet))}</g>\n'
        f'<g fill-opacity="0" font-family="sans-serif">\n{"".join(map(_text, sheet.lines))}</g>\n'
    )


def _paths(sheet: Sheet) -> Iterator[str]:
    for style, alike in itertools.groupby(sheet.paths(relative=True), lambda pair: pair[0]):
        colour, width = style.colour, max(style.width * STEPS, 0.1)
        faint = f' stroke-opacity="{colour.alpha:.2f}"' if colour.alpha < 1 else ""
        yield f'<g stroke="{_hex(colour)}" stroke-width="{width:.1f}"{faint}>\n'
        for _, path in alike:
            yield ('<path d="M%d %dl%d %d' + " %d %d" * (len(path) // 2 - 2) + '"/>\n') % path
        yield "</g>\n"


def _hex(colour: Colour) -> str:
    return "#" + bytes(round(255 * share) for share in colour[:3]).hex()


def _text(line: Line) -> str:
    spans = (
        f'<tspan x="{run.left:.2f}" y="{run.baseline:.2f}" textLength="{run.right - run.left:.2f}" '
        f'lengthAdjust="spacingAndGlyphs">{escape(_NOT_XML.sub(" ", run.text))}</tspan>'
        for run in line.runs
    )
    degrees = np.degrees(np.arctan2(line.turned[1, 0], line.turned[0, 0]))
    turn = f' transform="rotate({degrees:.0f})"' if degrees else ""
    return f'<text font-size="{line.size:.2f}"{turn}>{" ".join(spans)}</text>\n'
