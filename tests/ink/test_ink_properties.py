"""Seeded properties of all readers. INKROM_FUZZ_SECONDS sets how long the fuzzing lasts in all."""

import copy
import itertools
import json
import os
import re
import time

import numpy as np
import pytest
from app_writers import TEXT_WRITERS, WRITERS
from ink_writers import STROKES, random_strokes, read, strokes_of

from inkrom.conversion.sheet import sheets_of
from inkrom.errors import InkromError

pytestmark = pytest.mark.filterwarnings("error")

SECONDS = float(os.environ.get("INKROM_FUZZ_SECONDS", 0))
SPLICES = [
    *(b"nan", b"NaN", b"inf", b"1e999", b"-1e308", b"9" * 5000, b"null", b"true", b"[]", b"{}"),
    *(b'""', b'"', b"'", b",", b";", b"\n", b"\0", b"\xff\xff\xff\xff", b"\xff\xff\xff\x7f"),
    *(b"*", b"?", b"#", b"&a;", b"\\ud800", b"eraser", b"\6\0\0\0", b"\x08\0\0\0", b"\xc2\xb2"),
    *(b"pen", b"id", b"page", b"pressure", b"up", b"move", b"tool", b"eos", b"\xe2\x80\xa8"),
]
KEYS = ["strokes", "x", "y", "points", "ink", "drawing", "id", "text", "version", "pen", "stroke"]
KEYS += ["pages", "data", "strokeGroups", "type", "page", "pressure", "tool", "pointers"]
ATOMS = [0, 1, 2.5, -3, 10**400, float("nan"), None, True, "", "1,2", "up", "eraser", [1, 2], []]


def generators(least):
    """A generator for each of `least` seeds, and more until this test's share of time is up."""
    deadline = time.monotonic() + SECONDS / (len(WRITERS) + 1)
    for seed in itertools.count():
        if seed >= least and time.monotonic() > deadline:
            return
        yield np.random.default_rng(seed)


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def mutate(rng, data):
    data = bytearray(data)
    for _ in range(rng.integers(1, 4)):
        at, other = rng.integers(len(data) + 1, size=2)
        words = [word.span() for word in re.finditer(rb"[\w.]+", data)] or [(0, 0)]
        match rng.integers(6):
            case 0:
                data[at : at + 1] = rng.bytes(1)
            case 1:
                del data[at : at + rng.integers(1, 20)]
            case 2:
                data[at:at] = data[other : other + rng.integers(1, 80)]
            case 3:
                splice = pick(rng, SPLICES)
                data[at : at + len(splice)] = splice
            case 4:
                data[slice(*pick(rng, words))] = data[slice(*pick(rng, words))]
            case 5:
                data[slice(*pick(rng, words))] = pick(rng, SPLICES)
    return bytes(data)


def random_json(rng, depth):
    kind, size = rng.integers(5) if depth else 0, rng.integers(1, 4)
    if kind == 0:
        return copy.copy(pick(rng, ATOMS))
    if kind == 1:
        return {"x": pick(rng, ATOMS), "y": 2, pick(rng, KEYS): pick(rng, ATOMS)}
    if kind == 2:
        return {pick(rng, KEYS): random_json(rng, depth - 1) for _ in range(size)}
    return [random_json(rng, depth - 1) for _ in range(size)]


def check_read_or_refused(data):
    try:
        inks = read(data)
    except InkromError as error:
        assert str(error).startswith("f:") and len(str(error).splitlines()) == 1, data
        assert len(str(error)) < 250, data
        return
    assert inks, data
    for stroke in (stroke for ink in inks for stroke in ink.strokes):
        assert stroke.shape[0] >= 1 and stroke.shape[1:] == (2,), data
        assert np.isfinite(stroke).all(), data
    for sheet in sheets_of((ink, ()) for ink in inks):
        assert 0 < min(sheet[:2]) <= max(sheet[:2]) < 14_401, data
        assert all(0 <= min(path) <= max(path) < 1e6 for _, path in sheet.paths(relative=False))


@pytest.mark.parametrize("name", WRITERS)
def test_what_is_written_is_read_back(name):
    for seed in range(30):
        strokes = random_strokes(np.random.default_rng(seed))
        assert strokes_of(WRITERS[name](strokes)) == strokes


@pytest.mark.parametrize("name", TEXT_WRITERS)
def test_any_encoding_and_line_end_reads_like_the_clean_file(name):
    text = TEXT_WRITERS[name](STROKES) + "\n"
    encodings = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]
    for encoding, mark, end in itertools.product(encodings, ["", "\ufeff"], ["\n", "\r\n", "\r"]):
        assert strokes_of((mark + text.replace("\n", end)).encode(encoding)) == STROKES


@pytest.mark.parametrize("name", WRITERS)
def test_a_file_cut_anywhere_is_read_or_refused(name):
    data = WRITERS[name](STROKES)
    for size in range(0, len(data), 1 + len(data) // 300):
        check_read_or_refused(data[:size])


@pytest.mark.parametrize(
    "name",
    ["own_json", "office_inkml", "gzip", "packaged_xopp", "rm5", "rnote", "saber", "svg", "konva"],
)
def test_a_format_that_marks_its_end_is_never_read_in_part(name):
    data = WRITERS[name](STROKES)
    for size in range(len(data)):
        with pytest.raises(InkromError):
            read(data[:size])


@pytest.mark.parametrize("name", WRITERS)
def test_fuzz_mutated_files(name):
    for rng in generators(150):
        check_read_or_refused(mutate(rng, WRITERS[name](random_strokes(rng))))


def test_fuzz_json_of_any_shape():
    for rng in generators(2000):
        check_read_or_refused(json.dumps(random_json(rng, 4)))
