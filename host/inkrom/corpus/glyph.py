"""Characters and words, cut loose from their page so that they can be set in new lines."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from inkrom.corpus.curves import Curve, to_curves
from inkrom.corpus.sample import Sample

_EXTENTS = {
    "acemnorsuvwxzæœ": (0, 1),
    "bdhkl": (0, 1.8),
    "t": (0, 1.6),
    "i": (0, 1.55),
    "f": (-0.15, 1.8),
    "gpqy": (-0.85, 1),
    "j": (-0.85, 1.55),
    ".": (0, 0.15),
    ",": (-0.35, 0.2),
    ":": (0.1, 1),
    ";": (-0.35, 1),
    "'`\"": (1.3, 1.85),
    "^": (1.2, 1.8),
    "*": (0.6, 1.7),
    "+<>": (0.15, 1.25),
    "=": (0.3, 1.1),
    "-~": (0.2, 1.1),
    "_": (-0.7, 0.4),
    "()[]{}|/\\$": (-0.25, 1.9),
}
EXTENTS = {character: extent for group, extent in _EXTENTS.items() for character in group}
"""Bottom and top over the baseline, in small letters. Anything else is like a capital."""
CAPITAL = (0, 1.7)
SIZED_BY_LONGER_SIDE = ".-~_="
OVERHANG = 0.45
"""How much of what a letter reaches out above or below its neighbours keeps them away."""


@dataclass(frozen=True, eq=False, slots=True)
class Glyph:
    """Ink on the baseline y = 0, with y down and small letters 1 high."""

    text: str
    strokes: Sequence[Curve]
    left: float
    right: float
    late: Sequence[Curve] = ()
    """Dots and bars that wait until the pen is next lifted."""
    joins_before: bool = False
    joins_after: bool = False
    placed: bool = True
    """False if it was written alone, so that its size and height are only the usual ones."""

    @classmethod
    def of(cls, text: str, strokes: Sequence[Curve], *, placed: bool = True) -> "Glyph":
        ink = np.concatenate(strokes)
        left, right = float(ink.real.min()), float(ink.real.max())
        if text.islower() and len(body := ink.real[np.abs(ink.imag + 0.5) < 0.65]):
            left += (1 - OVERHANG) * (float(body.min()) - left)
            right += (1 - OVERHANG) * (float(body.max()) - right)
        return cls(text, strokes, left, right, placed=placed)

    @classmethod
    def of_character(cls, sample: Sample) -> "Glyph":
        """At the character's usual size and height."""
        bottom, top = EXTENTS.get(sample.text, CAPITAL)
        x, y = sample.points.T
        width, high, low = float(x.max() - x.min()), float(y.min()), float(y.max())
        size = max(low - high, width if sample.text in SIZED_BY_LONGER_SIDE else width / 2)
        scale = (top - bottom) / max(size, 1e-6)
        origin = complex(x[0], (high + low) / 2 + (top + bottom) / 2 / scale)
        strokes = [(stroke - origin) * scale for stroke in to_curves(sample.strokes)]
        glyph = cls.of(sample.text, strokes, placed=False)
        if sample.cut_out and len(strokes) == 1:
            return replace(glyph, joins_before=True, joins_after=True)
        return glyph

    @property
    def all_strokes(self) -> list[Curve]:
        return [*self.strokes, *self.late]

    @property
    def width(self) -> float:
        return self.right - self.left


Hand = dict[str, list[Glyph]]
"""One writer's characters, by label."""
