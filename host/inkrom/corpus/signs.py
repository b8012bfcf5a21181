"""Letters, signs and continental shapes that the corpus lacks, made from those that it has."""

import cmath
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from inkrom.corpus.curves import Curve, fitted
from inkrom.corpus.glyph import Glyph
from inkrom.corpus.parts import Parts

POUNDS = [
    "12,16 9,19 5,17 4,10 3,4 0,0! 6,0.3 13,0",
    "12,17 9,19 6,17 5,10 4,3 2,0 0,1 2,2.5 7,0.5 11,0 13,2",
    "11,15 10,18 7,19 4,16 5,9 4,3 0,0! 4,1 9,0 13,1",
    "11,18 7,19 4,16 3,8 2,0! 12,0",
]
SHARP_S = [
    "0,-6 0,6 1,15 5,19 9,16 8,12 4,10.5! 10,8 11,3 7,0 3,1",
    "0,0 0,8 1,16 5,19 8,16 5,12 6,9 10,5 9,1 4,0",
    "0,-7 1,5 2,15 6,19 9,16 4,10! 10,7 10,2 6,0 2,2",
    "0,12 0,3 0,-7! 0.5,6 2,16 6,19 9,15 4,10! 10,7 10,2 4,0",
    "0,18 0,6 0,-6 | 0,16 4,19 9,16 4,10.5! 10,7 10,2 6,0 3,1",
    "0,-3 0,8 1,16 5,19 9,16 7,12 3,10 3,11.5 8,10 11,5 8,0.5 4,0",
]
JOINED_SHARP_S = [
    "-5,2 -1,7 1,13! 0,3 0,-7! 0.5,6 2,16 6,19 9,15 4,10! 10,7 9,2 4,0 3,2 8,1 14,3",
    "-5,2 0,8 4,16 3,19 1,16 0,4 0,-7! 0.5,5 4,12 8,12 5,8! 10,5 8,0 4,1! 9,0.5 14,3",
    "-4,1 0,7 2,16 6,19 9,16 4,10! 10,7 9,2 4,0! 9,0.5 14,3",
]
ONES = ["0,7 4,12 8,18! 8,9 8,0", "0,3 5,10 9,18! 9,9 10,0", "0,9 5,13 9,18! 8,9 6,0"]
LIGATURES = {"œ": "oe", "æ": "ae", "Œ": "OE", "Æ": "AE"}


def made_sign(character: str, parts: Parts) -> Glyph | None:
    """None if there is no recipe for the character, or a part of it is missing."""
    if character in LIGATURES:
        return _ligature(character, parts)
    if character == "ß" and parts.random.random() < 0.25:
        glyph = Glyph.of(character, _leaning(_sharp_s_in(JOINED_SHARP_S, parts), parts))
        return replace(glyph, joins_before=True, joins_after=True)
    strokes = _RECIPES[character](character, parts) if character in _RECIPES else []
    return Glyph.of(character, strokes, placed=False) if strokes else None


def continental(glyph: Glyph, parts: Parts) -> Glyph:
    """A 1 with a long upstroke, or a crossed 7, z or Z."""
    random = parts.random
    if glyph.text == "1":
        strokes = fitted(parts.drawn(ONES), random.uniform(0.45, 1.1), 1.7, 0)
        return Glyph.of("1", _leaning(strokes, parts), placed=False)
    if len(glyph.all_strokes) > 1:
        return glyph
    bar = _across(glyph.strokes[0], random.uniform(0.4, 0.58), random.uniform(0.55, 1.1), parts)
    if glyph.joins_after:
        return replace(glyph, late=[bar])
    return replace(glyph, strokes=[*glyph.strokes, bar])


def _ligature(character: str, parts: Parts) -> Glyph | None:
    first, second = (parts.glyph(letter) for letter in LIGATURES[character])
    if not first or not second:
        return None
    shift = first.right - second.left - parts.random.uniform(0.05, 0.3)
    before, after = first.all_strokes, [stroke + shift for stroke in second.strokes]
    if character.islower() and abs(after[0][0] - before[-1][-1]) < parts.random.uniform(0, 1.5):
        after[0] = np.concatenate([before.pop(), after[0]])
    glyph = Glyph.of(character, before + after)
    return replace(glyph, joins_before=first.joins_before, joins_after=second.joins_after)


def _sharp_s(_: str, parts: Parts) -> list[Curve]:
    """Drawn whole, or a real 3 on a stem."""
    random = parts.random
    three = parts.stroke("3") if random.random() < 0.45 else None
    if three is None:
        return _leaning(_sharp_s_in(SHARP_S, parts), parts)
    (three,) = fitted([three], random.uniform(0.6, 1), random.uniform(1.6, 2), 0)
    start = complex(min(three[0].real, 0) - random.uniform(0.05, 0.25), three[0].imag + 0.25)
    foot = complex(start.real - random.uniform(0, 0.25), random.uniform(0, 0.85))
    stem = foot + parts.line("l|/") * (start - foot)
    if random.random() < 0.2:
        return [stem[::-1], np.append(start, three)]
    retraced = stem[len(stem) * 2 // 3 :: -1] - 0.04 if random.random() < 0.25 else stem[:0]
    return [np.concatenate([retraced, stem, three])]


def _sharp_s_in(outlines: list[str], parts: Parts) -> list[Curve]:
    across, down = parts.random.uniform(0.07, 0.11), parts.random.uniform(0.085, 0.11)
    return [s.real * across + 1j * s.imag * down for s in parts.drawn(outlines, 1.1)]


def _pound(_: str, parts: Parts) -> list[Curve]:
    random = parts.random
    (body,) = _leaning(fitted(parts.drawn(POUNDS), random.uniform(0.85, 1.45), 1.7, 0), parts)
    bar = _across(body, random.uniform(0.42, 0.58), random.uniform(0.6, 1.1), parts)
    return [body, bar, bar + 0.22j] if random.random() < 0.07 else [body, bar]


def _euro(_: str, parts: Parts) -> list[Curve]:
    random, body = parts.random, parts.stroke("C")
    body = parts.drawn(["12,16 7,18 1,13 0,7 4,1 9,0 13,2"])[0] if body is None else body
    (body,) = fitted([body], random.uniform(0.9, 1.4), 1.7, 0)
    levels = (0.4, 0.6) if random.random() < 0.88 else (0.5,)
    bars = [_across(body, level, random.uniform(0.9, 1.4), parts) + 0.15 for level in levels]
    return [body, *bars] if random.random() < 0.9 else [*bars, body]


def _slashed(character: str, parts: Parts) -> list[Curve]:
    if not (letter := parts.glyph("o" if character == "ø" else "O")):
        return []
    random, ink = parts.random, np.concatenate(letter.strokes)
    centre = complex(ink.real.min() + ink.real.max(), ink.imag.min() + ink.imag.max()) / 2
    chord = cmath.rect(np.ptp(ink.imag) * random.uniform(1.4, 2), random.uniform(1.9, 2.4))
    slash = centre + (parts.line() - random.uniform(0.42, 0.58)) * chord
    return [*letter.strokes, slash[:: 1 if random.random() < 0.75 else -1]]


def _inverted(character: str, parts: Parts) -> list[Curve]:
    """Mostly from the top down, with the dot first or last."""
    if not (upright := parts.glyph("?" if character == "¿" else "!")):
        return []
    random = parts.random
    strokes = [-stroke[:: -1 if random.random() < 0.8 else 1] for stroke in upright.all_strokes]
    bottom, width = random.uniform(-0.8, 0.05), float(np.ptp(np.concatenate(strokes).real))
    return fitted(strokes[:: random.choice((1, -1))], width, bottom + 1.75, bottom)


def _guillemet(character: str, parts: Parts) -> list[Curve]:
    random, opens = parts.random, character == "«"
    width, height = random.uniform(0.3, 0.7), random.uniform(0.5, 1.1)
    bottom = random.triangular(-0.1, 1.1, 0.1)
    strokes = []
    for shift in (0, width * random.uniform(0.5, 1.1)):
        angle = parts.stroke("<" if opens else ">")
        outline = "9,12 0,6! 9,0" if opens else "0,12 9,6! 0,0"
        drawn = parts.drawn([outline]) if angle is None else [angle]
        strokes.append(fitted(drawn, width, bottom + height, bottom)[0] + shift)
    return strokes


def _degree(_: str, parts: Parts) -> list[Curve]:
    random, ring = parts.random, parts.stroke("oO0")
    size, top = random.uniform(0.3, 0.65), random.uniform(1.6, 2.15)
    return [] if ring is None else fitted([ring], size * random.uniform(0.8, 1.2), top, top - size)


def _low_quote(_: str, parts: Parts) -> list[Curve]:
    if not (quote := parts.glyph('"')):
        return []
    random = parts.random
    top = random.uniform(0, 0.35)
    return fitted(quote.all_strokes, random.uniform(0.3, 0.6), top, top - random.uniform(0.4, 0.7))


def _across(stroke: Curve, level: float, length: float, parts: Parts) -> Curve:
    """A bar through the stroke, `level` of the way down it."""
    height = stroke.imag.min() + level * np.ptp(stroke.imag)
    dense = np.interp(np.arange(4 * len(stroke)) / 4, np.arange(len(stroke)), stroke)
    middle = dense[len(dense) // 6 : len(dense) * 5 // 6 + 1]
    crossing = complex(middle[np.abs(middle.imag - height).argmin()])
    chord = cmath.rect(length, parts.random.gauss(-0.06, 0.1))
    return crossing + (parts.line() - parts.random.uniform(0.35, 0.55)) * chord


def _leaning(strokes: list[Curve], parts: Parts) -> list[Curve]:
    slant = parts.random.gauss(0.1, 0.12)
    return [stroke - slant * stroke.imag for stroke in strokes]


_RECIPES: dict[str, Callable[[str, Parts], list[Curve]]] = {
    "ß": _sharp_s,
    "£": _pound,
    "€": _euro,
    "°": _degree,
    "„": _low_quote,
    **dict.fromkeys("øØ", _slashed),
    **dict.fromkeys("¿¡", _inverted),
    **dict.fromkeys("«»", _guillemet),
}
