"""Compile, lower, link and audit. Each product is cached under a digest of its inputs."""

import json
import os
import re
import subprocess
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from string import Template

from inkrom.rom import elf, romfile
from inkrom.rom.build import switches_of
from inkrom.rom.recipe import load_recipe
from inkrom.rom.settings import Settings
from inkrom.rom.switches import EVERYTHING, Switches
from toolchain import native
from toolchain.arm610.audit import audit
from toolchain.arm610.lower import lower
from toolchain.native import ROOT, BuildError

CACHE = ROOT / "build/arm610"
HERE = Path(__file__).parent

# The oldest that clang really emits: it accepts armv3, and emits ARMv4 all the same.
TARGET = ("--target=armeb-none-eabi", "-march=armv4", "-mfloat-abi=soft")
C_FLAGS = (
    *("-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic", "-ffreestanding", "-DINKROM_ARM610"),
    *("-Itarget/include", "-Itarget/src", "-isystem", str(native.ZIG.with_name("lib") / "include")),
    *("-ffunction-sections", "-fdata-sections", "-fomit-frame-pointer"),
    *("-fno-unwind-tables", "-fno-addrsig", "-fno-ident"),
    *("-mllvm", "-combiner-store-merging=false"),  # two byte stores would become a halfword
    *("-mllvm", "-replexitval=never"),  # a summing loop would become a long multiply
)
HOT_FILES = (
    *("arithmetic", "beam", "detail", "frames", "geometry", "graph", "kernel", "language", "net"),
    *("activation", "kernel_chunk", "read_frames", "scores", "strokes"),
)
"""Compiled for speed. The rest are compiled for size, which costs them few cycles."""
_NO_FRAME_NET = frozenset({"frames", "chains", "wide_beam"})
GENERAL_PROGRAMS = {
    "lone": Switches(
        _NO_FRAME_NET | {"text", "segments", "learning", "writers", "all_kernels"},
        zeros=frozenset(vars(Settings())) - {"engine", "mark_cost", "character_tilt"},
    ),
    "small_room": Switches(_NO_FRAME_NET | {"lone", "roomy"}),
    "segments": Switches(_NO_FRAME_NET | {"lone"}),
    "all": EVERYTHING,
}
LISTS_OF_SWITCHES = ("settings.h", "switches.h")


def zig(*arguments: str | Path, stdin: str = "") -> str:
    command = [native.ZIG, *arguments]
    done = subprocess.run(
        command, cwd=ROOT, input=stdin, capture_output=True, encoding="utf-8", check=False
    )
    if done.returncode:
        raise BuildError(done.stderr)
    return done.stdout


def cached(name: str, inputs: Sequence[bytes], make: Callable[[Path], None]) -> Path:
    """The file that `make` writes. An interrupted or failed run leaves none."""
    tools = (path.read_bytes() for path in sorted(HERE.glob("*.*")))
    output = CACHE / f"{native.fingerprint(*tools, *inputs)}-{name}"
    if not output.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        partial = output.with_name(f"{os.getpid()}-{output.name}")
        make(partial)
        partial.replace(output)
    return output


def definitions(switches: Switches, headers: Sequence[Path]) -> list[str]:
    """Only those that the files depend on, so that programs share most of their objects."""
    texts = (path.read_text("utf-8") for path in headers if path.name not in LISTS_OF_SWITCHES)
    words = set(re.findall(r"\w+", "".join(texts)))
    if "IS_USED" not in words:
        switches = replace(
            switches, zeros=frozenset(z for z in switches.zeros if f"SET_{z.upper()}" in words)
        )
    words |= {"INKROM_USED_SETTINGS", "INKROM_TEXT"}
    return [f"-D{name}={value}" for name, value in switches.macros().items() if name in words]


def compile_object(source: Path, switches: Switches = EVERYTHING) -> Path:
    """An ARMv3 object. Its assembly lies beside it, with the suffix .s."""
    files = native.with_includes(source)
    texts = [path.read_bytes() for path in files]
    level = "-O2" if source.stem in HOT_FILES and not switches.small else "-Oz"
    flags = [level, *definitions(switches, files)]

    def translate(output: Path) -> None:
        mode = ("-E", "-P", *flags) if source.suffix == ".S" else ("-S", *C_FLAGS, *flags)
        armv4 = zig("clang", *TARGET, *mode, os.path.relpath(source, ROOT), "-o", "-")
        try:
            assemble(lower(armv4, in_line=True), output)
        except BuildError:  # a long function may have grown out of reach of its constants
            assemble(lower(armv4, in_line=False), output)

    def assemble(text: str, output: Path) -> None:
        zig("clang", *TARGET, "-c", "-x", "assembler", "-", "-o", output, stdin=text)
        output.with_name(output.name.partition("-")[2]).with_suffix(".s").write_text(text, "utf-8")

    return cached(f"{source.stem}.o", [*texts, " ".join(flags).encode()], translate)


def compile_all(sources: Sequence[Path], switches: Switches = EVERYTHING) -> dict[Path, Path]:
    """Objects by source, with those of target/arm, which compiled code calls."""
    sources = [*sources, *native.files_in(["target/arm"], "*.S")]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        objects = pool.map(lambda source: compile_object(source, switches), sources)
        return dict(zip(sources, objects, strict=True))


def link(
    sources: Sequence[Path], entry_points: Sequence[str], switches: Switches = EVERYTHING
) -> bytes:
    """An audited ELF of whatever the entry points reach."""
    objects = compile_all(sources, switches)
    script = Template((HERE / "rom.ld").read_text("utf-8")).substitute(
        load_address=romfile.LOAD_ADDRESS,
        code_offset=romfile.CODE_OFFSET,
        entry_count=len(entry_points),
        entries=" ".join(f"LONG({name})" for name in entry_points),
        code_sections="\n".join(
            f".text.{source.stem} : {{ *{path.name}(.text .text.*) }}"
            for source, path in objects.items()
        ),
    )

    def make(output: Path) -> None:
        script_path = output.with_suffix(".ld")
        script_path.write_text(script, "utf-8")
        flags = ("--gc-sections", "--nmagic", f"--entry={entry_points[0]}", "-T", script_path)
        zig("ld.lld", *flags, *objects.values(), "-o", output)
        script_path.unlink()
        if faults := audit(output.read_bytes()):
            raise BuildError("\n".join(faults))

    return cached("program.elf", [script.encode()], make).read_bytes()


def programs() -> dict[str, Switches]:
    """One for each shipped recipe, and those that serve any other model."""
    shipped = {p.stem: switches_of(load_recipe(p)) for p in sorted(ROOT.glob("roms/*.toml"))}
    return shipped | GENERAL_PROGRAMS


def build(names: Sequence[str] = ()) -> None:
    """Those programs, or all. No older one is left."""
    header = native.declarations(ROOT / "target/include/inkrom.h")
    if missing := set(re.findall(r"\b(inkrom_\w+)\(", header)) - set(romfile.ENTRY_POINTS):
        raise BuildError(f"append {', '.join(sorted(missing))} to inkrom.rom.romfile.ENTRY_POINTS")
    sources = native.files_in(["target/src"], "*/*.c")
    chosen = programs()
    if unknown := set(names) - set(chosen):
        raise BuildError(f"no program {min(unknown)}; there are {', '.join(chosen)}")
    linked = {name: link(sources, romfile.ENTRY_POINTS, chosen[name]) for name in names or chosen}
    index = []
    for name in sorted(linked, key=lambda name: len(elf.loaded_bytes(linked[name]))):
        native.install(romfile.prebuilt_path(name).name, linked[name])
        switches = chosen[name]
        index.append([name, sorted(switches.without), sorted(switches.zeros), switches.small])
    native.install(romfile.PROGRAMS.name, json.dumps(index).encode())
    for path in set(native.BUILT.glob("arm610-*.elf")) - set(romfile.prebuilt_programs()):
        path.unlink()
