"""Division, copying and clearing, in target/arm."""

import itertools
import random
import struct

import pytest
from arm_programs import Program

SOURCE = """
#include <stdint.h>
void divide(int32_t a, int32_t b, int32_t *out) {
    out[0] = a / b, out[1] = a % b, out[2] = a / 7, out[3] = a % 10;
}
void divide_unsigned(uint32_t a, uint32_t b, uint32_t *out) {
    out[0] = a / b, out[1] = a % b, out[2] = a / 7, out[3] = a % 10;
}
void copy(char *to, const char *from, uint32_t size) { __builtin_memcpy(to, from, size); }
void move(char *to, const char *from, uint32_t size) { __builtin_memmove(to, from, size); }
void fill(char *to, int value, uint32_t size) { __builtin_memset(to, value, size); }
void clear(char *to, uint32_t size) { __builtin_memset(to, 0, size); }
void unused(void) {}
"""


@pytest.fixture(scope="module")
def program():
    return Program(SOURCE, ["divide", "divide_unsigned", "copy", "move", "fill", "clear"])


def truncated(a, b):
    quotient = abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
    return quotient, a - quotient * b


@pytest.mark.parametrize(("name", "code"), [("divide", "i"), ("divide_unsigned", "I")])
def test_division(program, name, code):
    draw = random.Random(5)
    values = [0, 1, 2**31 - 1, 2**31, 2**32 - 1, *(1 << bit for bit in (4, 8, 12, 16, 22))]
    values += [draw.getrandbits(bits) for bits in range(2, 33)]
    values += [-value % 2**32 for value in values[10::3]]
    values = struct.unpack(f">{len(values)}{code}", struct.pack(f">{len(values)}I", *values))
    out = program.machine.reserve("out", 16)
    for a, b in itertools.product(values, values):
        if b and (a, b) != (-(2**31), -1):
            program.call(name, a, b, out)
            expected = (*truncated(a, b), truncated(a, 7)[0], truncated(a, 10)[1])
            assert struct.unpack(f">4{code}", program.machine.read(out, 16)) == expected


def test_copying_and_filling(program):
    def after(name, to, *arguments):
        program.machine.place("data", before, writable=True)
        program.call(name, data + to, *arguments)
        return program.machine.read(data, len(before))

    before = bytes(range(1, 101))
    data = program.machine.reserve("data", len(before))
    for to, size in itertools.product((8, 9, 10), range(38)):
        head, tail = before[:to], before[to + size :]
        assert after("fill", to, 0x1AB, size) == head + b"\xab" * size + tail
        assert after("clear", to, size) == head + bytes(size) + tail
        for name, start in [("copy", 52), ("copy", 53), *(("move", at) for at in (4, 8, 12))]:
            assert after(name, to, data + start, size) == head + before[start:][:size] + tail


def test_unused_functions_are_dropped(program):
    assert "copy" in program.addresses
    assert not {"unused", "kernel_multiply_arm610"} & set(program.addresses)
