"""The parts of a page in which drawing and writing mix."""

import cmath

import numpy as np

from inkrom.train.pages.patch import ROLE, Patch, Role
from inkrom.train.pages.scribe import Scribe


class Illustrator(Scribe):
    def table(self) -> Patch:
        random, pen = self.random, self.pen
        columns, rows = random.randint(2, 4), random.randint(2, 4)
        width, pitch = self.between(2, 9), self.pitch + 0.6
        cells = [
            [self.character() if width < 3.5 else self.line(width - 1) for _ in range(columns)]
            for _ in range(rows)
        ]
        step = max(cell.size.real for row in cells for cell in row) + self.between(1.5, 4)
        places = [(row, column) for row in range(rows) for column in range(columns)]
        if self.chance(0.4):
            places.sort(key=lambda place: place[1])
        parts = [
            cells[row][column].moved(complex(step * column, pitch * row)) for row, column in places
        ]
        corner, size = complex(-0.8, -pitch / 2), complex(step * columns, pitch * rows)
        outer = self.chance(0.5)
        downs = (corner + step * i for i in range(not outer, columns + outer))
        acrosses = (corner + 1j * pitch * i for i in range(not outer, rows + outer))
        rules = [pen.line(top, top + 1j * size.imag) for top in downs]
        rules += [pen.line(left, left + size.real, 0.005) for left in acrosses]
        if self.chance(0.7):
            parts.insert(random.choice((0, len(parts))), Patch.drawn(rules))
        return Patch.together(parts)

    def diagram(self) -> Patch:
        """Labels or dots, framed or not, with arrows or lines between them."""
        random, pen = self.random, self.pen
        framed, dotted, pointed = self.chance(0.5), self.chance(0.2), self.chance(0.7)
        nodes: list[Patch] = []
        parts = []
        for _ in range(random.randint(2, 6)):
            label = self.character() if dotted else self.label()
            node = [label]
            if dotted:
                radius = self.between(0.1, 0.5)
                dot = pen.blob(0, radius) if self.chance(0.6) else pen.ring(0, radius * (1 + 1j))
                node = [Patch.drawn(dot), label.moved(cmath.rect(1.6, self.between(0, 7)) - 0.5)]
            elif framed:
                node.insert(random.randrange(2), Patch.drawn(pen.frame(*label.corners)))
            whole = Patch.together(node)
            if nodes:
                other = random.choice(nodes[-2:])
                way = cmath.rect(
                    1, random.choice((0, 0, 1.57, 1.57, self.between(-1, 4))) + random.gauss(0, 0.1)
                )
                start = sum(other.corners) / 2 + way * (_reach(other, way) + self.between(0, 0.6))
                end = start + way * random.triangular(0.9, 8, 1.5)
                whole = whole.moved(end + way * (_reach(whole, way) + self.between(0, 0.6)))
                if any(_collide(whole, placed) for placed in nodes):
                    continue
                link = (
                    pen.arrow(start, end, random.choice((0.02, 0.2)))
                    if pointed
                    else [pen.line(start, end)]
                )
                if self.chance(0.1):
                    link = pen.dashes(start, end) + link[1:]
                parts.append(Patch.drawn(link))
            nodes.append(whole)
            parts.append(whole)
        diagram = Patch.together(parts)
        if self.chance(0.3):
            diagram = diagram.with_last((diagram.labels[:, ROLE] == Role.TEXT) ^ self.chance(0.5))
        return diagram

    def plot(self) -> Patch:
        random, pen = self.random, self.pen
        width, height = self.between(6, 18), self.between(4, 12)
        strokes = pen.arrow(0, -1j * height) + pen.arrow(0, width)
        for _ in range(random.randint(1, 2)):
            xs = np.linspace(0.3, width, random.randint(3, 8)).tolist()
            points = [complex(x, -height * random.random()) for x in xs]
            if self.chance(0.25):
                strokes += [stroke for point in points for stroke in pen.blob(point, 0.15)]
            else:
                strokes.append(pen.curve(points) if self.chance(0.6) else pen.polyline(points))
        ticks = np.linspace(0, width, random.randint(2, 7))[1:-1].tolist()
        strokes += [pen.polyline([x - 0.3j, x + 0.3j]) for x in ticks]
        parts = [Patch.drawn(strokes), *(self.character().moved(x - 0.5 + 1.5j) for x in ticks)]
        parts.append(self.line(4).moved(width + 1))
        upward = self.line(height - 2)
        parts.append(
            upward.turned(3).moved(-1.5 - 1j)
            if self.chance(0.3)
            else upward.moved(-1j * (height + 1.3))
        )
        return Patch.together(parts)

    def sketch(self) -> Patch:
        """Somebody's real sketch, or a patch of shading; at times with a caption."""
        random, extent = (
            self.random,
            self.random.choice((2, 2.5, 4, 6, 10, 16)) * self.between(0.8, 1.25),
        )
        if self.stock.sketches and self.chance(0.8):
            drawing = Patch.of(random.choice(self.stock.sketches), Role.DRAWING).centred(0, extent)
        else:
            half = complex(extent, extent * self.between(0.4, 1)) / 3
            fill = self.pen.scribble if self.chance(0.6) else self.pen.hatching
            strokes = self.pen.box(-half, half) if self.chance(0.5) else []
            for _ in range(random.randint(1, 3)):
                strokes += fill(self.pen.near(-half, 0.5), self.pen.near(-half, 0.1) + 2 * half)
            drawing = Patch.drawn(strokes)
        if self.chance(0.5):
            return drawing
        label, way = self.label(), random.choice((1, 1j, 1j, -1, -1j))
        apart = _reach(drawing, way) + _reach(label, way) + self.between(0.3, 2)
        return Patch.together([drawing, label.moved(way * apart)][:: random.choice((1, 1, -1))])


def _reach(patch: Patch, way: complex) -> float:
    """From the middle of its box to the edge, going that way."""
    size = patch.size
    return min(size.real / (abs(way.real) + 1e-6), size.imag / (abs(way.imag) + 1e-6)) / 2


def _collide(one: Patch, other: Patch) -> bool:
    apart, reach = (sum(one.corners) - sum(other.corners)) / 2, (one.size + other.size) / 2
    return abs(apart.real) < reach.real and abs(apart.imag) < reach.imag
