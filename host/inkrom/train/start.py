"""Starting a net from a finished one, whose layers may have had more units or fewer."""

from collections.abc import Sequence

import numpy as np

from inkrom.errors import InkromError
from inkrom.rom.nets import IntegerLayer, IntegerNet, Source
from inkrom.train.arrays import NAT, Flags, Floats
from inkrom.train.net import OUTPUT_GAIN, SparseNet
from inkrom.train.products import Bytes
from inkrom.train.wiring import Wiring

LOWEST_BIAS = -5
"""In nats: an output that was never trained must be within reach of learning."""


def start_from(
    net: SparseNet, finished: IntegerNet, features: Bytes, where: str, live: Flags | None = None
) -> None:
    """Makes `net` compute what `finished` does, as far as it has the units. A unit that is new
    stays random, and counts for nothing yet. `features` are typical rows."""
    if len(finished.layers) != len(net.hidden) + 1:
        raise InkromError(f"{where}: the net to start from has {len(finished.layers)} layers")
    tensors, live = [features], np.ones(len(features), bool) if live is None else live
    spread, threshold = net.activation.spread, net.activation.threshold
    for layer, old in zip(net.hidden, finished.layers, strict=False):
        weights, biases = _rewired(old, layer.wiring)
        lengths = np.linalg.norm(weights, axis=0)
        kept = np.flatnonzero(lengths)
        layer.weights.value[:, kept] = weights[:, kept] / lengths[kept]
        sums = layer.sums(tensors, live, layer.stored_weights())[live[:: layer.wiring.stride]]
        means, variances = layer.moments
        means[:], variances[:] = sums.mean(axis=0), sums.var(axis=0) + 1e-6
        variances[kept] = (spread / lengths[kept]) ** 2
        layer.offsets.value[kept] = (biases + means * lengths)[kept] / spread + threshold
        tensors.append(layer.forward(tensors, live, training=False))
        live = layer.live
    weights, biases = _rewired(finished.layers[-1], net.output.wiring)
    net.output.weights.value[:] = weights / (NAT * OUTPUT_GAIN)
    net.output.biases.value[:] = np.maximum(biases / NAT, LOWEST_BIAS)


def _rewired(old: IntegerLayer, wiring: Wiring) -> tuple[Floats, Floats]:
    """Its weights and biases in the shape of `wiring`: 0 for the inputs and units that it lacks."""
    steps, units = old.multipliers / 2**old.shift, min(wiring.units, len(old.biases))
    rows = dict(zip(_inputs(old.sources), (old.weights * steps)[:, :units], strict=True))
    weights = np.zeros((wiring.inputs, wiring.units), np.float32)
    for row, name in zip(weights, _inputs(wiring.sources), strict=True):
        row[:units] = rows.get(name, 0)
    biases = np.zeros(wiring.units, np.float32)
    biases[:units] = (old.biases * steps - 0.5)[:units]
    return weights, biases


def _inputs(sources: Sequence[Source]) -> list[tuple[int, int, int]]:
    return [(s.tensor, s.delay, s.start + i) for s in sources for i in range(s.size)]
