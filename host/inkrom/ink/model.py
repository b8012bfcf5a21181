"""The Ink type."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Stroke = NDArray[np.float64]
"""The points from pen-down to pen-up: shape (n, 2), n >= 1, y pointing down, in any unit."""


@dataclass(frozen=True, eq=False)
class Ink:
    """A character, a word, a line or a page of pen strokes, in the order they were written."""

    strokes: Sequence[Stroke]
    id: str = ""
    text: str | None = None
    writer: str | None = None
    page: int = 1
    stroke_numbers: Sequence[int] | None = None
    """Each stroke's number in its file, from 0, where the reader left some out."""
    axis_scale: tuple[float, float] = (1.0, 1.0)
    """What the reader multiplied the file's x and y by, to get square units with y down."""
