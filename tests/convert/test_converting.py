"""`inkrom convert` and `inkrom.convert`: what is written, skipped, kept and refused."""

import io
import json
import os
import struct
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader

import inkrom
from inkrom.cli import main
from inkrom.conversion import ledger
from inkrom.corpus.synthetic import write
from inkrom.ink import to_json


@pytest.fixture(autouse=True)
def desk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys):
    return lambda line: (main.run([*line.split(), "--rom", "print"]), *capsys.readouterr())


def put(name, content):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())


def note(name, *pages):
    put(name, "\n".join(to_json(write(text)) for text in pages))


def tree(folder):
    files = (p for p in Path(folder).rglob("*") if p.is_file() and p.name != ledger.NAME)
    return {path.relative_to(folder).as_posix(): path.read_text().strip() for path in files}


def test_the_format_comes_from_the_extension_or_the_option(run):
    note("a.json", "hello", "water")
    assert run("convert a.json -o a.PDF") == (0, "1 converted\n", "")
    assert [page.extract_text().strip() for page in PdfReader("a.PDF").pages] == ["hello", "water"]
    assert run("convert a.json -o plain --to txt")[0] == 0
    assert Path("plain").read_text() == run("recognize a.json")[1] == "hello\nwater\n"
    assert run("convert a.json -o a.docx") == (
        1,
        "",
        "inkrom: a.docx: no format 'docx'; there are pdf, md, txt, svg\n",
    )


def test_several_inputs_go_into_one_file_in_order(run, monkeypatch):
    note("in/page 10.json", "water")
    note("in/page 2.json", "hello")
    piped = io.TextIOWrapper(io.BytesIO(to_json(write("bread")).encode()))
    monkeypatch.setattr(sys, "stdin", piped)
    assert run("convert in - -o new/all.txt")[0] == 0
    assert tree("new") == {"all.txt": "hello\nwater\nbread"}


def test_a_folder_is_mirrored_past_what_is_broken_or_not_ink(run):
    note("in/a.json", "hello")
    note("in/deep/er/b", "water")
    note("in/.trash/c.json", "bread")
    put("in/cut.rnote", b"\x1f\x8b\x08")
    foreign = {"list.txt": "milk, eggs\n", "photo.jpg": "", "x.bin": "\0\1", "p.json": '{"a": 1}'}
    foreign |= {
        "page.html": "<p>a<br>",
        "budget.csv": "item,cost\ntea,3\n",
        "empty": "",
        "list.json": "[]",
    }
    for name, content in foreign.items():
        put(f"in/{name}", content)
    status, said, complaint = run("convert in -o out --to txt")
    assert (status, said) == (1, "2 converted, 8 not ink, 1 failed\n")
    assert complaint.count("\n") == 1 and "cut.rnote: the gzip data is cut short" in complaint
    assert tree("out") == {"a.txt": "hello", "deep/er/b.txt": "water"}
    status, said, complaint = run("recognize in")
    assert (status, said) == (1, "hello\nwater\n") and complaint.endswith("not ink: 8\n")
    assert "list.txt: has no ink" in run("convert in/list.txt -o out/")[2]


def test_only_a_change_of_ink_or_options_or_a_lost_output_converts_again(run):
    note("in/a.json", "hello")
    note("in/b.json", "water")
    command = "convert in -o out --to txt"
    run(command)
    assert run(command)[1] == "0 converted, 2 up to date\n"
    note("in/a.json", "bread")
    os.utime("in/a.json", (1, 1))  # as a sync client may leave it
    assert run(command)[1] == "1 converted, 1 up to date\n"
    os.remove("out/b.txt")
    assert run(command)[1] == "1 converted, 1 up to date\n"
    assert tree("out") == {"a.txt": "bread", "b.txt": "water"}
    assert run(f"{command} --charset 0123456789")[1] == "2 converted\n"


def test_nothing_of_the_users_is_replaced_without_force(run):
    note("in/a.json", "hello")
    note("in/b.json", "water")
    put("out/a.txt", "mine")
    command = "convert in -o out --to txt"
    assert "a.txt: was not written by inkrom" in run(command)[2]
    put("out/b.txt", "corrected")
    assert run(command)[1] == "0 converted, 1 up to date, 1 failed\n"
    note("in/b.json", "bread")
    assert "b.txt: was changed after inkrom wrote it" in run(command)[2]
    assert tree("out") == {"a.txt": "mine", "b.txt": "corrected"}
    assert run(f"{command} --force")[0] == 0
    assert tree("out") == {"a.txt": "hello", "b.txt": "bread"}


def test_an_input_is_not_replaced_even_if_a_conversion_wrote_it(run):
    note("a.json", "hello")
    run("convert a.json -o a.svg")
    before = Path("a.svg").read_bytes()
    assert "a.svg: is an input" in run("convert ./a.svg -o a.svg")[2]
    assert Path("a.svg").read_bytes() == before
    assert run("convert a.svg -o a.svg --force")[0] == 0
    assert "give --force" in run("convert a.json -o a.svg")[2]


def test_inputs_of_one_name_keep_their_outputs_apart_from_night_to_night(run):
    note("in/a.jsonl", "hello")
    run("convert in -o out --to txt")
    note("in/a.json", "water")
    note("other/a.json", "bread")
    for _ in range(2):
        assert run("convert in other -o out --to txt")[0] == 0
        assert tree("out") == {"a.txt": "hello", "a.json.txt": "water", "a-2.txt": "bread"}


@pytest.mark.parametrize("out", ["in", "in/out"])
def test_outputs_among_the_inputs_are_not_converted_in_turn(run, out):
    note("in/a.json", "hello")
    run(f"convert in -o {out} --to svg")
    assert run(f"convert in -o {out} --to svg")[1] == "0 converted, 1 up to date\n"


def test_a_copy_of_a_remarkable_is_converted_by_notebook_and_title(run):
    def page(text):
        strokes = write(text).strokes
        data = b"reMarkable .lines file, version=5".ljust(43) + struct.pack("<ii", 1, len(strokes))
        for points in strokes:
            data += struct.pack("<iiifii", 17, 0, 0, 2, 0, len(points))
            data += b"".join(struct.pack("<6f", x, y, 0, 0, 2, 1) for x, y in points)
        return data

    for name, parent in (("kept", ""), ("gone", "trash")):
        put(f"in/{name}.content", json.dumps({"fileType": "notebook", "pages": ["z", "a"]}))
        put(f"in/{name}.metadata", json.dumps({"visibleName": "../Plans", "parent": parent}))
        put(f"in/{name}/z.rm", page("hello"))
        put(f"in/{name}/a.rm", page("water"))
    run("convert in -o out --to txt")
    assert tree("out") == {"_._Plans.txt": "hello\nwater"}
    put("in/kept/a.rm", page("bread"))
    run("convert in -o out --to txt")
    assert tree("out") == {"_._Plans.txt": "hello\nbread"}


def test_python_converts_the_rest_before_it_raises():
    note("good.json", "hello")
    with pytest.raises(inkrom.InkromError, match=r"missing\.json: No such file"):
        inkrom.convert(["missing.json", Path("good.json")], "out", to="txt", rom="print")
    assert tree("out") == {"good.txt": "hello"}
    done = inkrom.convert("good.json", Path("out"), to="txt", rom="print")
    assert done == inkrom.Conversion(up_to_date=[Path("out/good.txt")])


class TestLedger:
    def write(self, files, stamp="s"):
        files = {name: text.encode() for name, text in files.items()}
        ledger.Ledger(Path("out")).write("a.md", "a.rm", stamp, files, force=False)

    def test_pictures_that_are_gone_are_removed_unless_they_were_changed(self):
        self.write({"a/1.svg": "1", "a/2.svg": "2", "a.md": "old"})
        put("out/a/2.svg", "mine")
        self.write({"a.md": "new"})
        assert tree("out") == {"a.md": "new", "a/2.svg": "mine"}

    def test_a_conversion_that_was_cut_off_is_neither_current_nor_in_the_way(self, monkeypatch):
        self.write({"a.md": "old"})
        with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
            patch.setattr(ledger, "write_atomically", lambda *_: 1 / 0)
            self.write({"a.md": "new"}, "t")
        with Path("out", ledger.NAME).open("a") as file:
            file.write('\n{"version": 1, "outp')
        assert not ledger.Ledger(Path("out")).is_current("a.md", "t", edited_too=True)
        self.write({"a.md": "new"}, "t")
        assert ledger.Ledger(Path("out")).is_current("a.md", "t", edited_too=False)

    def test_it_does_not_grow_for_ever(self):
        for night in range(110):
            self.write({"a.md": str(night)})
        assert Path("out", ledger.NAME).read_text().count("\n") < 50

    def test_a_newer_one_is_named_as_newer(self):
        put(f"out/{ledger.NAME}", '{"version": 2}')
        with pytest.raises(inkrom.InkromError, match="newer inkrom"):
            self.write({"a.md": ""})
