"""Drawings, blocks, lists, corrections and turns, on synthetic pages whose parts are known."""

import json
import re
from collections import Counter
from itertools import groupby
from pathlib import Path

import numpy as np
import pytest
from rapidfuzz import fuzz

from inkrom import Ink, Recognizer, read_ink
from inkrom.cli.main import run
from inkrom.corpus.synthetic import draw, write

PLAN = Path(__file__).parents[2] / "examples/plan.json"
TEXTS = ["the train is late", "bring water", "meet me there", "this is the last", "write to them"]
BASELINE = 380
"""Of the synthetic hand's first line, whose small letters are 100 high."""


@pytest.fixture(scope="module", params=["full", "large"])
def recognizer(request):
    return Recognizer(request.param)


def at(text, x=0, y=0, scale=1):
    return [stroke * scale + (x, y) for stroke in write(text).strokes]


def edges(strokes):
    points = np.concatenate(strokes)
    return (*points.min(axis=0), *points.max(axis=0))


def read(recognizer, *parts):
    """The result, and the numbers of each part's strokes."""
    ends = np.cumsum([len(part) for part in parts])
    numbers = [tuple(range(end - len(part), end)) for part, end in zip(parts, ends, strict=True)]
    return recognizer.recognize(Ink([stroke for part in parts for stroke in part])), numbers


def strokes_by(result, key):
    groups = groupby(result.words, lambda word: getattr(word, key))
    return [tuple(sorted({n for word in words for n in word.strokes})) for _, words in groups]


def test_the_example_page(recognizer):
    (ink,) = read_ink(PLAN)
    result = recognizer.recognize(ink)
    assert result.text == ink.text
    assert len(result.drawing) == 4
    assert len(result.struck) == len(write("milk").strokes) + 1
    in_words = {number for word in result.words for number in word.strokes}
    assert sorted([*in_words, *result.drawing, *result.struck]) == list(range(len(ink.strokes)))


@pytest.mark.parametrize("pitch", [240, 270])
def test_rows_of_joined_words_stay_apart_where_their_loops_overlap(recognizer, pitch):
    rows = ["jolly", "highly", "fighting", "lightly"]
    parts = [
        [np.add(stroke, (0, n * pitch)) for stroke in write(row, n, joined=True).strokes]
        for n, row in enumerate(rows)
    ]
    assert edges(parts[0])[3] > edges(parts[1])[1]
    result, numbers = read(recognizer, *parts)
    assert strokes_by(result, "line") == numbers


@pytest.mark.parametrize("text", ["it will take a little time", "to a time of 5 is a lot"])
def test_each_short_word_has_its_own_strokes(recognizer, text):
    strokes, expected = [], []
    for word in text.split():
        own = at(word, edges(strokes)[2] + 60 if strokes else 0)
        expected.append((word, tuple(range(len(strokes), len(strokes) + len(own)))))
        strokes += own
    assert [(w.text, w.strokes) for w in recognizer.recognize(Ink(strokes)).words] == expected


def test_json_has_blocks_and_drawings(capsys):
    assert run(["recognize", "--json", "--rom", "full", str(PLAN)]) == 0
    result = json.loads(capsys.readouterr().out)
    blocks = {word["text"]: word["block"] for word in result["words"]}
    assert blocks["Saturday"] == 1
    assert blocks["water"] == blocks["bread"] == blocks["shop"] - 1 == blocks["five"] - 1
    assert len(result["drawing"]) == 4


def test_the_report_shows_drawings_and_blocks(tmp_path):
    (tmp_path / "plan.json").write_text(PLAN.read_text().replace("Saturday", "Sunday"))
    page = tmp_path / "worst.html"
    assert (
        run(["evaluate", "--rom", "full", "--report", str(page), str(tmp_path / "plan.json")]) == 0
    )
    result = Recognizer("full").recognize(read_ink(PLAN)[0])
    colours = Counter(re.findall(r'<path stroke="(.*?)"', page.read_text()))
    assert sorted(colours.values())[:2] == [len(result.drawing), len(result.struck)]
    numbers = re.findall(r">(\d+)</text>", page.read_text())
    assert numbers == [str(block) for block in range(1, result.words[-1].block + 1)]


def test_the_emulator_lays_it_out_alike():
    (ink,) = read_ink(PLAN)
    native, emulated = (Recognizer("full", name).recognize(ink) for name in ("native", "arm610"))
    assert (emulated.words, emulated.drawing) == (native.words, native.drawing)
    assert emulated.struck == native.struck


@pytest.mark.parametrize("across", [False, True])
def test_columns_are_read_one_after_the_other(recognizer, across):
    texts = [f"{TEXTS[i % 5]} {TEXTS[(i + 2) % 5]}" for i in range(6)]
    lines = [at(text, 4600 * (i // 3), 380 * (i % 3)) for i, text in enumerate(texts)]
    order = [0, 3, 1, 4, 2, 5] if across else range(6)
    result, numbers = read(recognizer, *(lines[i] for i in order))
    wanted = [numbers[list(order).index(i)] for i in range(6)]
    assert strokes_by(result, "line") == wanted
    assert strokes_by(result, "block") == [sum(wanted[:3], ()), sum(wanted[3:], ())]


def test_a_small_margin_note_written_last_is_a_block(recognizer):
    body = [stroke for row, text in enumerate(TEXTS) for stroke in at(text, 0, 380 * row)]
    result, numbers = read(recognizer, body, at("ask them\nfirst", 2900, 500, scale=0.6))
    assert strokes_by(result, "block") == numbers


def test_a_long_page_written_from_the_bottom_up_is_read_from_the_top(recognizer):
    rows = [at(TEXTS[row % 5], y=380 * row) for row in range(45)]
    result, numbers = read(recognizer, *reversed(rows))
    assert numbers[-1][-1] > 600
    assert strokes_by(result, "line") == numbers[::-1]


@pytest.mark.parametrize("quarters", [1, 2, 3])
def test_turned_ink_is_read_and_keeps_its_boxes(recognizer, quarters):
    upright = at("\n".join(TEXTS[:3]))
    turned = [stroke @ np.linalg.matrix_power([[0, 1], [-1, 0]], quarters) for stroke in upright]
    result = recognizer.recognize(Ink(turned))
    assert result.text == recognizer.recognize(Ink(upright)).text
    for word in result.words:
        assert word.turn == 90 * quarters
        assert word.box == edges([turned[number] for number in word.strokes])


def test_a_note_up_the_margin(recognizer):
    note = [stroke[:, ::-1] * (1, -1) + (-900, 2000) for stroke in at("read this before lunch")]
    result, numbers = read(recognizer, at("\n".join(TEXTS)), note)
    assert strokes_by(result, "turn") == numbers
    assert {word.turn for word in result.words} == {0, 270}


MARKERS = {
    "dash": ("-", [draw(-150 + 330j, -30 + 328j)]),
    "dot": ("-", [draw(-60 + 330j, -45 + 322j, -42 + 338j, -58 + 336j)]),
    "arrow": ("-", [draw(-220 + 330j, -20 + 330j), draw(-75 + 285j, -15 + 330j, -75 + 375j)]),
    "box": ("[ ]", [draw(-170 + 230j, -170 + 385j, -15 + 385j, -15 + 230j, -170 + 230j)]),
}
MARKERS["tick"] = ("[x]", [*MARKERS["box"][1], draw(-145 + 300j, -100 + 365j, 10 + 190j)])


@pytest.mark.parametrize("shape", MARKERS)
def test_a_list(recognizer, shape):
    spelling, marker = MARKERS[shape]
    rows = [
        [stroke + np.array([0, 380 * row]) for stroke in [*marker, *at(text)]]
        for row, text in enumerate(TEXTS[:3])
    ]
    result, numbers = read(recognizer, *rows)
    firsts = [next(words) for _, words in groupby(result.words, lambda word: word.line)]
    assert [(w.text, w.strokes) for w in firsts] == [(spelling, n[: len(marker)]) for n in numbers]


def test_a_field_has_no_bullets():
    ink = Ink([*MARKERS["box"][1], *at("2026 1234")])
    text = Recognizer("full", charset="0123456789").recognize(ink).text
    assert text.replace(" ", "") == "20261234"


@pytest.mark.parametrize("sweeps", [1, 14])
def test_a_struck_word_is_left_out(recognizer, sweeps):
    before, word, after = at("bring the"), at("garden", 1300), at("water", 2300)
    left, _, right, _ = edges(word)
    heights = np.resize([-110, 15] if sweeps > 1 else [-50], sweeps + 1) + BASELINE
    strike = draw(*np.linspace(left - 20, right + 20, sweeps + 1) + 1j * heights)
    result, numbers = read(recognizer, before, word, after, [strike])
    assert (result.text, result.struck) == ("bring the water", numbers[1] + numbers[3])


def test_an_underline_and_a_long_bar_strike_nothing(recognizer):
    line = at("meet at the station")
    flat = [i for i, stroke in enumerate(line) if np.ptp(stroke[:, 1]) < 20 < np.ptp(stroke[:, 0])]
    for i in flat[:2]:
        line[i] = line[i][0] + (line[i] - line[i][0]) * (3, 1)
    result, numbers = read(recognizer, line, [draw(100 + 440j, 1500 + 435j)])
    assert (result.struck, result.drawing) == ((), numbers[1])
    assert len(result.words) == 4


def test_a_long_frame_strikes_nothing(recognizer):
    line = at("meet at the station in the evening")
    left, top, right, bottom = np.add(edges(line), (-70, -50, 70, 50))
    frame = np.array([[left, top], [right, top], [right, bottom], [left, bottom], [left, top]])
    result, numbers = read(recognizer, line, [frame])
    assert (result.struck, result.drawing, len(result.words)) == ((), numbers[1], 7)


def test_labels_in_a_diagram(recognizer):
    def framed(text, x, y):
        left, top, right, bottom = edges(words := at(text, x, y))
        xs, ys = [left - 90, right + 90], [top - 90, bottom + 90]
        corners = [(0, 0), (0, 1), (1, 1), (1, 0), (0, 0)]
        return words, [draw(*(complex(xs[a], ys[b]) for a, b in corners))]

    arrow = [draw(1000 + 320j, 1800 + 330j), draw(1720 + 260j, 1810 + 330j, 1720 + 400j)]
    result, numbers = read(recognizer, *framed("order", 0, 0), arrow, *framed("payment", 1900, 0))
    assert result.text == "order\npayment"
    assert result.drawing == numbers[1] + numbers[2] + numbers[4]


def test_ink_on_a_coarse_grid(recognizer):
    for text in TEXTS:
        coarse = Ink([np.round(stroke / 18) for stroke in at(text)])
        assert fuzz.ratio(recognizer.recognize(coarse).text, text) > 90


@pytest.mark.parametrize("length", [34, 70, 130])
def test_a_string_longer_than_a_phrase_is_one_word(recognizer, length):
    digits = ("2358623598" * 13)[:length]
    ink = write(digits)
    (word,) = recognizer.recognize(ink).words
    assert fuzz.ratio(word.text, digits) > 90
    assert word.box == edges(ink.strokes)
    assert word.strokes == tuple(range(len(ink.strokes)))


def test_a_long_word_at_the_end_of_a_crowded_phrase_is_not_cut(recognizer):
    """No gap is wide enough to end a phrase, so one fills up inside the last word."""
    words, strokes = ["international", "telecommunications", "misunderstandings"], []
    for word in words:
        strokes += at(word, edges(strokes)[2] - 45 if strokes else 0)
    assert "misunderstandings" in recognizer.recognize(Ink(strokes)).text


@pytest.mark.parametrize("text", [*"bdfhnT4568", "to", "of", "is", "42"])
def test_a_lone_character_or_a_short_word(recognizer, text):
    ink = write(text)
    (word,) = recognizer.recognize(ink).words
    assert (word.text, word.strokes) == (text, tuple(range(len(ink.strokes))))
    assert word.alternatives or word.confidence > 0.5


def test_every_lone_letter_and_digit_gives_text(recognizer, bench_folder):
    inks = [ink for ink in read_ink(bench_folder / "dev/chars.jsonl.gz") if ink.text.isalnum()]
    assert [ink.id for ink in inks[::4] if not recognizer.recognize(ink).text] == []
