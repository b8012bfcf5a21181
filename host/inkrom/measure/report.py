"""One self-contained HTML page of the worst-read inks, each beside its truth and answer."""

from collections.abc import Sequence
from html import escape

import numpy as np
from rapidfuzz.distance import Levenshtein

from inkrom.ink.model import Ink
from inkrom.measure.evaluate import Evaluation
from inkrom.measure.marking import Marked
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
dt { color: #666; font-size: 80% }
dd { margin: 0 0 .5rem; font-family: ui-monospace, monospace; overflow-wrap: anywhere }
mark { background: #ffd0c8; white-space: pre-wrap }
</style>
<h1>The worst inks</h1>
"""
_WORD_COLOURS = ("#14213d", "#0b7285")
_UNREAD_COLOUR = "#d9480f"


def report(answers: Sequence[Marked], evaluation: Evaluation) -> str:
    wrong = [answer for answer in answers if answer.confusions]
    # The constant keeps a slip in a very short ink from outranking a ruined line.
    worst = sorted(wrong, key=lambda a: -len(a.confusions) / (len(a.truth) + 10))[:WORST]
    characters, words = evaluation.characters, evaluation.words
    summary = (
        f"<p>{characters.errors} errors in {characters.total} characters, {words.errors} in "
        f"{words.total} words. Errors are in {len(wrong)} of {len(answers)} inks; the worst "
        f"{len(worst)} follow. Words alternate in colour; strokes in no word are orange.</p>\n"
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
    colours = {
        number: _WORD_COLOURS[index % len(_WORD_COLOURS)]
        for index, word in enumerate(answer.result.words)
        for number in word.strokes
    }
    return (
        f"<section>{_drawing(ink, colours)}<dl><dt>Truth<dd>{truth}<dt>Answer<dd>{read}"
        f"<dt>Ink<dd>{name}</dl></section>\n"
    )


def _drawing(ink: Ink, colours: dict[int, str]) -> str:
    raw = ScaledInk(ink).raw
    points = (raw.points.astype(int) - LOWEST) // _DRAWING_STEP
    width, height = points.max(axis=0, initial=1)
    numbers = range(len(ink.strokes)) if ink.stroke_numbers is None else ink.stroke_numbers
    paths = "".join(
        # "h0" makes a stroke of one point show as a dot.
        f'<path stroke="{colours.get(number, _UNREAD_COLOUR)}" '
        f'd="M{" ".join(map(str, stroke.ravel().tolist()))}h0"/>'
        for number, stroke in zip(numbers, np.split(points, raw.stroke_ends), strict=False)
    )
    view = f"-40 -40 {width + 80} {height + 80}"
    return f'<svg role="img" aria-label="the ink" viewBox="{view}">{paths}</svg>'
