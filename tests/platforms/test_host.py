"""The host's code, where Windows, macOS or a tablet differs from this machine.

Each test stands in for one difference, which test_windows.py cannot bring about under Wine.
"""

import errno
import io
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from inkrom import InkromError, files
from inkrom.cli import console
from toolchain.native import ROOT

HELLO = ROOT / "examples/hello.json"

ELSEWHERE = """
import os, signal, sys
for module in ("unicorn", "fcntl", "resource", "termios", "pwd", "grp"):
    sys.modules[module] = None
for name in ("fork", "register_at_fork", "sched_getaffinity", "getuid", "O_NONBLOCK"):
    delattr(os, name)
del signal.SIGPIPE, signal.SIGALRM
from inkrom.cli.main import main
main()
"""


def inkrom_elsewhere(*arguments, folder):
    """With no Unicorn or POSIX modules. Opening a file in the locale's encoding is a fault."""
    strict = ("-X", "warn_default_encoding", "-W", "error::EncodingWarning")
    command = [sys.executable, *strict, "-c", ELSEWHERE, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)


def test_the_commands_need_neither_unicorn_nor_posix(tmp_path):
    name = "Notizen für 中文 & co.json"
    (tmp_path / name).write_bytes(HELLO.read_bytes())
    (tmp_path / "wörter.txt").write_bytes("hello\r\ngrün\r\n".encode())
    for arguments, expected in (
        (["--help"], "recognize"),
        (["recognize", "--words", "wörter.txt", name], "hello"),
        (["evaluate", "--report", "bericht.html", name], "haracter"),
    ):
        done = inkrom_elsewhere(*arguments, folder=tmp_path)
        assert (done.returncode, done.stderr) == (0, "")
        assert expected in done.stdout

    done = inkrom_elsewhere("recognize", "--backend", "arm610", name, folder=tmp_path)
    assert done.returncode == 1
    assert done.stderr == "inkrom: the ARM610 emulator is missing: pip install 'inkrom[emulator]'\n"


@pytest.mark.parametrize(
    ("system", "chosen", "expected"),
    [("win32", "", "é★".encode()), ("win32", "cp1252", rb"\u2605"), ("linux", "", rb"\u2605")],
)
def test_a_pipe_on_windows_gets_utf_8(system, chosen, expected, monkeypatch):
    pipe = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    with monkeypatch.context() as patch:
        patch.setenv("PYTHONIOENCODING", chosen)
        for name, value in {"platform": system, "stdout": pipe, "stderr": None}.items():
            patch.setattr(sys, name, value)
        console.prepare_streams()
    pipe.write("é★")
    assert pipe.buffer.getvalue().endswith(expected)


def test_a_closed_pipe_on_windows_is_not_a_bad_file_name(monkeypatch):
    pipe, file = OSError(errno.EINVAL, "Invalid"), OSError(errno.EINVAL, "Invalid", "a?.json")
    assert not console.is_closed_pipe(pipe)
    monkeypatch.setattr(sys, "platform", "win32")
    assert console.is_closed_pipe(pipe)
    assert not console.is_closed_pipe(file)


@pytest.mark.parametrize(("refusals", "content"), [(2, b"new"), (99, b"old")])
def test_replacing_waits_for_a_virus_scanner(refusals, content, tmp_path, monkeypatch):
    path, replace, left = tmp_path / "notes", os.replace, iter(range(refusals))
    path.write_bytes(b"old")

    def scanned(source, target):
        if next(left, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(os, "replace", scanned)
        patch.setattr(files, "_WAITS", (0, 0, 0))
        try:
            files.write_atomically(path, b"new")
        except InkromError as error:
            assert (str(error), content) == (f"{path}: Access is denied", b"old")
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == {path: content}


def test_threads_can_replace_a_file_of_the_longest_name(tmp_path):
    path, contents = tmp_path / ("n" * 255), [bytes([n]) * 100_000 for n in range(8)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda content: files.write_atomically(path, content), contents))
    assert path.read_bytes() in contents
    assert list(tmp_path.iterdir()) == [path]
