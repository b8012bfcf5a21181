"""The exported C, on microcontroller cores under Unicorn."""

import importlib.util
from pathlib import Path

import numpy as np
import pytest
from unicorn import UcError

from inkrom.corpus.synthetic import write
from inkrom.export.amalgam import amalgamate, definitions
from inkrom.export.sizes import STACK_BYTES, arena_sizes
from inkrom.rom.switches import Switches
from inkrom.runtime.backend import Kernel, Options, StatusError
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup
from toolchain.cores.build import CORES, build
from toolchain.cores.machine import CoreBackend, Machine, words

INKS = [ScaledInk(write("Hi, Jo\n$5")).raw, ScaledInk(write("garden", joined=True)).raw]


@pytest.fixture(scope="module", params=["print", "full"])
def rom(request):
    setup = Setup(request.param)
    return (
        setup,
        definitions(Switches.of(setup.sections)) + amalgamate(),
        arena_sizes(setup).whole_ink,
    )


@pytest.mark.parametrize("core", CORES)
def test_a_core_gives_the_same_bits_in_the_exported_arena(rom, core):
    setup, source, arena_size = rom
    machine = Machine(core, build(core, source))
    engine = CoreBackend(machine, setup.rom.model, Options(digests=True), arena_size)
    native = setup.open("native", digests=True)
    for ink in INKS:
        assert engine.recognize(ink) == native.recognize(ink)
    assert 500 < machine.stack_bytes() <= STACK_BYTES
    with pytest.raises(StatusError, match="NO_ROOM"):
        CoreBackend(machine, setup.rom.model, Options(), arena_size // 2)


def kernel_cases():
    path = Path(__file__).parents[1] / "arm610/kernel_cases.py"
    spec = importlib.util.spec_from_file_location("kernel_cases", path)
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return [
        case for bits in (8, 4) for case in (*module.worst_cases(bits), *module.random_cases(bits))
    ]


def multiply(machine, kernel, case):
    inputs = machine.place("inputs", case.inputs.tobytes())
    spans = [
        word for start, count, null in case.spans for word in ((inputs + start) * (not null), count)
    ]
    outputs, count = case.weights.shape
    product = words(
        machine.place("weights", case.packed()),
        case.blocks,
        count,
        machine.place("spans", words(*spans)),
        len(case.spans),
        case.bits,
    )
    sums = machine.place("sums", bytes(4 * outputs), writable=True)
    machine.call("kernel_multiply", kernel, machine.place("product", product), sums)
    return np.frombuffer(machine.read(sums, 4 * outputs), "<i4").tolist()


@pytest.fixture(scope="module")
def m4_kernels():
    """The exported file hides them, so this is the same source with their linkage back."""
    source = amalgamate().replace("static void kernel_multiply(", "void kernel_multiply(")
    return build("Cortex-M4", source, ["kernel_multiply"])


def test_the_dsp_kernel_is_exact_and_takes_fewer_instructions(m4_kernels):
    machine, counts = Machine("Cortex-M4", m4_kernels), []
    for kernel in (Kernel.FAST, Kernel.PORTABLE):
        machine.instructions.value = 0
        for case in kernel_cases()[::3]:
            assert multiply(machine, kernel, case) == case.expected()
        counts.append(machine.instructions.value)
    assert 0 < counts[0] < counts[1]


def test_the_emulated_m0_lacks_the_m4s_instructions(m4_kernels):
    with pytest.raises(UcError):
        multiply(Machine("Cortex-M0+", m4_kernels), Kernel.FAST, kernel_cases()[0])
