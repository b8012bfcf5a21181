"""How ink looks: its pens and its paper. The recognizer needs none of it; a PDF does."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from inkrom.ink import limits

Stroke = NDArray[np.float64]
"""The points from pen-down to pen-up: shape (n, 2), n >= 1, y pointing down, in any unit."""
Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""

PIXEL = 72 / 96
"""A CSS pixel, in points."""
HIGHLIGHTER_OPACITY = 0.4

_HEX = re.compile(r"#([0-9a-fA-F]{6})([0-9a-fA-F]{2})?")


class Colour(NamedTuple):
    """Each from 0 to 1."""

    red: float
    green: float
    blue: float
    alpha: float = 1.0

    @classmethod
    def of(cls, red: Any, green: Any, blue: Any, alpha: Any = 1.0) -> Self:
        return cls(*(_share(value) for value in (red, green, blue, alpha)))

    @classmethod
    def of_argb(cls, value: int) -> Self:
        return cls(*((value >> shift & 255) / 255 for shift in (16, 8, 0, 24)))

    @property
    def lightness(self) -> float:
        return 0.3 * self.red + 0.59 * self.green + 0.11 * self.blue


class Pen(NamedTuple):
    """None stands for what the file does not say."""

    colour: Colour | None = None
    width: float | None = None

    @classmethod
    def of(cls, colour: Any = None, width: Any = None, opacity: Any = 1.0) -> Self:
        """From a file's values, of any type. A string is a CSS colour."""
        known = colour if isinstance(colour, Colour) else css_colour(colour)
        if (share := _share(opacity)) < 1:
            known = known or Colour(0, 0, 0)
            known = known._replace(alpha=known.alpha * share)
        size = number(width)
        return cls(known, size if 0 < size < limits.COORDINATE else None)

    @property
    def opacity(self) -> float:
        return self.colour.alpha if self.colour else 1.0

    def scaled(self, factor: float) -> Self:
        return self.of(self.colour, self.width * factor) if self.width else self

    def highlighting(self) -> Self:
        """See-through, since applications blend even an opaque highlighter with the writing."""
        colour = self.colour or Colour(1, 0.9, 0)
        return self._replace(colour=colour._replace(alpha=min(colour.alpha, HIGHLIGHTER_OPACITY)))


class Mark(NamedTuple):
    points: Stroke
    pen: Pen


class Paper(NamedTuple):
    """None stands for what the file does not say."""

    box: Box | None = None
    unit: float | None = None
    """The length of one unit of the ink, in points."""
    colour: Colour | None = None

    @classmethod
    def sized(cls, width: Any, height: Any, unit: float, colour: Colour | None = None) -> Self:
        right, bottom = number(width), number(height)
        known = 0 < right < limits.COORDINATE and 0 < bottom < limits.COORDINATE
        return cls((0, 0, right, bottom) if known else None, unit, colour)


@dataclass(frozen=True)
class Look:
    pens: Sequence[Pen]
    """One for each stroke of the ink."""
    unread: Sequence[Mark] = ()
    """What is shown beneath the writing but not read: highlighting, and shapes."""
    paper: Paper = Paper()  # noqa: RUF009 (a tuple)


def number(value: Any) -> float:
    """NaN for what is no number."""
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def css_colour(value: Any) -> Colour | None:
    return _parse_css(value.strip()) if isinstance(value, str) and len(value) < 100 else None


@lru_cache(maxsize=256)
def _parse_css(text: str) -> Colour | None:
    if plain := _HEX.fullmatch(text):
        return Colour.of_argb(int((plain[2] or "ff") + plain[1], 16))
    from tinycss2.color4 import parse_color

    try:
        colour = parse_color(text)
        red, green, blue = colour.to("srgb").coordinates
        return Colour.of(red, green, blue, colour.alpha)
    except (AttributeError, NotImplementedError, ArithmeticError, ValueError):
        return None  # no colour, "currentColor", or one beyond sRGB


def _share(value: Any) -> float:
    share = number(value)
    return 1.0 if math.isnan(share) else min(max(share, 0.0), 1.0)
