"""Accents, signs and lines, composed from the synthetic hand."""

import gzip
import json
import lzma
from random import Random

import numpy as np
import pytest

from inkrom.corpus.accents import Accents
from inkrom.corpus.font import PRINT
from inkrom.corpus.glyph import Glyph
from inkrom.corpus.line import Line
from inkrom.corpus.notebooks import as_read, read_notebooks
from inkrom.corpus.parts import Parts
from inkrom.corpus.sample import Sample
from inkrom.corpus.signs import continental, made_sign
from inkrom.corpus.synthetic import write
from inkrom.corpus.wording import Wording, load_sentences
from inkrom.errors import InkromError
from inkrom.language.alphabet import ACCENTED, EUROPEAN, split_mark

HAND = {c: [Glyph.of_character(Sample.from_ink(write(c)))] for c in PRINT}
ACCENTS = Accents(HAND)


def made(character, count=40):
    parts = Parts([HAND], Random(0))
    return [made_sign(character, parts) for _ in range(count)]


@pytest.mark.parametrize("character", ACCENTED)
def test_the_letter_stays_and_the_mark_is_clear_of_it(character):
    base, random = split_mark(character)[0], Random(0)
    letter = HAND[base][0].strokes[: 1 if base == "i" else None]
    body = np.concatenate(letter)
    for _ in range(20):
        glyph = ACCENTS.on_glyph(HAND[base][0], character, random)
        ink = np.concatenate(glyph.strokes)
        mark = ink[len(body) :]
        assert glyph.text == character
        assert np.array_equal(ink[: len(body)], body)
        if character in "çÇ":
            assert mark.imag.max() > body.imag.max()
        else:
            assert mark.imag.max() < body.imag.min()
        assert abs(mark.real.mean() - body.real.mean()) < 1.3


@pytest.mark.parametrize(("character", "sign"), [("é", -1), ("è", 1)])
def test_acute_and_grave_lean_opposite_ways_whichever_end_comes_first(character, sign):
    random = Random(1)
    marks = [ACCENTS.on_glyph(HAND["e"][0], character, random).strokes[-1] for _ in range(80)]
    chords = np.array([mark[-1] - mark[0] for mark in marks])
    assert (np.sign(chords.real * chords.imag) == sign).all()
    assert set(np.sign(chords.real)) == {-1, 1}


def test_an_umlaut_is_two_strokes_or_one():
    random, letter = Random(2), HAND["o"][0]
    counts = {len(ACCENTS.on_glyph(letter, "ö", random).strokes) for _ in range(40)}
    assert counts == {len(letter.strokes) + 1, len(letter.strokes) + 2}


@pytest.mark.parametrize(
    ("characters", "lowest", "highest"),
    [
        ("£€ŒÆØ", (-0.9, 0.3), (1.4, 2.8)),
        ("ß", (-1.1, 0.3), (1.4, 2.4)),
        ("œæø", (-0.7, 0.2), (0.8, 1.7)),
        ("¿¡", (-0.9, 0.1), (0.9, 1.9)),
        ("°", (0.9, 1.9), (1.5, 2.2)),
        ("„", (-0.8, 0), (-0.1, 0.4)),
    ],
)
def test_a_sign_stands_where_it_belongs(characters, lowest, highest):
    for glyph in (glyph for character in characters for glyph in made(character)):
        heights = -np.concatenate(glyph.all_strokes).imag
        assert lowest[0] <= heights.min() <= lowest[1]
        assert highest[0] <= heights.max() <= highest[1]


def test_guillemets_point_opposite_ways():
    for character, side in (("«", -1), ("»", 1)):
        for stroke in (stroke for glyph in made(character) for stroke in glyph.strokes):
            assert np.sign(stroke[len(stroke) // 2].real - stroke[0].real) == side


@pytest.mark.parametrize("character", "7zZ")
def test_a_continental_bar_crosses_its_letter(character):
    parts = Parts([HAND], Random(3))
    for _ in range(20):
        body, bar = continental(HAND[character][0], parts).strokes
        assert np.abs(body[:, None] - bar).min() < 0.2
        assert np.ptp(bar.real) > np.ptp(bar.imag)


@pytest.mark.parametrize("character", "ø¿œ§")
def test_nothing_is_made_without_its_parts(character):
    assert made_sign(character, Parts([{"x": HAND["x"]}], Random(4))) is None


def test_joined_letters_share_a_stroke_and_their_dots_wait():
    stroke, dot = np.array([-0.2j, 0.5 - 1j, 1 - 0.2j]), np.array([0.5 - 1.5j])
    letter, line = Glyph("i", [stroke], 0, 1, [dot], True, True), Line()
    line.add(letter, 0.1, join=True)
    line.add(letter, 0.1, join=True)
    line.space(2)
    line.add(letter, 0.1, join=True)
    (sample,) = line.finished()
    assert sample.text == "ii i"
    assert [len(stroke) for stroke in sample.strokes] == [6, 1, 1, 3, 1]
    assert sample.strokes[3][0, 0] - sample.strokes[0][-1, 0] == pytest.approx(2)


@pytest.mark.parametrize("characters", [EUROPEAN, "0123456789", "αβγ"])
def test_wording_keeps_to_its_alphabet(characters):
    wording, random = Wording(characters, {"de": ["Die Straße ist naß."]}), Random(5)
    said = "".join(wording.phrase(random) + wording.codes(random) for _ in range(3000))
    assert set(said) - {" "} == set(characters)


def test_sentences_are_read_as_people_write_them(tmp_path, monkeypatch):
    monkeypatch.setenv("INKROM_TEXT", str(tmp_path))
    with pytest.raises(InkromError, match="names no folder"):
        load_sentences()
    (tmp_path / "fr.txt.xz").write_bytes(lzma.compress("L\u2019e\u0301te\u0301\xa0!\n".encode()))
    assert load_sentences() == {"fr": ["L'été!"]}
    (tmp_path / "it.txt.xz").write_bytes(b"plain")
    with pytest.raises(InkromError, match=r"it\.txt\.xz: not UTF-8 text compressed"):
        load_sentences()


def test_notebooks_are_read_or_refused_by_name(tmp_path):
    path, record = tmp_path / "lines.jsonl.gz", {"writer": "a", "strokes": [[[0, 1], [2, 3]]]}
    path.write_bytes(gzip.compress(json.dumps(record | {"text": "• one"}).encode()))
    assert [(s.text, s.points.tolist()) for s in read_notebooks(path)] == [
        ("- one", [[0, 1], [2, 3]])
    ]
    assert as_read("→ so → this →") == "- so this"
    path.write_bytes(gzip.compress(b"{}"))
    with pytest.raises(InkromError, match=r"lines\.jsonl\.gz: not gzipped JSON"):
        read_notebooks(path)
