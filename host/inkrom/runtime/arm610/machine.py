"""An ARM610 with a ROM: give it memory, call its functions, and see what they cost."""

import ctypes
import struct
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from inkrom.errors import InkromError
from inkrom.rom.romfile import Rom, functions_of
from inkrom.runtime.library import ffi, lib

HAS_EMULATOR = find_spec("unicorn") is not None
"""Unicorn has no wheel for 32-bit ARM, and nothing but a Machine needs it."""
if HAS_EMULATOR:
    from unicorn import arm_const as arm
    from unicorn import unicorn_const as const
    from unicorn.unicorn_py3.unicorn import Uc, UcError, uclib

    _REGISTERS = [getattr(arm, f"UC_ARM_REG_R{number}") for number in range(16)]

CLOCK_HZ = 20_000_000
MISS_CYCLES = 10
STACK_BYTES = 64 << 10
CYCLE_LIMIT = 20 * CLOCK_HZ

_PAGE = 4096
_SLOT_BYTES = 1 << lib.CHIP_SLOT_BITS
_USER_MODE = 0x210  # Unicorn keeps the byte order in bit 9
_FAULTS = {
    lib.CHIP_READ_OUTSIDE: "a read outside the given memory",
    lib.CHIP_WRITE_OUTSIDE: "a write outside the given memory",
    lib.CHIP_WRITE_READ_ONLY: "a write to read-only memory",
    lib.CHIP_UNALIGNED: "an unaligned word access",
    lib.CHIP_JUMP_OUTSIDE: "a jump outside the code",
    lib.CHIP_BAD_INSTRUCTION: "an instruction that the ARM610 lacks",
    lib.CHIP_RUNAWAY: "a runaway loop",
}


class Fault(InkromError):
    """The emulated program broke a rule."""


class Run(NamedTuple):
    value: int
    """What the function returned, unsigned."""
    cycles: int
    misses: int
    stack_bytes: int


class _Region(NamedTuple):
    address: int
    memory: NDArray[np.uint8]
    """Whole pages, shared with Unicorn."""


class Machine:
    """Each named region has a slot of the address space to itself, so an overrun always faults."""

    def __init__(self, rom: Rom, miss_cycles: int = MISS_CYCLES) -> None:
        if not HAS_EMULATOR:
            raise InkromError("the ARM610 emulator is missing: pip install 'inkrom[emulator]'")
        self.rom = rom
        self.tallies = np.zeros((len(rom.code) // 4, 3), np.uint64)
        """Cycles, misses and runs for each word of code, over all calls until it is zeroed."""
        self._regions: dict[str, _Region] = {}
        self._unicorn = Uc(const.UC_ARCH_ARM, const.UC_MODE_ARM | const.UC_MODE_BIG_ENDIAN)
        self._unicorn.ctl_set_cpu_model(arm.UC_CPU_ARM_SA1100)  # the nearest that it has
        self._chip = ffi.new("Chip *")
        if rom.load_address % _PAGE or rom.load_address + len(rom.content) > _SLOT_BYTES:
            raise InkromError(f"{rom.path}: cannot be loaded at {rom.load_address:#010x}")
        self.place("ROM", rom.content)
        self._stack_top = self.reserve("stack", STACK_BYTES) + STACK_BYTES
        self._install_hook(miss_cycles)

    def place(self, name: str, content: bytes, *, writable: bool = False) -> int:
        """The address of a region that now holds just `content`."""
        region = self._region(name, len(content), writable)
        region.memory[: len(content)] = np.frombuffer(content, np.uint8)
        return region.address

    def reserve(self, name: str, size: int) -> int:
        """The address of a writable region of zeros."""
        region = self._region(name, size, writable=True)
        region.memory[:size] = 0
        return region.address

    def read(self, address: int, size: int) -> bytes:
        return bytes(self._unicorn.mem_read(address, size)) if size else b""

    def write(self, address: int, content: bytes) -> None:
        self._unicorn.mem_write(address, content)

    def touched(self, name: str) -> int:
        """How far into the region the last call reached."""
        return int(self._bounds(self._regions[name].address).highest)

    def call(self, address: int, *arguments: int, cycle_limit: int = CYCLE_LIMIT) -> Run:
        """Run a function with an empty cache, so that its cost depends on no earlier call."""
        unicorn, chip = self._unicorn, self._chip
        stacked = b"".join(struct.pack(">I", argument & 0xFFFFFFFF) for argument in arguments[4:])
        stack = self._stack_top - len(stacked) & ~7
        unicorn.mem_write(stack, stacked)
        finish = self.rom.load_address  # the header, which is never run
        values = [*(*arguments, 0, 0, 0, 0)[:4], *[0] * 9, stack, finish]
        unicorn.reg_write(arm.UC_ARM_REG_CPSR, _USER_MODE)
        for register, value in zip(_REGISTERS, values, strict=False):
            unicorn.reg_write(register, value & 0xFFFFFFFF)
        lib.chip_reset(chip)
        chip.pc, chip.cycle_limit = address, cycle_limit
        try:
            unicorn.emu_start(address, finish)
        except UcError as error:
            if not chip.fault:
                jumped = error.errno in (const.UC_ERR_FETCH_UNMAPPED, const.UC_ERR_FETCH_PROT)
                chip.fault = lib.CHIP_JUMP_OUTSIDE if jumped else lib.CHIP_BAD_INSTRUCTION
                chip.fault_address = unicorn.reg_read(arm.UC_ARM_REG_PC)
        if chip.fault:
            raise Fault(self._describe_fault())
        stack_bytes = STACK_BYTES - self._bounds(stack - 1).lowest
        return Run(unicorn.reg_read(arm.UC_ARM_REG_R0), chip.cycles, chip.misses, stack_bytes)

    @property
    def cycles(self) -> int:
        """So far in the call under way."""
        return int(self._chip.cycles)

    def abandon(self) -> None:
        """From any thread: the call under way ends in a Fault."""
        self._chip.cycle_limit = 0

    def watch(self, address: int, observer: Callable[[Sequence[int]], None]) -> None:
        """Show `observer` r0 to r3 whenever the code reaches `address`. It costs no cycles."""

        def hook(unicorn: Uc, *_: object) -> None:
            observer([unicorn.reg_read(register) for register in _REGISTERS[:4]])

        self._unicorn.hook_add(const.UC_HOOK_CODE, hook, begin=address, end=address)
        self._unicorn.ctl_flush_tb()

    def _bounds(self, address: int) -> Any:
        return self._chip.regions[address >> lib.CHIP_SLOT_BITS]

    def _region(self, name: str, size: int, writable: bool) -> _Region:
        if size > _SLOT_BYTES:
            raise InkromError(f"the emulator has no room for {size:,} bytes of {name}")
        region = self._regions.get(name)
        if region is None or len(region.memory) < size:
            if region:
                self._unicorn.mem_unmap(region.address, len(region.memory))
            address = region.address if region else len(self._regions) * _SLOT_BYTES
            pages = np.zeros(max(size + -size % _PAGE, _PAGE), np.uint8)
            region = self._regions[name] = _Region(address or self.rom.load_address, pages)
            access = const.UC_PROT_READ | (
                const.UC_PROT_WRITE if address >= _SLOT_BYTES else const.UC_PROT_EXEC
            )
            self._unicorn.mem_map_ptr(region.address, len(pages), access, pages.ctypes.data)
        bounds = self._bounds(region.address)
        bounds.start, bounds.size, bounds.writable = region.address, size, writable
        return region

    def _install_hook(self, miss_cycles: int) -> None:
        """Straight into Unicorn's C, by its private handle: a hook in Python is 30 times slower."""

        def from_unicorn(name: str, field: str) -> Any:
            address = ctypes.cast(getattr(uclib, name), ctypes.c_void_p).value
            return ffi.cast(ffi.typeof(getattr(chip, field)), address)

        def pointer(value: Any) -> ctypes.c_void_p:
            return ctypes.c_void_p(int(ffi.cast("uintptr_t", value)))

        chip, rom = self._chip, self.rom
        chip.read_register = from_unicorn("uc_reg_read", "read_register")
        chip.stop = from_unicorn("uc_emu_stop", "stop")
        chip.register_names, chip.status_name = _REGISTERS, arm.UC_ARM_REG_CPSR
        code = self._regions["ROM"].memory[rom.code_address - rom.load_address :]
        chip.code = ffi.cast("uint8_t *", code.ctypes.data)
        chip.code_address, chip.code_size = rom.code_address, len(rom.code)
        chip.miss_cycles = miss_cycles
        chip.tallies = ffi.cast("ChipTally *", self.tallies.ctypes.data)
        handle, everywhere = ctypes.c_size_t(), (ctypes.c_uint64(1), ctypes.c_uint64(0))
        hook = (const.UC_HOOK_CODE, pointer(lib.chip_hook), pointer(chip), *everywhere)
        if status := uclib.uc_hook_add(self._unicorn._uch, ctypes.byref(handle), *hook):
            raise UcError(status)

    def _describe_fault(self) -> str:
        pc, address, fault = self._chip.pc, self._chip.fault_address, self._chip.fault
        what = _FAULTS[fault]
        if fault == lib.CHIP_RUNAWAY:
            what += f" (over {self._chip.cycle_limit:,} cycles)"
        elif fault != lib.CHIP_BAD_INSTRUCTION:
            what += f", at {address:#010x}"
            for name, region in self._regions.items():
                if -_PAGE <= address - region.address < len(region.memory) + _PAGE:
                    what += f" ({name}{address - region.address:+})"
        functions = (f.name for f in functions_of(self.rom) if 0 <= pc - f.address < f.size)
        return f"{self.rom.path}: {next(functions, 'the code')} at {pc:#010x}: {what}"
