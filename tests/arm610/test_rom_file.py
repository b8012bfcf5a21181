"""The recognizer's own code, and the ROM and ELF files made from it."""

import io
import re
import shutil
import struct
import subprocess

import pytest
from elftools.elf.elffile import ELFFile

from inkrom.errors import InkromError
from inkrom.measure.profile import STAGE_OF_SOURCE
from inkrom.rom import container, elf, romfile
from inkrom.rom.switches import EVERYTHING
from inkrom.runtime.arm610.backend import Arm610Backend
from inkrom.runtime.backend import Options, Status, StatusError
from toolchain import native
from toolchain.arm610 import build

SOURCES = native.files_in(["target/src"], "*/*.c")
MODEL = container.pack(container.MODEL, {"JUNK": bytes(range(99))})
SEGMENTS = build.GENERAL_PROGRAMS["segments"]


@pytest.fixture(scope="module", autouse=True)
def built():
    build.build()


def saved(folder, content):
    (folder / "my.rom").write_bytes(content)
    return folder / "my.rom"


@pytest.mark.parametrize("needs", [SEGMENTS, EVERYTHING])
def test_a_rom_and_its_elf_hold_the_same(tmp_path, needs):
    content, program = romfile.assemble(MODEL, needs), romfile.assemble_elf(MODEL, needs)
    rom = romfile.read_rom(saved(tmp_path, content))
    assert (rom.model, rom.model_address % 16, rom.code_address % 16) == (MODEL, 0, 0)
    assert elf.loaded_bytes(program) == content
    model = ELFFile(io.BytesIO(program)).get_section_by_name(".model")
    assert (model["sh_addr"], model.data()) == (rom.model_address, MODEL)
    functions = elf.functions(program)
    assert rom.entry_points.items() <= {f.name: f.address for f in functions}.items()
    assert any(function.source == "frames" for function in functions) == (needs == EVERYTHING)
    assert {function.source for function in functions} <= set(STAGE_OF_SOURCE)


def test_entry_points_keep_their_places():
    released = ("open", "recognize", "learn_open", "learn", "learn_file")
    assert romfile.ENTRY_POINTS[:5] == tuple(f"inkrom_{name}" for name in released)


def test_the_table_of_entry_points_can_grow(tmp_path):
    code = romfile.read_rom(saved(tmp_path, romfile.assemble(MODEL, SEGMENTS))).code

    def with_entry_count(count):
        sections = {"CODE": code[:4] + struct.pack(">I", count) + code[8:], "MODL": MODEL}
        return romfile.read_rom(saved(tmp_path, container.pack(container.ROM, sections)))

    assert tuple(with_entry_count(40).entry_points) == romfile.ENTRY_POINTS
    with pytest.raises(StatusError) as refusal:  # it ran, and found that MODEL is junk
        Arm610Backend(with_entry_count(romfile.ENTRY_POINTS.index("inkrom_version") + 1), Options())
    assert refusal.value.status == Status.BAD_IMAGE
    with pytest.raises(InkromError, match=r"my\.rom: the ROM is too old to have inkrom_open"):
        Arm610Backend(with_entry_count(0), Options())


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda rom: b"", "empty"),
        (lambda rom: rom[:3], "cut short"),
        (lambda rom: rom[:-1], "cut short"),
        (lambda rom: b"\x7fELF" + rom, "not an inkrom ROM"),
        (lambda rom: MODEL, "not an inkrom ROM"),
        (lambda rom: rom[:999] + bytes([rom[999] ^ 1]) + rom[1000:], "damaged"),
        (lambda rom: rom[:11] + b"\x63" + rom[12:], "needs a newer inkrom"),
        (lambda rom: container.pack(container.ROM, {"MODL": MODEL}), "lacks"),
        (lambda rom: container.pack(container.ROM, {"CODE": b"\xff" * 8, "MODL": MODEL}), "lacks"),
    ],
)
def test_a_bad_rom_gets_one_line(tmp_path, spoil, cause):
    path = saved(tmp_path, spoil(romfile.assemble(MODEL, SEGMENTS)))
    with pytest.raises(InkromError, match=rf"^{re.escape(str(path))}: .*{cause}.*\Z"):
        romfile.read_rom(path)


def test_a_missing_rom_gets_one_line(tmp_path):
    with pytest.raises(InkromError, match=r"none\.rom: No such file"):
        romfile.read_rom(tmp_path / "none.rom")


def test_names_come_only_from_an_elf_of_the_same_code(tmp_path):
    program = romfile.assemble_elf(MODEL, EVERYTHING)
    rom = romfile.read_rom(saved(tmp_path, romfile.assemble(MODEL, EVERYTHING)))
    for beside in (b"", program[:500], romfile.assemble_elf(MODEL, SEGMENTS)):
        (tmp_path / "my.elf").write_bytes(beside)
        assert romfile.functions_of(rom) == elf.functions(program)  # the package's

    other = build.link(SOURCES, ["image_checksum"])
    rom = romfile.read_rom(saved(tmp_path, romfile.pack(other, MODEL)))
    assert romfile.functions_of(rom) == []
    (tmp_path / "my.elf").write_bytes(other)
    assert "image_checksum" in {function.name for function in romfile.functions_of(rom)}


def test_a_clean_build_gives_the_same_bytes(tmp_path, monkeypatch):
    monkeypatch.setattr(build, "CACHE", tmp_path)
    program = build.link(SOURCES, romfile.ENTRY_POINTS)
    assert program == romfile.prebuilt_path("all").read_bytes()
    assert str(native.ROOT).encode() not in program


def test_gnu_as_takes_all_the_code_as_arm610(tmp_path):
    """LLVM's assembler does not enforce ARMv3. This one does, and shares nothing with our audit."""
    assembler = shutil.which("arm-none-eabi-as") or pytest.skip("install binutils-arm-none-eabi")

    def complaints(text):
        command = [assembler, "-EB", "-mcpu=arm610", "-o", tmp_path / "a.o"]
        done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
        return done.returncode, done.stderr

    programs = (build.programs()[name] for name in ("all", "print"))
    objects = {path for each in programs for path in build.compile_all(SOURCES, each).values()}
    assert len(objects) > len(SOURCES)
    for path in objects:
        assert complaints(path.with_suffix(".s").read_text()) == (0, ""), path.name
    assert complaints(min(objects).with_suffix(".s").read_text() + "ldrh r0, [r0]\n")[0]
