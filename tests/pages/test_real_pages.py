"""Real ink: the benchmark's dev lines, and files that applications saved."""

import csv

import pytest
from rapidfuzz.distance import Levenshtein

from inkrom import InkromError, Recognizer, read_ink
from inkrom.measure.habits import HABITS, character_error
from inkrom.measure.pages import stacked

MOST_ADDED = {
    "another unit": 0.5,
    "a far origin": 0.5,
    "repeated points": 0.5,
    "a five times faster pen": 1,
    "10 degrees uphill": 2,
    "10 degrees downhill": 2,
    "a palm touch": 2,
    "the first strokes last": 3,
    "the first words last": 3,
    "every stroke reversed": 10,
    "pages of 40 lines": 1,
}


@pytest.fixture(scope="module")
def lines(bench_folder):
    return read_ink(bench_folder / "dev/print.jsonl.gz")


@pytest.mark.parametrize("rom", ["print", "full"])
def test_habits_add_little_error(lines, rom):
    recognizer = Recognizer(rom)
    plain = character_error(recognizer, lines)
    added = {name: character_error(recognizer, HABITS[name](lines)) - plain for name in MOST_ADDED}
    assert {name: more for name, more in added.items() if more > MOST_ADDED[name]} == {}


@pytest.mark.parametrize("rom", ["print", "full"])
def test_a_page_of_40_lines_on_both_backends(lines, rom):
    native, page = Recognizer(rom), stacked(lines[:40])
    together, singly = character_error(native, [page]), character_error(native, lines[:40])
    print(f"{rom}: {together:.2f}% as a page, {singly:.2f}% singly")
    assert together <= singly + 1
    assert Recognizer(rom, "arm610").recognize(page).words == native.recognize(page).words


def test_every_sample_is_read_or_has_no_ink(formats_folder):
    with (formats_folder / "SOURCES.tsv").open(encoding="utf-8") as file:
        paths = [formats_folder / row[0] for row in list(csv.reader(file, delimiter="\t"))[1:]]
    recognizer, refusals, read = Recognizer(), [], 0
    for path in paths:
        try:
            read += any([recognizer.recognize(ink).text for ink in read_ink(path)])
        except InkromError as error:
            refusals.append(str(error))
    assert [refusal for refusal in refusals if "no ink" not in refusal] == []
    assert read > 20  # many of the samples hold only drawings


def sample_texts(folder):
    rows = (folder / "TEXTS.tsv").read_text("utf-8").splitlines()[1:]
    recognizer = Recognizer()
    for path, truth in (row.split("\t") for row in rows):
        text = "\n".join(recognizer.recognize(ink).text for ink in read_ink(folder / path))
        yield truth.replace(" / ", "\n").lower(), text.lower()


def test_the_samples_keep_their_line_breaks(formats_folder):
    for truth, text in sample_texts(formats_folder):
        assert text.count("\n") == truth.count("\n"), text


def test_character_error_on_the_samples(formats_folder):
    pairs = list(sample_texts(formats_folder))
    errors = sum(Levenshtein.distance(*pair) for pair in pairs)
    written = sum(len(truth) for truth, _ in pairs)
    print(f"{errors} errors in {written} characters")
    assert errors <= 0.1 * written, pairs
