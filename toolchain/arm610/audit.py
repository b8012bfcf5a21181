"""Checks that a linked ELF holds only instructions that the ARM610 runs as Unicorn does."""

import io

from elftools.elf.constants import SH_FLAGS
from elftools.elf.elffile import ELFFile
from elftools.elf.sections import SymbolTableSection

from inkrom.rom.elf import functions

PC = 15
NEVER = 15

# The first pattern that bits 27 to 0 match decides. Whatever matches none is past ARMv3, or is a
# coprocessor instruction or a system call, which have no place here.
_ENCODINGS = (
    ("multiply", "0000 00.. .... .... .... 1001 ...."),
    ("swap", "0001 0.00 .... .... 0000 1001 ...."),
    (None, "000. .... .... .... .... 1..1 ...."),  # halfwords, signed bytes, long multiplies
    ("status", "0001 0.00 1111 .... 0000 0000 0000"),
    ("status", "0001 0.10 100. 1111 0000 0000 ...."),
    ("status", "0011 0.10 1000 1111 .... .... ...."),
    (None, "00.1 0..0 .... .... .... .... ...."),  # BX, CLZ, MOVW and the like
    ("arithmetic", "00.. .... .... .... .... .... ...."),
    (None, "011. .... .... .... .... ...1 ...."),
    ("transfer", "01.. .... .... .... .... .... ...."),
    ("block", "100. .... .... .... .... .... ...."),
    ("branch", "101. .... .... .... .... .... ...."),
)


def _mask_and_bits(pattern: str) -> tuple[int, int]:
    digits = pattern.replace(" ", "")
    return int(digits.replace("0", "1").replace(".", "0"), 2), int(digits.replace(".", "0"), 2)


_PATTERNS = [(kind, *_mask_and_bits(pattern)) for kind, pattern in _ENCODINGS]


def fault_of(word: int) -> str | None:
    kind = next((kind for kind, mask, bits in _PATTERNS if word & mask == bits), None)
    stores = not word >> 20 & 1
    if kind is None or word >> 28 == NEVER:
        return "is not an ARMv3 instruction"
    if kind == "multiply" and word >> 16 & 15 in (word & 15, PC):
        return "multiplies into Rm or the PC, which the ARM610 gets wrong"
    if stores and (
        (kind == "transfer" and word >> 12 & 15 == PC) or (kind == "block" and word >> PC & 1)
    ):
        return "stores the PC, which is 4 further on in the ARM610 than in Unicorn"
    return None


def instructions(program: bytes) -> dict[int, int]:
    """Words by address, without the constants that the symbols $d and $a enclose."""
    file = ELFFile(io.BytesIO(program))
    marks = {
        symbol["st_value"]: not symbol.name.startswith("$d")
        for table in file.iter_sections()
        if isinstance(table, SymbolTableSection)
        for symbol in sorted(table.iter_symbols(), key=lambda symbol: symbol.name, reverse=True)
        if symbol.name.startswith(("$a", "$d", "$t"))
    }
    found = {}
    for section in file.iter_sections():
        if section["sh_flags"] & SH_FLAGS.SHF_EXECINSTR and section.name.startswith(".text"):
            content, is_code = section.data(), True
            for offset in range(0, len(content), 4):
                is_code = marks.get(section["sh_addr"] + offset, is_code)
                if is_code:
                    found[section["sh_addr"] + offset] = int.from_bytes(content[offset:][:4], "big")
    return found


def audit(program: bytes) -> list[str]:
    """A line for each fault."""
    known = functions(program)
    faults = []
    for address, word in instructions(program).items():
        if fault := fault_of(word):
            name = next((f.name for f in reversed(known) if f.address <= address), "code")
            faults.append(f"{name} at {address:#010x}: {word:08x} {fault}")
    return faults
