"""The papers' nets: their shapes, their arithmetic and their one-byte weights."""

import numpy as np
import pytest

from inkrom.papers.newton_net import newton_net, receptive_fields
from inkrom.papers.sigmoid_net import Precision, SigmoidLayer, SigmoidNet
from inkrom.rom.nets import IntegerNet
from inkrom.train.arrays import sigmoid
from inkrom.train.inks import SEGMENT_INPUTS, SEGMENT_WIDTH
from inkrom.train.wiring import LayerPlan, wire

RUN = "int run(const uint8_t *section, uint32_t size, const uint8_t *features, int32_t *logits)"
RUN_SOURCE = f"""
#include "net/net.h"
{RUN} {{
    static uint64_t memory[8192];
    Arena arena = {{(uint8_t *)memory, (uint8_t *)(memory + 8192), 0}};
    Net net = {{0}};
    if (net_open(&net, &arena, (Bytes){{section, size}}, 1, {SEGMENT_WIDTH}, 96))
        return 0;
    for (uint32_t i = 0; i < {SEGMENT_WIDTH}; i++)
        net.tensors[0].values[i] = features[i];
    const int32_t *outputs = net_run(&net);
    for (uint32_t i = 0; i < 96; i++)
        logits[i] = outputs[i];
    return 1;
}}"""


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def some_features(rng, rows):
    return (
        rng.integers(9, size=(rows, SEGMENT_WIDTH)) * (rng.random((rows, SEGMENT_WIDTH)) < 0.3)
    ).astype(np.uint8)


def one_layer(**precision):
    return SigmoidLayer(wire([LayerPlan()], {"x": (1,)}, 16, "")[0], Precision(**precision))


def nudge(layer, weights, biases=0):
    layer.change(np.full((1, 16), weights, np.float32), np.full(16, biases, np.float32))


def test_receptive_fields_are_the_eight_grids():
    fields = receptive_fields().T.reshape(-1, 14, 14)
    sizes = [64] * 49 + [56] * 28 + [48] * 28 + [100] * 25 + [84] * 18
    assert fields.sum(axis=(1, 2)).tolist() == sizes  # none is cut short by the image's edge
    assert len(np.unique(fields, axis=0)) == 148
    assert fields[48][6:, 6:].all() and fields[-1][:, 8:].all()
    assert fields[49 + 7][7:, :8].all()


def test_the_classifier_sees_the_four_inputs_alone(classic, rng):
    net = newton_net(classic.alphabet, Precision(), rng)
    read = {
        i
        for layer in net.layers
        for s in layer.wiring.sources
        if s.tensor == 0
        for i in range(s.start, s.start + s.size)
    }
    image = SEGMENT_INPUTS["shape"][0] + SEGMENT_INPUTS["context"][0]
    assert read == {*range(7), *range(image, image + 14 * 14 + 20 * 9)}
    learning = [int(layer.mask.sum()) for layer in net.layers[1:]]
    assert learning == [10_060, 180 * 80, 154 * 136, 86 * 120, 256 * 95]


def test_the_forward_pass_is_the_targets_bit_for_bit(classic, rng, c_harness):
    ffi, lib = c_harness(RUN + ";", RUN_SOURCE)
    net = newton_net(classic.alphabet, Precision(), rng)
    for layer in net.layers[1:]:  # into saturation at both ends of the table
        layer.change(2 * layer.fine, layer.biases + rng.normal(size=len(layer.biases)))
    section, features = net.quantized().encode(), some_features(rng, 30)
    for row, expected in zip(features, net.forward(features), strict=True):
        logits = ffi.new("int32_t[96]")
        assert lib.run(section, len(section), row.tobytes(), logits)
        assert list(logits) == (16 * expected[:96]).tolist()
    assert (net.tensors[2] == 0).any() and (net.tensors[2] == 255 / 256).any()


def test_gradients_match_a_smooth_nets_numerical_ones(rng):
    plans = [LayerPlan(16, taps=(-1, 0, 1)), LayerPlan(taps=(0, 2))]
    net = SigmoidNet(4, wire(plans, {"x": (4,)}, 16, ""), Precision())
    for layer in net.layers:
        layer.connect(np.ones(layer.mask.shape, bool), rng)
    features = rng.integers(9, size=(12, 4), dtype=np.uint8)
    pull = rng.standard_normal((12, 16), np.float32)
    parts = [p.astype(np.float64) for layer in net.layers for p in (layer.weights, layer.biases)]

    def smooth():
        x = np.pad(features / 8, ((1, 1), (0, 0)))
        hidden = sigmoid(np.hstack([x[:-2], x[1:-1], x[2:]]) @ parts[0] + parts[1])
        hidden = np.pad(hidden, ((0, 2), (0, 0)))
        return ((np.hstack([hidden[:-2], hidden[2:]]) @ parts[2] + parts[3]) * pull).sum()

    net.forward(features)
    for part, found in zip(parts, (g for pair in net.backward(pull) for g in pair), strict=True):
        numerical, before = np.zeros_like(part), smooth()
        for index in np.ndindex(part.shape):
            part[index] += 1e-6
            numerical[index] = (smooth() - before) / 1e-6
            part[index] -= 1e-6
        assert np.linalg.norm(found - numerical) < 0.03 * np.linalg.norm(numerical)


def test_weights_are_limited_while_they_learn():
    limited, free = one_layer(), one_layer(limit_weights=False)
    for layer in (limited, free):
        nudge(layer, 20)
        assert layer.quantized(0).weights[0, 0] == 127
        nudge(layer, -1)
    assert (limited.weights[0, 0], free.weights[0, 0]) == (127 / 16 - 1, 19)


def test_small_changes_gather_in_the_low_bytes_and_carry():
    layer, seen = one_layer(), []
    for _ in range(100):
        nudge(layer, 0.001)
        seen.append(layer.weights[0, 0] * 16)
    assert seen == [0] * 31 + [1] * 62 + [2] * 7
    assert layer.fine[0, 0] * 2**20 == 100 * round(0.001 * 2**20)


def test_without_the_one_byte_forward_pass_weights_are_rounded_only_at_the_end():
    layer = one_layer(one_byte_forward=False)
    nudge(layer, -0.1)
    assert layer.weights[0, 0] == pytest.approx(-0.1, abs=2**-20)
    assert layer.quantized(0).weights[0, 0] == -2


def test_biases_have_two_bytes():
    layer = one_layer()
    nudge(layer, 0, [1e6, -1e6, 20.3, *[0] * 13])
    stored = IntegerNet.decode(IntegerNet(1, b"\0", [layer.quantized(0)]).encode()).layers[0]
    steps = stored.biases[:3] - 4  # less half of the shift's step
    assert steps.tolist() == [240 * 128, -240 * 128, round(20.3 * 128)]
    assert np.abs(steps).max() < 2**15
