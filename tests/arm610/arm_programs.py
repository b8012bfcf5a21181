"""Small programs for the emulator, built by the real toolchain."""

import tempfile
from pathlib import Path

from inkrom.rom import elf, romfile
from inkrom.runtime.arm610.machine import Machine
from toolchain.arm610.build import link


def assembly(**bodies):
    """A function for each keyword, starting on a cache line. Semicolons part the instructions."""
    return ".syntax unified\n" + "".join(
        f".balign 16\n.global {name}\n.type {name}, %function\n{name}:\n"
        + body.replace(";", "\n")
        + f"\n.size {name}, . - {name}\n"
        for name, body in bodies.items()
    )


class Program:
    def __init__(self, source, entry_points, *, suffix=".c", others=(), miss_cycles=10):
        self._folder = tempfile.TemporaryDirectory()
        path = Path(self._folder.name, f"program{suffix}")
        path.write_text(source + "\n")
        self.elf = link([path, *others], entry_points)
        path.with_suffix(".elf").write_bytes(self.elf)
        self.rom = romfile.parse_rom(romfile.pack(self.elf, bytes(16)), path.with_suffix(".rom"))
        self.addresses = {function.name: function.address for function in elf.functions(self.elf)}
        self.machine = Machine(self.rom, miss_cycles)

    @classmethod
    def of_assembly(cls, miss_cycles=10, **bodies):
        return cls(assembly(**bodies), list(bodies), suffix=".S", miss_cycles=miss_cycles)

    def call(self, name, *arguments, **options):
        return self.machine.call(self.addresses[name], *arguments, **options)
