"""The expected counts are worked out by hand from the table in docs/reference/arm610.md."""

import pytest
from arm_programs import Program

RETURN = "mov pc, lr"
RETURN_CYCLES = 3

TABLE = [
    ("add r2, r2, #1", 1),
    ("add r2, r2, r3, lsl #4", 1),
    ("add r2, r2, r3, lsl r1", 2),
    ("add pc, pc, #0; mov r0, r0", 3),
    ("add pc, pc, r3, lsl #2; mov r0, r0", 3),
    ("ldr r2, [r0]", 3),
    ("ldrb r2, [r0, #1]", 3),
    ("str r2, [r0]", 2),
    ("strb r2, [r0, #3]", 2),
    ("ldmia r0, {r1-r5}", 7),
    ("stmia r0, {r1-r5}", 6),
    ("stmia r0, {r0-r12}", 14),
    ("swp r2, r3, [r0]", 4),
    ("adr r2, 1f; str r2, [r0]; ldr pc, [r0]; 1:", 1 + 2 + 5),
    ("adr r2, 1f; stmia r0, {r1, r2}; ldmia r0, {r1, pc}; 1:", 1 + 3 + 6),
    ("b 1f; mov r0, r0; 1:", 3),
    ("cmp r0, r0; bne .; ldmne r1, {r0-r7}; mulne r2, r0, r0", 4),
    ("mrs r2, cpsr; msr cpsr_f, r2", 2),
    ("mov r2, #10; 1: subs r2, r2, #1; bne 1b", 1 + 10 + 9 * 3 + 1),
]
CONDITIONS = ["eq", "ne", "cs", "cc", "mi", "pl", "vs", "vc", "hi", "ls", "ge", "lt", "gt", "le"]


@pytest.fixture(scope="module")
def no_waits():
    bodies = {f"row{index}": f"{body}; {RETURN}" for index, (body, _) in enumerate(TABLE)}
    for name in CONDITIONS:
        bodies[f"if_{name}"] = f"msr cpsr_f, r0; mov r0, #0; ldr{name} r0, [r1]; {RETURN}"
    return Program.of_assembly(0, multiply=f"mla r2, r0, r1, r2; {RETURN}", **bodies)


@pytest.mark.parametrize("index", range(len(TABLE)), ids=[body for body, _ in TABLE])
def test_instruction_cycles(no_waits, index):
    run = no_waits.call(f"row{index}", no_waits.machine.reserve("data", 64))
    assert run.cycles == TABLE[index][1] + RETURN_CYCLES


def test_multiplier_ends_early(no_waits):
    table = {0: 2, 1: 2, 2: 3, 7: 3, 8: 4, 31: 4, 32: 5, 127: 5, 128: 6, 511: 6, 512: 7}
    table |= {(1 << 29) - 1: 16, 1 << 29: 17, -1: 17}
    for multiplier, cycles in table.items():
        assert no_waits.call("multiply", -5, multiplier).cycles == cycles + RETURN_CYCLES


@pytest.mark.parametrize("condition", CONDITIONS)
def test_an_instruction_is_charged_only_if_unicorn_runs_it(no_waits, condition):
    one = no_waits.machine.place("one", b"\0\0\0\1")
    for flags in range(16):
        run = no_waits.call(f"if_{condition}", flags << 28, one)
        assert run.cycles == 2 + (3 if run.value else 1) + RETURN_CYCLES


@pytest.fixture(scope="module", params=[10, 20])
def waits(request):
    """Each function's code is one line, unless it says otherwise."""
    return request.param, Program.of_assembly(
        request.param,
        sweep=f"1: ldr r3, [r0], r2; subs r1, r1, #1; bne 1b; {RETURN}",
        straddle=f"ldmib r0, {{r0-r3}}; {RETURN}",
        write_then_read=f"str r1, [r0]; ldr r1, [r0]; {RETURN}",
        two_writes=f"str r1, [r0]; str r1, [r0]; {RETURN}",
        three_writes=f"str r1, [r0]; str r1, [r0]; str r1, [r0]; {RETURN}",
        long_write=f"stmia r0, {{r0-r12}}; {RETURN}",
        # Two lines of code.
        twice=f"mov r3, #0; 1: ldr r12, [r0, r3]; add r3, r3, r2; and r3, r3, r1; subs r4, r4, #1"
        f"; cmn r4, #256; bne 1b; {RETURN}",
    )


def test_each_line_misses_once(waits):
    miss, program = waits
    data = program.machine.reserve("data", 64)
    for _ in range(2):  # the second call finds the cache empty again
        run = program.call("sweep", data, 16, 4)
        assert (run.misses, run.cycles) == (5, 16 * 7 - 2 + RETURN_CYCLES + 5 * miss)
    assert program.call("straddle", data).misses == 3


def test_a_set_holds_64_lines(waits):
    _, program = waits
    data = program.machine.reserve("data", 8192)
    spread = program.call("twice", data, 2047, 16).misses  # 128 lines in four sets, twice
    crowded = program.call("twice", data, 8191, 64).misses  # 128 lines in one set, twice
    assert 128 < spread < 200 < crowded


def test_write_buffer(waits):
    miss, program = waits
    bus, data = miss // 5, program.machine.reserve("data", 64)
    drained = miss + 1 + 2 * bus  # the first write: an address and a word, from its second cycle
    assert program.call("two_writes", data).cycles == miss + 4 + RETURN_CYCLES
    assert program.call("three_writes", data).cycles == max(drained, miss + 5) + 1 + RETURN_CYCLES
    # A write fills no line, and the miss waits for it.
    assert program.call("write_then_read", data).cycles == drained + miss + 2 + RETURN_CYCLES
    # The thirteenth word enters when the fifth has left.
    fifth_left = miss + 1 + 6 * bus
    assert program.call("long_write", data).cycles == max(fifth_left + 1, miss + 14) + RETURN_CYCLES


def test_tallies_add_up_to_the_run(waits):
    _, program = waits
    machine = program.machine
    machine.tallies[:] = 0
    run = program.call("sweep", machine.reserve("data", 64), 16, 4)
    assert machine.tallies.sum(axis=0).tolist() == [run.cycles, run.misses, 16 * 3 + 1]
