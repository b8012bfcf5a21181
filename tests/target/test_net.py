"""net.c against the definition in net.h, computed by NumPy in 64 bits."""

from dataclasses import replace

import numpy as np
import pytest
from small_models import random_layer

from inkrom.rom.nets import IntegerLayer, IntegerNet, Source
from inkrom.rom.recipe import load_recipe
from inkrom.rom.weights import load_weights
from inkrom.runtime.backend import Kernel
from inkrom.runtime.library import lib as library
from inkrom.shipped import ROMS

DECLARATION = """int run_net(const uint8_t *section, uint32_t size, uint32_t kernel, int streamed,
                             const uint8_t *inputs, uint32_t rows, uint32_t width, int32_t *out)"""
SOURCE = f"""
#include <string.h>
#include "net/net.h"
{DECLARATION} {{
    static uint64_t memory[1 << 16];
    Arena arena = {{(uint8_t *)memory, (uint8_t *)memory + sizeof memory, 0}};
    Net net = {{0}};
    memset(memory, 0xa5, sizeof memory);
    if (net_open(&net, &arena, (Bytes){{section, size}}, kernel, width, 1))
        return -1;
    uint32_t units = net.layers[net.layer_count - 1].units, count = 0;
    net_begin(&net);
    for (uint32_t row = 0; row < rows + streamed; row++) {{
        if (!streamed) {{
            memcpy(net.tensors[0].values, inputs + row * width, width);
            memcpy(out + units * count++, net_run(&net), 4 * units);
            continue;
        }}
        if (row < rows)
            memcpy(net_next_input(&net), inputs + row * width, width);
        (row < rows ? net_push : net_end)(&net);
        for (const int32_t *logits; (logits = net_pull(&net));)
            memcpy(out + units * count++, logits, 4 * units);
    }}
    return (int)count;
}}
"""
KERNELS = [kernel for kernel in Kernel if kernel != Kernel.VECTOR or library.cpu_has_avx2()]


@pytest.fixture(scope="module")
def check(c_harness):
    ffi, lib = c_harness(DECLARATION + ";", SOURCE)

    def same_as_reference(net, inputs, streamed=False):
        expected, section = reference(net, inputs), net.encode()
        for kernel in KERNELS:
            found = np.zeros((len(inputs), expected.shape[1]), np.int32)
            given = (ffi.from_buffer("uint8_t[]", inputs), *inputs.shape)
            into = ffi.from_buffer("int32_t[]", found)
            count = lib.run_net(section, len(section), kernel, streamed, *given, into)
            assert found[:count].tolist() == expected.tolist()
        return expected

    return same_as_reference


def reference(net, inputs):
    tensors = [inputs.astype(np.int64)]
    table = np.frombuffer(net.activation, np.uint8).astype(np.int64)
    for layer in net.layers:
        frames = np.arange(0, len(tensors[-1]), layer.stride)
        read = [
            np.pad(tensors[tensor], ((64, 64), (0, 0)))[64 + frames + delay, start : start + size]
            for tensor, delay, start, size in layer.sources
        ]
        sums = np.hstack(read) @ layer.weights.astype(np.int64)
        outputs = (sums + layer.biases) * layer.multipliers >> layer.shift
        tensors.append(table[outputs.clip(0, len(table) - 1)])
    return outputs.clip(-4096, 4096)


def sparse_inputs(rows, width, rng, most=32):
    return (rng.integers(0, most, (rows, width)) * (rng.random((rows, width)) < 0.4)).astype("u1")


def test_one_pass_with_receptive_fields_and_branches(check):
    rng = np.random.default_rng(0)
    layers = [
        random_layer([Source(0, 0, 7 * row + 1, 5) for row in range(6)], 32, rng),
        random_layer([Source(0, 0, 43, 57)], 48, rng),
        random_layer([Source(1, 0, 3, 29), Source(2, 0, 0, 48), Source(0, 0, 0, 1)], 80, rng),
        random_layer([Source(3, 0, 0, 80), Source(1, 0, 0, 2)], 16, rng),
    ]
    logits = check(IntegerNet(100, rng.bytes(40), layers), sparse_inputs(50, 100, rng))
    assert len(np.unique(logits)) > 100


def four_bit(layer):
    return replace(layer, weights=layer.weights >> 4, shift=layer.shift - 3, bits=4)


def test_layers_of_four_bits_among_those_of_eight(check):
    rng = np.random.default_rng(4)
    layers = [
        four_bit(random_layer([Source(0, tap, 0, 21) for tap in (-1, 0, 2)], 96, rng, stride=2)),
        random_layer([Source(1, 0, 0, 96)], 48, rng),
        four_bit(random_layer([Source(2, -1, 0, 48), Source(1, 1, 5, 90)], 32, rng)),
        random_layer([Source(3, 0, 0, 32)], 16, rng),
    ]
    net = IntegerNet(21, rng.bytes(40), layers)
    assert len(np.unique(check(net, sparse_inputs(60, 21, rng), streamed=True))) > 100
    for decoded, layer in zip(IntegerNet.decode(net.encode()).layers, layers, strict=True):
        assert (decoded.bits, decoded.shift) == (layer.bits, layer.shift)
        assert np.array_equal(decoded.weights, layer.weights)


@pytest.mark.parametrize("seed", range(30))
def test_streamed_with_any_strides_and_taps(check, seed):
    rng = np.random.default_rng(seed)
    layers = []
    for tensor in range(rng.integers(1, 6)):
        taps = rng.choice(np.arange(-9, 10), rng.integers(1, 5), replace=False)
        sources = [Source(tensor, int(tap), 0, 16) for tap in taps]
        layers.append(random_layer(sources, 16, rng, stride=int(rng.choice([1, 1, 2, 3]))))
    net = IntegerNet(16, bytes(range(1, 33)), layers)
    for frames in (0, 1, 2, 7, 130):
        check(net, sparse_inputs(frames, 16, rng), streamed=True)


@pytest.mark.parametrize("seed", range(10))
def test_streamed_layers_may_read_any_earlier_tensor_at_their_rate(check, seed):
    rng = np.random.default_rng(seed)
    layers = []
    for tensor in range(5):
        read = [tensor, *rng.integers(0, tensor + 1, 3).tolist()]
        sources = [Source(earlier, int(rng.integers(-5, 6)), 0, 16) for earlier in read]
        layers.append(random_layer(sources, 16, rng))
    for frames in (1, 7, 90):
        check(IntegerNet(16, bytes(range(1, 33)), layers), sparse_inputs(frames, 16, rng), True)


@pytest.mark.parametrize("weight", [-128, 127])
def test_the_most_inputs_at_their_largest(check, weight):
    sources = [Source(0, 0, 0, 4096)]
    weights = np.full((4096, 16), weight, np.int8)
    layer = IntegerLayer(sources, weights, np.arange(16) << 16, np.arange(1, 17), shift=20)
    logits = check(IntegerNet(4096, b"\0", [layer]), np.full((1, 4096), 255, np.uint8))
    assert 2000 < np.abs(logits).max() < 4096


@pytest.mark.parametrize("recipe", sorted(ROMS.glob("*.toml")), ids=lambda path: path.stem)
def test_no_input_can_overflow_a_shipped_net(check, recipe):
    recipe, rng = load_recipe(recipe), np.random.default_rng(0)
    sections = {}
    for name in filter(None, (recipe.segments.weights, recipe.frames.weights)):
        sections |= load_weights(name, ROMS, recipe.alphabet)
    assert sections
    for tag in sections.keys() & {"SNET", "GATE", "FNET"}:
        net = IntegerNet.decode(sections[tag])
        for layer in net.layers:
            # No feature exceeds 31, and no activation its table.
            tops = [max(net.activation) if source.tensor else 31 for source in layer.sources]
            tops = np.repeat(tops, [source.size for source in layer.sources])
            for sign in (1, -1):
                worst = tops @ np.maximum(sign * layer.weights.astype(np.int64), 0)
                assert ((worst + sign * layer.biases) * layer.multipliers).max() < 2**31
        inputs = np.vstack([sparse_inputs(40, net.inputs, rng), np.full((40, net.inputs), 31)])
        check(net, inputs.astype(np.uint8), streamed=tag == "FNET")
