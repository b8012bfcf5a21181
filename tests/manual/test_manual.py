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
from toolchain.manual.blocks import pages
from toolchain.native import ROOT

PAGES = {path.relative_to(ROOT).as_posix(): path for path in pages()}
ONLY_PARSED = re.compile(r"INKROM_|^(\S*inkrom (pad|tune|ablate)|make (?!-C)|python docs/)")
"""These need shared data, take minutes or never end, as do those of a `console` block. Other tests
and .ci/run do their work."""
BLOCK = re.compile(
    r"(?:\sas\s`(?P<file>[\w./]+)`:\n\n)?^```(?P<kind>\w+)\n(?P<body>.*?)^```\n"
    r"(?:\n```text\n(?P<output>.*?)^```)?",
    re.M | re.S,
)
"""With the name to save it as, or the text that it prints."""


def blocks(page):
    text = PAGES[page].read_text("utf-8")
    if page == "README.md":  # its table of first commands
        text += "".join(
            f"\n```sh\n{each}\n```\n" for each in re.findall(r"\| `(inkrom .*?)`", text)
        )
    return [
        b for b in BLOCK.finditer(text) if b["file"] or b["kind"] in ("sh", "console", "python")
    ]


@pytest.fixture
def clone(tmp_path):
    """What a page may use without making it."""
    for folder in ("examples", "roms/papers"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / ".venv").symlink_to(sys.prefix)
    return tmp_path


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)])
def test_a_page_works_word_for_word(page, clone):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])

    def run(*script):
        done = subprocess.run(
            script, cwd=clone, env=os.environ | {"PATH": path}, capture_output=True, text=True
        )
        assert done.returncode == 0, (script, done.stderr)
        return done.stdout

    for block in blocks(page):
        printed = ""
        if block["file"]:
            (clone / block["file"]).parent.mkdir(parents=True, exist_ok=True)
            (clone / block["file"]).write_text(block["body"], "utf-8")
        elif block["kind"] == "python":
            printed = run(sys.executable, "-c", block["body"])
        elif block["kind"] == "console":
            for line in re.findall(r"^\$ (.*)", block["body"], re.M):
                assert_parses(*shlex.split(line, comments=True))
        else:
            for line in block["body"].replace("\\\n", "").splitlines():
                if ONLY_PARSED.search(line):
                    assert_parses(*shlex.split(line, comments=True))
                else:
                    printed = run("bash", "-c", line)
        assert block["output"] in (None, printed)


def assert_parses(program, *arguments):
    if program.endswith("inkrom"):
        command = inkrom.get_command(click.Context(inkrom), arguments[0])
        command.make_context(arguments[0], list(arguments[1:]))
    elif program == "make" and "-C" not in arguments and arguments:
        assert f"\n{arguments[0]}:" in (ROOT / "Makefile").read_text()
    elif program == "python" and arguments[0].endswith(".py"):
        assert (ROOT / arguments[0]).exists()


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", PAGES[page].read_text("utf-8"), flags=re.S)
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = PAGES[page].parent / (name or PAGES[page].name)
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), (name, anchor)


def test_the_map_of_techniques_names_real_code_and_tests():
    tests = "".join(path.read_text("utf-8") for path in ROOT.glob("tests/*/test_*.py"))
    page = PAGES["docs/explanation/papers.md"].read_text("utf-8")
    rows = re.findall(r"^\|.*\| (`.*`) \| (`test_.*`) \|$", page, re.M)
    assert len(rows) > 30
    for code, names in rows:
        for file in re.findall(r"`(\S+)`", code):
            places = ("host/inkrom", "roms", *(ROOT / "target/src").iterdir())
            assert any((ROOT / place / file).exists() for place in places), file
        for name in re.findall(r"`(\w+)`", names):
            assert f"def {name}(" in tests
