import re
from pathlib import Path

import pytest

from inkrom.cli import main
from inkrom.errors import InkromError
from inkrom.export.folder import MANIFEST, write_export
from inkrom.rom.romfile import ENTRY_POINTS
from inkrom.runtime.setup import Setup

GUIDES = Path(__file__).parents[2] / "docs/guides"
MANUAL = "".join((GUIDES / name).read_text("utf-8") for name in ("embedding.md", "streaming.md"))
STRICT = ("-Wall", "-Wextra", "-Werror", "-pedantic")
QUICK_BUILD = f"CFLAGS=-std=c99 -O0 {' '.join(STRICT)}"
BOARD = """#include <stdio.h>
volatile int pen_is_down, turns;
void feed_watchdog(void) { pen_is_down = ++turns == 9; }
"""
OBJECTS = ("inkrom.o", "inkrom_model.o")


def export(run, folder, *options):
    assert main.run(["export", str(folder), *map(str, options)]) == 0
    return run(folder, "make", "--silent", "run", QUICK_BUILD)


@pytest.fixture(scope="module", params=["print", "full"])
def exported(run, request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("export") / "new folder"
    assert export(run, folder, "--rom", request.param) == "hello\n"
    assert (folder / "inkrom_model.bin").read_bytes() == Setup(request.param).rom.model
    return folder


def test_only_the_public_names_can_clash_and_there_are_no_statics(run, exported):
    symbols = [line.split()[-2:] for line in run(exported, "nm", "inkrom.o").splitlines()]
    assert {name for kind, name in symbols if kind in "TRDBC"} == set(ENTRY_POINTS)
    assert not [name for kind, name in symbols if kind in "bd"]


def test_the_notices_come_too(exported):
    for name, words in {"LICENSE": "MIT", "NOTICE": "UNIPEN", "NOTICE.words": "SCOWL"}.items():
        assert words in (exported / name).read_text("utf-8")


def test_the_header_works_from_cpp(run, exported):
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


def test_the_manuals_c_examples_run(run, exported):
    """They are given the example's ink as a pen would give it."""
    ink = re.search(
        r"static const inkrom_point.*?};.*?};", (exported / "example.c").read_text(), re.S
    )
    examples = re.findall(r"```c\n(.*?)```", MANUAL, re.S)
    assert len(examples) == 3
    drivers = [
        "inkrom_ink ink = {points, stroke_ends, STROKES, 0}; return print_ink(&ink);",
        """static void *arena[INKROM_ARENA_SIZE / sizeof(void *)];
        inkrom_engine *engine;
        char text[64];
        inkrom_ink ink = {points, stroke_ends, STROKES, 0};
        inkrom_result result = {.text = text, .text_capacity = sizeof text};
        return inkrom_open(&engine, arena, sizeof arena, &inkrom_model, NULL) ||
            read_unless_disturbed(engine, &ink, &result) != INKROM_CANCELLED ||
            read_unless_disturbed(engine, &ink, &result) || puts(text) < 0;""",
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
        program = f"{BOARD}{example}\n{ink[0]}\n{strokes}\nint main(void) {{ {driver} }}\n"
        (exported / "manual.c").write_text(program)
        run(exported, "cc", "-std=c99", *STRICT, "manual.c", *OBJECTS, "-o", "manual")
        outputs.append(run(exported, "./manual"))
    assert re.fullmatch(r"hello \(\d+%\)\n", outputs[0])
    assert outputs[1:] == ["hello\n"] * 2


def test_the_manuals_python_example_runs(capsys, monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2])
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.S)[1], {})
    assert capsys.readouterr().out == "hello\n"


def test_options_are_exported_as_data_and_cmake_builds_them(run, tmp_path):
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


def test_an_export_tidies_its_subfolders_and_nothing_outside(tmp_path):
    write_export(tmp_path / "in", {"src/old.c": b"1", "../outside.c": b"1"})
    write_export(tmp_path / "in", {"src/new.c": b"2"})
    assert contents(tmp_path / "in/src") == {"new.c": b"2"}
    assert (tmp_path / "outside.c").exists()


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
