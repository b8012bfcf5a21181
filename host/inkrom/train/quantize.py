"""Floating-point layers to integer ones."""

import numpy as np
from numpy.typing import NDArray

from inkrom.rom.nets import IntegerLayer
from inkrom.train.arrays import Floats
from inkrom.train.wiring import Wiring

LARGEST_WEIGHT = 127
LARGEST_MULTIPLIER = 127
"""The ARM610 multiplies by this in 5 cycles, and the product stays within 32 bits."""


def quantize_layer(wiring: Wiring, weights: Floats, biases: Floats) -> IntegerLayer:
    """The layer that computes round(inputs @ weights + biases), with a scale for each unit."""
    steps = np.abs(weights.astype(np.float64)).max(axis=0) / LARGEST_WEIGHT
    shift = _shift_for(steps.max())
    multipliers = np.ceil(steps * 2**shift).clip(1, 255)
    whole = np.rint(weights * 2**shift / multipliers).clip(-LARGEST_WEIGHT, LARGEST_WEIGHT)
    return _layer(wiring, whole.astype(np.int8), biases, multipliers.astype(np.int64), shift)


def scale_layer(
    wiring: Wiring, whole: NDArray[np.int8], steps: Floats, biases: Floats
) -> IntegerLayer:
    """The same for the weights whole * steps, which training has already rounded."""
    shift = _shift_for(steps.max())
    multipliers = np.rint(steps * 2**shift).clip(1, 255).astype(np.int64)
    # Rounding a unit's step must not move the sum at which it starts to fire.
    return _layer(wiring, whole, biases * multipliers / (steps * 2**shift), multipliers, shift)


def _shift_for(largest_step: float) -> int:
    return int(np.clip(np.log2(LARGEST_MULTIPLIER / max(largest_step, 1e-9)), 0, 20))


def _layer(
    wiring: Wiring,
    weights: NDArray[np.int8],
    biases: Floats,
    multipliers: NDArray[np.int64],
    shift: int,
) -> IntegerLayer:
    # The target's shift rounds down, so half a step goes into the bias.
    whole = np.rint((biases + 0.5) * 2**shift / multipliers).clip(-(2**22), 2**22).astype(np.int64)
    return IntegerLayer(
        wiring.sources, weights, whole, multipliers, shift, wiring.stride, wiring.bits
    )
