"""Accents as people write them, which the corpus lacks. Lengths are in small letters."""

import cmath
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from random import Random

import numpy as np

from inkrom.corpus.curves import Curve, fitted
from inkrom.corpus.glyph import Glyph, Hand
from inkrom.corpus.parts import Parts
from inkrom.language.alphabet import split_mark

GRAVE, ACUTE, CIRCUMFLEX, TILDE = "\u0300\u0301\u0302\u0303"
DIAERESIS, RING, CEDILLA = "\u0308\u030a\u0327"

# For a mark of fixed shape: the characters that can stand in, synthetic outlines, and the ranges
# of width and height.
SHAPES = {
    CIRCUMFLEX: (
        "^",
        ["0,0 5,9! 10,0", "0,0 3,6 5,9 7,6 10,0", "0,0 6,9! 10,3", "0,0 2,7 6,9 10,2"],
        (0.4, 1.0),
        (0.25, 0.65),
    ),
    TILDE: (
        "~",
        ["0,0 3,8 8,1 12,9", "0,2 3,8 7,3 10,2 14,8", "0,0 3,7! 6,2! 14,9", "0,0 4,6 9,5 14,8"],
        (0.6, 1.4),
        (0.1, 0.45),
    ),
    RING: ("oO", ["6,10 1,8 0,3 5,0 10,4 9,9 4,10"], (0.28, 0.55), (0.28, 0.55)),
    CEDILLA: (
        ",)s",
        ["5,12 4,8! 8,6 7,2 0,0", "5,12 7,7 5,2 0,0", "6,12 3,8 7,4 5,1 0,1", "6,12 4,6 0,0"],
        (0.15, 0.55),
        (0.35, 0.95),
    ),
}
JOINED_DOTS = [
    "1,10 0,1! 8,10! 8,0",
    "0,10 0,3 3,1 8,9! 9,0",
    "0,9 2,1 6,1 10,9",
    "1,10 0,2! 9,8! 7,0",
    "0,8 1,2! 6,6 10,3",
]
VARIANTS = 1000
"""Of each mark: once there are so many, they are used again."""


class Accents:
    def __init__(self, everyone: Hand) -> None:
        self._everyone = everyone
        self._made: dict[str, dict[int, list[Curve]]] = defaultdict(dict)

    def on_glyph(self, letter: Glyph, character: str, random: Random) -> Glyph:
        """`letter` with the mark that makes it `character`."""
        strokes, late = list(letter.strokes), list(letter.late)
        if split_mark(character)[0] == "i":
            strokes, late = without_dot(strokes), []
        mark = self.over(strokes, character, 1, random)
        if letter.joins_after:
            return replace(letter, text=character, strokes=strokes, late=late + mark)
        return replace(letter, text=character, strokes=strokes + late + mark, late=())

    def over(
        self, letter: Sequence[Curve], character: str, unit: float, random: Random
    ) -> list[Curve]:
        """The strokes of `character`'s mark, for a letter among small ones `unit` high."""
        base, mark = split_mark(character)
        body = np.concatenate(letter)
        top, bottom = float(body.imag.min()), complex(body[body.imag.argmax()])
        if mark == CEDILLA:
            anchor = bottom + unit * complex(random.gauss(0, 0.12), random.uniform(-0.15, 0.2))
        else:
            upper = body.real[body.imag <= (top + bottom.imag) / 2]
            clearance = random.triangular(0.05, 0.6 if base.isupper() else 1.05, 0.3)
            aside = random.gauss(0.25 if mark == ACUTE else 0.12, 0.22)
            anchor = complex(float(upper.min() + upper.max()) / 2, top)
            anchor += unit * complex(aside, -clearance * (0.6 if mark == RING else 1))
        return [stroke * unit + anchor for stroke in self._variant(mark, random)]

    def _variant(self, mark: str, random: Random) -> list[Curve]:
        """Held by the middle of its foot, or a cedilla by its top."""
        made, number = self._made[mark], random.randrange(VARIANTS)
        if number not in made:
            strokes = _shape(mark, Parts([self._everyone], Random(number)))
            ink = np.concatenate(strokes)
            handle = complex((ink.real.min() + ink.real.max()) / 2, ink.imag.max())
            handle = complex(ink[ink.imag.argmin()]) if mark == CEDILLA else handle
            made[number] = [stroke - handle for stroke in strokes]
        return made[number]


def can_draw(mark: str) -> bool:
    return mark in (GRAVE, ACUTE, DIAERESIS, *SHAPES)


def without_dot(strokes: list[Curve]) -> list[Curve]:
    stem = max(strokes, key=lambda stroke: stroke.imag.max())
    top = stem.imag.min()
    return [s for s in strokes if s is stem or s.imag.min() + s.imag.max() > 2 * top]


def _shape(mark: str, parts: Parts) -> list[Curve]:
    random = parts.random
    if mark in (ACUTE, GRAVE):
        return [_slash(mark, parts)]
    if mark == DIAERESIS:
        return _umlaut(parts)
    if mark == TILDE and random.random() < 0.25:
        return [_bar(parts)]
    stand_ins, outlines, widths, heights = SHAPES[mark]
    path = parts.stroke(stand_ins) if random.random() < 0.5 else None
    strokes = parts.drawn(outlines) if path is None else [path]
    (path,) = fitted(strokes, random.uniform(*widths), random.uniform(*heights), 0)
    return [path * cmath.rect(1, random.uniform(-0.3, 0.15))]


def _slash(mark: str, parts: Parts) -> Curve:
    """From a tick to a dash as long as the letter, steep or nearly flat, often bowed."""
    random = parts.random
    chord = cmath.rect(random.triangular(0.25, 1.3, 0.55), random.triangular(0.12, 1.35, 0.7))
    bowed = random.random() < 0.35
    line = parts.arc(random.uniform(-0.8, 0.2)) if bowed else parts.line("'/,`\\")
    if mark == GRAVE:
        return (line * chord)[:: 1 if random.random() < 0.88 else -1]
    return (line * chord.conjugate())[:: 1 if random.random() < 0.55 else -1]


def _umlaut(parts: Parts) -> list[Curve]:
    random = parts.random
    style = random.random()
    if style < 0.13:
        return [_bar(parts)]
    if style < 0.33:
        size = random.uniform(0.35, 0.8), random.uniform(0.2, 0.6)
        (path,) = fitted(parts.drawn(JOINED_DOTS), *size, 0)
        return [path - random.uniform(0, 0.4) * path.imag]
    apart = complex(random.uniform(0.22, 0.8), random.gauss(-0.03, 0.08))
    if style < 0.66:
        return [_dot(parts), _dot(parts) + apart]
    tick = cmath.rect(random.uniform(0.15, 0.55), random.uniform(1.1, 2.2))
    other = tick * cmath.rect(random.uniform(0.7, 1.3), random.gauss(0, 0.25))
    return [parts.line("',") * tick, parts.line("',") * other + apart]


def _bar(parts: Parts) -> Curve:
    random = parts.random
    line = parts.arc(random.gauss(0, 0.4)) if random.random() < 0.4 else parts.line()
    return line * cmath.rect(random.uniform(0.55, 1.3), random.gauss(-0.03, 0.12))


def _dot(parts: Parts) -> Curve:
    size, path = parts.random.uniform(0.02, 0.16), parts.stroke(".")
    if path is None:
        return parts.arc(0) * cmath.rect(size, parts.random.uniform(0, 2.5))
    path = path - path[0]
    return np.asarray(path * (size / (np.abs(path).max() or 1)))
