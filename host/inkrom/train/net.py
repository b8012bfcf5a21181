"""A net whose activations are sparse, few-bit integers all through training.

Each hidden unit is batch-normalized to a fixed spread and then rounded, so it has no gain to learn.
Holding a layer's mean offset below zero then fixes how many of its units fire, and with that the
kernel's cycles.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from inkrom.rom.nets import IntegerNet
from inkrom.rom.tables import within
from inkrom.runtime.library import lib
from inkrom.train.arrays import NAT, Flags, Floats, c
from inkrom.train.optimizers import Adam, Muon
from inkrom.train.quantize import quantize_layer
from inkrom.train.wiring import Wiring, rows_read

OUTPUT_GAIN = 1 / 4
"""Brings the levels near 1, where the output layer's learning rate suits them."""


@dataclass(frozen=True)
class Activation:
    ceiling: int = within(16, 1, 128)
    bits: int = within(2, 1, 8)
    """Significant bits. With 2, the levels are 0, 1, 2, 3, 4, 6, 8, 12, 16."""
    spread: float = within(5.0, 0.5, 64)
    """A unit's standard deviation, in levels."""
    threshold: float = within(0.4, -2, 2)
    """How many standard deviations above its mean a unit starts to fire. Higher is sparser."""

    def levels(self, values: Floats, gains: Floats, offsets: Floats, live: Flags) -> Floats:
        levels = np.empty_like(values)
        lib.train_activate(
            c(values),
            c(gains),
            c(offsets),
            c(live),
            *values.shape,
            self.ceiling,
            self.bits,
            c(levels),
        )
        return levels

    def table(self) -> bytes:
        indices = np.arange(self.ceiling + 1, dtype=np.float32)[None]
        ones = np.ones(indices.size, np.float32)
        return self.levels(indices, ones, 0 * ones, np.ones(1, bool)).astype(np.uint8).tobytes()


class Layer:
    def __init__(self, wiring: Wiring) -> None:
        self.wiring = wiring
        self.inputs: Floats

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

    def scatter(self, gradient: Floats, weights: Floats, gradients: Sequence[Floats]) -> None:
        """Adds this layer's share to the gradients of the hidden tensors that it read."""
        column = 0
        for tensor, delay, start, size in self.wiring.sources:
            if tensor:
                into = gradients[tensor]
                mine, theirs = rows_read(delay, self.wiring.stride, len(into), len(gradient))
                into[theirs, start : start + size] += gradient[mine] @ weights[column:][:size].T
            column += size


class HiddenLayer(Layer):
    def __init__(self, wiring: Wiring, activation: Activation, rng: np.random.Generator) -> None:
        super().__init__(wiring)
        self.activation = activation
        self.weights = Muon(rng.standard_normal((wiring.inputs, wiring.units), np.float32))
        self.offsets = Adam(np.zeros(wiring.units, np.float32))
        self.moments = np.ones((2, wiring.units), np.float32)
        """Each unit's running mean and variance."""

    def affine(self, moments: Floats) -> tuple[Floats, Floats]:
        spread, threshold = self.activation.spread, self.activation.threshold
        gains = spread / np.sqrt(moments[1])
        return gains, spread * (self.offsets.value - threshold) - moments[0] * gains

    def forward(self, tensors: Sequence[Floats], live: Flags, training: bool) -> Floats:
        self._values, self._live = self.gather(tensors) @ self.weights.value, live
        self._batch = np.empty_like(self.moments) if training else self.moments
        if training:
            means, variances = self._batch
            lib.train_moments(c(self._values), c(live), *self._values.shape, c(means), c(variances))
            self.moments += 0.02 * (self._batch - self.moments)
        return self.activation.levels(self._values, *self.affine(self._batch), live)

    def backward(self, gradient: Floats, gradients: Sequence[Floats]) -> None:
        by_offset = np.empty(self.wiring.units, np.float32)
        arrays = (self._values, *self.affine(self._batch), *self._batch, self._live)
        lib.train_activate_backward(
            *map(c, arrays), *gradient.shape, self.activation.ceiling, c(gradient), c(by_offset)
        )
        self.scatter(gradient, self.weights.value, gradients)
        self.weights.gradient = self.inputs.T @ gradient
        self.offsets.gradient = by_offset * self.activation.spread

    def step(self, rate: float) -> None:
        self.weights.step(rate)
        self.offsets.step(rate / 4)
        self.offsets.value -= self.offsets.value.mean()


class OutputLayer(Layer):
    def __init__(self, wiring: Wiring) -> None:
        super().__init__(wiring)
        self.weights = Adam(np.zeros((wiring.inputs, wiring.units), np.float32), decay=0.02)
        self.biases = Adam(np.zeros(wiring.units, np.float32))

    def forward(self, tensors: Sequence[Floats]) -> Floats:
        return self.gather(tensors) @ (self.weights.value * OUTPUT_GAIN) + self.biases.value

    def backward(self, gradient: Floats, gradients: Sequence[Floats]) -> None:
        self.scatter(gradient, self.weights.value * OUTPUT_GAIN, gradients)
        self.weights.gradient = self.inputs.T @ gradient * OUTPUT_GAIN
        self.biases.gradient = gradient.sum(axis=0)

    def step(self, rate: float) -> None:
        self.weights.step(rate / 4)
        self.biases.step(rate / 2)


class SparseNet:
    """Rows are samples, or frames in order. Rows that are not live are zero in every tensor."""

    def __init__(
        self, width: int, wiring: Sequence[Wiring], activation: Activation, rng: np.random.Generator
    ) -> None:
        self.width, self.activation = width, activation
        self.hidden = [HiddenLayer(layer, activation, rng) for layer in wiring[:-1]]
        self.output = OutputLayer(wiring[-1])

    def forward(
        self, features: NDArray[np.uint8], live: Flags | None = None, *, training: bool = False
    ) -> Floats:
        live = np.ones(len(features), bool) if live is None else live
        self.tensors = [features.astype(np.float32)]
        for layer in self.hidden:
            live = np.ascontiguousarray(live[:: layer.wiring.stride])
            self.tensors.append(layer.forward(self.tensors, live, training))
        return self.output.forward(self.tensors)

    def backward(self, gradient: Floats) -> None:
        """`gradient` is by the logits of the last forward pass."""
        gradients = [self.tensors[0], *(np.zeros_like(tensor) for tensor in self.tensors[1:])]
        self.output.backward(gradient, gradients)
        for index in reversed(range(len(self.hidden))):
            self.hidden[index].backward(gradients[index + 1], gradients)

    def step(self, rate: float) -> None:
        for layer in self.hidden:
            layer.step(rate)
        self.output.step(rate)

    def state(self) -> list[Floats]:
        """Every array that training changes, to save or to overwrite."""
        arrays = [*self.output.weights.state(), *self.output.biases.state()]
        for layer in self.hidden:
            arrays += [*layer.weights.state(), *layer.offsets.state(), layer.moments]
        return arrays

    def quantized(self) -> IntegerNet:
        layers = []
        for layer in self.hidden:
            gains, offsets = layer.affine(layer.moments)
            layers.append(quantize_layer(layer.wiring, layer.weights.value * gains, offsets))
        weights, biases = self.output.weights.value * OUTPUT_GAIN, self.output.biases.value
        layers.append(quantize_layer(self.output.wiring, weights * NAT, biases * NAT))
        return IntegerNet(self.width, self.activation.table(), layers)
