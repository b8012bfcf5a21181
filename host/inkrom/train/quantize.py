"""Floating-point layers to integer ones."""

import numpy as np

from inkrom.rom.nets import IntegerLayer
from inkrom.train.arrays import Floats
from inkrom.train.wiring import Wiring

LARGEST_WEIGHT = 127
LARGEST_MULTIPLIER = 127
"""The ARM610 multiplies by this in 5 cycles, and the product stays within 32 bits."""


def quantize_layer(wiring: Wiring, weights: Floats, biases: Floats) -> IntegerLayer:
    """The layer that computes round(inputs @ weights + biases), with a scale for each unit."""
    steps = np.abs(weights.astype(np.float64)).max(axis=0) / LARGEST_WEIGHT
    shift = int(np.clip(np.log2(LARGEST_MULTIPLIER / max(steps.max(), 1e-9)), 0, 20))
    multipliers = np.ceil(steps * 2**shift).clip(1, 255).astype(np.int64)
    steps = multipliers / 2**shift
    # The target's shift rounds down, so half a step goes into the bias.
    whole_biases = np.rint((biases + 0.5) / steps).clip(-(2**22), 2**22).astype(np.int64)
    whole_weights = np.rint(weights / steps).clip(-LARGEST_WEIGHT, LARGEST_WEIGHT).astype(np.int8)
    return IntegerLayer(
        wiring.sources, whole_weights, whole_biases, multipliers, shift, wiring.stride
    )
