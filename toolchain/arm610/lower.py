"""Rewrites clang's ARMv4 assembly as ARMv3: no halfwords, signed bytes or long multiplies.

Each replacement keeps the flags, and every register that is still needed.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

_CONDITION = "(eq|ne|cs|hs|cc|lo|mi|pl|vs|vc|hi|ls|ge|lt|gt|le|)"
_TRANSFER = re.compile(rf"\s*(ldrsb|ldrsh|ldrh|strh){_CONDITION}\s+(\w+), (\[.*)")
_ADDRESS = re.compile(r"\[(\w+)(?:, ([^\]]+))?\](!?)(?:, (\S+))?")
_LONG_MULTIPLY = re.compile(rf"\s*([us])(mull|mlal){_CONDITION}\s+(\w+), (\w+), (\w+), (\w+)")
# A processor's name would override the assembler's own option; the rest is for unwinding.
_DROPPED = re.compile(
    r"\s*\.(arch|cpu|fpu|eabi_attribute|fnstart|fnend|cantunwind|save|pad|setfp)\b"
)

_REGISTERS = (*(f"r{number}" for number in range(13)), "lr")
_REGISTER = re.compile(r"\b(?:r\d+|lr)\b")
_OVERWRITES = re.compile(
    r"\s*(?:(?:mov|mvn|add|sub|rsb|and|orr|eor|bic|lsl|lsr|asr|mul|mla)s?|ldr(?:b|h|sb|sh)?)\s+(\w+),(.*)"
)
_JUMPS = re.compile(rf"\s*bl?{_CONDITION}\s|.*(\bpc\b|-r\d)")  # or hides registers in a range

Step = tuple[str, str]
"""A mnemonic without its condition, and the operands."""


class Address(NamedTuple):
    base: str
    offset: str
    """`#-2`, `r1` or `-r1`."""
    written_back: bool
    after: bool
    """The offset applies after the access."""
    skew: int = 0
    """How far a push has moved the base."""

    @classmethod
    def parse(cls, text: str) -> "Address":
        match = _ADDRESS.fullmatch(text)
        assert match, text
        base, before, bang, after = match.groups()
        return cls(base, after or before or "#0", bool(bang or after), bool(after))

    @property
    def indexed(self) -> bool:
        return self.offset[0] != "#" and not self.written_back

    def both_bytes(self, mnemonic: str, high: str, low: str) -> list[Step]:
        """`high` is touched last wherever it could be the base or the offset."""
        second = (mnemonic, f"{low}, [{self.base}, #1]")
        if self.after:
            return [second, (mnemonic, f"{high}, [{self.base}], {self.offset}")]
        if self.written_back:
            return [(mnemonic, f"{high}, [{self.base}, {self.offset}]!"), second]
        offset = int(self.offset[1:]) + self.skew
        return [
            (mnemonic, f"{low}, [{self.base}, #{offset + 1}]"),
            (mnemonic, f"{high}, [{self.base}, #{offset}]"),
        ]

    def add_into(self, register: str) -> Step:
        mnemonic = "sub" if "-" in self.offset else "add"
        return mnemonic, f"{register}, {self.base}, {self.offset.replace('-', '')}"


def lower(assembly: str, *, in_line: bool) -> str:
    """Unless `in_line`, each replacement is branched to, so that no code moves."""
    lines = [
        line.partition("@")[0].rstrip() if '"' not in line else line
        for line in assembly.splitlines()
    ]
    lines = [line for line in lines if line and not _DROPPED.match(line)]
    lowered = []
    for index, line in enumerate(lines):
        if match := _TRANSFER.fullmatch(line):
            mnemonic, condition, register, address = match.groups()
            steps = _transfer(mnemonic, register, address, lines[index:])
        elif match := _LONG_MULTIPLY.fullmatch(line):
            sign, kind, condition, *registers = match.groups()
            steps = _long_multiply(sign == "s", kind == "mlal", *registers)
        else:
            lowered.append(line)
            continue
        if in_line:
            lowered += [f"\t{mnemonic}{condition}\t{operands}" for mnemonic, operands in steps]
        else:
            away, back = f".Llowered_{index}", f".Lresume_{index}"
            lowered += [f"\tb{condition}\t{away}", f"{back}:", "\t.subsection 1", f"{away}:"]
            lowered += [f"\t{mnemonic}\t{operands}" for mnemonic, operands in steps]
            lowered += [f"\tb\t{back}", "\t.subsection 0"]
    return "\n".join([*lowered, ""])


def _transfer(mnemonic: str, register: str, text: str, lines: Sequence[str]) -> list[Step]:
    """`lines` starts at the instruction."""
    if mnemonic == "ldrsb":
        shifts = [("mov", f"{register}, {register}, {shift} #24") for shift in ("lsl", "asr")]
        return [("ldrb", f"{register}, {text}"), *shifts]
    address = Address.parse(text)
    dead = _dead_register(lines)
    spare = dead or next(name for name in _REGISTERS if name not in _REGISTER.findall(lines[0]))
    if not dead and address.base == "sp":
        address = address._replace(skew=4)
    if mnemonic == "strh":
        steps = _store(register, address, spare)
    else:
        steps = _load(register, address, spare)
        if mnemonic == "ldrsh":
            steps.append(("mov", f"{register}, {register}, lsl #24"))
        shift = "asr #16" if mnemonic == "ldrsh" else "lsl #8"
        steps.append(("orr", f"{register}, {spare}, {register}, {shift}"))
    return steps if dead else [_push(spare), *steps, _pop(spare)]


def _load(high: str, address: Address, low: str) -> list[Step]:
    if address.indexed:
        first, second = (f"[{low}, #{address.skew + byte}]" for byte in (0, 1))
        return [address.add_into(low), ("ldrb", f"{high}, {first}"), ("ldrb", f"{low}, {second}")]
    return address.both_bytes("ldrb", high, low)


def _store(value: str, address: Address, spare: str) -> list[Step]:
    if address.indexed:
        return [
            address.add_into(spare),
            ("strb", f"{value}, [{spare}, #{address.skew + 1}]"),
            ("mov", f"{value}, {value}, ror #8"),
            ("strb", f"{value}, [{spare}, #{address.skew}]"),
            ("mov", f"{value}, {value}, ror #24"),
        ]
    return [("mov", f"{spare}, {value}, lsr #8"), *address.both_bytes("strb", spare, value)]


def _long_multiply(
    signed: bool, accumulate: bool, low: str, high: str, a: str, b: str
) -> list[Step]:
    """Calls target/arm/multiply.S."""
    if accumulate:
        start = [_push(high), _push(low)]
    else:
        start = [("mov", f"{low}, #0"), _push(low), _push(low)]
    call = ("bl", "long_multiply_signed" if signed else "long_multiply_unsigned")
    results = [_pop("lr"), _pop(low), ("ldr", f"{high}, [sp], #12")]
    return [_push(b), _push(a), *start, _push("lr"), call, *results]


def _push(register: str) -> Step:
    return "str", f"{register}, [sp, #-4]!"


def _pop(register: str) -> Step:
    return "ldr", f"{register}, [sp], #4"


def _dead_register(lines: Sequence[str]) -> str | None:
    """One that the first line does not name, and that is overwritten before any use or jump."""
    named = set(_REGISTER.findall(lines[0]))
    for line in lines[1:]:
        if _JUMPS.match(line):
            break
        match = _OVERWRITES.fullmatch(line)
        if match and match[1] in set(_REGISTERS) - named - set(_REGISTER.findall(match[2])):
            return match[1]
        named.update(_REGISTER.findall(line))
    return None
