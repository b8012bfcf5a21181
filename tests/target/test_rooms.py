"""The C's folders: includes and calls point one way, and no folder is crowded."""

import re
from graphlib import TopologicalSorter

import pytest

from toolchain.native import ROOT

STAGES = ("api", "learn", "read", "search", "features", "page", "layout", "net", "base")
"""Each may include its own headers, and those of the stages after it."""
MOST_FILES = 24

SOURCES = ROOT / "target/src"
TEXTS = {
    path.relative_to(SOURCES).as_posix(): re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.S)
    for path in sorted(SOURCES.rglob("*.[ch]"))
}


def includes(name):
    return set(re.findall(r'#\s*include "(.+)"', TEXTS[name])) - {"inkrom.h"}


def rank(name):
    return STAGES.index(name.split("/")[0])


def test_every_file_is_in_a_stage():
    assert {name.rpartition("/")[0] for name in TEXTS} == set(STAGES)


@pytest.mark.parametrize("stage", STAGES)
def test_includes_point_down_the_list(stage):
    names = [name for name in TEXTS if name.startswith(f"{stage}/")]
    assert [(n, header) for n in names for header in includes(n) if rank(header) < rank(n)] == []


def test_no_files_call_each_other_in_a_circle():
    sources = {name: text for name, text in TEXTS.items() if name.endswith(".c")}
    definition = re.compile(r"^(?!static)\w[\w *]*?\b(\w+)\([^;{]*\{", re.M)
    homes = {function: name for name in sources for function in definition.findall(sources[name])}
    calls = {
        name: {homes[word] for word in re.findall(r"\b(\w+)\(", text) if word in homes} - {name}
        for name, text in sources.items()
    }
    assert "read/reader.c" in calls["api/recognize.c"]
    assert [(a, b) for a in calls for b in calls[a] if rank(b) < rank(a)] == []
    TopologicalSorter(calls).prepare()  # raises CycleError, which names the circle


def test_no_folder_is_crowded():
    folders = [path for path in (ROOT / "target").rglob("*") if path.is_dir()]
    counts = {path.name: sum(child.is_file() for child in path.iterdir()) for path in folders}
    assert {name: count for name, count in counts.items() if count > MOST_FILES} == {}
