"""Setting glyphs in a line."""

from collections.abc import Sequence

import numpy as np

from inkrom.corpus.curves import Curve
from inkrom.corpus.glyph import Glyph
from inkrom.corpus.sample import Sample

LONGEST_LINK = 0.9
"""How far up or down the pen goes between two letters without being lifted."""


class Line:
    """Ink set from left to right on the baseline y = 0, with small letters 1 high."""

    def __init__(self) -> None:
        self.text, self._right, self._space = "", 0.0, 0.0
        self.pen: complex | None = None
        """Where the pen is, if it is still down."""
        self._parts: list[tuple[Curve, float, complex]] = []
        self._late: list[tuple[Curve, float, complex]] = []
        self._lifts: list[bool] = []

    def space(self, width: float) -> None:
        self._space = width if self.text else 0
        self._lift()

    def add(
        self,
        glyph: Glyph,
        gap: float,
        scale: float = 1,
        drop: float = 0,
        *,
        join: bool = False,
    ) -> None:
        """With `join`, a pen that is still down goes on into the glyph, if it is near."""
        shift = complex(self._right + (self._space or gap) - glyph.left * scale, drop)
        entry = complex(glyph.strokes[0][0]) * scale + shift
        if join and self.pen is not None and abs(rise := entry.imag - self.pen.imag) < LONGEST_LINK:
            shift += max(self.pen.real + 0.05 + 0.35 * abs(rise) - entry.real, -gap - 0.15)
            self._lifts[-1] = False
        else:
            self._lift()
        for stroke in glyph.strokes:
            self._parts.append((stroke, scale, shift))
            self._lifts.append(True)
        for stroke in glyph.late:
            self._late.append((stroke, scale, shift))
        self.pen = complex(glyph.strokes[-1][-1]) * scale + shift if glyph.joins_after else None
        self.text += " " + glyph.text if self._space else glyph.text
        self._right, self._space = glyph.right * scale + shift.real, 0

    def overlay(self, glyph: Glyph, scale: float, shift: complex) -> None:
        """Adds a glyph without moving on."""
        self._late += [(stroke, scale, shift) for stroke in glyph.all_strokes]
        self._lift()
        self.text += " " + glyph.text if self._space else glyph.text
        self._space = 0

    def finished(self) -> list[Sample]:
        """The line, or nothing if it is empty."""
        self._lift()
        if not self._parts:
            return []
        strokes: Sequence[Curve]
        strokes, scales, shifts = zip(*self._parts, strict=True)
        sizes = np.array([len(stroke) for stroke in strokes])
        path = np.concatenate(strokes, dtype=np.complex64)
        path *= np.array(scales, np.float32).repeat(sizes)
        path += np.array(shifts, np.complex64).repeat(sizes)
        ends = sizes.cumsum(dtype=np.uint32)[self._lifts]
        return [Sample(path.view(np.float32).reshape(-1, 2), ends, self.text)]

    def _lift(self) -> None:
        self.pen = None
        if self._late:
            self._parts += self._late
            self._lifts += [True] * len(self._late)
            self._late = []
