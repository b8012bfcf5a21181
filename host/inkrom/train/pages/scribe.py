"""One imagined person, who fills parts of a page with real writing and with drawings."""

import cmath
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from random import Random

import numpy as np

from inkrom.corpus.curves import Curve
from inkrom.corpus.sample import Sample
from inkrom.train.arrays import Flags
from inkrom.train.pages.patch import LINE, ROLE, UNKNOWN, Patch, Role
from inkrom.train.pages.shapes import Pen, Strokes
from inkrom.train.pages.writing import Writing, is_one_row


@dataclass(frozen=True)
class Stock:
    writing: Writing
    characters: Sequence[Sample]
    """Letters and digits."""
    sketches: Sequence[Sample]
    heads: Sequence[Curve]


class Scribe:
    """Each method gives a part of a page, near the origin."""

    def __init__(self, stock: Stock, random: Random) -> None:
        self.stock, self.random, self.pen = stock, random, Pen(random, stock.heads)
        self.hand = stock.writing.hand(random)
        self.space, self.pitch = random.uniform(0.5, 1.6), random.uniform(1.6, 3.6)
        self.signs = random.choice((0.05, 0.15, 0.6))
        """The share of gaps that have an arrow, a dash or a sign in them."""
        self.fussiness = random.choice((0, 0.1, 0.3))
        """The share of lines that have something underlined, ringed or struck out."""
        self._line_numbers = count()

    def chance(self, chance: float) -> bool:
        return self.random.random() < chance

    def between(self, low: float, high: float) -> float:
        return self.random.uniform(low, high)

    # Lines

    def character(self) -> Patch:
        character = Patch.of(self.random.choice(self.stock.characters), Role.TEXT)
        character = character.centred(0.5, self.between(0.8, 1.5))
        return character.labelled(LINE, next(self._line_numbers))

    def line(self, width: float, numbered: bool = False) -> Patch:
        parts, right = [], 0.0
        if numbered:
            after = (
                self.pen.line(1.2 - 0.8j, 1.2 + 0.8j, 0.15)
                if self.chance(0.4)
                else _dot(1.2 + 0.5j)
            )
            parts, right = [self.character(), Patch.drawn([after], Role.TEXT)], 1.5 + self.space
        while True:
            signed = self.chance(self.signs)
            room = min(width - right + 2, self.between(3, 12) if signed else width + 2)
            words = self.stock.writing.words(self.hand, room, self.random)
            parts.append(words.moved(complex(right, self.random.gauss(0, 0.1))))
            right += words.corners[1].real + self.space * self.between(0.6, 1.5)
            if right > width - 1:
                break
            if signed:
                parts.append(self._sign(right - self.space * self.between(0, 0.5)))
                right = parts[-1].corners[1].real + self.space * self.between(0.1, 1.2)
        line = Patch.together(parts)
        line.labels[:, LINE] = next(self._line_numbers) if is_one_row(line) else UNKNOWN
        if self.chance(0.06):
            line = line.with_last(is_mark(line))
        if self.chance(0.03):
            line = line.with_last(abs(line.boxes[0] - self.between(0, width)) < 3)
        return self.marked(line) if self.chance(self.fussiness) else line

    def _sign(self, left: float) -> Patch:
        """Between words, an arrow is a drawing, and a dash or an equals sign is text."""
        pen, kind = self.pen, self.random.random()
        if kind < 0.55:
            ends = [left + 0j, pen.near(left + self.random.triangular(0.8, 4, 1.2), 0.15)]
            tail, tip = ends[:: 1 if self.chance(0.85) else -1]
            return Patch.drawn(pen.arrow(tail, tip, 0.05))
        if kind < 0.7:
            return self.character().moved(left)
        right = left + self.between(0.4, 1.4)
        levels = (0j,) if kind < 0.85 else (-0.2j, 0.2j)
        return Patch.drawn([pen.polyline([left + y, right + y]) for y in levels], Role.TEXT)

    def marked(self, line: Patch) -> Patch:
        """With some of it struck out, underlined or framed, at once or when it was finished."""
        lefts, tops, rights, bottoms = line.boxes
        start = self.random.choice(lefts) if self.chance(0.7) else 0
        chosen = (lefts >= start - 0.2) & (lefts < start + self.random.choice((2, 3, 4, 6, 12)))
        if not chosen.any() or rights[chosen].max() - lefts[chosen].min() < 1.2:
            return line
        low = complex(lefts[chosen].min(), tops[chosen].min())
        high = complex(rights[chosen].max(), bottoms[chosen].max())
        kind = self.random.random()
        if kind < 0.55:
            mark = Patch.drawn(self._strike(low, high), Role.STRIKE)
        else:
            mark = Patch.drawn(
                self._underline(low, high) if kind < 0.85 else self.pen.frame(low, high)
            )
        both = Patch.together([line, mark])
        if self.chance(0.4):
            return both
        late = (np.arange(len(both)) > np.flatnonzero(chosen)[-1]) & (
            np.arange(len(both)) < len(line)
        )
        return both.with_last(late)

    def _strike(self, low: complex, high: complex) -> Strokes:
        pen, gauss = self.pen, self.random.gauss
        left, right = low.real - self.between(-0.1, 0.5), high.real + self.between(-0.1, 0.5)
        if self.chance(0.5):
            return [
                pen.line(
                    complex(left, gauss(0.03, 0.14)), complex(right, gauss(-0.03, 0.14)), 0.008
                )
                for _ in range(self.random.choice((1, 1, 1, 2, 3)))
            ]
        share = self.between(0.45, 1.1)
        low, high = (
            complex(left, min(low.imag * share, -0.2)),
            complex(right, max(high.imag * share, 0.2)),
        )
        return pen.scribble(low, high) + (pen.scribble(low, high) if self.chance(0.2) else [])

    def _underline(self, low: complex, high: complex) -> Strokes:
        pen, y = self.pen, 1j * self.between(0.6, 1.3)
        start, end = pen.near(low.real + y, 0.12), pen.near(high.real + y, 0.15)
        if self.chance(0.12):
            return [pen.wave(start, end, 0.3)]
        if self.chance(0.08):
            return pen.brace(start + 0.4j, end + 0.4j, -1)
        return [
            pen.line(start + 0.3j * i, end + 0.3j * i, 0.008) for i in range(1 + self.chance(0.2))
        ]

    def label(self) -> Patch:
        """A character, or a few words, centred on the origin."""
        if self.chance(0.25):
            label = self.character()
        else:
            label = self._rows([self.line(self.between(1, 7)) for _ in range(1 + self.chance(0.3))])
        return label.moved(-sum(label.corners) / 2)

    # Text

    def _rows(self, lines: Sequence[Patch], pitch: float = 0) -> Patch:
        rows, y = [], 0.0
        for line in lines:
            tilt = cmath.rect(1, self.random.gauss(0, 0.012))
            rows.append(line.moved(complex(self.random.gauss(0, 0.3), y), tilt))
            y += max((pitch or self.pitch) * self.between(0.9, 1.1), line.size.imag * 0.7)
        if self.chance(0.08):
            self.random.shuffle(rows)
        return Patch.together(rows)

    def paragraph(self) -> Patch:
        width = self.between(5, 32)
        widths = [width * self.between(0.5, 1) for _ in range(self.random.randint(1, 4))]
        return self._adorned(self._rows([self.line(width) for width in widths]))

    def heading(self) -> Patch:
        line = self.line(self.between(2, 12))
        if self.chance(0.5):
            line = Patch.together([line, Patch.drawn(self._underline(*line.corners))])
        return line.moved(0, self.between(1, 2.5))

    def listing(self, items: int = 0) -> Patch:
        style, size = self.random.random(), self.between(0, 1)
        gap, width = self.random.triangular(0.1, 2.5, 0.6), self.between(3, 16)
        lines = []
        for _ in range(items or self.random.randint(1, 5)):
            line = self.line(width * self.between(0.3, 1), numbered=style > 0.88)
            if style <= 0.88:
                marker = self._marker(style, size * self.between(0.8, 1.2))
                shift = -marker.corners[1].real - gap * self.between(0.7, 1.3)
                marker = marker.moved(complex(shift, self.random.gauss(-0.05, 0.15)))
                line = Patch.together([marker, line][:: 1 if self.chance(0.95) else -1])
            lines.append(line.moved(2.5 * self.chance(0.15)))
            if not items and self.chance(0.25):
                lines.append(self.line(width))
        rows = self._rows(lines)
        if self.chance(0.5):
            rows = rows.with_last(rows.labels[:, ROLE] == Role.TICK)
        return self._adorned(rows)

    def _marker(self, style: float, size: float) -> Patch:
        pen = self.pen
        if style < 0.18:
            half = (0.35 + 0.5 * size) * complex(self.between(0.85, 1.2), self.between(0.85, 1.2))
            parts = [Patch.drawn(pen.box(-half, half), Role.CHECKBOX)]
            if self.chance(0.45):
                span = 2 * half.real * self.between(0.7, 1.2)
                tick = pen.tick(0, span) if self.chance(0.6) else pen.spokes(0, span * 1.2, 2, 0.8)
                parts.append(Patch.drawn(tick, Role.TICK))
            return Patch.together(parts)
        if style < 0.44:
            strokes = [pen.line(0, pen.near(0.3 + 1.3 * size, 0.06), 0.04)]
        elif style < 0.54:
            strokes = [pen.polyline([0, pen.near(0, 0.1 * size)], 0.02)]
        elif style < 0.66:
            strokes = pen.blob(0, 0.06 + 0.3 * size)
        elif style < 0.72:
            strokes = pen.ring(0, (0.08 + 0.17 * size) * (1 + 1j))
        elif style < 0.77:
            strokes = pen.spokes(0, 0.5 + 0.6 * size, 3 + (size > 0.7), 1.57)
        elif style < 0.79:
            strokes = pen.spokes(0, 0.5 + 0.5 * size, 2, 0)
        elif style < 0.805:
            strokes = pen.star(0, 0.8 + 0.6 * size)
        elif style < 0.82:
            strokes = pen.triangle(0, 0.4 + 0.4 * size, 0)
        else:
            strokes = pen.arrow(0, 0.9 + 1.2 * size)
        return Patch.drawn(strokes, Role.BULLET)

    def _adorned(self, text: Patch) -> Patch:
        """At times with a frame, a brace, a rule, an arrow or a few signs."""
        pen, (low, high), kind = self.pen, text.corners, self.random.random()
        top_right, bottom_left = complex(high.real, low.imag), complex(low.real, high.imag)
        gap = self.between(0.4, 1.5)
        if kind < 0.1:
            strokes = pen.frame(low, high)
        elif kind < 0.22 and text.size.imag > 3:
            left = self.chance(0.5)
            ends = (low - gap, bottom_left - gap) if left else (top_right + gap, high + gap)
            strokes = pen.brace(*ends, -1 if left else 1)
        elif kind < 0.27:
            ends = (bottom_left + 1j * gap, high + 1j * gap + 3)
            strokes = pen.dashes(*ends) if self.chance(0.4) else [pen.line(*ends)]
        elif kind < 0.55:
            side, way = self.random.choice(
                (
                    (0.3 - gap + 0j, -1),
                    (high + gap - 0.7j, 1),
                    (bottom_left + 2 + 0.3j, 1j),
                    (low + 2 - 0.3j, -1j),
                )
            )
            far = side + way * cmath.rect(
                self.random.triangular(1, 7, 1.5), self.random.gauss(0, 0.6)
            )
            tail, tip = [side, far][:: self.random.choice((-1, 1))]
            strokes = pen.arrow(tail, tip, 0.15)
        elif kind < 0.6:
            strokes = self._signs(high + 2 * gap + 1 - 0.7j)
        else:
            return text
        return Patch.together([text, Patch.drawn(strokes)][:: 1 if self.chance(0.7) else -1])

    def _signs(self, start: complex) -> Strokes:
        """A row of little shapes: a rating, a key, a doodle."""
        pen, size, strokes = self.pen, self.between(0.6, 2.2), []
        kind, mixed = self.random.randrange(7), self.chance(0.5)
        for i in range(self.random.choice((1, 1, 3, 4, 6))):
            at, half = start + i * size * 1.7, size * (0.5 + 0.5j)
            kind = self.random.randrange(7) if mixed else kind
            match kind:
                case 0:
                    strokes += pen.blob(at, size / 3)
                case 1:
                    strokes += pen.box(at - half, at + half)
                case 2:
                    strokes += pen.triangle(at, size, -1.57)
                case 3:
                    strokes += pen.star(at, size)
                case 4:
                    strokes += pen.tick(at, size * 1.2)
                case 5:
                    strokes += [pen.wave(at - size, at + size, 0.6)]
                case _:
                    strokes += pen.ring(at, half) if i or size > 1.6 else pen.blob(at, size / 3)
        return strokes

    def key(self) -> Patch:
        """Lines that each end in little shapes."""
        width, gap = self.between(3, 10), self.between(1.5, 5)
        lines = [self.line(width) for _ in range(self.random.randint(1, 4))]
        start = max(line.corners[1].real for line in lines) + gap
        return self._rows([Patch.together([one, Patch.drawn(self._signs(start))]) for one in lines])


def is_mark(patch: Patch) -> Flags:
    """Dots, bars and accents."""
    marks: Flags = (patch.boxes[3] - patch.boxes[1] < 0.4) & (patch.labels[:, ROLE] == Role.TEXT)
    return marks


def _dot(place: complex) -> Curve:
    return np.array([place, place + 0.04 + 0.03j])
