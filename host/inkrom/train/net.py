"""A net whose activations are sparse, few-bit integers all through training.

Each hidden unit is batch-normalized to a fixed spread and then rounded, so it has no gain to learn.
Holding a layer's mean offset below zero then fixes how many of its units fire, and with that the
kernel's cycles.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from inkrom.rom.nets import IntegerLayer, IntegerNet
from inkrom.rom.tables import within
from inkrom.runtime.library import lib
from inkrom.train.arrays import NAT, Flags, Floats, c
from inkrom.train.optimizers import Adam, Muon
from inkrom.train.products import ZERO, Bytes, Rounded, multiply, rounded
from inkrom.train.quantize import quantize_layer, scale_layer
from inkrom.train.taps import Taps
from inkrom.train.wiring import Wiring

OUTPUT_GAIN = 1 / 4
"""Brings the levels near 1, where the output layer's learning rate suits them."""
LARGEST_BACK_WEIGHT = lib.TRAIN_LARGEST_TERM // 255
"""A gradient takes a whole byte, so the weights that pass it back get what the product allows."""
NIBBLE_STEP = 0.4
"""Between four-bit weights, in standard deviations of a unit's weights."""


@dataclass(frozen=True)
class Activation:
    ceiling: int = within(16, 1, 128)
    """A unit's highest level."""
    bits: int = within(2, 1, 8)
    """Significant bits. With 2, the levels are 0, 1, 2, 3, 4, 6, 8, 12, 16."""
    spread: float = within(5.0, 0.5, 64)
    """A unit's standard deviation, in levels."""
    threshold: float = within(0.4, -2, 2)
    """How many standard deviations above its mean a unit starts to fire. Higher is sparser."""

    def levels(self, values: Floats, gains: Floats, offsets: Floats, live: Flags) -> Bytes:
        levels = np.empty(values.shape, np.uint8)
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
        return self.levels(indices, ones, 0 * ones, np.ones(1, bool)).tobytes()


class Layer:
    """Takes its three products in bytes: the weights as they will be stored, and the gradient
    rounded by chance."""

    def __init__(self, wiring: Wiring) -> None:
        self.wiring = wiring

    def sums(self, tensors: Sequence[Bytes], live: Flags, weights: Rounded) -> Floats:
        self._taps = Taps(self.wiring, live)
        self._inputs = self._taps.gather(tensors)
        return multiply(self._inputs, weights)

    def spread(self, gradient: Floats, weights: Floats, gradients: Sequence[Floats]) -> Floats:
        """Adds this layer's share to the gradients of the hidden tensors that it read, and returns
        the gradient by its weights."""
        coarse = rounded(gradient, dithered=True)
        if any(source.tensor for source in self.wiring.sources):
            back = rounded((weights * coarse.steps).T, largest=LARGEST_BACK_WEIGHT, dithered=True)
            self._taps.scatter(coarse.codes, back, gradients)
        return multiply(self._inputs.T, coarse)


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

    def stored_weights(self) -> Rounded:
        if self.wiring.bits == 8:
            return rounded(self.weights.value)
        step = NIBBLE_STEP / self.wiring.inputs**0.5
        steps = np.full(self.wiring.units, step, np.float32)
        return rounded(self.weights.value.clip(-7 * step, 7 * step), steps)

    def forward(self, tensors: Sequence[Bytes], live: Flags, training: bool) -> Bytes:
        """`live` is for the rows that it reads."""
        self._values = self.sums(tensors, live, self.stored_weights())
        self.live = live = np.ascontiguousarray(live[:: self.wiring.stride])
        self._batch = np.empty_like(self.moments) if training else self.moments
        if training:
            means, variances = self._batch
            lib.train_moments(c(self._values), c(live), *self._values.shape, c(means), c(variances))
            self.moments += 0.02 * (self._batch - self.moments)
        return self.activation.levels(self._values, *self.affine(self._batch), live)

    def backward(self, gradient: Floats, gradients: Sequence[Floats]) -> None:
        by_offset = np.empty(self.wiring.units, np.float32)
        arrays = (self._values, *self.affine(self._batch), *self._batch, self.live)
        lib.train_activate_backward(
            *map(c, arrays), *gradient.shape, self.activation.ceiling, c(gradient), c(by_offset)
        )
        self.weights.gradient = self.spread(gradient, self.weights.value, gradients)
        self.offsets.gradient = by_offset * self.activation.spread

    def step(self, rate: float) -> None:
        self.weights.step(rate)
        if self.wiring.bits == 4:  # beyond this a weight would take long to come back
            limit = 7.5 * NIBBLE_STEP / self.wiring.inputs**0.5
            self.weights.value.clip(-limit, limit, out=self.weights.value)
        self.offsets.step(rate / 4)
        self.offsets.value -= self.offsets.value.mean()

    def quantized(self) -> IntegerLayer:
        gains, offsets = self.affine(self.moments)
        if self.wiring.bits == 8:
            return quantize_layer(self.wiring, self.weights.value * gains, offsets)
        stored = self.stored_weights()
        whole = (stored.codes.astype(np.int16) - ZERO).astype(np.int8)
        return scale_layer(self.wiring, whole, stored.steps * gains, offsets)


class OutputLayer(Layer):
    def __init__(self, wiring: Wiring) -> None:
        super().__init__(wiring)
        self.weights = Adam(np.zeros((wiring.inputs, wiring.units), np.float32), decay=0.02)
        self.biases = Adam(np.zeros(wiring.units, np.float32))

    def forward(self, tensors: Sequence[Bytes], live: Flags) -> Floats:
        logits = self.sums(tensors, live, rounded(self.weights.value * OUTPUT_GAIN))
        logits += self.biases.value
        return logits

    def backward(self, gradient: Floats, gradients: Sequence[Floats]) -> None:
        gradient = gradient.astype(np.float32, copy=False)
        weights = self.weights.value * OUTPUT_GAIN
        self.weights.gradient = self.spread(gradient, weights, gradients) * OUTPUT_GAIN
        self.biases.gradient = gradient.sum(axis=0)

    def step(self, rate: float) -> None:
        self.weights.step(rate / 4)
        self.biases.step(rate / 2)

    def quantized(self) -> IntegerLayer:
        weights = self.weights.value * OUTPUT_GAIN
        return quantize_layer(self.wiring, weights * NAT, self.biases.value * NAT)


class SparseNet:
    """Rows are samples, or frames in order. Rows that are not live are zero in every tensor, and
    part one sequence from the next."""

    def __init__(
        self, width: int, wiring: Sequence[Wiring], activation: Activation, rng: np.random.Generator
    ) -> None:
        self.width, self.activation = width, activation
        self.hidden = [HiddenLayer(layer, activation, rng) for layer in wiring[:-1]]
        self.output = OutputLayer(wiring[-1])

    def forward(
        self, features: Bytes, live: Flags | None = None, *, training: bool = False
    ) -> Floats:
        live = np.ones(len(features), bool) if live is None else live
        self.tensors = [np.ascontiguousarray(features, np.uint8)]
        for layer in self.hidden:
            self.tensors.append(layer.forward(self.tensors, live, training))
            live = layer.live
        return self.output.forward(self.tensors, live)

    def backward(self, gradient: Floats) -> None:
        """`gradient` is by the logits of the last forward pass."""
        shapes = [(0, 0), *(tensor.shape for tensor in self.tensors[1:])]
        gradients = [np.zeros(shape, np.float32) for shape in shapes]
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
        layers = [*(layer.quantized() for layer in self.hidden), self.output.quantized()]
        return IntegerNet(self.width, self.activation.table(), layers)
