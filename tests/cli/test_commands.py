import io
import json
import os
import re
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import click
import pytest

from inkrom import Ink, read_ink
from inkrom.cli import main
from inkrom.corpus.synthetic import write
from inkrom.ink import to_json
from inkrom.rom import container
from inkrom.runtime import native
from inkrom.runtime.setup import Setup
from inkrom.shipped import ROMS

ROOT = Path(__file__).parents[2]
HELLO = ROOT / "examples/hello.json"


@pytest.fixture
def inkrom(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        return main.run([str(argument) for argument in arguments]), *capsys.readouterr()

    return run


def start(*arguments, python=(), **streams):
    command = [sys.executable, *python, "-m", "inkrom", *arguments]
    environment = os.environ | {"PYTHONPATH": str(ROOT / "host")}
    return subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True, **streams)


def save(name, *inks):
    Path(name).write_text("".join(to_json(ink).strip() + "\n" for ink in inks))
    return name


def command_lines(command=main.inkrom, line=()):
    yield line
    if isinstance(command, click.Group):
        for name in command.list_commands(None):
            yield from command_lines(command.get_command(None, name), (*line, name))


@pytest.mark.parametrize("line", list(command_lines()), ids=" ".join)
def test_every_help_has_an_example(inkrom, line):
    status, out, _ = inkrom(*line, "--help")
    assert status == 0
    assert re.search(rf"Examples?:\n +inkrom {' '.join(line)}", out)


def test_json_has_the_documented_keys(inkrom):
    plain, emulated = (
        json.loads(inkrom("recognize", "--json", "--backend", backend, HELLO)[1])
        for backend in ("native", "arm610")
    )
    assert list(plain) == ["id", "text", "words", "drawing", "struck", "language"]
    assert emulated == plain | {key: emulated[key] for key in ("cycles", "ram_bytes")}
    keys = ["text", "confidence", "alternatives", "strokes", "box", "line", "page", "block", "turn"]
    assert [list(word) for word in plain["words"]] == [keys]


def test_standard_input_with_y_up(inkrom, monkeypatch):
    flipped = Ink([stroke * (1, -1) for stroke in read_ink(HELLO)[0].strokes])
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(to_json(flipped).encode())))
    (word,) = json.loads(inkrom("recognize", "--json", "--y-up", "-")[1])["words"]
    ys = [y for stroke in flipped.strokes for _, y in stroke]
    assert (word["text"], word["box"][1::2]) == ("hello", [min(ys), max(ys)])


def test_a_bad_file_is_reported_and_the_rest_are_read(inkrom):
    Path("empty").touch()
    Path("cut").write_bytes(HELLO.read_bytes()[:200])
    status, out, err = inkrom("recognize", "two\nlines", HELLO, "empty", "cut", HELLO)
    assert (status, out) == (1, "hello\nhello\n")
    assert [line.split(": ")[1] for line in err.splitlines()] == [
        r"two\nlines",
        "empty",
        "cut",
    ]
    Path("folder").mkdir()
    assert inkrom("recognize", "folder") == (1, "", "inkrom: folder: no file there has ink\n")


@pytest.mark.parametrize("command", [("recognize", HELLO, "--rom"), ("rom", "info")])
@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (None, "No such file"),
        (lambda rom: b"", "empty"),
        (lambda rom: rom[:9000], "cut short"),
        (lambda rom: HELLO.read_bytes(), "not an inkrom"),
        (lambda rom: rom[:9000] + bytes([rom[9000] ^ 1]) + rom[9001:], "damaged"),
    ],
)
def test_a_bad_rom_gets_one_line(inkrom, command, spoil, cause):
    if spoil:
        Path("bad.rom").write_bytes(spoil((ROMS / "print.rom").read_bytes()))
    status, out, err = inkrom(*command, "bad.rom")
    assert (status, out) == (1, "")
    assert re.fullmatch(f"inkrom: bad.rom: .*{cause}.*\n", err)


@pytest.mark.parametrize("line", ["recognise x", "recognize", "recognize --backend z80 x", "rom x"])
def test_a_mistaken_command_line_gets_one_line(inkrom, line):
    status, out, err = inkrom(*line.split())
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_a_closed_pipe_is_quiet():
    reading, writing = os.pipe()
    os.close(reading)
    process = start("recognize", HELLO, stdout=writing)
    os.close(writing)
    assert (process.communicate()[1], process.returncode) == ("", 1)


def test_output_that_cannot_be_written_gets_one_line():
    with HELLO.open() as read_only:
        process = start("recognize", HELLO, stdout=read_only)
    assert re.fullmatch("inkrom: standard output: .*\n", process.communicate()[1])
    assert process.returncode == 1


def test_an_interrupt_gets_one_line():
    def heed_interrupts():  # a shell's background jobs inherit ignoring them
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    process = start("recognize", HELLO, "-", preexec_fn=heed_interrupts, **pipes)
    assert process.stdout.readline() == "hello\n"
    process.send_signal(signal.SIGINT)
    assert (process.communicate()[1].strip(), process.returncode) == ("inkrom: interrupted", 130)


def test_a_word_left_out_of_a_list_gets_one_line(tmp_path):
    (tmp_path / "list").write_text("hello\n\u0436\n", encoding="utf-8")
    process = start("recognize", "--lexicon", tmp_path / "list", HELLO, stdout=subprocess.PIPE)
    out, err = process.communicate()
    assert (out, process.returncode) == ("hello\n", 0)
    assert re.fullmatch("inkrom: .*list:2: .*left out\n", err)


def test_reading_a_word_imports_nothing_heavy():
    process = start("recognize", HELLO, python=("-X", "importtime"), stdout=subprocess.PIPE)
    packages = set(re.findall(r"\| +(\w+)", process.communicate()[1]))
    assert "numpy" in packages
    assert not packages & {"unicorn", "rich", "lark", "pycparser", "elftools", "rapidfuzz"}


def test_compare_agrees_until_one_side_gets_other_weights(inkrom, monkeypatch):
    command = ("compare", "--rom", "print", HELLO)
    assert inkrom(*command) == (0, "The backends agree on 1 of 1 inks.\n", "")
    sections = Setup("print").sections
    weights = bytearray(sections["SNET"])
    weights[-2048:] = bytes(weight ^ 3 for weight in weights[-2048:])
    wrong = container.pack(container.MODEL, sections | {"SNET": bytes(weights)})
    real = native.NativeBackend
    monkeypatch.setattr(native, "NativeBackend", lambda _, options: real(wrong, options))
    status, out, _ = inkrom(*command)
    assert status == 1
    assert "ink 'hello' differs first at stage net:" in out


def test_evaluate_counts_a_wrong_label_and_leaves_out_a_missing_one(inkrom):
    (hello,) = read_ink(HELLO)
    inks = save("a.jsonl", hello, replace(hello, text="hxllo", writer="b"), Ink(hello.strokes))
    status, out, err = inkrom("evaluate", "--json", "--report", "worst.html", inks)
    figures = json.loads(out)
    assert (status, err) == (0, "inkrom: a.jsonl: left out 1 of 3 inks: no label\n")
    assert figures["characters"] == {"errors": 1, "total": 10, "percent": 10}
    assert figures["inside_dictionary"] == {"errors": 0, "total": 1, "percent": 0}
    assert figures["outside_dictionary"] == {"errors": 1, "total": 1, "percent": 100}
    assert "h<mark>x</mark>llo" in Path("worst.html").read_text()
    assert re.search(r"Characters +10.00%.*x -> e +1", inkrom("evaluate", inks)[1], re.DOTALL)
    Path("words").write_text("hxllo\n")
    for option, inside in (("--words", 2), ("--lexicon", 1)):
        figures = json.loads(inkrom("evaluate", "--json", option, "words", inks)[1])
        assert figures["inside_dictionary"]["total"] == inside


def test_evaluate_needs_labels_and_never_writes_over_ink(inkrom):
    inks = save("a.json", Ink(write("a").strokes))
    assert inkrom("evaluate", inks) == (
        1,
        "",
        "inkrom: a.json: no ink has a label to check against\n",
    )
    assert inkrom("evaluate", "--report", inks, HELLO)[0] == 1
    assert len(read_ink(inks)) == 1


def test_a_recipe_elsewhere_builds_the_same_rom_and_never_one_byte_over_budget(inkrom):
    shipped, recipe = (ROMS / "print.rom").read_bytes(), (ROMS / "print.toml").read_text()

    def build(budget):
        Path("mine.toml").write_text(re.sub(r"budget = \w+", f"budget = {budget}", recipe))
        return inkrom("rom", "build", "mine.toml")

    status, _, err = build(60_000)
    assert (status, os.listdir()) == (1, ["mine.toml"])
    assert "over its budget" in err
    assert build(len(shipped) - 1)[0] == 0
    assert 0.98 * len(shipped) < Path("mine.rom").stat().st_size < len(shipped)
    assert build(204_800)[0] == 0
    assert Path("mine.rom").read_bytes() == shipped
    assert Path("mine.elf").read_bytes().startswith(b"\x7fELF")
    _, out, _ = inkrom("rom", "info", "mine.rom")
    assert re.search(f"total +{len(shipped):,}\n\nContexts: .*general", out)
