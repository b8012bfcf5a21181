"""The text of an InkML trace: explicit values, first and second differences."""

import math
import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from inkrom.errors import InkromError
from inkrom.ink import limits
from inkrom.ink.text import excerpt

# Values need no space between them where a sign, a prefix or a second point shows the break.
_VALUE = re.compile(
    r""" ?([!'"]?) ?(?:((?:[-+] ?)?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)"""
    r"""|((?:- ?)?\#[0-9A-Fa-f]{1,16}|\S))"""
)
_WORDS = {"T": 1.0, "F": 0.0, "?": math.nan}


def decode(text: str, channels: Sequence[int]) -> NDArray[np.float64]:
    """One row a point, with a column for each of `channels`, which begin with x and y.

    A value that the trace calls unknown is NaN.
    """
    limits.require(text.count(","), limits.INK_POINTS, "points in one ink")
    columns = [_Channel() for _ in channels]
    needed = max(channels[:2]) + 1
    for point in text.split(","):
        limits.require(len(point), limits.ROW_CHARACTERS, "characters in one point")
        point = " ".join(point.split())
        if not point:
            continue
        values = _VALUE.findall(point)
        if len(values) < needed:
            raise InkromError(f"the point {excerpt(point)} lacks x or y")
        try:
            for index, column in zip(channels, columns, strict=True):
                # An intermittent channel that is left out keeps its value.
                column.append(*(values[index] if index < len(values) else ("", "", "*")))
        except ValueError as error:
            raise InkromError(f"the point {excerpt(point)} is not made of numbers") from error
    return np.array([column.values for column in columns], dtype=np.float64).T


class _Channel:
    def __init__(self) -> None:
        self.values: list[float] = []
        self._order = "!"
        self._position = self._velocity = self._acceleration = 0.0

    def append(self, order: str, decimal: str, other: str) -> None:
        self._order = order or self._order
        if decimal:
            value = float(decimal.replace(" ", ""))
        elif other == "*":
            repeated = {"!": self._position, "'": self._velocity, '"': self._acceleration}
            value = repeated[self._order]
        elif other in _WORDS:
            value = _WORDS[other]
        elif "#" in other:
            value = int(other.replace("#", "").replace(" ", ""), 16)
        else:
            raise ValueError(other)
        if not math.isnan(value):
            if self._order == "!":
                velocity = value - self._position if self.values else 0.0
            else:
                velocity = value if self._order == "'" else self._velocity + value
                value = self._position + velocity
            self._acceleration = velocity - self._velocity
            self._position, self._velocity = value, velocity
        self.values.append(value)
