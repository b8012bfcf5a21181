from itertools import islice

import numpy as np
import pytest
from arm_programs import Program
from kernel_cases import Case, random_cases, random_weights, sparse_inputs, worst_cases

from inkrom.runtime.backend import Kernel
from toolchain import native

SHAPES = [(64, 32), (128, 64), (448, 128)]


def words(*values):
    return np.array(values, ">u4").tobytes()


@pytest.fixture(scope="module")
def program():
    kernels = native.files_in(["target/src"], "*/kernel*.c")
    return Program("typedef int nothing;", ["kernel_multiply"], others=kernels)


def multiply(program, kernel, case):
    """The sums, and the cycles. Every buffer has its exact size, so any overrun is a fault."""
    machine, (outputs, inputs) = program.machine, case.weights.shape
    values = machine.place("inputs", case.inputs.tobytes())
    spans = b"".join(words(0 if null else values + at, count) for at, count, null in case.spans)
    weights = machine.place("weights", case.packed())
    product = words(
        weights, case.blocks, inputs, machine.place("spans", spans), len(case.spans), case.bits
    )
    sums = machine.place("sums", b"\x5a" * 4 * outputs, writable=True)
    run = program.call("kernel_multiply", kernel, machine.place("product", product), sums)
    return np.frombuffer(machine.read(sums, 4 * outputs), ">i4").tolist(), run.cycles


@pytest.mark.parametrize("bits", [8, 4])
@pytest.mark.parametrize("cases", [worst_cases, random_cases])
@pytest.mark.parametrize(
    "kernel", [Kernel.FAST, Kernel.PORTABLE, Kernel.PLAIN], ids=lambda k: k.name
)
def test_kernel_equals_numpy(program, kernel, cases, bits):
    for case in islice(cases(bits), 0, None, 1 if kernel == Kernel.FAST else 5):
        assert multiply(program, kernel, case)[0] == case.expected()


def test_cycles_for_each_multiply_accumulate(program):
    """`pytest -s` prints the table in docs/reference/arm610.md."""
    random = np.random.default_rng(1)
    for bits, inputs, outputs in [(bits, *shape) for shape in SHAPES for bits in (8, 4)]:
        weights = random_weights(random, bits, outputs, inputs)
        case = Case(weights, sparse_inputs(random, inputs), [(0, inputs, False)], bits)
        plain, portable, fast = (
            multiply(program, kernel, case)[1] / weights.size
            for kernel in (Kernel.PLAIN, Kernel.PORTABLE, Kernel.FAST)
        )
        print(f"| {bits} | {inputs} | {outputs} | {plain:.1f} | {portable:.2f} | {fast:.2f} |")
        assert 5 * fast < plain and 1.5 * fast < portable
