"""Synthetic ink, for examples and for tests that have no corpus. Never for measuring accuracy."""

import re
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from inkrom.corpus.curves import Curve, control_points, spline, to_xy, wobble
from inkrom.corpus.font import CURSIVE, PRINT
from inkrom.errors import InkromError
from inkrom.files import write_atomically
from inkrom.ink.json_ink import to_json
from inkrom.ink.model import Ink, Stroke

LETTER_GAP, WORD_GAP, LINE_PITCH = 3.3, 11.0, 38.0
MIN_WIDTH = 2.5
SLANT = 0.1
UNITS = 10
"""Output units to one of the font's, so that whole numbers are fine enough."""
_SQUARE = ((0, 0), (0, 1), (1, 1), (1, 0), (0, 0))

EXAMPLES: dict[str, Callable[[], Ink]] = {
    "hello": lambda: write("hello"),
    "sentence": lambda: write("The quick brown fox jumps."),
    "note": lambda: write("Buy milk and bread\nCall Anna at 5"),
    "phone": lambda: write("(415) 555-0172"),
    "cursive": lambda: write("garden", joined=True),
    "overlaid": lambda: overlay("thanks"),
    "german": lambda: write("Wir fahren morgen zum Rathausplatz."),
    "plan": lambda: _plan(),
}
LESSONS = {
    "alphabet": "abcdefghijklmnopqrstuvwxyz",
    "sentences": ("bring water and bread", "the old garden"),
    "digits": "0123456789",
    "symbols": "+#=" * 5,
    "part": ("AX-204",),
}
"""The files of examples/labelled, with an ink for each text."""


def write(text: str, seed: int = 0, joined: bool = False) -> Ink:
    """`text` in a neat hand with an x-height of 100. `joined` writes the lower case as cursive."""
    if missing := set(text) - {*PRINT, " ", "\n"}:
        raise InkromError(f"the synthetic hand cannot write {''.join(sorted(missing))!r}")
    rng = np.random.default_rng(seed)
    strokes = []
    for row, line in enumerate(text.split("\n"), 1):
        x = WORD_GAP
        for piece in re.findall("[a-z]+|." if joined else ".", line):
            if piece == " ":
                x += WORD_GAP
                continue
            outlines = _join(piece) if joined and piece.islower() else _outlines(PRINT[piece])
            paths = _by_hand(outlines, rng)
            across = np.concatenate(outlines).real
            width = max(np.ptp(across), MIN_WIDTH)
            left = x + (width - np.ptp(across)) / 2
            origin = complex(left - across.min(), row * LINE_PITCH + rng.normal(0, 0.25))
            strokes += [np.rint(to_xy(path + origin) * UNITS) for path in paths]
            x += width + LETTER_GAP + rng.normal(0, 0.3)
    return Ink(strokes, text=text, writer="synthetic")


def overlay(text: str, seed: int = 0) -> Ink:
    """The same, with every character written in one place. A space leaves no trace."""
    letters = (write(letter, seed + at) for at, letter in enumerate(text.replace(" ", "")))
    return Ink([stroke for ink in letters for stroke in ink.strokes], text=text, writer="synthetic")


def draw(*corners: complex) -> Stroke:
    """Straight from corner to corner, by the same unsteady hand and in the same units."""
    places = np.linspace(0, len(corners) - 1, 8 * len(corners) - 7)
    path = np.interp(places, np.arange(len(corners)), np.array(corners, complex) / UNITS)
    return np.rint(to_xy(wobble(path, 0.35, np.random.default_rng(0))) * UNITS)


def _plan() -> Ink:
    """A heading, a checklist with a correction, and an arrow to a framed note."""

    def at(text: str, x: int, y: int) -> list[Stroke]:
        return [stroke + np.array([x, y - LINE_PITCH * UNITS]) for stroke in write(text).strokes]

    def box(x: int, y: int, width: int, height: int) -> Stroke:
        corner = complex(x, y)
        return draw(*(corner + complex(width * a, height * b) for a, b in _SQUARE))

    strokes = [*at("Saturday", 0, 200), draw(100 + 320j, 1050 + 310j)]
    strokes += [box(110, 540, 160, 160), draw(140 + 620j, 185 + 680j, 300 + 490j)]
    strokes += [*at("water the garden", 300, 700), box(110, 920, 160, 160)]
    strokes += [*at("buy milk", 300, 1080), draw(860 + 1035j, 1240 + 1020j)]
    strokes += at("bread", 1250, 1080)
    strokes += [draw(2350 + 1020j, 3050 + 1000j), draw(2970 + 940j, 3060 + 1000j, 2975 + 1070j)]
    strokes += [*at("the shop\nshuts at five", 3200, 860), box(3170, 560, 1700, 860)]
    text = "Saturday\n[x] water the garden\n[ ] buy bread\nthe shop\nshuts at five"
    return Ink(strokes, text=text, writer="synthetic")


def example_json(name: str) -> str:
    """The content of examples/NAME.json."""
    return to_json(replace(EXAMPLES[name](), id=name)) + "\n"


def _outlines(glyph: str) -> list[Curve]:
    return [control_points(outline) for outline in glyph.split(";")]


def _join(word: str) -> list[Curve]:
    body, delayed = [control_points("0,1.5")], []
    for letter in word:
        first, *rest = (outline + body[-1][-1].real for outline in _outlines(CURSIVE[letter]))
        # After a high exit, as from o, the pen does not dip to begin the next upstroke.
        body.append(first[1:] if first[0].imag > body[-1][-1].imag and letter != "e" else first)
        delayed += rest
    return [np.concatenate(body), *delayed]


def _by_hand(outlines: list[Curve], rng: np.random.Generator) -> list[Curve]:
    paths = [spline(outline, steps=10 if len(outline) < 5 else 5) for outline in outlines]
    points = wobble(np.concatenate(paths), 0.35, rng)
    points -= rng.normal(SLANT, 0.02) * points.imag
    return np.split(points, np.cumsum([len(path) for path in paths[:-1]], dtype=int))


if __name__ == "__main__":
    for example in EXAMPLES:
        write_atomically(Path(sys.argv[1], f"{example}.json"), example_json(example).encode())
    for lesson, texts in LESSONS.items():
        inks = (to_json(write(text, seed)) + "\n" for seed, text in enumerate(texts))
        write_atomically(Path(sys.argv[1], f"labelled/{lesson}.jsonl"), "".join(inks).encode())
