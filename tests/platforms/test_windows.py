"""The Windows wheel, in Python for Windows under Wine, beside this checkout on Linux."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from inkrom import read_ink
from inkrom.ink import to_json
from inkrom.shipped import built_roms
from toolchain.native import ROOT

SAMPLES = {"script": 4, "print": 4, "chars": 12, "pages": 1}
NOTE = "notizen für 中文 & co.json"
"""In lower case, as a conversion on Windows records every name."""
WINE = {
    "WINEDEBUG": "-all",
    # Nothing to fetch or install. NumPy needs more of the C runtime than Wine 8 has.
    "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=;ucrtbase=n,b",
    "LC_ALL": "C.UTF-8",  # how Wine spells file names. Python's code page stays 1252
}


def run(command, folder, environment=None):
    """Its output, with Windows' line ends and path separators made Linux's."""
    done = subprocess.run(
        command, cwd=folder, env=environment, input=b"", capture_output=True, timeout=600
    )
    out, errors = (text.decode().replace("\r\n", "\n") for text in (done.stdout, done.stderr))
    return done.returncode, out, errors.replace("\\", "/")


@pytest.fixture(scope="module")
def windows(wheel_for, tmp_path_factory):
    """Runs that Python: `windows(arguments, folder)`."""
    python = os.environ.get("INKROM_WINDOWS_PYTHON")
    if not python or not shutil.which("wine"):
        pytest.skip("install wine, and set INKROM_WINDOWS_PYTHON to what .ci/windows-python makes")
    home = tmp_path_factory.mktemp("windows")
    with zipfile.ZipFile(wheel_for("win32-x86_64")) as wheel:
        wheel.extractall(home / "wheel")
    inherited = {name: os.environ[name] for name in ("PATH", "HOME")}
    places = {"WINEPREFIX": str(home / "wine"), "PYTHONPATH": f"Z:{home / 'wheel'}"}
    environment = inherited | WINE | places
    quiet = {"env": environment, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    (home / "wine").mkdir()
    subprocess.run(["wineserver", "--persistent=120"], check=True, **quiet)
    subprocess.run(["wine", "winecfg", "-v", "win10"], check=True, **quiet)
    yield lambda arguments, folder: run(["wine", python, *arguments], folder, environment)
    subprocess.run(["wineserver", "--kill"], check=False, **quiet)
    shutil.rmtree(home, ignore_errors=True)  # Wine's own files take 700 MB


@pytest.fixture
def on_both(windows, tmp_path):
    """Runs each Python in a folder of its own, and holds Windows to Linux's output and files."""
    folders = [tmp_path / "linux", tmp_path / "windows"]

    def contents(folder):
        return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}

    def run_both(*arguments, files=None):
        for folder in folders:
            for name, content in (files or {}).items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(content)
        expected = run([sys.executable, *arguments], folders[0])
        assert windows(arguments, folders[1]) == expected
        assert contents(folders[1]) == contents(folders[0])
        return expected

    return run_both


def test_the_same_bits(on_both, bench_folder):
    sets = (read_ink(bench_folder / f"dev/{name}.jsonl.gz")[:n] for name, n in SAMPLES.items())
    files = {
        "inks.jsonl": "\n".join(to_json(ink) for inks in sets for ink in inks).encode(),
        "probe.py": Path(__file__).with_name("windows_probe.py").read_bytes(),
    }
    status, out, errors = on_both("probe.py", "inks.jsonl", files=files)
    assert (status, errors) == (0, "")
    assert out.count("digests=") == len(built_roms()) * sum(SAMPLES.values())


def test_the_commands(on_both, windows, tmp_path):
    inkrom = ("-m", "inkrom")
    files = {
        NOTE: (ROOT / "examples/hello.json").read_bytes(),
        "wörter.txt": "grün\r\n".encode(),
    }
    done = on_both(*inkrom, "recognize", "--lexicon", "wörter.txt", NOTE, "中.json", files=files)
    assert done == (1, "grün\n", "inkrom: 中.json: No such file or directory\n")
    assert on_both(*inkrom, "recognize", "--backend", "arm610", "--json", NOTE)[0] == 0
    assert on_both(*inkrom, "export", "--for", "web", "--rom", "print", "für's Web")[0] == 0
    assert windows([*inkrom, "recognize", "*.json"], tmp_path / "windows") == (0, "hello\n", "")


def test_a_folder_converts_to_the_same_files(on_both):
    files = {f"notes/büro/{NOTE}": (ROOT / "examples/note.json").read_bytes()}
    for to in ("pdf", "md"):
        command = ("-m", "inkrom", "convert", "notes", "--to", to, "-o", "Out")
        assert on_both(*command, files=files) == (0, "1 converted\n", "")
    assert on_both(*command) == (0, "0 converted, 1 up to date\n", "")
