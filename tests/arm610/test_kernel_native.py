import numpy as np
import pytest
from kernel_cases import random_cases, worst_cases

from inkrom.runtime.backend import Kernel
from toolchain import native

GUARD = 0x5A


@pytest.fixture(scope="module")
def kernels(c_harness):
    return c_harness(native.declarations(native.ROOT / "target/src/net/kernel.h"))


@pytest.mark.parametrize("bits", [8, 4])
@pytest.mark.parametrize("cases", [worst_cases, random_cases])
@pytest.mark.parametrize("kernel", Kernel, ids=lambda kernel: kernel.name)
def test_kernel_equals_numpy(kernels, kernel, cases, bits):
    from inkrom.runtime.library import lib as host

    if kernel == Kernel.VECTOR and not host.cpu_has_avx2():
        pytest.skip("this processor has no AVX2")
    ffi, lib = kernels
    for case in cases(bits):
        outputs, inputs = case.weights.shape
        weights, values = (
            ffi.new("uint8_t[]", case.packed()),
            ffi.from_buffer("uint8_t[]", case.inputs),
        )
        spans = ffi.new(
            "Span[]", [(ffi.NULL if null else values + at, n) for at, n, null in case.spans]
        )
        product = ffi.new("Product *", (weights, case.blocks, inputs, spans, len(spans), bits))
        sums = np.full(outputs + 1, GUARD, np.int32)
        lib.kernel_multiply(kernel, product, ffi.from_buffer("int32_t[]", sums))
        assert sums.tolist() == [*case.expected(), GUARD]
