import re
import shutil
import subprocess
from pathlib import Path

import pytest

from inkrom.cli import main
from inkrom.errors import InkromError
from inkrom.export.folder import MANIFEST, write_export
from inkrom.rom.romfile import ENTRY_POINTS
from inkrom.runtime.setup import Setup

MANUAL = (Path(__file__).parents[2] / "docs/guides/embedding.md").read_text("utf-8")
STRICT = ("-Wall", "-Wextra", "-Werror", "-pedantic")
QUICK_BUILD = f"CFLAGS=-std=c99 -O0 {' '.join(STRICT)}"
OBJECTS = ("inkrom.o", "inkrom_model.o")


def run(folder, *command):
    if "/" not in command[0] and not shutil.which(command[0]):
        pytest.skip(f"needs {command[0]}")
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def export(folder, *options):
    assert main.run(["export", str(folder), *map(str, options)]) == 0
    return run(folder, "make", "--silent", "run", QUICK_BUILD)


@pytest.fixture(scope="module", params=["print", "full"])
def exported(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("export") / "new folder"
    assert export(folder, "--rom", request.param) == "hello\n"
    assert (folder / "inkrom_model.bin").read_bytes() == Setup(request.param).rom.model
    return folder


def test_only_the_public_names_can_clash_and_there_are_no_statics(exported):
    symbols = [line.split()[-2:] for line in run(exported, "nm", "inkrom.o").splitlines()]
    assert {name for kind, name in symbols if kind in "TRDBC"} == set(ENTRY_POINTS)
    assert not [name for kind, name in symbols if kind in "bd"]


def test_the_notices_come_too(exported):
    for name, words in {"LICENSE": "MIT", "NOTICE": "UNIPEN", "NOTICE.words": "SCOWL"}.items():
        assert words in (exported / name).read_text("utf-8")


def test_the_header_works_from_cpp(exported):
    (exported / "user.cpp").write_text(
        '#include "inkrom.h"\n'
        "alignas(void *) static char arena[INKROM_ARENA_SIZE];\n"
        "int main() {\n"
        "    inkrom_engine *engine;\n"
        "    return inkrom_open(&engine, arena, sizeof arena, &inkrom_model, nullptr);\n"
        "}\n"
    )
    run(exported, "c++", "-std=c++11", *STRICT, "user.cpp", *OBJECTS, "-o", "user")
    run(exported, "./user")


def test_the_manuals_c_examples_run(exported):
    """They are given the example's ink as a pen would give it."""
    ink = re.search(
        r"static const inkrom_point.*?};.*?};", (exported / "example.c").read_text(), re.S
    )
    examples = re.findall(r"```c\n(.*?)```", MANUAL, re.S)
    assert len(examples) == 2
    drivers = [
        "inkrom_ink ink = {points, stroke_ends, STROKES, 0}; return print_ink(&ink);",
        """if (start()) return 1;
        for (uint32_t stroke = 0, i = 0; stroke < STROKES; stroke++) {
            for (; i < stroke_ends[stroke]; i++) on_pen_move(points[i].x, points[i].y);
            on_pen_up();
        }
        on_pen_move(900, 200); on_pen_move(900, 400); on_pen_move(100, 400); on_pen_up();
        on_done();""",
    ]
    outputs = []
    for example, driver in zip(examples, drivers, strict=True):
        strokes = "#define STROKES (sizeof stroke_ends / sizeof *stroke_ends)"
        program = f"{example}\n{ink[0]}\n{strokes}\nint main(void) {{ {driver} }}\n"
        (exported / "manual.c").write_text(program)
        run(exported, "cc", "-std=c99", *STRICT, "manual.c", *OBJECTS, "-o", "manual")
        outputs.append(run(exported, "./manual"))
    assert re.fullmatch(r"hello \(\d+%\)\n", outputs[0])
    assert outputs[1] == "hello\n"


def test_the_manuals_python_example_runs(capsys, monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2])
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.S)[1], {})
    assert capsys.readouterr().out == "hello\n"


def test_options_are_exported_as_data_and_cmake_builds_them(tmp_path):
    (tmp_path / "names.txt").write_text("hallo\nworld\n")
    options = ("--rom", "print", "--lexicon", tmp_path / "names.txt", "--charset", 'halowrd"\\?/*')
    assert main.run(["export", str(tmp_path), *map(str, options)]) == 0
    run(tmp_path, "cmake", "-B", "build")
    assert "\nhallo\n" in run(tmp_path, "cmake", "--build", "build", "--target", "run")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.name != MANIFEST}


def test_an_export_replaces_its_own_files_and_leaves_others(tmp_path):
    write_export(tmp_path, {"a.c": b"1", "old.bin": b"1", "edited.bin": b"1"})
    (tmp_path / "mine.c").write_bytes(b"mine")
    (tmp_path / "edited.bin").write_bytes(b"mine")
    write_export(tmp_path, {"a.c": b"2"})
    assert contents(tmp_path) == {"a.c": b"2", "mine.c": b"mine", "edited.bin": b"mine"}


@pytest.mark.parametrize("manifest", [None, "kept", "[]", "{"])
def test_an_export_writes_nothing_if_it_would_replace_the_users_file(tmp_path, manifest):
    if manifest == "kept":
        write_export(tmp_path, {"Makefile": b"ours"})
    elif manifest:
        (tmp_path / MANIFEST).write_text(manifest)
    (tmp_path / "Makefile").write_bytes(b"mine")
    files = {"a.c": b"1", "Makefile": b"ours"}
    with pytest.raises(InkromError, match="your own Makefile"):
        write_export(tmp_path, files)
    assert contents(tmp_path) == {"Makefile": b"mine"}
    write_export(tmp_path, files, force=True)
    assert contents(tmp_path) == files
