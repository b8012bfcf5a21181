"""Exports for boards: bare metal in QEMU, an Arduino library and an ESP-IDF component."""

import os
import shutil
import subprocess
import tarfile
from pathlib import Path

import numpy as np
import pytest

from inkrom.cli import main
from inkrom.corpus.synthetic import write
from inkrom.export.sizes import STACK_BYTES
from toolchain import native

STRICT = ("-Wall", "-Wextra", "-Werror", "-pedantic")
DIGITS_AND_CAPITALS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
CHARACTERS = ("--rom", "tiny", "--context", "char", "--charset", DIGITS_AND_CAPITALS)


def export(folder, kind, *options):
    assert main.run(["export", str(folder), "--for", kind, *options]) == 0


def packaging_tool(name):
    """They pin libraries that we use too, so they have an environment of their own."""
    path = shutil.which(name, path=native.ROOT / "build/packaging/bin") or shutil.which(name)
    return path or pytest.skip(f"needs {name}: make build/packaging")


def packed_names(folder):
    (archive,) = folder.glob("inkrom*gz")
    with tarfile.open(archive) as packed:
        return {name.removeprefix("./") for name in packed.getnames()}


def boot(run, capsys, folder, *options):
    """What it read, the memory that it took, and the memory that `export` said it would."""
    for tool in ("arm-none-eabi-gcc", "qemu-system-arm"):
        run(folder, tool, "--version")
    export(folder, "cortex-m", *options)
    rows = (line.strip().rpartition(" ") for line in capsys.readouterr().out.splitlines())
    said = {name.strip(): int(n.replace(",", "")) for name, _, n in rows if n[:1].isdigit()}
    text, *figures = run(folder, "make", "--silent", "run", timeout=600).splitlines()
    taken = {name: int(value) for name, value in map(str.split, figures)}
    assert taken["arena"] == said["arena"]
    assert taken["stack"] <= STACK_BYTES
    assert taken["flash"] - said["model"] == pytest.approx(said["code, about"], rel=0.25)
    return text, taken


def test_digits_and_capitals_fit_the_smallest_boards(run, capsys, tmp_path):
    text, taken = boot(run, capsys, tmp_path, *CHARACTERS)
    assert "BOARD = microbit" in (tmp_path / "Makefile").read_text()
    assert text == "A"
    assert taken["flash"] <= 32_768
    assert taken["arena"] <= 5_120


def test_text_is_read_on_bare_metal(run, capsys, tmp_path):
    assert boot(run, capsys, tmp_path, "--rom", "full")[0] == "hello"


@pytest.fixture(scope="module")
def arduino(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("libraries") / "inkrom"
    export(folder, "arduino", "--rom", "print")
    run(folder.parent, "cc", "-std=gnu11", *STRICT, "-c", *folder.glob("src/*.c"))
    return folder


def run_sketch(run, library, name, touches):
    """On this computer, with a stand-in for the board."""
    board, folder = Path(__file__).with_name("arduino") / "Arduino.h", library.parent
    sketch = ("-include", board, "-xc++", library / f"examples/{name}/{name}.ino", "-xnone")
    objects = ("inkrom.o", "inkrom_model.o")
    run(folder, "c++", "-std=gnu++11", *STRICT, f"-I{library}/src", *sketch, *objects, "-o", name)
    lines = "".join(f"{x:.0f} {y:.0f}\n" for x, y in touches)
    return subprocess.check_output([folder / name], input=lines, text=True).splitlines()


def test_the_first_sketch_reads_its_own_ink(run, arduino):
    assert run_sketch(run, arduino, "Hello", [])[0] == "hello"


def test_the_touch_screen_sketch_reads_after_each_pause(run, arduino):
    touches = []
    for text in ("hello", "garden"):
        strokes = write(text).strokes
        corner = np.concatenate(strokes).min(axis=0)
        for stroke in strokes:
            touches += [*((stroke - corner + 20) * (1024 / 1280, 1024 / 960)), *[(-1, 0)] * 20]
        touches += [(-1, 0)] * 60
    assert run_sketch(run, arduino, "TouchScreen", touches) == ["hello", "garden", "yielded"]


def test_platformio_packs_the_library_by_either_manifest(run, arduino, tmp_path):
    offline = {
        "PLATFORMIO_CORE_DIR": str(tmp_path / "core"),
        "PLATFORMIO_SETTING_ENABLE_TELEMETRY": "no",
        "PLATFORMIO_DISABLE_UPGRADE_CHECK": "true",
    }
    for other in ("library.json", "library.properties"):
        copy = tmp_path / other
        shutil.copytree(arduino, copy, ignore=shutil.ignore_patterns(other))
        run(copy, packaging_tool("pio"), "pkg", "pack", env=os.environ | offline)
        wanted = {"src/inkrom.c", "src/inkrom.h", "examples/TouchScreen/TouchScreen.ino", "NOTICE"}
        assert wanted <= packed_names(copy)


def test_the_component_is_packed_and_its_example_runs(run, tmp_path):
    export(tmp_path, "esp-idf", *CHARACTERS)
    own = os.environ | {"IDF_COMPONENT_CACHE_PATH": str(tmp_path / "cache")}
    run(tmp_path, packaging_tool("compote"), "component", "pack", "--name", "inkrom", env=own)
    assert {"inkrom.c", "include/inkrom.h", "CMakeLists.txt"} <= packed_names(tmp_path / "dist")
    sources = ("inkrom.c", "inkrom_model.c", "examples/hello/main/main.c")
    (tmp_path / "start.c").write_text("void app_main(void);\nint main(void) { app_main(); }\n")
    run(tmp_path, "cc", "-std=gnu17", *STRICT, "-Iinclude", *sources, "start.c", "-o", "hello")
    assert run(tmp_path, "./hello") == "A\n"


@pytest.mark.parametrize("target", ["avr", "msp430"])
def test_a_16_bit_int_gets_a_clear_error(target):
    flags = (f"--target={target}", "-ffreestanding", "-isystem", native.ZIG.parent / "lib/include")
    command = [native.ZIG, "clang", *flags, "-fsyntax-only", "-xc", "target/include/inkrom.h"]
    done = subprocess.run(command, cwd=native.ROOT, capture_output=True, text=True, check=False)
    assert done.returncode
    assert "inkrom needs a 32-bit processor" in done.stderr.partition("error:")[2].splitlines()[0]
