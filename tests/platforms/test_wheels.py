"""What each wheel holds, and that its tag tells the truth about its library."""

import io
import re
import struct
import zipfile
from email import message_from_bytes

import pytest
from elftools.elf.elffile import ELFFile
from packaging.requirements import Requirement

from inkrom.runtime.library import lib
from inkrom.shipped import ROMS

TAGS = {
    "linux-x86_64": "manylinux_2_17_x86_64",
    "linux-aarch64": "manylinux_2_17_aarch64",
    "linux-armv7l": "manylinux_2_17_armv7l",
    "darwin-aarch64": "macosx_11_0_arm64",
    "darwin-x86_64": "macosx_11_0_x86_64",
    "win32-x86_64": "win_amd64",
}
MOST_BYTES = 25_000_000
NOT_ON_WINDOWS = re.compile(r'[<>:"\\|?*]|[. ](/|$)|(^|/)(con|prn|aux|nul|com\d|lpt\d)(\.|/|$)')


def check_elf(content, tag):
    elf = ELFFile(io.BytesIO(content))
    machine = {"x86_64": "EM_X86_64", "aarch64": "EM_AARCH64", "armv7l": "EM_ARM"}
    assert elf["e_machine"] == machine[tag.removeprefix("manylinux_2_17_")]
    assert elf["e_machine"] != "EM_ARM" or elf["e_flags"] & 0x400  # the hard-float ABI
    needed = {tag.needed for tag in elf.get_section_by_name(".dynamic").iter_tags("DT_NEEDED")}
    assert all(re.match(r"lib(c|m|dl|pthread)\.so|ld-linux", name) for name in needed)
    assert max(map(int, re.findall(rb"GLIBC_2\.(\d+)", content))) <= 17


def check_mach_o(content, tag):
    """It cannot be run here, so look for all that macOS asks before it loads one."""
    magic, cpu, _, kind, count = struct.unpack_from("<5I", content)
    assert (magic, kind) == (0xFEEDFACF, 6)
    assert cpu == (0x0100000C if tag.endswith("arm64") else 0x01000007)
    commands, at = [], 32
    for _ in range(count):
        command, size = struct.unpack_from("<2I", content, at)
        commands.append((command, content[at : at + size]))
        at += size
    build_version, signature, needs = 0x32, 0x1D, 0xC
    assert struct.unpack_from("<I", dict(commands)[build_version], 12) == (11 << 16,)
    assert signature in dict(commands) or not tag.endswith("arm64")
    needed = [body[24:].rstrip(b"\0") for command, body in commands if command == needs]
    assert needed == [b"/usr/lib/libSystem.B.dylib"]
    for name in dir(lib):
        assert not callable(getattr(lib, name)) or f"_{name}\0".encode() in content


def check_dll(content, tag):
    (header,) = struct.unpack_from("<I", content, 0x3C)
    assert content[header : header + 6] == b"PE\0\0\x64\x86"
    needed = set(re.findall(rb"[\w-]+\.dll", content.lower())) - {b"inkrom.dll", b"kernel32.dll"}
    assert all(name.startswith(b"api-ms-win-crt-") for name in needed)  # part of Windows 10


LIBRARIES = {"libinkrom.so": check_elf, "libinkrom.dylib": check_mach_o, "inkrom.dll": check_dll}


@pytest.mark.parametrize(("name", "tag"), TAGS.items())
def test_a_wheel(name, tag, wheel_for):
    path = wheel_for(name)
    assert path.name.endswith(f"-py3-none-{tag}.whl")
    assert path.stat().st_size < MOST_BYTES
    with zipfile.ZipFile(path) as wheel:
        names = [name.lower() for name in wheel.namelist()]
        assert len(set(names)) == len(names)
        assert not [name for name in names if NOT_ON_WINDOWS.search(name)]
        (library,) = (file for file in LIBRARIES if f"inkrom/_built/{file}" in names)
        LIBRARIES[library](wheel.read(f"inkrom/_built/{library}"), tag)
        assert wheel.read("inkrom/_built/inkrom.wasm").startswith(b"\0asm")
        roms = [recipe.with_suffix(".rom") for recipe in ROMS.glob("*.toml")]
        for image in (*roms, *ROMS.glob("*.language")):
            assert wheel.read(f"inkrom/_built/{image.name}") == image.read_bytes()


def test_only_32_bit_arm_goes_without_the_emulator(wheel_for):
    with zipfile.ZipFile(wheel_for("linux-armv7l")) as wheel:
        (name,) = (name for name in wheel.namelist() if name.endswith("/METADATA"))
        needs = [*map(Requirement, message_from_bytes(wheel.read(name)).get_all("Requires-Dist"))]
    for machine in ("armv7l", "aarch64", "arm64", "AMD64", "x86_64"):
        environment = {"platform_machine": machine, "extra": ""}
        names = {
            need.name for need in needs if not need.marker or need.marker.evaluate(environment)
        }
        assert ("unicorn" in names) == (machine != "armv7l")
