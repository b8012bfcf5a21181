import gzip
import json

import numpy as np
import pytest
from ink_writers import STROKES, read, strokes_of

from inkrom.errors import InkromError
from inkrom.ink import Ink, to_json

OBJECTS = [[{"X": x, "Y": y} for x, y in stroke] for stroke in STROKES]
BY_AXIS = [[[x for x, _ in stroke], [y for _, y in stroke]] for stroke in STROKES]
PARALLEL = [{"x": xs, "y": ys} for xs, ys in BY_AXIS]
ROWS = [{"x": x, "y": y, "strokeId": n} for n, stroke in enumerate(STROKES) for x, y in stroke]


def test_an_ink_is_made_from_plain_lists():
    ink = Ink([[[0, 0, 5], [1, 2, 6]], [], [(3, 4)]])
    assert [stroke.tolist() for stroke in ink.strokes] == [[[0, 0], [1, 2]], [[3, 4]]]
    assert ink.strokes[0].dtype == np.float64
    assert ink.stroke_numbers == [0, 2]


@pytest.mark.parametrize(
    "strokes",
    [None, [[0, 0]], [[[0]]], [[[0, 0], [1]]], [[["a", 0]]], [[[np.nan, 0]]], [[[1e200, 0]]], "ab"],
)
def test_an_ink_refuses_what_is_not_strokes(strokes):
    with pytest.raises(InkromError, match="stroke"):
        Ink(strokes)


@pytest.mark.parametrize(
    "document",
    [
        STROKES,
        OBJECTS,
        PARALLEL,
        ROWS,
        {"points": ROWS},
        {key: [row[key] for row in ROWS] for key in ROWS[0]},
        {"Strokes": [{"points": stroke} for stroke in STROKES]},
        {"strokes": [[[*point, 7, 0.5] for point in stroke] for stroke in STROKES]},
        {"strokes": [[value for point in stroke for value in point] for stroke in STROKES]},
        {"x": [xs for xs, _ in BY_AXIS], "y": [ys for _, ys in BY_AXIS]},
        {"word": "cat", "drawing": BY_AXIS},
        {"strokeGroups": [{"strokes": PARALLEL[:1]}, {"strokes": PARALLEL[1:]}]},
        {"version": "3", "result": {"ink": {"strokes": PARALLEL}}},
        {"version": 2, "strokes": [{"id": 4, "points": stroke} for stroke in OBJECTS]},
        [{"strokes": STROKES}],
    ],
)
def test_common_shapes(document):
    assert strokes_of(json.dumps(document, indent=1)) == STROKES


def test_long_rows_are_axes_and_short_ones_points():
    xs, ys = list(range(8)), list(range(10, 18))
    assert strokes_of(json.dumps([[xs, ys]])) == [[[x, x + 10] for x in xs]]
    assert strokes_of("[[[1, 2, 3], [4, 5, 6]]]") == [[[1, 2], [4, 5]]]
    assert strokes_of("[[1, 2], [4, 5]]") == [[[1, 2], [4, 5]]]


def test_ids_come_back_as_given():
    ids = ["007", 7, "", " é ", 2**70, "007"]
    lines = "\n\n".join(json.dumps({"id": id, "strokes": STROKES}) for id in ids)
    assert [ink.id for ink in read(gzip.compress(lines.encode()))] == ids


def test_unnamed_inks_are_named_after_the_file():
    record = {"strokes": STROKES}
    assert [ink.id for ink in read(json.dumps(record))] == ["f"]
    assert [ink.id for ink in read(json.dumps([record, record]))] == ["f#1", "f#2"]
    assert [ink.page for ink in read(json.dumps({"pages": [record, record]}))] == [1, 2]


def test_a_saved_ink_reads_back():
    (ink,) = read(to_json(Ink([[[0.1, -2], [1e30, 4]]], "a", "two\nlines é", "w")))
    assert (ink.id, ink.text, ink.writer) == ("a", "two\nlines é", "w")
    assert ink.strokes[0].tolist() == [[0.1, -2], [1e30, 4]]


@pytest.mark.parametrize("text", ['{"strokes": []}', '{"strokes": [[]]}', "[]"])
def test_no_strokes_is_a_valid_record(text):
    assert strokes_of(text) == []


def test_erasers_and_highlighters_keep_their_numbers():
    kinds = [{"tool": "Highlighter"}, {}, {"pointerType": "eraser"}, {"isDeleted": True}, {}]
    (ink,) = read(json.dumps([{"points": [[1, 2]], **kind} for kind in kinds]))
    assert ink.stroke_numbers == [1, 4]


def test_y_up_is_turned_and_recorded():
    (ink,) = read("[[[1, 2]]]", y_up=True)
    assert (ink.strokes[0].tolist(), ink.axis_scale) == ([[1, -2]], (1, -1))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"version": 2, "strokes": []}', "version 2 .* newer"),
        ('{"version": 2, "strokes": "packed"}', "version 2 .* newer"),
        ('{"strokes": [[[0, 0]], [[NaN, 1]]]}', "stroke 1 has a coordinate"),
        ('{"strokes": [[[1e999, 1]]]}', "stroke 0 has a coordinate"),
        ('{"strokes": [[[null, 1]]]}', "stroke 0"),
        ('{"strokes": [[[1, 1], "12"]]}', "stroke 0 is not a list of points"),
        ('[{"x": [1, 2], "y": [1]}]', "stroke 0 is not a list of points"),
        ('{"strokes": []}\n{"strokes": 3}', 'line 2: "strokes" is not a list'),
        ('{"strokes": []}\n{"text": "typed"}', "line 2: has no ink"),
        ('{"strokes": []}\n{"strokes": [[[1,', "line 2: the JSON is cut short"),
        ('{"strokes": [],}', "line 1: the JSON is damaged"),
        ('{"strokes": [], "id": "\\ud800"}', "not text"),
        ("[[1, 2, 1], [3, 4, 0], [5, 6, 1]]", "pen up or down"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InkromError, match=f"^f: .*{cause}"):
        read(text)
