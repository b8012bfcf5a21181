"""The ARM610's assembly for a hidden layer's outputs, against the formula."""

import numpy as np
import pytest
from arm_programs import Program


@pytest.fixture(scope="module")
def program():
    return Program("typedef int nothing;", ["activate"])


@pytest.mark.parametrize(
    ("units", "shift", "levels"), [(16, 0, 1), (48, 13, 17), (128, 9, 4096), (1024, 24, 200)]
)
def test_activation_equals_numpy(program, units, shift, levels):
    random, machine = np.random.default_rng(units), program.machine
    sums = random.integers(-1 << 27, 1 << 27, units) >> random.integers(0, 28, units)
    biases = random.integers(-1 << 23, 1 << 23, units) >> random.integers(0, 24, units)
    multipliers = random.integers(0, 256, units)
    table = random.integers(1, 256, levels).astype(np.uint8)
    scales = machine.place("scales", (biases * 256 + multipliers).astype(">i4").tobytes())
    fields = (scales, units, machine.place("table", table.tobytes()), shift, levels - 1)
    values = machine.place("values", bytes(units), writable=True)
    program.call(
        "activate",
        machine.place("activation", np.array(fields, ">u4").tobytes()),
        machine.place("sums", sums.astype(">i4").tobytes()),
        values,
    )
    indices = (np.maximum(sums + biases, 0) * multipliers % 2**32) >> shift
    assert machine.read(values, units) == table[np.minimum(indices, levels - 1)].tobytes()
