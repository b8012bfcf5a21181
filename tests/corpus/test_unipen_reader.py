import numpy as np
import pytest

from inkrom.errors import InkromError
from inkrom.ink import limits
from inkrom.ink.reader import read_source
from inkrom.ink.source import Source
from inkrom.ink.standards import unipen

# The blocks are: 0 down, 1 up, 2 down, 3 down. Empty ones have no number.
PEN = ".PEN_DOWN\n0 0\n1 1\n2 2\n.PEN_UP\n9 9\n"
PEN += ".PEN_DOWN\n.PEN_DOWN\n3 3\n4 4\n.PEN_UP\n.PEN_DOWN 5 5\n"


def read(text, folder=None):
    return unipen.read(Source(text.encode(), "a.dat", folder and folder / "a.dat"))


def xs(ink):
    return [stroke[:, 0].tolist() for stroke in ink.strokes]


@pytest.mark.parametrize(
    ("ranges", "expected", "numbers"),
    [
        ("0", [[0, 1, 2]], [0]),
        ("1-3", [[3, 4], [5]], [1, 2]),
        ("0:1-2:0", [[1, 2], [3]], [0, 1]),
        ("0:1-0:1, 3", [[1], [5]], [0, 2]),
        ("0:2-2", [[2], [3, 4]], [0, 1]),
        ("?", [[0, 1, 2], [3, 4], [5]], [0, 1, 2]),
    ],
)
def test_ranges(ranges, expected, numbers):
    (ink,) = read(f'.SEGMENT WORD {ranges} OK "a"\n{PEN}')
    assert (xs(ink), ink.stroke_numbers, ink.text) == (expected, numbers, "a")


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_columns_and_unequal_resolution(line_end):
    text = "\ufeff.COORD T Y X\n.X_POINTS_PER_INCH 254\n.Y_POINTS_PER_MM 20\n.PEN_DOWN\n7 40 30\n"
    text = text.replace("\n", line_end)
    (ink,) = read_source(Source(text.encode(), "a.dat"))
    np.testing.assert_allclose(ink.strokes[0], [[3, -2]])
    assert ink.axis_scale == pytest.approx((0.1, -0.05))


def test_one_ink_for_each_segment_of_the_top_level():
    segments = '.SEGMENT CHARACTER 0 ? "a"\n.SEGMENT WORD 0-2 ? "\\"a\\\\"\n.SEGMENT WORD 3 ? "b"\n'
    inks = read(f".HIERARCHY TEXT WORD CHARACTER\n.WRITER_ID w 1\n{PEN}{segments}")
    assert [(i.id, i.text, i.writer) for i in inks] == [
        ("a.dat#1", '"a\\', "w 1"),
        ("a.dat#2", "b", "w 1"),
    ]


@pytest.mark.parametrize("start", ['.SEGMENT WORD ? ? "a"', '.START_SET\n.SEGMENT WORD 0 ? "a"'])
def test_segments_that_count_from_where_they_stand(start):
    inks = read(f"{start}\n.PEN_DOWN\n1 1\n{start}\n.PEN_DOWN\n2 2\n")
    assert [xs(ink) for ink in inks] == [[[1]], [[2]]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (".COORD X Y\n", "no .PEN_DOWN"),
        (".COORD X T\n" + PEN, "no X and Y"),
        (".PEN_DOWN\n1 2\n3", "does not match"),
        (".PEN_DOWN\n1 2 3\n4 5 6", "does not match"),
        (".PEN_DOWN\n1 x", "does not match"),
        (".PEN_DOWN\n1 nan", "finite"),
        (PEN + ".SEGMENT WORD 2-4", "outside"),
        (PEN + ".SEGMENT WORD 2--3", "bad range"),
        (PEN + '.SEGMENT WORD 2 OK "cut', "cannot read"),
        (".INCLUDE b.dat", "folder"),
    ],
)
def test_bad_files(text, cause):
    with pytest.raises(InkromError, match=f"^a.dat: .*{cause}"):
        read(text)


def test_overlapping_segments_count_toward_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "FILE_POINTS", 20)
    with pytest.raises(InkromError, match="over the limit"):
        read(PEN + ".SEGMENT WORD 0-3\n" * 4)


def test_includes_stay_in_the_data_set(tmp_path):
    home, include = tmp_path / "set/data/7/x", tmp_path / "set/include/x"
    home.mkdir(parents=True)
    (include / "data").mkdir(parents=True)
    (include / "x.doc").write_text(".X_POINTS_PER_MM 2\n", encoding="utf-16")
    (include / "data/ink.dat").write_text(".INCLUDE ../x.doc\n.PEN_DOWN\n8 8\n")
    (include / "loop.dat").write_text(".INCLUDE x/loop.dat\n")
    (tmp_path / "outside.dat").write_text(PEN)
    (include / "link.dat").symlink_to(tmp_path / "outside.dat")
    assert xs(read(".INCLUDE x/data/ink.dat\n", home)[0]) == [[4]]
    with pytest.raises(InkromError, match="loops"):
        read(".INCLUDE x/loop.dat\n", home)
    for target in ("../../outside.dat", tmp_path / "outside.dat", "x/link.dat"):
        with pytest.raises(InkromError, match="not a file inside"):
            read(f".INCLUDE {target}\n", home)


def test_files_saved_by_a_virtual_keyboard(formats_folder):
    folder = formats_folder / "unipen/qt"
    (ink,) = read((folder / "90_052_0.txt").read_text(), folder)
    assert [len(stroke) for stroke in ink.strokes] == [27]
    np.testing.assert_allclose(ink.strokes[0][0] / ink.axis_scale, [322, 80])
