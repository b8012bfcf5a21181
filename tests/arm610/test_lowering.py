"""Unicorn runs ARMv4 too, so each instruction is its own replacement's reference."""

import io
import random
import re

import pytest
from arm_programs import Program, assembly
from elftools.elf.elffile import ELFFile
from unicorn import UC_ARCH_ARM, UC_MODE_BIG_ENDIAN, Uc, arm_const

from inkrom.rom import elf
from toolchain import native
from toolchain.arm610 import build
from toolchain.arm610.audit import audit, fault_of
from toolchain.arm610.lower import lower

ADDRESSES = ["[r1]", "[r1, #6]", "[r1, #-2]", "[r1, r2]", "[r1, -r2]", "[sp, #2]", "[sp, r2]"]
WRITTEN_BACK = ["[r1, #4]!", "[r1, -r2]!", "[r1], #-2", "[r1], r2"]
OPERANDS = [f"{register}, {at}" for register in ("r0", "r1", "r2") for at in ADDRESSES]
OPERANDS += [f"{register}, {at}" for register in ("r0", "r2", "lr") for at in WRITTEN_BACK]
INSTRUCTIONS = [
    f"{name}? {rest}" for name in ("ldrh", "ldrsh", "ldrsb", "strh") for rest in OPERANDS
]
INSTRUCTIONS += [
    f"{name}? {rest}"
    for name in ("umull", "smull", "umlal", "smlal")
    for rest in ("r4, r5, r6, r7", "lr, r4, r6, r4", "r7, lr, r6, r7", "r4, r5, lr, lr")
]
# What follows decides whether there is a dead register.
SEQUELS = ["", "mov r8, #1", "add r9, r8, #1; mov r8, #1; movgt r10, #1; add r11, r11, #1"]
BODIES = [
    f"{instruction.replace('?', condition)}; {sequel}; b ."
    for instruction in INSTRUCTIONS
    for condition in ("", "hi")
    for sequel in SEQUELS
]
REGISTERS = [getattr(arm_const, f"UC_ARM_REG_R{number}") for number in range(15)]
DATA = 0x8000


def linked(folder, text):
    """The ELF of some assembly, neither lowered nor audited."""
    multiply = build.compile_object(native.ROOT / "target/arm/multiply.S")
    build.zig(
        "clang", *build.TARGET, "-c", "-x", "assembler", "-", "-o", folder / "a.o", stdin=text
    )
    build.zig("ld.lld", folder / "a.o", multiply, "-o", folder / "a.elf")
    return (folder / "a.elf").read_bytes()


def final_states(program):
    unicorn = Uc(UC_ARCH_ARM, UC_MODE_BIG_ENDIAN)
    unicorn.ctl_set_cpu_model(arm_const.UC_CPU_ARM_SA1100)
    unicorn.mem_map(0, 1 << 20)
    text = ELFFile(io.BytesIO(program)).get_section_by_name(".text")
    unicorn.mem_write(text["sh_addr"], text.data())
    draw = random.Random(3)
    for function in (f for f in elf.functions(program) if f.name.startswith("case")):
        for flags in (0b0010, draw.randrange(16), 0b1101):
            unicorn.reg_write(arm_const.UC_ARM_REG_CPSR, flags << 28 | 0x210)
            values = [draw.getrandbits(32) for _ in REGISTERS]
            values[1], values[2], values[13] = DATA + 32, 10, DATA
            for register, value in zip(REGISTERS, values, strict=True):
                unicorn.reg_write(register, value)
            unicorn.mem_write(DATA, draw.randbytes(64))
            unicorn.emu_start(function.address, function.address + function.size - 4)
            registers = [unicorn.reg_read(name) for name in (*REGISTERS, arm_const.UC_ARM_REG_CPSR)]
            yield BODIES[int(function.name[4:])], registers, unicorn.mem_read(DATA, 64)


@pytest.mark.parametrize("in_line", [True, False])
def test_replacements_do_what_the_instructions_did(tmp_path, in_line):
    text = assembly(**{f"case{index}": body for index, body in enumerate(BODIES)})
    original, lowered = linked(tmp_path, text), linked(tmp_path, lower(text, in_line=in_line))
    assert (len(audit(original)), audit(lowered)) == (len(BODIES), [])
    states = list(zip(final_states(original), final_states(lowered), strict=True))
    assert len(states) == 3 * len(BODIES)
    for expected, found in states:
        assert found == expected


def test_a_long_function_still_reaches_its_constants():
    step = "at[0] = (uint16_t)(at[1] + 0x12345678u * at[2] / 7); at++;"
    source = f"#include <stdint.h>\nvoid churn(volatile uint16_t *at) {{ {step * 200} }}"
    program = Program(source, ["churn"])
    values = [index * 321 for index in range(202)]
    content = b"".join(value.to_bytes(2, "big") for value in values)
    data = program.machine.place("data", content, writable=True)
    program.call("churn", data)
    expected = [
        (values[i + 1] + 0x12345678 * values[i + 2] % 2**32 // 7) % 2**16 for i in range(200)
    ]
    assert program.machine.read(data, 400) == b"".join(v.to_bytes(2, "big") for v in expected)


@pytest.mark.parametrize(
    ("word", "complaint"),
    [
        (0xE1D000B0, "not an ARMv3"),  # ldrh
        (0xE1D000D0, "not an ARMv3"),  # ldrsb
        (0xE0810392, "not an ARMv3"),  # umull
        (0xE12FFF1E, "not an ARMv3"),  # bx
        (0xE16F0F10, "not an ARMv3"),  # clz
        (0xE3010234, "not an ARMv3"),  # movw
        (0xE320F000, "not an ARMv3"),  # nop, the hint
        (0xE6EF0070, "not an ARMv3"),  # uxtb
        (0xE710F110, "not an ARMv3"),  # sdiv
        (0xFA000000, "not an ARMv3"),  # blx
        (0xEE300A00, "not an ARMv3"),  # vadd
        (0xE0000190, "into Rm"),  # mul r0, r0, r1
        (0xE580F000, "stores the PC"),
        (0xE92D8000, "stores the PC"),
    ],
)
def test_the_audit_refuses(word, complaint):
    assert complaint in fault_of(word)


@pytest.mark.parametrize(
    ("source", "suffix", "complaint"),
    [
        (assembly(f=".inst 0xe12fff1e"), ".S", r"f at 0x0010\w+: e12fff1e is not an ARMv3"),
        ("int f(void) { static int n; return n++; }", ".c", "no mutable globals"),
        ("int f(int unused) { return 1; }", ".c", "-Werror"),
        ("float f(float x) { return x * x; }", ".c", "undefined symbol"),
    ],
)
def test_the_build_fails(source, suffix, complaint):
    with pytest.raises(native.BuildError) as raised:
        Program(source, ["f"], suffix=suffix)
    assert re.search(complaint, str(raised.value))
