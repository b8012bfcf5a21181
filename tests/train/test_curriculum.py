"""An epoch's ink, made from the synthetic hand."""

import string
import unicodedata

import numpy as np
import pytest

from inkrom.corpus.sample import Sample
from inkrom.corpus.synthetic import write
from inkrom.language.alphabet import EUROPEAN, Alphabet
from inkrom.runtime.results import Word
from inkrom.train.curriculum import Curriculum, Mix
from inkrom.train.data import Data
from inkrom.train.guesses import sure_runs
from inkrom.train.letters import find_letters

ALPHABET = Alphabet(EUROPEAN)
TEXTS = [Sample.from_ink(write(text, joined=j)) for text in ("nice house", "under") for j in (0, 1)]
CHARACTERS = [Sample.from_ink(write(c)) for c in string.ascii_letters + string.digits + '?!"<>.,']
DATA = Data(CHARACTERS, TEXTS, "")
REAL_ONLY = {"joined_share": 0, "composed": 0, "sentences": 0, "spliced": 0, "lone": 0}


def test_printed_letters_are_found_at_their_own_strokes():
    (letters,) = find_letters(TEXTS[:1])
    sizes = [len(write(c).strokes) for c in "nicehouse"]
    ends = [0, *TEXTS[0].stroke_ends[np.cumsum(sizes) - 1].tolist()]
    assert len(letters) >= 8
    for letter in letters:
        index = letter.position - (letter.position > 4)
        assert (letter.spans[0][0], letter.spans[-1][1]) == (ends[index], ends[index + 1])
        assert letter.unit == pytest.approx(100, rel=0.15)
        assert letter.baseline == pytest.approx(380, abs=15)


def test_joined_letters_are_cut_from_left_to_right():
    (letters,) = find_letters(TEXTS[3:])
    glyphs = [letter.glyph() for letter in sorted(letters, key=lambda letter: letter.position)]
    starts = [letter.spans[0][0] for letter in sorted(letters, key=lambda letter: letter.position)]
    assert len(starts) >= 2
    assert starts == sorted(starts)
    assert all(glyph.joins_after for glyph in glyphs[:-1])


def test_accents_are_added_to_real_texts_and_nothing_else_changes():
    curriculum = Curriculum(DATA, ALPHABET, Mix(accented=0.5, **REAL_ONLY))
    texts = [t for seed in range(10) for t in curriculum.texts(np.random.default_rng(seed))]
    assert sum(not text.text.isascii() for text in texts) > len(texts) / 2
    for text in texts:
        plain = unicodedata.normalize("NFD", text.text).encode("ascii", "ignore").decode()
        strokes = {stroke.tobytes() for stroke in text.strokes}
        lost = min(
            sum(stroke.tobytes() not in strokes for stroke in source.strokes)
            for source in TEXTS
            if source.text == plain
        )
        assert lost == sum(c in "ìíîï" for c in text.text)


def test_an_epoch_has_the_whole_alphabet_and_follows_its_seed():
    curriculum = Curriculum(DATA, ALPHABET, Mix(composed=20, sentences=100, lone=5))
    first, again = (curriculum.texts(np.random.default_rng(1)) for _ in range(2))
    assert set("".join(text.text for text in first)) >= set("ßœŒæÆøØ€£¿¡«»°„çñüé")
    assert [t.points.tobytes() for t in first] == [t.points.tobytes() for t in again]
    assert all(np.isfinite(t.points).all() and t.stroke_ends[-1] == len(t.points) for t in first)


def test_only_runs_of_sure_plain_words_are_kept():
    page = Sample.from_ink(write("lllllll"))
    read = [("good", 0.9, 1), ("words", 0.9, 1), ("iffy", 0.5, 1), ("x=1+2", 0.99, 1)]
    read += [("so", 0.9, 1), ("next", 0.9, 2), ("line", 0.9, 2)]
    words = [Word(t, sure, (), (i,), (), line, 1) for i, (t, sure, line) in enumerate(read)]
    runs = list(sure_runs(page, words))
    assert [run.text for run in runs] == ["good words", "next line"]
    assert np.array_equal(runs[1].points, np.concatenate(page.strokes[5:7]))
