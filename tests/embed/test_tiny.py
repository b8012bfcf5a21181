"""The smallest ROM, whose code has memory for less than the native library's."""

import numpy as np
import pytest

from inkrom import Ink, Recognizer, read_ink
from inkrom.corpus.synthetic import write

MOST_RAM = 12_288


@pytest.fixture(scope="module")
def backends():
    return Recognizer("tiny"), Recognizer("tiny", "arm610")


def scribble():
    """More strokes, points and pieces than a phrase has room for."""
    steps = np.random.default_rng(0).normal([3, 0], [6, 30], (25, 60, 2))
    return Ink(list(steps.cumsum(axis=1) + np.arange(25)[:, None, None] * [40, 0]))


@pytest.mark.parametrize("ink", [write("E" * 12), write("one\ntwo\nsix\nten\nend"), scribble()])
def test_both_backends_keep_to_the_same_limits(backends, ink):
    native, emulated = (recognizer.recognize(ink) for recognizer in backends)
    assert native.words
    assert native.words == emulated.words
    assert emulated.ram_bytes <= MOST_RAM


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("one\ntwo\nthree\nfour\nfive", 5),
        ("1\n2", 2),
        ("=", 1),
        ("Try it, jump: pay_day", 1),
        ("- eggs\n- milk", 2),
    ],
)
def test_lines_are_found_in_the_order_written(backends, text, lines):
    assert len(backends[0].recognize(write(text)).text.split("\n")) == lines


def test_real_texts_have_the_lines_that_print_finds(backends, bench_folder):
    inks = read_ink(bench_folder / "dev/print.jsonl.gz")
    counts = [
        [result.text.count("\n") for result in recognizer.recognize_all(inks)]
        for recognizer in (backends[0], Recognizer("print"))
    ]
    assert max(counts[1]) > 1
    assert np.mean(np.equal(*counts)) > 0.95


@pytest.mark.parametrize(
    ("context", "text"),
    [("date", "March 3, 1999"), ("money", "$12.50"), ("time", "9:30"), ("email", "ann@bank.com")],
)
def test_it_has_the_field_contexts(context, text):
    assert Recognizer("tiny", context=context).recognize(write(text)).text == text
