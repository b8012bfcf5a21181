"""Arrows, frames, braces, bullets and scribbles, as hands draw them. All are synthetic, but
for the arrowheads that are made of real characters."""

import cmath
import math
from collections.abc import Sequence
from random import Random

import numpy as np

from inkrom.corpus.curves import Curve, spline, to_curves
from inkrom.corpus.sample import Sample

Strokes = list[Curve]

_POINTING = {">": 1, "<": -1, "v": 1j, "^": -1j}


def arrowheads(characters: Sequence[Sample]) -> list[Curve]:
    """Pointed characters of one stroke, turned to the right, 1 long and with the tip at 0."""
    heads = []
    for character in characters:
        if character.text in _POINTING and len(character.strokes) == 1 and not character.cut_out:
            path = to_curves(character.strokes)[0] / _POINTING[character.text]
            tip = path.real.argmax()
            if 1 < tip < len(path) - 2 and (reach := np.abs(path - path[tip]).max()):
                heads.append((path - path[tip]) / reach)
    return heads


class Pen:
    """Draws in letter heights, with one person's steadiness."""

    def __init__(self, random: Random, heads: Sequence[Curve] = ()) -> None:
        self.random, self.heads = random, heads
        self.shake = 0 if random.random() < 0.12 else random.uniform(0.2, 1.3)
        """0 is a program's shape tool."""

    def near(self, point: complex, spread: float) -> complex:
        spread *= self.shake
        return point + complex(self.random.gauss(0, spread), self.random.gauss(0, spread))

    def unsteady(self, path: Curve) -> Curve:
        """With a slow waver, and at times a hook where the pen lands or leaves."""
        random = self.random
        along = np.abs(np.diff(path, prepend=path[0])).cumsum()
        length = float(along[-1]) + 0.01
        reach = self.shake * min(0.02 * length, 0.12)
        waves = np.sin(along * (random.uniform(2, 12) / length) + random.uniform(0, 7))
        shaken: Curve = path + waves * self.near(0, reach)
        if random.random() < 0.25:
            shaken = np.append(shaken, self.near(shaken[-1], min(0.12, length / 10)))
        if random.random() < 0.15:
            shaken = np.append(self.near(shaken[0], min(0.12, length / 10)), shaken)
        return shaken

    def polyline(self, corners: Sequence[complex], spread: float = 0.04) -> Curve:
        points = np.array([self.near(corner, spread) for corner in corners])
        count = len(points)
        path = np.interp(np.arange(6 * count - 5) / 6, np.arange(count), points)
        if self.shake * self.random.random() > 0.5:
            path[1:-1] = (path[:-2] + 4 * path[1:-1] + path[2:]) / 6
        return self.unsteady(path)

    def curve(self, controls: Sequence[complex]) -> Curve:
        return self.unsteady(spline(np.array(controls, complex)))

    def line(self, start: complex, end: complex, bend: float = 0.015) -> Curve:
        bow = 1j * (end - start) * self.random.gauss(0, bend)
        return self.curve([start, (start + end) / 2 + bow, end])

    def dashes(self, start: complex, end: complex) -> Strokes:
        random = self.random
        count = min(max(int(abs(end - start) / random.uniform(0.6, 1.6)), 4), 16)
        step, share = (end - start) / count, random.choice((0.05, 0.4, 0.55, 0.7))
        places = (self.near(start + step * i, 0.05) for i in range(count))
        return [self.polyline([place, place + step * share], 0.02) for place in places]

    def wave(self, start: complex, end: complex, height: float) -> Curve:
        count = max(int(abs(end - start) / self.random.uniform(0.4, 1.2)), 3)
        step = (end - start) / count
        aside = 0.5j * height * step / abs(step)
        return self.curve(
            [self.near(start + step * i + aside * (-1) ** i, 0.06) for i in range(count + 1)]
        )

    # Arrows

    def arrow(self, start: complex, end: complex, bend: float = 0.02) -> Strokes:
        random, way = self.random, end - start
        kind = random.random()
        if kind < 0.08 and abs(way) < 4:
            aside = 0.15j * way / abs(way)
            shafts = [self.line(start + side, end + side - way / 8) for side in (-aside, aside)]
            return [*shafts, *self._head(end, way, 0.7)]
        if kind < 0.2 and min(abs(way.real), abs(way.imag)) > 0.5:
            elbow = complex(*random.choice(((start.real, end.imag), (end.real, start.imag))))
            shaft, heading = self.polyline([start, elbow, end]), end - elbow
        else:
            shaft = self.line(start, end, bend)
            heading = end - shaft[-4]
        size = min(random.uniform(0.3, 1.2), abs(way) * random.uniform(0.4, 0.7))
        head = self._head(end, heading, size)
        if random.random() < 0.25:
            return [np.concatenate([shaft, *head])]
        tail = self._head(start, start - shaft[3], size) if random.random() < 0.07 else []
        return [*head, shaft] if random.random() < 0.05 else [shaft, *head, *tail]

    def _head(self, tip: complex, heading: complex, size: float) -> Strokes:
        random = self.random
        back, tip = -size * heading / (abs(heading) or 1), self.near(tip, 0.1)
        back *= cmath.rect(1, self.shake * random.gauss(0, 0.2))
        if self.heads and self.shake and random.random() < 0.5:
            head = random.choice(self.heads)
            opened = head.real + 1j * head.imag * random.choice((-1, 1)) * random.uniform(0.8, 1.6)
            placed: Curve = np.array(tip - back * (opened + random.uniform(-0.1, 0.5)), complex)
            return [placed]
        spread = random.uniform(0.4, 0.9) * random.choice((-1, 1))
        one, other = (
            tip + back * cmath.rect(random.uniform(0.7, 1.3), a) for a in (spread, -spread)
        )
        kind = random.random()
        if kind < 0.25:
            return [self.curve([one, tip, other])]
        if kind < 0.55:
            return [self.polyline([one, tip, other])]
        if kind < 0.85:
            return [
                self.polyline([one, tip][:: random.choice((-1, 1))]),
                self.polyline([tip, other]),
            ]
        return [self.polyline([one, tip, other, one] * random.randint(1, 2))]

    # Outlines

    def polygon(self, corners: Sequence[complex], spread: float = 0.06) -> Strokes:
        """In one stroke or several, mostly from the first corner."""
        random = self.random
        first = 0 if random.random() < 0.7 else random.randrange(len(corners))
        ring = [*corners[first:], *corners[: first + 1]][:: random.choice((-1, 1))]
        kind = random.random()
        if kind < 0.55:
            return [self.polyline(ring, spread)]
        if kind < 0.85:
            cut = random.randrange(1, len(corners))
            rest = ring[cut:][:: random.choice((-1, -1, 1))]
            return [self.polyline(ring[: cut + 1], spread), self.polyline(rest, spread)]
        sides = [
            sorted(ring[i : i + 2], key=lambda z: z.real + z.imag) for i in range(len(corners))
        ]
        random.shuffle(sides)
        return [self.polyline(side, spread) for side in sides]

    def box(self, low: complex, high: complex) -> Strokes:
        corners = [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]
        return self.polygon(corners, min(0.035 * abs(high - low), 0.15))

    def ring(self, centre: complex, radii: complex) -> Strokes:
        random = self.random
        sweep = random.choice((-1, -1, 1)) * (6.28 + self.shake * random.uniform(-0.3, 0.9))
        angles = random.gauss(-1.6, 1) + np.linspace(0, sweep, 24)
        growth = 1 + np.linspace(0, self.shake * random.gauss(0, 0.07), 24)
        outline = radii.real * np.cos(angles) + 1j * radii.imag * np.sin(angles)
        return [self.unsteady(centre + growth * outline)]

    def frame(self, low: complex, high: complex) -> Strokes:
        """A box, a ring or a diamond around that one."""
        random, centre = self.random, (low + high) / 2
        margin = complex(random.uniform(0.1, 1.2), random.uniform(0.1, 0.9))
        half, kind = (high - low) / 2 + margin, random.random()
        if kind < 0.55:
            return self.box(centre - half, centre + half)
        if kind < 0.95:
            return self.ring(centre, half * random.uniform(1, 1.25))
        tips = (-1j * half.imag, half.real, 1j * half.imag, -half.real)
        return self.polygon([centre + 1.6 * tip for tip in tips])

    def brace(self, start: complex, end: complex, side: int) -> Strokes:
        """Or a bracket. Its point is to the left of the way it is drawn, times `side`."""
        random, way = self.random, end - start
        out = -1j * side * random.uniform(0.25, 0.7) * way / abs(way)
        kind = random.random()
        if kind < 0.3:
            return [self.polyline([start - out, start, end, end - out])]
        if kind < 0.4:
            return [self.curve([start - out, start + way / 2 + out, end - out])]
        tip = random.uniform(0.35, 0.65)
        shape = (
            (0, -1),
            (0.1, 0),
            (tip - 0.1, 0),
            (tip, 1),
            (tip, 1),
            (tip + 0.1, 0),
            (0.9, 0),
            (1, -1),
        )
        return [self.curve([start + way * along + out * aside for along, aside in shape])]

    # Fillings

    def blob(self, centre: complex, radius: float) -> Strokes:
        random = self.random
        turns = random.uniform(1.5, 6)
        angles = np.linspace(0, turns * 6.28 * random.choice((-1, 1)), int(turns * 9))
        radii = radius * (np.linspace(1, random.uniform(0, 0.8), len(angles)))
        coil = radii * (np.cos(angles) + 1j * random.uniform(0.6, 1.2) * np.sin(angles))
        if random.random() < 0.3:
            return self.scribble(centre - radius * (1 + 1j), centre + radius * (1 + 1j))
        return [centre + coil * cmath.rect(1, random.uniform(0, 7))]

    def scribble(self, low: complex, high: complex) -> Strokes:
        """To and fro along the box or across it, in zigzags or in loops."""
        random, size = self.random, high - low
        kind = random.random()
        places: list[tuple[float, float]]
        if kind < 0.4:
            count = random.randint(3, 12)
            drift = random.random() < 0.6
            places = [(i % 2, i / count if drift else random.random()) for i in range(count + 1)]
        else:
            count = min(max(int(size.real / random.uniform(0.08, 0.45)), 6), 60)
            lean = random.uniform(-0.1, 0.8) * size.imag / size.real * (random.random() < 0.7)
            places = [(i / count + lean * (0.5 - i % 2), i % 2) for i in range(count + 1)]
            if kind > 0.85:
                loop = 0.35 * size.imag / size.real
                places = [
                    (i / count / 2 + loop * math.cos(i * 1.57), 0.5 - math.sin(i * 1.57) / 2)
                    for i in range(2 * count)
                ]
            if random.random() < 0.25:
                places += [(x + 0.5 / count, y) for x, y in places[::-1]]
        corners = [low + complex(x * size.real, y * size.imag) for x, y in places]
        corners = [self.near(corner, 0.12 * min(size.imag, 1.5)) for corner in corners]
        if kind > 0.85 or random.random() < 0.3:
            return [spline(np.array(corners), 3)]
        return [self.polyline(corners[:: random.choice((1, 1, 1, -1))], 0)]

    def hatching(self, low: complex, high: complex) -> Strokes:
        count, size = self.random.randint(4, 12), high - low
        slant = complex(self.random.uniform(-1, 0.3) * size.imag, size.imag)
        tops = (low + size.real * i / count for i in range(count))
        return [self.polyline([top, top + slant], 0.12) for top in tops]

    # Signs

    def tick(self, centre: complex, size: float) -> Strokes:
        random = self.random
        tip = complex(random.uniform(0.3, 0.9), -random.uniform(0.3, 1))
        shape = (complex(-0.35, random.uniform(-0.2, 0.15)), -0.08 + 0.35j, tip)
        return [self.polyline([centre + size * corner for corner in shape], 0.05 * size)]

    def spokes(self, centre: complex, size: float, count: int, angle: float) -> Strokes:
        """A cross, a plus or an asterisk."""
        arms = (cmath.rect(size / 2, angle + math.pi * i / count) for i in range(count))
        return [self.polyline([centre - arm, centre + arm], 0.06 * size) for arm in arms]

    def star(self, centre: complex, size: float) -> Strokes:
        return [self.polyline([centre + cmath.rect(size / 2, 2.2 + 2.513 * i) for i in range(6)])]

    def triangle(self, centre: complex, size: float, angle: float) -> Strokes:
        return self.polygon([centre + cmath.rect(size * 0.6, angle + 2.094 * i) for i in range(3)])
