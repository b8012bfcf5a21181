"""Accented letters and the pound sign, which the corpus lacks, composed from one writer's ink."""

import cmath
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from inkrom.corpus.curves import Curve, control_points, spline, to_xy, wobble
from inkrom.corpus.sample import Sample, flatten
from inkrom.language.alphabet import split_mark

Hand = Mapping[str, Sequence[Sample]]
"""One writer's characters, by label."""

GRAVE, ACUTE, CIRCUMFLEX, TILDE = "\u0300\u0301\u0302\u0303"
DIAERESIS, RING, CEDILLA = "\u0308\u030a\u0327"

# For a mark of fixed shape: the characters that can stand in, the synthetic outlines for a
# writer who has none, and the ranges of width and height in x-heights.
SHAPES = {
    CIRCUMFLEX: ("^", ["0,0 5,9! 10,0", "0,0 3,6 5,9 7,6 10,0"], (0.4, 0.95), (0.25, 0.55)),
    TILDE: ("~", ["0,0 3,8 8,1 12,9", "0,2 3,8 7,3 10,2 14,8"], (0.6, 1.2), (0.12, 0.35)),
    RING: ("oO", ["6,10 1,8 0,3 5,0 10,4 9,9 4,10"], (0.28, 0.5), (0.28, 0.5)),
    CEDILLA: (
        ",)s",
        ["5,12 4,8! 8,6 7,2 0,0", "5,12 7,7 5,2 0,0", "6,12 3,8 7,4 5,1 0,1"],
        (0.2, 0.45),
        (0.35, 0.75),
    ),
}
POUNDS = [
    "12,16 9,19 5,17 4,10 3,4 0,0! 6,0.3 13,0",
    "12,17 9,19 6,17 5,10 4,3 2,0 0,1 2,2.5 7,0.5 11,0 13,2",
    "11,15 10,18 7,19 4,16 5,9 4,3 0,0! 4,1 9,0 13,1",
    "11,18 7,19 4,16 3,8 2,0! 12,0",
]


def accented(character: str, hand: Hand, rng: np.random.Generator) -> Sample | None:
    """An accented letter or £ in this hand; None if the writer never wrote the base letter."""
    if character == "£":
        return _pound(hand, rng)
    base, mark = split_mark(character)
    letter = _any_of(base, hand, rng)
    return add_mark(letter, character, hand, rng) if letter and mark else None


def add_mark(letter: Sample, character: str, hand: Hand, rng: np.random.Generator) -> Sample:
    """`letter`, where it stands, with the mark that makes it `character` drawn after it."""
    base, mark = split_mark(character)
    strokes = _without_dot(_paths(letter)) if base == "i" else _paths(letter)
    body = np.concatenate(strokes)
    top, bottom = body[body.imag.argmin()], body[body.imag.argmax()]
    height = float(bottom.imag - top.imag)
    x_height = height * (0.55 if base == "y" else 0.6 if base.isupper() else 1)
    shape = _mark(mark, hand, rng)
    ink = np.concatenate(shape)
    shift, gap = rng.normal(), rng.random()
    if mark == CEDILLA:
        anchor = bottom + x_height * complex(0.1 * shift, 0.2 * gap - 0.12)
        handle = ink[ink.imag.argmin()]
    else:
        upper = body.real[body.imag <= top.imag + 0.6 * height]
        centre = (upper.min() + upper.max()) / 2
        clearance = 0.05 + 0.3 * gap if mark == RING else 0.12 + 0.5 * gap
        anchor = complex(centre, top.imag) + x_height * complex(0.08 + 0.15 * shift, -clearance)
        handle = complex((ink.real.min() + ink.real.max()) / 2, ink.imag.max())
    strokes += [(stroke - handle) * x_height + anchor for stroke in shape]
    points, stroke_ends = flatten(map(to_xy, strokes))
    return Sample(points, stroke_ends, character, letter.writer, letter.source, letter.cut_out)


def _mark(mark: str, hand: Hand, rng: np.random.Generator) -> list[Curve]:
    """The mark's strokes, in x-heights."""
    a, b, c, d = rng.random(4).tolist()
    if mark in (ACUTE, GRAVE):
        # Both are mostly drawn downward, but many people flick an acute upward.
        chord = cmath.rect(0.3 + 0.5 * a, 0.4 + 0.75 * b)
        if mark == ACUTE:
            chord = chord.conjugate() * (1 if c < 0.4 else -1)
        return [_line("`\\'" if mark == GRAVE else "'/,", hand, rng) * chord]
    if mark == DIAERESIS:
        apart = complex(0.35 + 0.45 * a, 0.2 * b - 0.12)
        return [_dot(c, d, hand, rng), _dot(c, 1 - d, hand, rng) + apart]
    stand_ins, outlines, (narrow, wide), (low, high) = SHAPES[mark]
    path = _one_stroke(stand_ins, hand, rng)
    if path is None or (mark == CEDILLA and d < 0.5):
        path = spline(wobble(control_points(outlines[int(rng.integers(len(outlines)))]), 1, rng), 4)
    path = _fit(path, narrow + (wide - narrow) * a, low + (high - low) * b)
    return [path * cmath.rect(1, 0.4 * c - 0.25)]


def _dot(style: float, size: float, hand: Hand, rng: np.random.Generator) -> Curve:
    """A full stop, or the short tick that a quick writer makes instead."""
    path = _one_stroke(".", hand, rng) if style < 0.6 else None
    if path is None:
        length = 0.02 + 0.06 * size if style < 0.6 else 0.15 + 0.15 * size
        return _line("',", hand, rng) * cmath.rect(length, 1.3 + 0.6 * size)
    path = path - path[0]
    return np.asarray(path * ((0.03 + 0.1 * size) / (np.abs(path).max() or 1)))


def _pound(hand: Hand, rng: np.random.Generator) -> Sample | None:
    """The stem of the writer's f with a foot, or a synthetic body; then the writer's dash."""
    model = _any_of("LEF27", hand, rng)
    if model is None:
        return None
    a, b, c, d, e = rng.random(5).tolist()
    body = _f_with_foot(hand, rng) if a < 0.5 else None
    if body is None:
        body = spline(wobble(control_points(POUNDS[int(rng.integers(len(POUNDS)))]), 0.9, rng))
    body = _fit(body, 0.5 + 0.35 * b, 1)
    body -= (0.35 * c - 0.08) * body.imag
    crossing = body[np.abs(body.imag - 0.45 - 0.15 * d).argmin()]
    bar = (_line("-_", hand, rng) - 0.4) * cmath.rect(0.35 + 0.3 * e, 0.08 - 0.25 * d) + crossing
    strokes = [body, bar, bar + 0.13j] if a > 0.93 else [body, bar]
    (left, top), (_, bottom) = model.points.min(axis=0), model.points.max(axis=0)
    placed = (to_xy(stroke * float(bottom - top) + complex(left, top)) for stroke in strokes)
    points, stroke_ends = flatten(placed)
    return replace(model, points=points, stroke_ends=stroke_ends, text="£", in_line=False)


def _f_with_foot(hand: Hand, rng: np.random.Generator) -> Curve | None:
    letter = _any_of("f", hand, rng)
    if letter is None or len(letter.stroke_ends) != 2:
        return None
    stem = _paths(letter)[0]
    height = float(stem[-1].imag - stem.imag.min())
    hook = stem[0] - stem[-1]
    if hook.imag > -0.7 * height or hook.real <= 0.2 * height or height <= 0:
        return None
    return np.append(stem, stem[-1] + _line("-_", hand, rng) * max(hook.real, 0.5 * height))


def _line(stand_ins: str, hand: Hand, rng: np.random.Generator) -> Curve:
    """A nearly straight stroke, turned and scaled to run from 0 to 1."""
    path = _one_stroke(stand_ins, hand, rng)
    if path is not None and path[-1] != path[0]:
        line: Curve = (path - path[0]) / (path[-1] - path[0])
        if np.abs(line.imag).max() < 0.2 and np.abs(line.real - 0.5).max() < 0.7:
            return line
    t = np.arange(6) / 5
    return np.asarray(t + 1j * rng.normal(0, 0.25) * t * (1 - t))


def _without_dot(strokes: list[Curve]) -> list[Curve]:
    stem = max(strokes, key=lambda stroke: stroke.imag.max())
    top = stem.imag.min()
    return [s for s in strokes if s is stem or s.imag.min() + s.imag.max() > 2 * top]


def _fit(path: Curve, width: float, height: float) -> Curve:
    x, y = path.real - path.real.min(), path.imag - path.imag.min()
    return np.asarray(x * (width / (x.max() or 1)) + y * (1j * height / (y.max() or 1)))


def _one_stroke(labels: str, hand: Hand, rng: np.random.Generator) -> Curve | None:
    sample = _any_of(labels, hand, rng)
    if sample is None or len(sample.stroke_ends) > 1 or sample.cut_out or len(sample.points) < 3:
        return None
    return _paths(sample)[0]


def _any_of(labels: str, hand: Hand, rng: np.random.Generator) -> Sample | None:
    groups = [group for label in labels if (group := hand.get(label))]
    if not groups:
        return None
    group = groups[int(rng.random() * len(groups))]
    return group[int(rng.random() * len(group))]


def _paths(sample: Sample) -> list[Curve]:
    return [s.astype(np.float64, order="C").view(np.complex128)[:, 0] for s in sample.strokes]
