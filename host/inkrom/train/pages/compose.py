"""Whole inks for the page net: tidy lines, composed pages, and parts of real ones."""

import cmath
from collections.abc import Sequence
from dataclasses import replace
from random import Random

import numpy as np

from inkrom.train.arrays import Integers
from inkrom.train.pages.figures import Illustrator
from inkrom.train.pages.patch import LINE, ROLE, UNKNOWN, Patch, Role
from inkrom.train.pages.scribe import Stock, is_mark

PARTS = {
    Illustrator.paragraph: 4,
    Illustrator.heading: 1.5,
    Illustrator.listing: 4,
    Illustrator.table: 0.7,
    Illustrator.diagram: 4.5,
    Illustrator.key: 0.6,
    Illustrator.plot: 0.5,
    Illustrator.sketch: 4,
}
"""How often each comes on a page."""
REAL_STROKES = 160


def compose_ink(stock: Stock, real_pages: Sequence[Patch], random: Random) -> Patch:
    scribe, kind = Illustrator(stock, random), random.random()
    if kind < 0.25:
        return stock.writing.levelled(random.choice(scribe.hand))
    if kind < 0.3:
        return scribe.character()
    if kind < 0.44:
        return scribe.listing(1)
    if kind < 0.58:
        return scribe.marked(scribe.line(random.uniform(3, 22)))
    if kind < 0.61 and real_pages:
        page = random.choice(real_pages)
        first = random.randrange(max(len(page) - REAL_STROKES, 0) + 1)
        return page.taken(np.arange(first, min(first + REAL_STROKES, len(page))))
    return _page(scribe, random.randint(1, 6))


def _page(scribe: Illustrator, count: int) -> Patch:
    """Each part goes beside the last, or under all that there is."""
    random, parts = scribe.random, list[Patch]()
    corner, bottom = 0j, 0.0
    for make in random.choices(list(PARTS), list(PARTS.values()), k=count):
        part = make(scribe)
        tilt = random.gauss(0, 0.3 if scribe.chance(0.1) else 0.02)
        size = random.lognormvariate(0, 0.4 if scribe.chance(0.2) else 0.08)
        part = part.moved(0, cmath.rect(size, min(max(tilt, -0.7), 0.7)))
        if scribe.chance(0.03):
            part = part.turned(random.choice((1, 1, 2, 3, 3)))
        if not parts or scribe.chance(0.55):
            corner = complex(random.uniform(0, 5), bottom + random.uniform(0, 3))
        parts.append(part.moved(corner - part.corners[0]))
        bottom = max(bottom, corner.imag + part.size.imag)
        corner += complex(
            part.size.real + random.uniform(1, 7), random.choice((0, random.uniform(0, 3)))
        )
    if scribe.chance(0.1):
        touch = complex(random.uniform(-8, -4), random.uniform(0, bottom))
        parts.append(Patch.drawn([scribe.pen.polyline([touch, touch])]))
    if scribe.chance(0.15):
        random.shuffle(parts)
    page = Patch.together(parts)
    return page.with_last(is_mark(page)) if scribe.chance(0.04) else page


def as_recorded(ink: Patch, random: Random, rng: np.random.Generator) -> Patch:
    """With another's slant and habits, on another device, and at times another way up."""
    if random.random() < 0.04:
        ink = _with_long_bars(ink, rng)
    if random.random() < 0.08:
        ink = _retraced(ink, rng)
    if random.random() < 0.06:
        ink = ink.taken(np.arange(len(ink)), rng.random(len(ink)) < random.uniform(0.2, 1.2))
    if random.random() < 0.05:
        ink = _broken(ink, rng)
    if random.random() < 0.1:
        ink = ink.thinned(random.uniform(0.1, 0.4))
    x, y = ink.path.real, ink.path.imag
    path = x * random.lognormvariate(0, 0.15) + y * complex(random.gauss(0, 0.06), 1)
    path *= cmath.rect(1, random.gauss(0, 0.15 if random.random() < 0.15 else 0.02))
    if random.random() < 0.06:
        path = np.round(path * random.uniform(5, 14))
    ink = replace(ink, path=path)
    return ink.turned(random.randint(1, 3)) if len(ink) > 2 and random.random() < 0.08 else ink


def _with_long_bars(ink: Patch, rng: np.random.Generator) -> Patch:
    """A flourish that crosses a t strikes nothing out."""
    lefts, _, rights, _ = ink.boxes
    bars = is_mark(ink) & (abs(rights - lefts - 0.8) < 0.4)
    pivots = lefts + 0.3 * (rights - lefts)
    growth = (bars * rng.uniform(0, 2, len(ink))).repeat(ink.lengths)
    return replace(ink, path=ink.path + growth * (ink.path.real - pivots.repeat(ink.lengths)))


def _retraced(ink: Patch, rng: np.random.Generator) -> Patch:
    """Going over a stroke again, to mend it or to make it bold, strikes nothing out either."""
    ink = ink.taken(np.arange(len(ink)).repeat(1 + (rng.random(len(ink)) < 0.12)))
    shifts = rng.normal(0, 0.04, (len(ink), 2)) @ (1, 1j)
    return replace(ink, path=ink.path + shifts.repeat(ink.lengths))


def _broken(ink: Patch, rng: np.random.Generator) -> Patch:
    """Some strokes in two, as when a pen skips."""
    firsts = (ink.lengths * rng.random(len(ink))).astype(int) * (rng.random(len(ink)) < 0.2)
    lengths = np.stack([firsts, ink.lengths - firsts], axis=1).ravel()
    return Patch(ink.path, lengths[lengths > 0], ink.labels.repeat(2, axis=0)[lengths > 0])


def joins(labels: Integers) -> Integers:
    """Whether each stroke is on the line of the one before it; UNKNOWN unless both are text."""
    lines = np.where(labels[:, ROLE] == Role.TEXT, labels[:, LINE], UNKNOWN)
    before = np.append(UNKNOWN, lines[:-1])
    return np.where((lines == UNKNOWN) | (before == UNKNOWN), UNKNOWN, lines == before)
