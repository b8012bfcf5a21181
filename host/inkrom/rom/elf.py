"""The ELF files that the toolchain links: one loaded segment, which ends in the model's section."""

import io
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

from inkrom.errors import InkromError

if TYPE_CHECKING:
    from elftools.elf.elffile import ELFFile

_CODE_SECTION = ".text."  # and then the source file's name
_ALIGNMENT = 16


class Function(NamedTuple):
    address: int
    size: int
    name: str
    source: str
    """The file that it was compiled from, without folder or suffix."""


@contextmanager
def _parsed(program: bytes) -> Iterator["ELFFile"]:
    # Imported late: reading ink needs no ELF.
    from elftools.common.exceptions import ELFError
    from elftools.elf.elffile import ELFFile

    try:
        yield ELFFile(io.BytesIO(program))
    except (ELFError, AssertionError, OverflowError, ValueError) as error:
        raise InkromError(f"not an ELF file of a ROM: {error}") from error


def loaded_bytes(program: bytes) -> bytes:
    with _parsed(program) as file:
        return b"".join(segment.data() for segment in file.iter_segments("PT_LOAD"))


def functions(program: bytes) -> list[Function]:
    """In order of address."""
    from elftools.elf.sections import SymbolTableSection

    with _parsed(program) as file:
        sources = [section.name.removeprefix(_CODE_SECTION) for section in file.iter_sections()]
        return sorted(
            Function(symbol["st_value"], symbol["st_size"], symbol.name, sources[index])
            for table in file.iter_sections()
            if isinstance(table, SymbolTableSection)
            for symbol in table.iter_symbols()
            if symbol["st_info"]["type"] == "STT_FUNC" and symbol["st_size"]
            if (index := symbol["st_shndx"]) in range(len(sources))
        )


def with_loaded_bytes(program: bytes, content: bytes) -> bytes:
    """Append `content`, and point the segment and its sections at it. The last section grows."""
    patched = bytearray(program + bytes(-len(program) % _ALIGNMENT))
    start = len(patched)
    with _parsed(program) as file:
        base = file.get_segment(0)["p_vaddr"]
        size = len(content)
        struct.pack_into(">5I", patched, file["e_phoff"] + 4, start, base, base, size, size)
        for index, section in enumerate(file.iter_sections()):
            if section["sh_addr"]:
                offset = section["sh_addr"] - base
                length = size - offset if section.name == ".model" else section["sh_size"]
                header = file["e_shoff"] + index * file["e_shentsize"]
                struct.pack_into(">II", patched, header + 16, start + offset, length)
    return bytes(patched) + content
