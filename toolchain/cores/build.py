"""Compile the exported C for a core, as a firmware project would."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from inkrom.export.amalgam import amalgamate, project_text
from inkrom.rom.romfile import ENTRY_POINTS
from toolchain import native
from toolchain.arm610.build import zig

CACHE = native.ROOT / "build/cores"
CODE_ADDRESS = 0x0001_0000

CORES = {
    "Cortex-M0+": ("--target=thumbv6m-none-eabi", "-mcpu=cortex-m0plus"),
    "Cortex-M4": ("--target=thumbv7em-none-eabi", "-mcpu=cortex-m4", "-mfloat-abi=soft"),
    "RV32IMC": ("--target=riscv32-none-elf", "-march=rv32imc", "-mabi=ilp32"),
}
_C_FLAGS = (
    *("-std=c99", "-Os", "-Wall", "-Wextra", "-Werror", "-pedantic", "-ffreestanding"),
    *("-ffunction-sections", "-fdata-sections", "-fomit-frame-pointer", "-fno-unwind-tables"),
    *("-Itarget/include", "-isystem", str(native.ZIG.with_name("lib") / "include")),
)
_SCRIPT = f"""SECTIONS {{
    . = {CODE_ADDRESS};
    .text : {{ *(.text .text.* .rodata .rodata.* .srodata .srodata.*) }}
    /DISCARD/ : {{ *(.ARM.exidx* .eh_frame) }}
}}"""


class Build(NamedTuple):
    core: str
    frames: bool
    extra_source: str = ""
    """Follows the library in its file, so it can call the internals from `entry`."""

    def program(self) -> bytes:
        """An ELF of all the public functions."""
        source = amalgamate(self.frames) + self.extra_source
        support = Path(__file__).with_name("support.c")
        inputs = (self.core, source, project_text("target/include/inkrom.h"))
        recipes = (support.read_bytes(), Path(__file__).read_bytes())
        output = CACHE / f"{native.fingerprint(*map(str.encode, inputs), *recipes)}.elf"
        if not output.exists():
            CACHE.mkdir(parents=True, exist_ok=True)
            with TemporaryDirectory(dir=CACHE) as folder:
                self._link(Path(folder), [source, support.read_text("utf-8")]).replace(output)
        return output.read_bytes()

    def _link(self, folder: Path, sources: list[str]) -> Path:
        objects = [folder / f"{number}.o" for number in range(len(sources))]
        for source, path in zip(sources, objects, strict=True):
            zig("clang", *CORES[self.core], *_C_FLAGS, "-c", "-xc", "-", "-o", path, stdin=source)
        script, program = folder / "script.ld", folder / "program.elf"
        script.write_text(_SCRIPT, "utf-8")
        kept = (f"--undefined={name}" for name in (*ENTRY_POINTS, "entry"))
        flags = ("--gc-sections", "--nmagic", "--entry=inkrom_open", *kept, "-T", script)
        zig("ld.lld", *flags, *objects, "-o", program)
        return program
