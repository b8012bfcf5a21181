"""What is common to all formats: text, bad files, the limits, and real applications' files."""

import gzip
import struct
import tracemalloc
from pathlib import Path

import ink_writers as write
import pytest
from ink_writers import STROKES, read

from inkrom.errors import InkromError
from inkrom.ink import limits, read_ink
from inkrom.ink.text import GuessedEncodingWarning, decode_text


@pytest.mark.parametrize("text", ["a", "café\n“naïve”\n", "слово\nязык\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "utf-32-le"])
def test_unicode_text(text, encoding):
    assert decode_text(text.encode(encoding), "f") == text


def test_legacy_text_line_ends_and_joined_files():
    assert decode_text("café €\r\nb\rc\r\r\n\x1a".encode("cp1252"), "f") == "café €\nb\nc\n"
    assert decode_text("a\n".encode("utf-8-sig") * 2, "f") == "a\na\n"
    assert decode_text("thé café ".encode() + b"na\xefve", "f") == "thé café naïve"


@pytest.mark.parametrize(
    ("word", "encoding"), [("язык", "cp1251"), ("手写", "gbk"), ("手書き", "cp932")]
)
def test_an_unknown_code_page_is_refused_only_where_its_text_is_used(word, encoding):
    titled = f"{word}\n{write.stroke_csv(STROKES)}".encode(encoding)
    assert write.strokes_of(titled) == STROKES
    with pytest.warns(GuessedEncodingWarning, match="save it as UTF-8"):
        decode_text(titled, "f")
    with pytest.raises(InkromError, match="save it as UTF-8"):
        read(f"text,stroke,x,y\n{word},0,1,2".encode(encoding))


@pytest.mark.parametrize("writer", [write.own_json, write.stroke_csv])
@pytest.mark.parametrize("frame", ["```text\n{}\n```\n", "# saved today\n{}\n# the end"])
def test_pasted_and_commented_files(writer, frame):
    assert write.strokes_of(frame.format(writer(STROKES))) == STROKES


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \r\n", "is empty"),
        (b"Dear reader,\nthis is typed.", "has no ink"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "has no ink: it is a picture"),
        (bytes(range(256)), "has no ink"),
        (b"<svg><path/></svg>", "has no ink"),
        (b"<ink>\n<trace>1 2", "line 2: the XML is cut short"),
        ("[[[1, 2]]]".encode("utf-16")[:-1], "UTF-16-LE text cut short"),
        (b'<!DOCTYPE ink [<!ENTITY a "1 2">]><ink><trace>&a;</trace></ink>', "entities"),
        (b'<!DOCTYPE ink SYSTEM "absent.dtd"><ink><trace>&a;</trace></ink>', "never expanded"),
        (b"x,y\n1" + b" " * 60_000 + b"z", "too few cells"),
        (b".COORD X Y\n.PEN_DOWN\n" + b"1 2 " * 30_000, "characters a row"),
        (b"[" * 100_000, "nesting"),
        (b"[" * 200 + b"]" * 200, "nesting"),
        (b"<ink>" + b"<traceGroup>" * 200, "nesting"),
        (write.rm_header(5) + struct.pack("<I", 2**31), "limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_one_line(content, cause):
    with pytest.raises(InkromError, match=f"^f: .*{cause}"):
        read(content)


def test_paths(tmp_path):
    path = tmp_path / "really xournal.json"
    with pytest.raises(InkromError, match=r"xournal\.json: No such file"):
        read_ink(path)
    with pytest.raises(InkromError, match="directory"):
        read_ink(tmp_path)
    path.write_text(write.xournal(STROKES))
    assert read_ink(str(path))[0].id == str(path)


def peak_bytes_to_refuse(action):
    tracemalloc.start()
    try:
        with pytest.raises(InkromError, match="over the limit"):
            action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_what_is_too_big_is_refused_without_being_held(tmp_path):
    bomb = gzip.compress(bytes(1 << 20)) * 4096
    assert peak_bytes_to_refuse(lambda: read(bomb)) < limits.FILE_BYTES / 3
    with (tmp_path / "sparse").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    assert peak_bytes_to_refuse(lambda: read_ink(tmp_path / "sparse")) < 1 << 20
    points = b"[[" + b"[0,0]," * 3_000_000 + b"[0,0]]]"
    assert peak_bytes_to_refuse(lambda: read(points)) < 3 * len(points)


@pytest.mark.parametrize("name", write.WRITERS)
@pytest.mark.parametrize("limit", ["INK_STROKES", "FILE_STROKES", "INK_POINTS", "FILE_POINTS"])
def test_every_format_keeps_to_the_limits(name, limit, monkeypatch):
    content = write.WRITERS[name](STROKES)
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InkromError, match="over the limit"):
        read(content)


def test_a_zip_is_limited_by_its_unpacked_size(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 10_000)
    with pytest.raises(InkromError, match="bytes unpacked"):
        read(write.zipped({"content.xml": write.xournal(STROKES) + " " * 10_000}))


def test_json_lines_are_limited_line_by_line(monkeypatch):
    monkeypatch.setattr(limits, "JSON_VALUES", 40)
    assert len(read((write.own_json(STROKES) + "\r\n") * 9)) == 9


def test_the_manual_states_the_limits():
    manual = (Path(__file__).parents[2] / "docs/reference/ink-files.md").read_text()
    counts = {name: n for name, n in vars(limits).items() if name.isupper() and isinstance(n, int)}
    assert [name for name, count in counts.items() if f" {count:,} " not in manual] == []


def test_real_files_are_read_or_have_no_ink(formats_folder):
    without_ink = set()
    paths = [path for path in formats_folder.glob("*/*/*") if "LICEN" not in path.name]
    for path in paths:
        try:
            assert any(ink.strokes for ink in read_ink(path))
        except InkromError as error:
            assert "has no ink" in str(error)
            without_ink.add(path.name)
    assert without_ink == {
        *("highlighter_onenote.xml", "example-response.json", "Normal_AB.rm", "README.txt"),
        *("test1.xoj", "test1.unzipped.xoj"),
    }
