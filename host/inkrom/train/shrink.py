"""Starting a net as a narrower copy of its teacher, which saves it the first epochs."""

import numpy as np

from inkrom.train.arrays import Flags, Floats, Integers
from inkrom.train.net import OUTPUT_GAIN, Layer, SparseNet
from inkrom.train.products import Bytes
from inkrom.train.taps import Taps
from inkrom.train.teacher import Teacher

RIDGE = 0.01
"""Added to the inputs' variances, as a share of their mean: it keeps a fit's weights small."""


def can_shrink(teacher: Teacher, net: SparseNet) -> bool:
    theirs, ours = teacher.layers[:-1], [layer.wiring for layer in net.hidden]
    return len(theirs) == len(ours) and all(
        wide.stride == narrow.stride and len(wide.biases) >= narrow.units
        for wide, narrow in zip(theirs, ours, strict=True)
    )


def shrink(teacher: Teacher, net: SparseNet, features: Bytes, live: Flags) -> None:
    """Each layer takes the teacher's most telling units, and is fitted to their sums from what the
    net's own layers before it give. So it makes up for the units that those left out."""
    *passes, (logits, _) = teacher.passes(features, live)
    tensors = [features]
    for layer, (sums, levels) in zip(net.hidden, passes, strict=True):
        read = live[:: layer.wiring.stride]
        chosen = most_telling(levels[read], layer.wiring.units)
        wanted = sums[read][:, chosen]
        weights, _ = _fitted(layer, tensors, live, wanted)
        layer.weights.value[:] = weights / (np.linalg.norm(weights, axis=0) + 1e-12)
        offsets = wanted.mean(axis=0) / (wanted.std(axis=0) + 1e-6)
        layer.offsets.value[:] = offsets - offsets.mean()
        own = layer.sums(tensors, live, layer.stored_weights())[read]
        layer.moments[:] = own.mean(axis=0), own.var(axis=0) + 1e-2
        tensors.append(layer.forward(tensors, live, training=False))
        live = layer.live
    wanted = logits[live[:: net.output.wiring.stride]]
    weights, biases = _fitted(net.output, tensors, live, wanted)
    net.output.weights.value[:], net.output.biases.value[:] = weights / OUTPUT_GAIN, biases


def most_telling(levels: Bytes, count: int) -> Integers:
    """One by one, the unit that explains most of what those before it leave unexplained."""
    left = np.cov(levels.T) + 1e-6 * np.eye(levels.shape[1])
    chosen: list[int] = []
    for _ in range(count):
        explained = (left**2).sum(axis=0) / (left.diagonal() + 1e-9)
        explained[chosen] = -1
        chosen.append(unit := int(explained.argmax()))
        left -= np.outer(left[unit], left[unit]) / left[unit, unit]
    return np.array(chosen)


def _fitted(
    layer: Layer, tensors: list[Bytes], live: Flags, wanted: Floats
) -> tuple[Floats, Floats]:
    """The weights and biases whose sums are nearest to `wanted`, by least squares."""
    inputs = Taps(layer.wiring, live).gather(tensors)[live[:: layer.wiring.stride]]
    means = inputs.mean(axis=0, dtype=np.float32)
    centred = inputs - means
    gram = centred.T @ centred
    gram.flat[:: len(gram) + 1] += RIDGE * gram.diagonal().mean() + 1e-6
    weights = np.linalg.solve(gram, centred.T @ wanted)
    return weights, wanted.mean(axis=0) - means @ weights
