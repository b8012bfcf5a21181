"""One self-contained HTML page of the worst-read inks, each beside its truth and answer."""

from collections.abc import Sequence
from html import escape

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein

from inkrom.ink.model import Ink
from inkrom.measure.evaluate import Evaluation
from inkrom.measure.marking import Marked
from inkrom.runtime.results import Result
from inkrom.runtime.scaling import LOWEST, ScaledInk

WORST = 60
_DRAWING_STEP = 16
"""Of the 16-bit range: a drawing is at most 4,096 units across."""

_HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>inkrom: the worst inks</title>
<style>
body { font: 16px/1.4 system-ui, sans-serif; max-width: 76rem; margin: 2rem auto; padding: 0 1rem }
section { display: flex; flex-wrap: wrap; gap: 1rem; padding: 1rem 0; border-top: 1px solid #ccc }
section > * { flex: 1 1 22rem; min-width: 0; margin: 0 }
svg { flex-grow: 3; max-height: 14rem; fill: none; stroke-width: 1.5; stroke-linecap: round }
path { vector-effect: non-scaling-stroke; stroke-linejoin: round }
svg.page { max-height: 40rem }
rect { vector-effect: non-scaling-stroke; stroke: #7048e8; stroke-dasharray: 4 4; stroke-width: 1 }
text { fill: #7048e8; font-size: 90px }
dt { color: #666; font-size: 80% }
dd { margin: 0 0 .5rem; font-family: ui-monospace, monospace; overflow-wrap: anywhere }
mark { background: #ffd0c8; white-space: pre-wrap }
</style>
<h1>The worst inks</h1>
"""
_WORD_COLOURS = ("#14213d", "#0b7285")
_DRAWING_COLOUR, _STRUCK_COLOUR, _UNREAD_COLOUR = "#adb5bd", "#e64980", "#d9480f"
_MARGIN = 20
"""Around a block."""


def report(answers: Sequence[Marked], evaluation: Evaluation) -> str:
    wrong = [answer for answer in answers if answer.confusions]
    # The constant keeps a slip in a very short ink from outranking a ruined line.
    worst = sorted(wrong, key=lambda a: -len(a.confusions) / (len(a.truth) + 10))[:WORST]
    characters, words = evaluation.characters, evaluation.words
    summary = (
        f"<p>{characters.errors} errors in {characters.total} characters, {words.errors} in "
        f"{words.total} words. Errors are in {len(wrong)} of {len(answers)} inks; the worst "
        f"{len(worst)} follow. Words alternate in colour. Drawings are grey, what was struck out "
        "is pink, and other strokes in no word are orange. Where an ink has several blocks, they "
        "are outlined and numbered in reading order.</p>\n"
    )
    return _HEAD + summary + "".join(map(_section, worst)) + "</html>\n"


def _section(answer: Marked) -> str:
    truth = read = ""
    for block in Levenshtein.opcodes(answer.truth, answer.answer):
        style = "{}" if block.tag == "equal" else "<mark>{}</mark>"
        truth += style.format(escape(answer.truth[block.src_start : block.src_end]))
        read += style.format(escape(answer.answer[block.dest_start : block.dest_end]))
    ink = answer.ink
    name = escape(f"{ink.id}, by {ink.writer}" if ink.writer else str(ink.id))
    return (
        f"<section>{_drawing(ink, answer.result)}<dl><dt>Truth<dd>{truth}<dt>Answer<dd>{read}"
        f"<dt>Ink<dd>{name}</dl></section>\n"
    )


def _drawing(ink: Ink, result: Result) -> str:
    raw = ScaledInk(ink).raw
    points = (raw.points.astype(int) - LOWEST) // _DRAWING_STEP
    width, height = points.max(axis=0, initial=1)
    numbers = range(len(ink.strokes)) if ink.stroke_numbers is None else ink.stroke_numbers
    strokes = list(zip(numbers, np.split(points, raw.stroke_ends), strict=False))
    colours = dict.fromkeys(result.drawing, _DRAWING_COLOUR)
    colours |= dict.fromkeys(result.struck, _STRUCK_COLOUR)
    blocks: dict[int, set[int]] = {}
    for index, word in enumerate(result.words):
        colours |= dict.fromkeys(word.strokes, _WORD_COLOURS[index % len(_WORD_COLOURS)])
        blocks.setdefault(word.block, set()).update(word.strokes)
    shapes = [
        # "h0" makes a stroke of one point show as a dot.
        f'<path stroke="{colours.get(number, _UNREAD_COLOUR)}" '
        f'd="M{" ".join(map(str, stroke.ravel().tolist()))}h0"/>'
        for number, stroke in strokes
    ]
    shapes += [
        _outline(block, np.concatenate([stroke for number, stroke in strokes if number in own]))
        for block, own in blocks.items()
        if own and len(blocks) > 1
    ]
    kind = "page" if result.drawing or "\n" in result.text else "line"
    view = f"-140 -40 {width + 180} {height + 80}"
    return (
        f'<svg class="{kind}" role="img" aria-label="the ink" viewBox="{view}">'
        f"{''.join(shapes)}</svg>"
    )


def _outline(block: int, points: NDArray[np.int64]) -> str:
    (x, y), (width, height) = points.min(axis=0) - _MARGIN, np.ptp(points, axis=0) + 2 * _MARGIN
    return (
        f'<rect x="{x}" y="{y}" width="{width}" height="{height}"/>'
        f'<text x="{x - 10}" y="{y}" dy="1em" text-anchor="end">{block}</text>'
    )
