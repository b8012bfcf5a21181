"""A core with a program: give it memory, call its functions, and count their instructions."""

import ctypes
import io
import struct
from pathlib import Path

from elftools.elf.elffile import ELFFile
from elftools.elf.sections import SymbolTableSection
from unicorn import arm_const as arm
from unicorn import riscv_const as riscv
from unicorn import unicorn_const as const
from unicorn.unicorn_py3.unicorn import Uc, UcError, uclib

from inkrom.rom import elf
from inkrom.runtime.backend import Backend, Options
from inkrom.runtime.library import lib
from toolchain import native
from toolchain.cores.build import CODE_ADDRESS

_PAGE, _SLOT = 4096, 1 << 24
_STACK_BYTES = 32 << 10
_UNTOUCHED = b"\xa5"
_RETURN_ADDRESS = CODE_ADDRESS - _PAGE
# The Cortex-M0 has the instructions of the M0+.
_ARM_MODELS = {"Cortex-M0+": arm.UC_CPU_ARM_CORTEX_M0, "Cortex-M4": arm.UC_CPU_ARM_CORTEX_M4}


def words(*values: int) -> bytes:
    return struct.pack(f"<{len(values)}I", *(value & 0xFFFFFFFF for value in values))


class Machine:
    def __init__(self, core: str, program: bytes) -> None:
        if core in _ARM_MODELS:
            self._unicorn = Uc(const.UC_ARCH_ARM, const.UC_MODE_THUMB)
            self._unicorn.ctl_set_cpu_model(_ARM_MODELS[core])
            self._arguments = [arm.UC_ARM_REG_R0 + number for number in range(4)]
            self._sp, self._link, self._thumb = arm.UC_ARM_REG_SP, arm.UC_ARM_REG_LR, 1
        else:
            self._unicorn = Uc(const.UC_ARCH_RISCV, const.UC_MODE_RISCV32)
            self._unicorn.ctl_set_cpu_model(riscv.UC_CPU_RISCV32_SIFIVE_E31)
            self._arguments = [riscv.UC_RISCV_REG_A0 + number for number in range(8)]
            self._sp, self._link, self._thumb = riscv.UC_RISCV_REG_SP, riscv.UC_RISCV_REG_RA, 0
        self.code = elf.loaded_bytes(program)
        table = ELFFile(io.BytesIO(program)).get_section_by_name(".symtab")
        assert isinstance(table, SymbolTableSection)
        self._symbols = {symbol.name: symbol["st_value"] for symbol in table.iter_symbols()}
        size = len(self.code) + -len(self.code) % _PAGE + _PAGE
        self._unicorn.mem_map(_RETURN_ADDRESS, size, const.UC_PROT_READ | const.UC_PROT_EXEC)
        self._unicorn.mem_write(CODE_ADDRESS, self.code)
        self._regions: dict[str, tuple[int, int]] = {}
        self._stack = self.place("stack", _UNTOUCHED * _STACK_BYTES, writable=True)
        self.instructions = ctypes.c_uint64()
        self._count_instructions()

    def place(self, name: str, content: bytes, *, writable: bool = False) -> int:
        """The address of a region that ends with `content`, to 16 bytes, so an overrun faults."""
        if name in self._regions:
            self._unicorn.mem_unmap(*self._regions[name])
        start = self._regions.get(name, (_SLOT * (1 + len(self._regions)), 0))[0]
        size = max(len(content) + -len(content) % _PAGE, _PAGE)
        self._regions[name] = start, size
        self._unicorn.mem_map(start, size, const.UC_PROT_READ | const.UC_PROT_WRITE * writable)
        address = start + size - len(content) & ~15
        self._unicorn.mem_write(address, content)
        return address

    def read(self, address: int, size: int) -> bytes:
        return bytes(self._unicorn.mem_read(address, size)) if size else b""

    def call(self, function: str, *arguments: int) -> int:
        stack = self._stack + _STACK_BYTES - 16
        self._unicorn.mem_write(stack, words(*arguments[len(self._arguments) :]))
        for register, value in zip(self._arguments, arguments, strict=False):
            self._unicorn.reg_write(register, value)
        self._unicorn.reg_write(self._sp, stack)
        self._unicorn.reg_write(self._link, _RETURN_ADDRESS | self._thumb)
        self._unicorn.emu_start(self._symbols[function], _RETURN_ADDRESS)
        return int(self._unicorn.reg_read(self._arguments[0]))

    def stop(self) -> None:
        self._unicorn.emu_stop()

    def stack_bytes(self) -> int:
        """The deepest that any call has written."""
        return len(self.read(self._stack, _STACK_BYTES - 16).lstrip(_UNTOUCHED))

    def _count_instructions(self) -> None:
        counter = ctypes.CDLL(str(native.link([Path(__file__).with_name("count.c")])))
        handle, everywhere = ctypes.c_size_t(), (ctypes.c_uint64(1), ctypes.c_uint64(0))
        hook = (const.UC_HOOK_CODE, counter.count_instruction, ctypes.byref(self.instructions))
        if status := uclib.uc_hook_add(
            self._unicorn._uch, ctypes.byref(handle), *hook, *everywhere
        ):
            raise UcError(status)


class CoreBackend(Backend):
    def __init__(self, machine: Machine, model: bytes, options: Options, arena_size: int) -> None:
        super().__init__("<", lib.INKROM_VERSION)
        self.machine = machine
        arena = machine.place("arena", _UNTOUCHED * arena_size, writable=True)
        self._open(arena, arena_size, (machine.place("model", model), len(model)), options, False)

    def abandon(self) -> None:
        self.machine.stop()

    def place(self, name: str, content: bytes, *, writable: bool = False) -> int:
        return self.machine.place(name, content, writable=writable)

    def read(self, address: int, size: int) -> bytes:
        return self.machine.read(address, size)

    def run(self, entry_point: str, *arguments: int, points: int = 0) -> int:
        return self.machine.call(entry_point, *arguments)
