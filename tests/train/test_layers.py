"""The net's gradients, its quantization and its wiring."""

import numpy as np
import pytest

from inkrom.errors import InkromError
from inkrom.rom.nets import IntegerNet, Source
from inkrom.train.arrays import NAT, softmax
from inkrom.train.geometry import fit_word_gaps
from inkrom.train.net import OUTPUT_GAIN, Activation, SparseNet
from inkrom.train.optimizers import orthogonalized
from inkrom.train.products import ZERO, Rounded
from inkrom.train.teacher import Teacher
from inkrom.train.wiring import LayerPlan, frame_stride, wire

INPUTS = {"grid": (3, 4), "rest": (5,)}
PLANS = {
    "branches": (
        LayerPlan(16, "corner", ("grid[0:2, 1:4]",)),
        LayerPlan(16, "side", ("grid[1:3]", "rest")),
        LayerPlan(32, reads=("corner", "side[2:14]", "rest")),
        LayerPlan(),
    ),
    "convolutions": (
        LayerPlan(16, taps=(-1, 0, 2), stride=2),
        LayerPlan(16, taps=(-3, 0, 3)),
        LayerPlan(taps=(0, 1), stride=3),
    ),
}


def read(wiring, tensors, live=None):
    """A tap reads zeros beyond the ends, and beyond any row that is not live."""
    live = np.ones(len(tensors[-1]), bool) if live is None else live
    rows, columns = np.arange(0, len(live), wiring.stride) + 9, []
    for tensor, delay, start, size in wiring.sources:
        between = range(min(delay, 0), max(delay, 0) + 1)
        reached = np.all([np.pad(live, 9)[rows + step] for step in between], axis=0)
        values = np.pad(tensors[tensor], ((9, 9), (0, 0)))[rows + delay, start : start + size]
        columns.append(values * reached[:, None])
    return np.hstack(columns)


def smooth_forward(net, values, features, live, rounding):
    """The net in 64 bits. The gradient passes straight through rounding, so each level is moved by
    a constant: what rounding moved it by in the pass under test."""
    tensors, activation = [features.astype(float)], net.activation
    for index, layer in enumerate(net.hidden):
        sums = read(layer.wiring, tensors, live) @ values[layer.weights]
        live = live[:: layer.wiring.stride]
        scores = (sums - sums[live].mean(axis=0)) / np.sqrt(sums[live].var(axis=0) + 0.01)
        levels = activation.spread * (scores + values[layer.offsets] - activation.threshold)
        levels = levels.clip(0, activation.ceiling) * live[:, None]
        tensors.append(levels + rounding.setdefault(index, net.tensors[index + 1] - levels))
    weights, biases = values[net.output.weights], values[net.output.biases]
    return read(net.output.wiring, tensors, live) @ weights * OUTPUT_GAIN + biases


def unrounded(matrix, **_):
    return Rounded(matrix.astype(float) + ZERO, np.ones(matrix.shape[1], np.float32))


@pytest.mark.parametrize("plan", PLANS)
@pytest.mark.parametrize("in_bytes", [False, True])
def test_gradients_equal_numerical_ones(plan, in_bytes, monkeypatch):
    if not in_bytes:
        monkeypatch.setattr("inkrom.train.net.rounded", unrounded)
        monkeypatch.setattr("inkrom.train.products.VECTORS", 0)
    rng = np.random.default_rng(0)
    net = SparseNet(17, wire(PLANS[plan], INPUTS, 5, "x"), Activation(ceiling=8), rng)
    learners = [net.output.weights, net.output.biases]
    learners += [part for layer in net.hidden for part in (layer.weights, layer.offsets)]
    for learner in learners:
        learner.value += rng.normal(0, 0.2, learner.value.shape).astype(np.float32)
    live = np.arange(61) % 20 < 15
    features = (rng.integers(0, 9, (61, 17)) * live[:, None]).astype(np.uint8)
    logits = net.forward(features, live, training=True)
    read_out = live[:: frame_stride([layer.wiring for layer in (*net.hidden, net.output)], "x")]
    pull = rng.normal(size=logits.shape).astype(np.float32) * read_out[:, None]
    # Rounding by chance is right on average. The data seeds it, so each pass has its own scale.
    scales, gradients = (
        np.linspace(1, 2, 64 if in_bytes else 1).tolist(),
        dict.fromkeys(learners, 0),
    )
    for scale in scales:
        net.backward(pull * scale)
        for learner in learners:
            gradients[learner] += learner.gradient / scale / len(scales)

    values, rounding = {learner: learner.value.astype(float) for learner in learners}, {}
    if in_bytes:
        for layer in net.hidden:
            stored = layer.stored_weights()
            values[layer.weights] = (stored.codes - float(ZERO)) * stored.steps
    smooth = smooth_forward(net, values, features, live, rounding)
    assert smooth[read_out] == pytest.approx(logits[read_out], abs=0.03 if in_bytes else 1e-4)
    assert max(np.abs(moved).max() for moved in rounding.values()) < 1.51
    for learner in learners:
        for _ in range(3):
            step = rng.normal(0, 1e-7, learner.value.shape)
            moved = (values | {learner: values[learner] + sign * step} for sign in (1, -1))
            after, before = (smooth_forward(net, at, features, live, rounding) for at in moved)
            numerical = ((after - before) * pull).sum() / 2
            gradient = gradients[learner]
            noise = 3 * 0.03e-7 * float(np.linalg.norm(gradient)) * in_bytes  # 3% of it is left
            assert (gradient * step).sum() == pytest.approx(numerical, rel=2e-3, abs=noise)


def trained_net(plans, rng):
    """It says which of the last five inputs is the largest."""
    net = SparseNet(17, wire(plans, INPUTS, 5, "x"), Activation(), rng)
    for step in range(300):
        features = rng.integers(0, 9, (200, 17)).astype(np.uint8)
        gradient = softmax(net.forward(features, training=True))
        gradient[np.arange(200), features[:, 12:].argmax(axis=1)] -= 1
        net.backward(gradient / 200)
        net.step(0.03 * (1 - step / 300))
    return net, features


def integer_logits(net, features):
    tensors, table = [features.astype(np.int64)], np.frombuffer(net.activation, np.uint8)
    for layer in net.layers:
        sums = read(layer, tensors) @ layer.weights + layer.biases
        outputs = sums * layer.multipliers >> layer.shift
        tensors.append(table[outputs.clip(0, len(table) - 1)].astype(np.int64))
    return outputs / NAT


@pytest.mark.parametrize(
    "plans", [PLANS["branches"], (LayerPlan(64, weight_bits=4),) * 2 + (LayerPlan(),)]
)
def test_the_quantized_net_follows_the_float_one(plans):
    net, features = trained_net(plans, np.random.default_rng(0))
    floats, stored = net.forward(features), IntegerNet.decode(net.quantized().encode())
    assert (floats.argmax(axis=1) == features[:, 12:].argmax(axis=1)).mean() > 0.8
    assert [layer.bits for layer in stored.layers] == [plan.weight_bits for plan in plans]
    logits = integer_logits(stored, features)
    assert np.abs(logits - floats).mean() < 0.05 * floats.std()
    assert (logits.argmax(axis=1) == floats.argmax(axis=1)).mean() > 0.96


@pytest.mark.parametrize("plan", PLANS)
def test_a_teacher_gives_the_logits_of_the_stored_net(plan):
    rng = np.random.default_rng(0)
    net = SparseNet(17, wire(PLANS[plan], INPUTS, 5, "x"), Activation(), rng)
    net.output.weights.value += rng.normal(0, 0.2, net.output.weights.value.shape)
    features = rng.integers(0, 9, (90, 17)).astype(np.uint8)
    for _ in range(200):
        net.forward(features, training=True)
    stored = net.quantized()
    taught = Teacher(stored).logits(features, np.ones(90, bool))
    assert taught == pytest.approx(integer_logits(stored, features), abs=0.51 / NAT)


def test_levels_keep_their_significant_bits():
    assert sorted(set(Activation(ceiling=16, bits=2).table())) == [0, 1, 2, 3, 4, 6, 8, 12, 16]
    assert Activation(ceiling=16, bits=4).table() == bytes(range(17))


def test_orthogonalizing_evens_the_singular_values():
    matrix = np.random.default_rng(0).normal(size=(12, 40)) * np.linspace(1, 8, 12)[:, None]
    left, _, right = np.linalg.svd(matrix, full_matrices=False)
    scales = left.T @ orthogonalized(matrix) @ right.T
    assert scales == pytest.approx(np.diag(np.diag(scales)), abs=1e-6)
    assert np.diag(scales) == pytest.approx(1, abs=0.4)


def test_the_gap_model_gives_the_odds_of_two_gaussians():
    rng = np.random.default_rng(0)
    breaks = rng.random(20_000) < 0.25
    spacings = rng.normal(0.3, 0.25, (20_000, 2)) + breaks[:, None] * np.array([0.75, 0])
    bias = np.log(1 / 3) - 12 * (0.3 + 1.05) / 2
    assert fit_word_gaps(spacings, breaks) == pytest.approx([12, 0, bias], abs=0.5)


def test_a_receptive_field_becomes_runs():
    corner, side, *_ = wire(PLANS["branches"], INPUTS, 5, "x")
    assert corner.sources == (Source(0, 0, 1, 3), Source(0, 0, 5, 3))
    assert side.sources == (Source(0, 0, 4, 13),)


@pytest.mark.parametrize(
    ("plans", "cause"),
    [
        ([], "at least one layer"),
        ([LayerPlan(17), LayerPlan()], "a multiple of 16"),
        ([LayerPlan(reads=("nothing",))], "cannot read 'nothing'; there are grid, rest"),
        ([LayerPlan(reads=("rest[0:2, 0:2]",))], "cannot read"),
        ([LayerPlan(reads=("rest[7:9]",))], "cannot read"),
        ([LayerPlan(taps=(0, 65))], "taps from -64 to 64"),
        ([LayerPlan(1024), LayerPlan(taps=tuple(range(5)))], "at most 4096 inputs"),
        ([LayerPlan(48, weight_bits=4), LayerPlan()], "a multiple of 32"),
        ([LayerPlan(32, weight_bits=5), LayerPlan()], "must be 4 or 8"),
        ([LayerPlan(weight_bits=4)], "in the last layer 8"),
        ([LayerPlan(16)] * 65, "at most 64"),
    ],
)
def test_a_net_that_the_target_would_refuse_is_not_trained(plans, cause):
    with pytest.raises(InkromError, match=f"^x: .*{cause}"):
        wire(plans, INPUTS, 5, "x")


def test_a_frame_net_cannot_read_across_a_stride():
    plans = (LayerPlan(16, "early"), LayerPlan(16, stride=2), LayerPlan(reads=("early",)))
    with pytest.raises(InkromError, match="layer 3 cannot read across"):
        frame_stride(wire(plans, INPUTS, 5, "x"), "x")
