"""The README and the manual: their commands and Python run, and their links lead somewhere.

tests/embed compiles the C examples.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import click
import pytest

from inkrom.cli.main import inkrom
from inkrom.corpus.synthetic import write
from inkrom.ink.json_ink import to_json
from toolchain.native import ROOT

PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]}
ONLY_PARSED = re.compile(r"INKROM_|^(\S*inkrom (pad|tune|ablate)|make (?!-C)|python docs/)")
"""These need shared data, take minutes or never end. Other tests and .ci/run do their work."""


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page].read_text("utf-8"), re.M | re.S)


def commands(page):
    return [line for block in blocks(page, "sh") for line in block.splitlines()]


@pytest.fixture
def desk(tmp_path):
    """A reader's folder: a clone's examples and recipes, and the files that the manual names."""
    for folder in ("examples", "roms/papers"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / ".venv").symlink_to(sys.prefix)
    (tmp_path / "digits.toml").write_text(blocks("training.md", "toml")[0])
    (tmp_path / "words.txt").write_text("garden\nhello\nwarden\n")
    files = {
        "alphabet.jsonl": "abcdefghijklmnopqrstuvwxyz",
        "sentences.jsonl": ["bring water and bread"],
        "corrections.jsonl": ["water"],
        "labelled.jsonl": "0123456789",
        "runes.jsonl": "+#=" * 5,
        "note.json": ["hello"],
        "page.json": ["2026"],
        "rune.json": "#",
        "letter.json": "k",
    }
    for name, texts in files.items():
        inks = (write(text, seed) for seed, text in enumerate(texts))
        (tmp_path / name).write_text("\n".join(map(to_json, inks)))
    return tmp_path


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)])
def test_the_commands_and_the_python_run(page, desk):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    scripts = [["bash", "-c", line] for line in commands(page) if not ONLY_PARSED.search(line)]
    scripts += [[sys.executable, "-c", block] for block in blocks(page, "python")]
    for script in scripts:
        done = subprocess.run(
            script, cwd=desk, env=os.environ | {"PATH": path}, capture_output=True, text=True
        )
        assert done.returncode == 0, (script, done.stderr)
    for line in filter(ONLY_PARSED.search, commands(page)):
        assert_parses(*shlex.split(line, comments=True))


def assert_parses(program, *arguments):
    if program.endswith("inkrom"):
        command = inkrom.get_command(click.Context(inkrom), arguments[0])
        command.make_context(arguments[0], list(arguments[1:]))
    elif program == "make":
        assert f"\n{arguments[0]}:" in (ROOT / "Makefile").read_text()
    elif arguments[0].endswith(".py"):
        assert (ROOT / arguments[0]).exists()


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", PAGES[page].read_text("utf-8"), flags=re.S)
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = PAGES[page].parent / (name or page)
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), (name, anchor)


def test_the_map_of_techniques_names_real_code_and_tests():
    tests = "".join(path.read_text("utf-8") for path in ROOT.glob("tests/*/test_*.py"))
    rows = re.findall(r"^\|.*\| (`.*`) \| (`test_.*`) \|$", PAGES["papers.md"].read_text(), re.M)
    assert len(rows) > 30
    for code, names in rows:
        for file in re.findall(r"`(\S+)`", code):
            places = ("host/inkrom", "roms", *(ROOT / "target/src").iterdir())
            assert any((ROOT / place / file).exists() for place in places), file
        for name in re.findall(r"`(\w+)`", names):
            assert f"def {name}(" in tests
