"""The Ink type."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from inkrom.errors import InkromError
from inkrom.ink import limits
from inkrom.ink.look import Look, Mark
from inkrom.ink.look import Stroke as Stroke


@dataclass(frozen=True, eq=False, init=False)
class Ink:
    """A character, a word, a line or a page of pen strokes, in the order they were written.

    Strokes may be given as plain lists: `Ink([[[0, 0], [1, 2]]])`. Values after a point's x and y
    are dropped, as are strokes with no points. Anything else amiss raises InkromError.
    """

    strokes: Sequence[Stroke]
    id: str | int
    text: str | None
    writer: str | None
    page: int
    stroke_numbers: Sequence[int] | None
    """Each stroke's number in its file, from 0, where the reader left some out."""
    axis_scale: tuple[float, float]
    """What the reader multiplied the file's x and y by, to get square units with y down."""
    look: Look | None
    """Pens and paper, where the file has them. Only for drawing the ink, and not public."""

    def __init__(
        self,
        strokes: Sequence[ArrayLike],
        id: str | int = "",
        text: str | None = None,
        writer: str | None = None,
        page: int = 1,
        stroke_numbers: Sequence[int] | None = None,
        axis_scale: tuple[float, float] = (1.0, 1.0),
        look: Look | None = None,
    ) -> None:
        try:
            arrays = [_as_stroke(stroke, number) for number, stroke in enumerate(strokes)]
        except TypeError as error:
            raise InkromError("the strokes are not a list") from error
        if stroke_numbers is not None and len(stroke_numbers) != len(arrays):
            raise InkromError(f"{len(stroke_numbers)} stroke numbers for {len(arrays)} strokes")
        numbers = range(len(arrays)) if stroke_numbers is None else stroke_numbers
        if arrays and not _in_range(np.concatenate(arrays)):
            bad = next(n for n, array in zip(numbers, arrays, strict=True) if not _in_range(array))
            raise InkromError(f"stroke {bad} has a coordinate that is missing, infinite or too big")
        if not all(map(len, arrays)):
            stroke_numbers = [n for n, array in zip(numbers, arrays, strict=True) if len(array)]
            arrays = [array for array in arrays if len(array)]
        vars(self).update(
            strokes=arrays,
            id=id,
            text=text,
            writer=writer,
            page=page,
            stroke_numbers=stroke_numbers,
            axis_scale=axis_scale,
            look=look,
        )


def upside_down(ink: Ink) -> Ink:
    """For a file whose y points up."""
    (x, y), look = ink.axis_scale, ink.look
    if look:
        look = Look(look.pens, [Mark(points * (1, -1), pen) for points, pen in look.unread])
    return replace(ink, strokes=[s * (1, -1) for s in ink.strokes], axis_scale=(x, -y), look=look)


def _as_stroke(points: ArrayLike, number: int) -> Stroke:
    try:
        array = np.asarray(points, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        array = np.empty(())
    if array.ndim == 2 and array.shape[1] >= 2:
        return array if array.shape[1] == 2 else array[:, :2].copy()
    if array.shape == (0,):
        return array.reshape(0, 2)
    raise InkromError(f"stroke {number} is not a list of [x, y] points")


def _in_range(points: Stroke) -> bool:
    return bool(np.abs(points).max(initial=0) <= limits.COORDINATE)
