import pytest
from arm_programs import Program

from inkrom.errors import InkromError
from inkrom.runtime.arm610.machine import Fault

RETURN = "mov pc, lr"


@pytest.fixture(scope="module")
def program():
    return Program.of_assembly(
        load=f"mov r1, r1; ldr r0, [r0]; {RETURN}",
        load_indexed=f"mov r1, r1; ldrb r0, [r0, -r1, lsl #2]; {RETURN}",
        load_pair=f"mov r1, r1; ldmdb r0, {{r0, r1}}; {RETURN}",
        store=f"mov r1, r1; str r1, [r0]; {RETURN}",
        jump="mov r1, r1; mov pc, r0",
        spin="mov r1, r1; b .",
        recurse="mov r1, r1; 1: stmfd sp!, {r0, r1}; b 1b",
        halfword=f"mov r1, r1; .word 0xe1d000b0; {RETURN}",
        sixth=f"ldr r0, [sp, #4]; {RETURN}",
        deep=f"sub sp, sp, #96; stmfd sp!, {{r0}}; add sp, sp, #100; {RETURN}",
    )


@pytest.mark.parametrize(
    ("function", "region", "offset", "complaint"),
    [
        ("store", "ROM", 0, "a write to read-only memory, at 0x00100000 (ROM+0)"),
        ("store", "constant", 0, "a write to read-only memory"),
        ("store", "data", 8, "a write outside the given memory"),
        ("load", "data", 8, "(data+8)"),
        ("load", "data", -4, "a read outside the given memory"),
        ("load", "null", 0, "a read outside the given memory, at 0x00000000"),
        ("load_indexed", "data", 3, "(data-1)"),
        ("load_pair", "data", 4, "(data-4)"),
        ("load", "data", 2, "an unaligned word access"),
        ("store", "data", 1, "an unaligned word access"),
        ("load_pair", "data", 9, "an unaligned word access"),
        ("jump", "data", 0, "a jump outside the code"),
        ("jump", "null", 0, "a jump outside the code, at 0x00000000"),
        ("jump", "ROM", 16, "a jump outside the code, at 0x00100010"),
        ("spin", "null", 0, "a runaway loop (over 500,000 cycles)"),
        ("recurse", "null", 0, "(stack-8)"),
        ("halfword", "data", 0, "an instruction that the ARM610 lacks"),
    ],
)
def test_a_fault_names_its_function_and_address(program, function, region, offset, complaint):
    machine = program.machine
    data = machine.reserve("data", 10)
    starts = {"data": data, "constant": machine.place("constant", bytes(4)), "null": 0}
    start = starts.get(region, program.rom.load_address)
    with pytest.raises(Fault) as raised:
        program.call(function, start + offset, 1, cycle_limit=500_000)
    assert f"program.rom: {function} at {program.addresses[function] + 4:#010x}: " in str(
        raised.value
    )
    assert complaint in str(raised.value)
    assert machine.read(data, 10) == bytes(10)
    assert program.call("load", machine.place("constant", b"\0\0\1\2")).value == 258


def test_arguments_past_the_fourth_go_on_the_stack(program):
    assert program.call("sixth", 1, 2, 3, 4, 5, -6).value == 2**32 - 6


def test_high_water_marks(program):
    assert program.call("deep").stack_bytes == 100
    data = program.machine.reserve("data", 4000)
    assert program.call("store", data + 1000).stack_bytes == 0
    assert program.machine.touched("data") == 1004
    program.call("load", data)
    assert program.machine.touched("data") == 4


def test_a_region_grows_and_shrinks(program):
    big = program.machine.place("data", bytes(99_999) + b"\7")
    assert program.call("load", big + 99_996).value == 7
    with pytest.raises(Fault):
        program.call("load", program.machine.reserve("data", 4) + 4)
    with pytest.raises(InkromError, match="no room"):
        program.machine.reserve("data", 1 << 30)


def test_watching_costs_nothing(program):
    before, seen = program.call("sixth", 1, 2, 3, 4, 5, 6), []
    program.machine.watch(program.addresses["sixth"], seen.append)
    assert program.call("sixth", 1, 2, 3, 4, 5, 6) == before
    assert seen == [[1, 2, 3, 4]]
