"""Under qemu-user, each ARM wheel's library reads, streams and learns as the native one does."""

import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pytest

from inkrom import Recognizer, read_ink
from inkrom.runtime.library import lib
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup
from inkrom.shipped import built_roms
from toolchain import native
from toolchain.platforms import PLATFORMS

LABEL_BYTES = 256
SAMPLES = {"chars": 12, "print": 4, "script": 4, "pages": 1}
"""How many inks of each dev set. The first of each is also streamed and learned, unless a page."""

RUNNERS = {
    "linux-aarch64": ("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"),
    "linux-armv7l": ("qemu-arm", "-cpu", "cortex-a7", "-L", "/usr/arm-linux-gnueabihf"),
}


@pytest.fixture(scope="module")
def inks(bench_folder):
    """Each with its label, or an empty one."""
    return [
        (ink, ink.text if number == 0 and name != "pages" else "")
        for name, count in SAMPLES.items()
        for number, ink in enumerate(read_ink(bench_folder / f"dev/{name}.jsonl.gz")[:count])
    ]


@pytest.fixture(scope="module")
def folder(inks, tmp_path_factory):
    """The driver's inputs."""
    folder = tmp_path_factory.mktemp("driver")
    with (folder / "inks").open("wb") as file:
        for ink, label in inks:
            raw = ScaledInk(ink).raw
            file.write(np.array([len(raw.stroke_ends), raw.magnification], "<i4").tobytes())
            file.write(raw.stroke_ends.tobytes() + raw.points.tobytes())
            file.write(label.encode().ljust(LABEL_BYTES, b"\0"))
    functions = (name for name in dir(lib) if callable(getattr(lib, name)))
    (folder / "symbols").write_text("\n".join(functions), "utf-8")
    for rom in built_roms():
        (folder / rom.name).write_bytes(Setup(rom).rom.model)
    return folder


def drive(platform, library, folder, runner=()):
    """The driver's lines, by ROM."""
    flags = (*platform.target, *native.STRICT_C, "-O2", "-s", "-Itarget/include")
    driver = native.produce("driver", flags, [Path(__file__).with_name("driver.c")])
    notes = {}
    for rom in built_roms():
        files = (f"./{os.path.relpath(library, folder)}", "symbols", rom.name, "inks", "notes")
        command = [*runner, driver, *files]
        subprocess.run(command, cwd=folder, check=True, timeout=600)
        notes[rom] = (folder / "notes").read_text("ascii").splitlines()
        (folder / "notes").unlink()
    return notes


@pytest.fixture(scope="module")
def native_notes(inks, folder):
    notes = drive(native.THIS_PLATFORM, native.BUILT / native.THIS_PLATFORM.library, folder)
    for rom, lines in notes.items():
        texts = [bytes.fromhex(line[5:]).decode() for line in lines if line.startswith("text ")]
        results = Recognizer(rom).recognize_all([ink for ink, _ in inks])
        assert texts == [result.text for result in results]
        assert "learned 0" in lines
    return notes


@pytest.mark.parametrize("name", RUNNERS)
def test_the_same_bits(name, wheel_for, folder, native_notes):
    runner, platform = RUNNERS[name], PLATFORMS[name]
    if not shutil.which(runner[0]) or not Path(runner[-1]).exists():
        pytest.skip("install qemu-user, libc6-arm64-cross and libc6-armhf-cross")
    with zipfile.ZipFile(wheel_for(name)) as wheel:
        library = wheel.extract(f"inkrom/_built/{platform.library}", folder / name)
    assert drive(platform, library, folder, runner) == native_notes
