"""The learner's interface and its file, on synthetic ink."""

import struct
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from inkrom import Ink, InkromError, Learner, Recognizer, read_ink
from inkrom.cli import main
from inkrom.corpus.synthetic import write
from inkrom.ink import to_json
from inkrom.rom import container
from inkrom.rom.nets import IntegerNet
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

ROMS = ("print", "full")


def scaled(ink, factor):
    return replace(ink, strokes=[stroke * factor for stroke in ink.strokes])


def sections(path):
    return container.unpack(container.WRITER, Path(path).read_bytes(), "writer")


def taught(path, inks, rom="print", backend="native", writer=None):
    learner = Learner(rom, backend, writer=writer)
    for ink in inks:
        learner.learn(ink)
    learner.save(path)
    return path


def read_character(ink, writer=None, rom="print"):
    return Recognizer(rom, context="char", writer=writer).recognize(ink).text


def relabelled(text, label, seed=0):
    return replace(write(text, seed), text=label)


@pytest.fixture
def inkrom(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (main.run(list(arguments)), *capsys.readouterr())


def save(name, inks):
    Path(name).write_text("".join(to_json(ink).strip() + "\n" for ink in inks), "utf-8")
    return name


@pytest.mark.parametrize("rom", ROMS)
def test_both_backends_write_and_read_the_same(rom, tmp_path):
    inks = [relabelled("7", "q"), write("c"), relabelled("e", "é"), relabelled("a cab", "a cob")]
    first = taught(tmp_path / "first", inks[:1], rom)
    native, emulated = (taught(tmp_path / b, inks, rom, b, first) for b in ("native", "arm610"))
    assert native.read_bytes() == emulated.read_bytes()
    assert sections(native)["LAYR"] != sections(taught(tmp_path / "blank", [], rom))["LAYR"]
    for context, ink in (("char", write("7", 1)), ("general", write("cab", 1))):
        words = [
            Recognizer(rom, backend, context=context, writer=native).recognize(ink).words
            for backend in ("native", "arm610")
        ]
        assert words[0] == words[1]


@pytest.mark.parametrize("rom", ROMS)
def test_an_untaught_file_holds_the_roms_own_layer(rom, tmp_path):
    net = IntegerNet.decode(Setup(rom).sections["SNET" if rom == "print" else "FNET"])
    blank = sections(taught(tmp_path / "writer", [], rom))
    assert blank["LAYR"] == net.layers[-1].parts()[2] + bytes(len(net.layers[-1].biases))
    assert blank["PROT"] == b""


@pytest.mark.parametrize("rom", ROMS)
@pytest.mark.parametrize("unit", [1e-4, 1, 5e3])
def test_size_tells_apart_what_shape_cannot(rom, unit, tmp_path):
    sizes = {"c": unit, "C": 1.7 * unit}
    inks = [scaled(relabelled("c", label), size) for label, size in sizes.items()]
    writer = taught(tmp_path / "writer", inks, rom)
    for label, size in sizes.items():
        assert read_character(scaled(write("c", 5), size), writer, rom) == label


def test_a_stored_size_is_the_logarithm_of_the_inks(tmp_path):
    for factor in (0.003, 1, 1.3, 77):
        ink = scaled(write("k"), factor)
        sides = np.ptp(np.concatenate(ink.strokes), axis=0)
        stored = struct.unpack_from(">2H", sections(taught(tmp_path / "writer", [ink]))["PROT"], 2)
        assert stored == pytest.approx(32768 + 256 * np.log2(sides + sides.max() / 4), abs=4)
    assert ScaledInk(Ink([[[3, 3]]])).raw.magnification == 0


def test_in_another_unit_shape_alone_decides(tmp_path):
    writer = taught(tmp_path / "writer", map(write, "abdefghkmnrt"))
    for text in "aek?4":
        assert read_character(scaled(write(text, 3), 100), writer) == text


@pytest.mark.parametrize("rom", ROMS)
def test_one_odd_label_is_doubted_and_several_are_believed(rom, tmp_path):
    inks = [relabelled("R", "é", seed) for seed in range(7)]
    assert read_character(write("R", 9), taught(tmp_path / "once", inks[:1], rom), rom) == "R"
    assert read_character(write("R", 9), taught(tmp_path / "often", inks, rom), rom) == "é"


@pytest.mark.parametrize("rom", ROMS)
def test_corrected_words_change_how_a_letter_is_read(rom, tmp_path):
    words = ["hand", "than", "cart", "land", "bank", "part", "want", "hard"] * 3
    inks = [relabelled(word, word.replace("a", "o"), seed) for seed, word in enumerate(words)]
    writer, unseen = taught(tmp_path / "writer", inks, rom), write("last", 99)
    assert Recognizer(rom).recognize(unseen).text == "last"
    assert Recognizer(rom, writer=writer).recognize(unseen).text == "lost"


@pytest.mark.parametrize("rom", ROMS)
def test_a_refused_sample_is_named_and_changes_nothing(rom, tmp_path):
    learner, line = Learner(rom), replace(write("the quick brown fox"), id="seventh")
    for ink, text, cause in (
        (line, "summer holidays 1984", "does not fit"),
        (line, "t", "does not fit"),
        (line, "the quick brown fox " * 9, "does not fit"),
        (line, "x" * 5000, "too long"),
        (line, "the qu\u0131ck", "not in the ROM's alphabet"),
        (line, " ", "no text"),
        (Ink([], id="seventh"), "a", "does not fit"),
        (Ink([], id="seventh"), "ab", "does not fit"),
    ):
        with pytest.raises(InkromError, match=f"'seventh'.*{cause}"):
            learner.learn(ink, text)
    learner.save(tmp_path / "writer")
    assert sections(tmp_path / "writer") == sections(taught(tmp_path / "blank", [], rom))


def test_a_full_file_stays_within_32_kb_and_keeps_every_character(tmp_path):
    labels = Setup("full").alphabet.characters[:94]
    inks = [scaled(relabelled("x", c), 4**size) for size in range(3) for c in labels]
    writer = taught(tmp_path / "writer", inks, "full")
    stride = 6 + IntegerNet.decode(Setup("full").sections["SNET"]).layers[-1].weights.shape[0]
    assert 32768 - stride < writer.stat().st_size <= 32768
    assert set(sections(writer)["PROT"][::stride]) == set(range(94))


def test_continuing_keeps_prototypes_and_samples(tmp_path):
    inks = [write(text, seed) for seed in range(2) for text in "abc"]
    parts = taught(tmp_path / "parts", inks[:4])
    taught(parts, inks[4:], writer=parts)
    whole = taught(tmp_path / "whole", inks)
    assert sections(parts)["PROT"] == sections(whole)["PROT"] != b""
    again = taught(tmp_path / "again", read_ink(f"{parts}.samples.jsonl"))
    assert again.read_bytes() == whole.read_bytes()


def test_starting_afresh_sets_earlier_samples_aside(tmp_path):
    for text in "abb":
        taught(tmp_path / "me", [write(text)])
    kept = {path.name: read_ink(path)[0].text for path in tmp_path.glob("*.jsonl")}
    assert kept == {"me.samples.jsonl": "b", "me.samples.1.jsonl": "a"}


def test_a_foreign_or_damaged_file_is_refused(tmp_path):
    writer = taught(tmp_path / "me", [write("a")], "full")
    (tmp_path / "me.samples.jsonl").unlink()
    for opener in (Recognizer, Learner):
        with pytest.raises(InkromError, match=r"another net.*me\.samples\.jsonl"):
            opener("print", writer=writer)
    good = sections(taught(writer, [write("a")]))
    for content, cause in (
        (writer.read_bytes()[:-1], "cut short"),
        (writer.read_bytes()[:-4] + b"oops", "checksum"),
        (container.pack(container.WRITER, good | {"LAYR": good["LAYR"][16:]}), "not valid"),
        (container.pack(container.WRITER, good | {"PROT": good["PROT"][:-1]}), "not valid"),
        (container.pack(container.WRITER, good | {"PROT": b"\xfe" + good["PROT"][1:]}), "valid"),
    ):
        writer.write_bytes(content)
        with pytest.raises(InkromError, match=cause):
            Recognizer("print", writer=writer)


def test_adapt_names_what_it_leaves_out(inkrom):
    misfit = replace(relabelled("hello there", "WXYZ 1984"), id="odd")
    status, out, err = inkrom("adapt", save("ink.jsonl", [write("a"), misfit]), "-o", "me")
    assert (status, "1 of 2 samples" in out, "ink.jsonl: ink 'odd'" in err) == (0, True, True)
    assert inkrom("recognize", "--writer", "me", save("b.json", [write("hello")]))[1] == "hello\n"
    before = {path: path.read_bytes() for path in Path().iterdir()}
    for arguments in (
        ("ink.jsonl", "-o", "b.json"),
        ("ink.jsonl", "missing.json", "-o", "me"),
        ("ink.jsonl", "-o", "no/me"),
        ("ink.jsonl", "-o", "."),
        ("b.json", "--scratch", "-o", "own.rom"),
    ):
        status, _, err = inkrom("adapt", *arguments)
        assert (status, err.count("\n")) == (1, 1)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_scratch_reads_a_users_own_symbols(inkrom):
    shapes = {"★": "A", "ж": "W", "♭": "b", "→": "7", "😀": "8"}
    inks = [relabelled(shape, label, seed) for label, shape in shapes.items() for seed in range(3)]
    assert inkrom("adapt", "--scratch", save("own.jsonl", inks), "-o", "own.rom")[0] == 0
    for label, shape in shapes.items():
        assert read_character(write(shape, 9), rom="own.rom") == label
    assert Recognizer("own.rom", "arm610").recognize(write("7AW8", 9)).text == "→★ж😀"
