"""NumPy arrays as the trainers and the C see them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from inkrom.runtime.library import ffi

Floats = NDArray[np.float32]
Integers = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]

NAT = 16
"""The target's costs and logits are in sixteenths of a nat."""

_C_TYPES = {"f4": "float", "i4": "int32_t", "u4": "uint32_t", "u1": "uint8_t", "b1": "uint8_t"}


def c(array: NDArray[Any]) -> Any:
    """A pointer to a contiguous array, of the matching C type. It keeps the array alive."""
    return ffi.from_buffer(f"{_C_TYPES[array.dtype.str[1:]]}[]", array)


def softmax(logits: Floats) -> Floats:
    """Along the rows. Never 0, so that its logarithm is finite and no denormal slows it."""
    shifted = np.maximum(logits - logits.max(axis=1, keepdims=True), -40)
    weights: Floats = np.exp(shifted, out=shifted)
    weights /= weights.sum(axis=1, keepdims=True)
    return weights


def sigmoid(logits: Floats) -> Floats:
    chances: Floats = 1 / (1 + np.exp(-np.clip(logits, -40, 40)))
    return chances
