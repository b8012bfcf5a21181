"""A ROM: ARMv3 code and a model image in one file. docs/reference/arm610.md has the bytes."""

import json
import struct
from dataclasses import dataclass
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.files import read_bytes
from inkrom.rom import container, elf
from inkrom.rom.switches import Switches

ENTRY_POINTS = (
    "inkrom_open",
    "inkrom_recognize",
    "inkrom_learn_open",
    "inkrom_learn",
    "inkrom_learn_file",
    "inkrom_stream_reset",
    "inkrom_stream_add",
    "inkrom_stream_lift",
    "inkrom_stream_finish",
    "inkrom_version",
    "inkrom_on_progress",
    "inkrom_learn_on_progress",
    "inkrom_stream_peek",
)
"""Every function of inkrom.h. Saved ROMs are indexed by this order, so only ever append."""

LOAD_ADDRESS = 0x0010_0000
"""Where new ROMs are linked: not at 0, so that a null pointer faults."""
CODE_OFFSET = 48
"""After the container's header and its table of two sections."""

_BUILT = Path(__file__).parent.parent / "_built"
PROGRAMS = _BUILT / "arm610.json"
"""Lists the prebuilt programs, with their switches."""
_TABLE_HEAD = struct.Struct(">II")  # the load address, the number of entry points


@dataclass(frozen=True)
class Rom:
    content: bytes
    """The whole file, to be mapped at `load_address`."""
    code: bytes
    model: bytes
    load_address: int
    code_address: int
    model_address: int
    entry_points: dict[str, int]
    """Addresses by name. An older ROM has fewer."""
    path: Path


def prebuilt_path(name: str) -> Path:
    return _BUILT / f"arm610-{name}.elf"


def prebuilt_programs() -> dict[Path, Switches]:
    """The ELF files that the toolchain made, smallest code first."""
    if not PROGRAMS.exists():
        raise InkromError(f"{PROGRAMS}: the ARM610 code is not built; run `make rom`")
    return {
        prebuilt_path(name): Switches(frozenset(without), frozenset(zeros), small)
        for name, without, zeros, small in json.loads(read_bytes(PROGRAMS))
    }


def prebuilt(needs: Switches) -> bytes:
    """The smallest that has all that is needed."""
    for path, switches in prebuilt_programs().items():
        if switches.serves(needs):
            return read_bytes(path)
    raise InkromError(f"{PROGRAMS}: no ARM610 code is built for these settings; run `make rom`")


def switches_in(rom: Rom) -> Switches:
    """Those that the ROM's code was built with, if it is one of the prebuilt programs."""
    return _prebuilt_switches(rom) or Switches()


def has_todays_code(rom: Rom) -> bool:
    return _prebuilt_switches(rom) is not None


def _prebuilt_switches(rom: Rom) -> Switches | None:
    for path, switches in prebuilt_programs().items():
        if _code_of(read_bytes(path)) == rom.code:
            return switches
    return None


def pack(program: bytes, model: bytes) -> bytes:
    """The ROM of a linked ELF and a model image."""
    return container.pack(container.ROM, {"CODE": _code_of(program), "MODL": model})


def _code_of(program: bytes) -> bytes:
    return elf.loaded_bytes(program)[CODE_OFFSET : -container.ALIGNMENT]


def assemble(model: bytes, needs: Switches | None = None) -> bytes:
    """A ROM. Needs no compiler. By default its code does all that the model's settings allow."""
    return pack(prebuilt(needs or _needs_of(model)), model)


def assemble_elf(model: bytes, needs: Switches) -> bytes:
    """An ELF that loads exactly the bytes of `assemble`, and names its functions."""
    return elf.with_loaded_bytes(prebuilt(needs), assemble(model, needs))


def _needs_of(model: bytes) -> Switches:
    return Switches.of(container.unpack(container.MODEL, model, ""))


def read_rom(path: Path) -> Rom:
    return parse_rom(read_bytes(path), path)


def parse_rom(content: bytes, path: Path) -> Rom:
    sections = container.unpack(container.ROM, content, str(path))
    try:
        code, model = sections["CODE"], sections["MODL"]
        load_address, count = _TABLE_HEAD.unpack_from(code)
        addresses = struct.unpack_from(f">{count}I", code, _TABLE_HEAD.size)
    except (KeyError, struct.error) as error:
        raise InkromError(f"{path}: the ROM lacks its code, entry points or model") from error
    offsets = container.offsets(content)
    code_address, model_address = load_address + offsets["CODE"], load_address + offsets["MODL"]
    entry_points = dict(zip(ENTRY_POINTS, addresses, strict=False))
    return Rom(content, code, model, load_address, code_address, model_address, entry_points, path)


def functions_of(rom: Rom) -> list[elf.Function]:
    """From the ELF beside the ROM, or the package's, if it has the same code. Otherwise none."""
    for path in (rom.path.with_suffix(".elf"), *sorted(_BUILT.glob("arm610-*.elf"))):
        try:
            program = read_bytes(path)
            if elf.loaded_bytes(program).startswith(rom.code, CODE_OFFSET):
                return elf.functions(program)
        except InkromError:
            continue
    return []
