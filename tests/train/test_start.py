"""Going on from finished weights."""

import numpy as np
import pytest

from inkrom.errors import InkromError
from inkrom.rom.nets import IntegerNet
from inkrom.train.net import Activation, SparseNet
from inkrom.train.start import start_from
from inkrom.train.wiring import LayerPlan, wire

FEATURES = np.random.default_rng(0).integers(0, 9, (500, 24), dtype=np.uint8)


def made(*plans, seed):
    wiring = wire([*plans, LayerPlan()], {"left": (12,), "right": (12,)}, 16, "recipe")
    return SparseNet(24, wiring, Activation(bits=5), np.random.default_rng(seed))


def branched(units, seed):
    left, right = (LayerPlan(units, name, (name,)) for name in ("left", "right"))
    return made(left, right, LayerPlan(units, reads=("left", "right")), seed=seed)


@pytest.fixture(scope="module")
def finished():
    net = branched(16, seed=1)
    for _ in range(300):  # until its normalization has settled
        net.forward(FEATURES, training=True)
    net.output.weights.value[:] = np.random.default_rng(2).normal(size=(16, 16))
    return net


@pytest.mark.parametrize("units", [16, 48])
def test_a_net_as_wide_or_wider_starts_with_the_same_answers(finished, units):
    net = branched(units, seed=3)
    start_from(net, IntegerNet.decode(finished.quantized().encode()), FEATURES, "old")
    wanted = finished.forward(FEATURES)
    assert (net.forward(FEATURES) - wanted).std() < 0.15 * wanted.std()
    assert (net.forward(FEATURES, training=True) - wanted).std() < 0.15 * wanted.std()


def test_a_net_of_another_depth_is_refused(finished):
    with pytest.raises(InkromError, match="old: the net to start from has 4 layers"):
        start_from(made(LayerPlan(16), seed=3), finished.quantized(), FEATURES, "old")
