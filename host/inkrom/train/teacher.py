"""A finished net, run over a whole batch for a smaller one to imitate."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from inkrom.rom.nets import IntegerLayer, IntegerNet
from inkrom.runtime.library import lib
from inkrom.train.arrays import NAT, Flags, Floats, c
from inkrom.train.products import ZERO, Bytes, Rounded, multiply
from inkrom.train.taps import Taps


@dataclass(frozen=True)
class _Layer:
    stored: IntegerLayer
    weights: Rounded
    offsets: Floats

    @classmethod
    def of(cls, layer: IntegerLayer) -> "_Layer":
        steps = (layer.multipliers / 2**layer.shift).astype(np.float32)
        codes = (layer.weights.astype(np.int16) + ZERO).astype(np.uint8, order="C")
        # The target rounds down, and the trainer's loops round to the nearest.
        return cls(layer, Rounded(codes, steps), (layer.biases * steps - 0.5).astype(np.float32))

    def sums(self, tensors: list[Bytes], live: Flags) -> Floats:
        return multiply(Taps(self.stored, live).gather(tensors), self.weights)


class Teacher:
    def __init__(self, net: IntegerNet) -> None:
        self.layers = net.layers
        self._table = net.activation.ljust(256, b"\0")
        self._ceiling = min(len(net.activation), 256) - 1
        *self._hidden, self._output = map(_Layer.of, net.layers)

    def logits(self, features: Bytes, live: Flags) -> Floats:
        """As SparseNet.forward."""
        *_, (logits, _) = self.passes(features, live)
        return logits

    def passes(self, features: Bytes, live: Flags) -> Iterator[tuple[Floats, Bytes]]:
        """Each hidden layer's sums and levels, and then the logits with the last levels."""
        tensors = [features]
        for layer in self._hidden:
            sums = layer.sums(tensors, live)
            sums += layer.offsets
            live = np.ascontiguousarray(live[:: layer.stored.stride])
            indices, gains = np.empty(sums.shape, np.uint8), np.ones_like(layer.offsets)
            arrays = map(c, (sums, gains, 0 * gains, live))
            lib.train_activate(*arrays, *sums.shape, self._ceiling, 8, c(indices))
            levels = indices.tobytes().translate(self._table)
            tensors.append(np.frombuffer(levels, np.uint8).reshape(sums.shape))
            yield sums, tensors[-1]
        sums = self._output.sums(tensors, live) + self._output.offsets
        yield sums / np.float32(NAT), tensors[-1]
