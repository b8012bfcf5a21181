"""Matrix products of bytes, which are nearly all of training's work."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from inkrom.runtime.library import ffi, lib
from inkrom.train.arrays import Floats, c

Bytes = NDArray[np.uint8]
ZERO: int = lib.TRAIN_SIGNED_ZERO
"""The byte that stands for 0 in a signed matrix."""
VECTORS: int = lib.train_can_multiply()
"""The widest that the processor has; 0 for none."""


@dataclass(frozen=True)
class Rounded:
    """The matrix (codes - ZERO) * steps, with a step for each column."""

    codes: Bytes
    steps: Floats
    largest: int = 127
    """No code is further than this from ZERO."""


def rounded(
    matrix: Floats, steps: Floats | None = None, *, largest: int = 127, dithered: bool = False
) -> Rounded:
    """By default, each column's largest value becomes `largest`. Dithering rounds up or down by
    chance, so that many small values still add up to the right sum."""
    matrix = np.ascontiguousarray(matrix)
    if steps is None:
        steps = np.empty(matrix.shape[1], np.float32)
        lib.train_find_steps(c(matrix), *matrix.shape, largest, c(steps))
    codes = np.empty(matrix.shape, np.uint8)
    lib.train_round(c(matrix), *matrix.shape, c(steps), dithered, c(codes))
    return Rounded(codes, steps, largest)


def multiply(left: Bytes, right: Rounded, zero: int = 0, add_to: Floats | None = None) -> Floats:
    """(left - zero) @ right. The matrices may be slices, and `left` may be transposed."""
    (rows, depth), columns = left.shape, len(right.steps)
    out = np.empty((rows, columns), np.float32) if add_to is None else add_to
    transposed = left.strides[1] != 1
    allowed = lib.TRAIN_LARGEST_TERM // right.largest
    if VECTORS and left.size and (allowed >= 255 or left.max() <= allowed):
        product = {
            "left": _start("uint8_t", left),
            "right": _start("uint8_t", right.codes),
            "scales": c(right.steps),
            "out": _start("float", out),
            "rows": rows,
            "depth": depth,
            "columns": columns,
            "left_step": left.strides[transposed],
            "right_step": right.codes.strides[0],
            "out_step": out.strides[0] // out.itemsize,
            "left_zero": zero,
            "transposed": transposed,
            "adds": add_to is not None,
            "vectors": VECTORS,
        }
        if lib.train_multiply(ffi.new("train_product *", product)):
            return out
    sums = (left - np.float32(zero)) @ (right.codes - np.float32(ZERO)) * right.steps
    out[...] = sums if add_to is None else out + sums
    return out


def _start(kind: str, matrix: NDArray[Any]) -> Any:
    return ffi.cast(f"{kind} *", matrix.__array_interface__["data"][0])
