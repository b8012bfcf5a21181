"""Compile the exported C for a core, as a firmware project would."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from inkrom.export.amalgam import project_text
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


def build(core: str, source: str, entry_points: Sequence[str] = ENTRY_POINTS) -> bytes:
    """An ELF of whatever the entry points reach in `source`, which may include inkrom.h."""
    sources = (source, Path(__file__).with_name("support.c").read_text("utf-8"))
    inputs = (core, *sources, *entry_points, project_text("target/include/inkrom.h"))
    key = native.fingerprint(*map(str.encode, inputs), Path(__file__).read_bytes())
    output = CACHE / f"{key}.elf"
    if not output.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=CACHE) as folder:
            objects = [Path(folder, f"{number}.o") for number in range(len(sources))]
            for text, path in zip(sources, objects, strict=True):
                zig("clang", *CORES[core], *_C_FLAGS, "-c", "-xc", "-", "-o", path, stdin=text)
            script, program = Path(folder, "script.ld"), Path(folder, "program.elf")
            script.write_text(_SCRIPT, "utf-8")
            kept = [f"--entry={entry_points[0]}", *(f"--undefined={name}" for name in entry_points)]
            zig("ld.lld", "--gc-sections", "--nmagic", *kept, "-T", script, *objects, "-o", program)
            program.replace(output)
    return output.read_bytes()
