"""The habits of people and pens, on synthetic ink that each ROM reads well when it is tidy."""

import json

import numpy as np
import pytest
from rapidfuzz import fuzz, process

from inkrom import Ink, Recognizer
from inkrom.cli.main import run
from inkrom.corpus.synthetic import write
from inkrom.ink.json_ink import to_json
from inkrom.measure.habits import HABITS, character_error

TEXTS = [
    "the train is late again",
    "it will take a little time",
    "Meet me at the station",
    "bring water and bread",
    "this is the last item",
    "Write to them in March",
]
LINES = [write(text, seed) for seed, text in enumerate(TEXTS)]
ALTERS_THE_LETTERS = {
    "a five times slower pen",
    "strokes broken in two",
    "lost pen-ups",
    "every stroke reversed",
    "strokes retraced",
}


@pytest.fixture(scope="module", params=["print", "full"])
def recognizer(request):
    return Recognizer(request.param)


def moved(ink, x=0, y=0, scale=1):
    return [stroke * scale + (x, y) for stroke in ink.strokes]


def strokes_by_line(result):
    lines = {}
    for word in result.words:
        lines.setdefault(word.line, []).extend(word.strokes)
    return [sorted(strokes) for strokes in lines.values()]


def check_lines(recognizer, lines, others=()):
    """Each list of strokes comes back as a line, in that order, and `others` as nothing."""
    result = recognizer.recognize(Ink([stroke for part in (*lines, others) for stroke in part]))
    ends = np.cumsum([len(line) for line in lines])
    assert strokes_by_line(result) == [
        list(range(end - len(line), end)) for line, end in zip(lines, ends, strict=True)
    ]
    assert result.text.count("\n") == len(lines) - 1


@pytest.mark.parametrize("habit", HABITS)
def test_a_habit_does_not_spoil_the_text(recognizer, habit):
    rewritten = HABITS[habit](LINES)
    before, after = (np.concatenate(inks[0].strokes) for inks in (LINES, rewritten))
    assert not np.array_equal(before, after) or len(rewritten[0].strokes) != len(LINES[0].strokes)
    assert character_error(recognizer, rewritten) <= (20 if habit in ALTERS_THE_LETTERS else 4)


def test_lines_come_back_in_reading_order_whatever_order_they_were_written_in(recognizer):
    order = [3, 0, 5, 1, 4, 2]
    page = Ink([stroke for row in order for stroke in moved(LINES[row], y=380 * row)], text="")
    in_order = Ink([stroke for row in sorted(order) for stroke in moved(LINES[row], y=380 * row)])
    lines = recognizer.recognize(page).text.split("\n")
    assert lines == recognizer.recognize(in_order).text.split("\n")
    assert [process.extractOne(line, TEXTS, scorer=fuzz.ratio)[0] for line in lines] == TEXTS


def test_headings_and_small_notes(recognizer):
    lines = [
        moved(LINES[2], scale=3),
        moved(LINES[0], y=1300),
        moved(LINES[1], y=1620),
        moved(LINES[3], y=2150, scale=0.35),
        moved(LINES[4], y=2260, scale=0.35),
        moved(LINES[5], y=2400),
    ]
    check_lines(recognizer, lines)


def test_tight_lines(recognizer):
    check_lines(recognizer, [moved(line, y=230 * row) for row, line in enumerate(LINES)])


@pytest.mark.parametrize("count", [2, 5])
def test_a_list_of_joined_words(recognizer, count):
    words = ["lemon", "garden", "number", "paper", "show"][:count]
    check_lines(recognizer, [moved(write(w, joined=True), y=400 * i) for i, w in enumerate(words)])


def test_rules_and_underlines_added_afterwards_are_not_text(recognizer):
    def rule(left, right, y):
        return np.linspace([left, y], [right, y + 10], 20)

    lines = [moved(line, y=500 * row) for row, line in enumerate(LINES[:3])]
    margin = np.linspace([0, 0], [10, 2000], 20)
    check_lines(recognizer, lines, [rule(500, 950, 430), rule(0, 3000, 1100), margin])


def test_more_lines_than_a_batch_holds(recognizer):
    check_lines(recognizer, [moved(write("it is", row), y=380 * row) for row in range(260)])


def test_a_word_added_at_the_end_of_a_long_page_lands_where_it_stands(recognizer):
    first, late = write("the train is late"), write("the train").strokes
    start, rest = first.strokes[: len(write("the").strokes)], first.strokes[len(late) :]
    body = [moved(line, y=380 * (row + 1)) for row, line in enumerate(LINES * 10)]
    body = HABITS["middle words last"]([Ink(line) for line in body])
    page = [*start, *rest, *(stroke for line in body for stroke in line.strokes)]
    read = recognizer.recognize(Ink([*page, *late[len(start) :]])).text.split("\n")
    assert (read[0], len(read)) == (recognizer.recognize(first).text, 61)


def test_a_palm_far_from_one_joined_word(recognizer):
    word = write("garden", joined=True)
    check_lines(recognizer, [word.strokes], [np.array([[5000, 4000], [5006, 4008]])])


def test_a_letter_with_many_dots_is_not_a_drawing(recognizer):
    assert 0 in recognizer.recognize(write("h....")).words[0].strokes


@pytest.mark.parametrize("strokes", [[], [[[3, 4]]], [[[3, 4]] * 50], [[[3, 4]] * 2] * 9])
def test_ink_in_one_place_is_one_mark_or_nothing(recognizer, strokes):
    """A point has no size to tell a full stop from a dash by."""
    words = recognizer.recognize(Ink(strokes)).words
    assert len(words) <= bool(strokes)
    assert all(w.text in (".", "-") and "." in (w.text, *w.alternatives[:1]) for w in words)


def test_y_up_gives_the_same_words_in_the_files_own_terms(tmp_path, capsys):
    def words(strokes, *options):
        (tmp_path / "ink.json").write_text(json.dumps({"strokes": strokes}))
        assert run(["recognize", "--json", *options, str(tmp_path / "ink.json")]) == 0
        return json.loads(capsys.readouterr().out)["words"]

    ink = write("one two\nthree")
    down = words([stroke.tolist() for stroke in ink.strokes])
    up = words([[], *((stroke * (1, -1)).tolist() for stroke in ink.strokes)], "--y-up")
    assert [word["line"] for word in down] == [1, 1, 2]
    for word, flipped in zip(down, up, strict=True):
        left, top, right, bottom = word["box"]
        numbers = [number + 1 for number in word["strokes"]]
        assert flipped == word | {"box": [left, -bottom, right, -top], "strokes": numbers}


def test_the_command_prints_every_habit(tmp_path, capsys):
    (tmp_path / "line.json").write_text(to_json(Ink(LINES[0].strokes, text="xxx xxxxx")))
    assert run(["habits", "--rom", "print", str(tmp_path / "line.json")]) == 0
    _, plain, *rows = (line.rsplit(None, 2) for line in capsys.readouterr().out.splitlines())
    assert [row[0] for row in rows] == list(HABITS)
    assert float(plain[1][:-1]) > 100
    for _, error, added in rows:
        assert float(error[:-1]) - float(plain[1][:-1]) == pytest.approx(float(added), abs=0.02)
    (tmp_path / "line.json").write_text(to_json(Ink(LINES[0].strokes)))
    assert run(["habits", str(tmp_path / "line.json")]) == 1
    assert "line.json: no ink has a label" in capsys.readouterr().err
