"""The strokes from which accents and signs are put together: real where there are any."""

from collections.abc import Sequence
from random import Random

import numpy as np

from inkrom.corpus.curves import Curve, control_points, spline, wobble
from inkrom.corpus.glyph import Glyph, Hand


class Parts:
    """Draws from the first of `hands` that has what is asked for."""

    def __init__(self, hands: Sequence[Hand], random: Random) -> None:
        self.hands, self.random = hands, random

    def glyph(self, labels: str) -> Glyph | None:
        for hand in self.hands:
            if groups := [hand[label] for label in labels if label in hand]:
                return self.random.choice(self.random.choice(groups))
        return None

    def stroke(self, labels: str) -> Curve | None:
        """One of these characters, if it turns out to be a single stroke."""
        glyph = self.glyph(labels)
        if not glyph or glyph.joins_before or glyph.joins_after or len(glyph.strokes) > 1:
            return None
        return glyph.strokes[0] if len(glyph.strokes[0]) > 2 else None

    def line(self, labels: str = "-_/") -> Curve:
        """A nearly straight stroke, turned and scaled to run from 0 to 1."""
        path = self.stroke(labels)
        if path is not None and path[-1] != path[0]:
            line: Curve = (path - path[0]) / (path[-1] - path[0])
            if np.abs(line.imag).max() < 0.2 and np.abs(line.real - 0.5).max() < 0.7:
                return line
        return self.arc(self.random.gauss(0, 0.25))

    def arc(self, bend: float) -> Curve:
        t = np.arange(7) / 6
        return np.array(t + 1j * bend * t * (1 - t), complex)

    def drawn(self, outlines: Sequence[str], amount: float = 0.9) -> list[Curve]:
        """One of the outlines, bent a little. `|` divides an outline's strokes."""
        strokes = [control_points(part) for part in self.random.choice(outlines).split("|")]
        rng = np.random.default_rng(self.random.getrandbits(32))
        bent = wobble(np.concatenate(strokes), amount, rng)
        ends = np.cumsum([len(stroke) for stroke in strokes]).tolist()
        return [spline(bent[b - len(s) : b], 4) for s, b in zip(strokes, ends, strict=True)]
