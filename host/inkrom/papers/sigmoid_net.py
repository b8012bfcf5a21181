"""A net of sigmoid units with one-byte weights, whose forward pass is the target's, bit for bit.

Values here are real numbers: a feature's level over 8, a unit's level over 256. Every sum is a
multiple of 2^-12, which a float holds exactly.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from inkrom.rom.nets import IntegerLayer, IntegerNet
from inkrom.runtime.library import lib
from inkrom.train.arrays import NAT, Flags, Floats, c, sigmoid
from inkrom.train.wiring import Wiring, rows_read

FEATURE_BITS, UNIT_BITS = 3, 8
WEIGHT_BITS, FINE_BITS, BIAS_BITS = 4, 20, 7
"""Fractional bits: a weight is ±3.4 in one byte and ±3.20 in three; a bias is ±8.7 in two."""
LARGEST_WEIGHT = 127 / 2**WEIGHT_BITS
LARGEST_BIAS = 240.0
NO_LIMIT = 1000.0

REACH = 8 * NAT
"""The table covers sums from -8 to 8, in sixteenths."""
_SUMS = np.linspace(-8, 8, 2 * REACH + 1, dtype=np.float32)
TABLE = np.rint(256 * sigmoid(_SUMS)).clip(0, 255)
_ACTIVATIONS = TABLE / 2**UNIT_BITS

Gradients = list[tuple[Floats, Floats]]
"""For each layer, by its weights and by its biases."""


@dataclass(frozen=True)
class Precision:
    limit_weights: bool = True
    """Keeps weights in one byte's range while they learn. Otherwise they are cut at the end."""
    one_byte_forward: bool = True
    """Training's forward pass sees the rounded weights, so that it learns to make up for them."""


class SigmoidLayer:
    """Reads features or units, never both, since its weights have one scale."""

    def __init__(self, wiring: Wiring, precision: Precision) -> None:
        self.wiring, self.precision = wiring, precision
        self.inputs: Floats
        self.input_bits = UNIT_BITS if wiring.sources[0].tensor else FEATURE_BITS
        self.fine = np.zeros((wiring.inputs, wiring.units), np.float32)
        self.weights = self.fine.copy()
        """As the forward pass sees them."""
        self.biases = np.zeros(wiring.units, np.float32)
        self.mask = np.ones_like(self.fine)
        """0 where a weight stays as it is."""

    def connect(self, mask: Flags, rng: np.random.Generator) -> None:
        """Gives the weights within `mask` small random values."""
        self.mask[...] = mask
        spread = 2 / np.sqrt(np.maximum(mask.sum(axis=0), 1))
        self.change((spread * rng.standard_normal(mask.shape)).astype(np.float32), 0 * self.biases)
        if self.input_bits == UNIT_BITS:
            self.biases -= self.weights.sum(axis=0) / 2  # units start near a half

    def gather(self, tensors: Sequence[Floats]) -> Floats:
        sources, stride = self.wiring.sources, self.wiring.stride
        rows = -(-len(tensors[sources[0].tensor]) // stride)
        self.inputs = np.empty((rows, self.wiring.inputs), np.float32)
        column = 0
        for tensor, delay, start, size in sources:
            mine, theirs = rows_read(delay, stride, len(tensors[tensor]), rows)
            part = self.inputs[:, column : column + size]
            part[: mine.start] = part[mine.stop :] = 0
            part[mine] = tensors[tensor][theirs, start : start + size]
            column += size
        return self.inputs

    def scatter(self, gradient: Floats, gradients: Sequence[Floats]) -> None:
        """Adds this layer's share to the gradients of the hidden tensors that it read."""
        column = 0
        for tensor, delay, start, size in self.wiring.sources:
            if tensor:
                into, weights = gradients[tensor], self.weights[column : column + size]
                mine, theirs = rows_read(delay, self.wiring.stride, len(into), len(gradient))
                into[theirs, start : start + size] += gradient[mine] @ weights.T
            column += size

    def sums(self, tensors: Sequence[Floats]) -> Floats:
        """In whole sixteenths."""
        sums: Floats = self.gather(tensors) @ self.weights
        sums += np.rint(self.biases * 2**BIAS_BITS) / 2**BIAS_BITS + 0.5 / NAT
        sums *= NAT
        return np.floor(sums, out=sums)

    def change(self, weights: Floats, biases: Floats) -> None:
        lib.train_change_weights(
            *map(c, (self.fine, self.weights, weights, self.mask)),
            self.fine.size,
            LARGEST_WEIGHT if self.precision.limit_weights else NO_LIMIT,
            WEIGHT_BITS if self.precision.one_byte_forward else FINE_BITS,
        )
        np.clip(self.biases + biases, -LARGEST_BIAS, LARGEST_BIAS, out=self.biases)

    def quantized(self, offsets: Floats | float) -> IntegerLayer:
        """The layer that computes `sums`, with `offsets` added to its biases."""
        weights = np.trunc(self.weights * 2**WEIGHT_BITS + np.copysign(0.5, self.weights))
        biases = np.rint(self.biases.astype(np.float64) * 2**BIAS_BITS) / 2**BIAS_BITS
        biases = ((biases + offsets) * NAT + 0.5) * 2**self.input_bits
        return IntegerLayer(
            self.wiring.sources,
            weights.clip(-127, 127).astype(np.int8),
            biases.astype(np.int64),
            np.ones(self.wiring.units, np.int64),
            self.input_bits,
        )


class SigmoidNet:
    """Rows are patterns, or frames in order. Rows that are not live are zero in every tensor."""

    def __init__(self, width: int, wiring: Sequence[Wiring], precision: Precision) -> None:
        self.width = width
        self.layers = [SigmoidLayer(layer, precision) for layer in wiring]

    def forward(self, features: NDArray[np.uint8], live: Flags | None = None) -> Floats:
        """The last layer's sums, in nats."""
        self.tensors: list[Floats] = [features * np.float32(1 / 2**FEATURE_BITS)]
        for layer in self.layers[:-1]:
            indices = layer.sums(self.tensors).astype(np.intp)
            indices += REACH
            self.tensors.append(_ACTIVATIONS.take(indices, mode="clip"))
            if live is not None:
                self.tensors[-1][~live] = 0
        return self.layers[-1].sums(self.tensors) / np.float32(NAT)

    def keep(self, rows: Flags) -> None:
        """Forgets the other patterns of the last forward pass."""
        self.tensors = [tensor[rows] for tensor in self.tensors]
        for layer in self.layers:
            layer.inputs = layer.inputs[rows]

    def backward(self, gradient: Floats) -> Gradients:
        """Summed over the rows. `gradient` is by the sums of the last forward pass."""
        by_tensor = [self.tensors[0], *(np.zeros_like(tensor) for tensor in self.tensors[1:])]
        found = []
        for index, layer in reversed(list(enumerate(self.layers))):
            found.append((layer.inputs.T @ gradient, gradient.sum(axis=0)))
            layer.scatter(gradient, by_tensor)
            if index:
                gradient = by_tensor[index] * self.tensors[index] * (1 - self.tensors[index])
        return found[::-1]

    def state(self) -> list[Floats]:
        return [part for one in self.layers for part in (one.fine, one.weights, one.biases)]

    def quantized(self, output_offsets: Floats | float = 0) -> IntegerNet:
        layers = [layer.quantized(REACH / NAT) for layer in self.layers[:-1]]
        table = TABLE.astype(np.uint8).tobytes()
        return IntegerNet(self.width, table, [*layers, self.layers[-1].quantized(output_offsets)])
