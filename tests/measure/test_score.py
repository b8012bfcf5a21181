"""The public test sets, and `inkrom score` against the benchmark's own scorer."""

import json
import os
import subprocess
import sys
from collections import Counter

import pytest

from inkrom import read_ink
from inkrom.cli import main
from inkrom.corpus.sample import Sample
from inkrom.corpus.synthetic import write
from inkrom.corpus.unipen import Corpus, split_of
from inkrom.measure import score, sets


def sample(text, writer, *, joined=False, **flags):
    drawn = Sample.from_ink(write(text, joined=joined))
    return Sample(drawn.points, drawn.stroke_ends, text, writer, **flags)


def test_lines_are_sorted_by_their_writers_style_and_their_text():
    lines = [
        sample("THE BIG HAT", "printer"),
        sample("4071 AX-204 17", "printer"),
        sample("A B E F", "printer", spaces_known=False),
        sample("bring some water", "joiner", joined=True),
    ]
    characters = [sample("a", "printer"), sample("b", "joiner", cut_out=True)]
    words = [sample("garden", "joiner"), sample("it's", "joiner")]
    cut = sets.cut_sets(Corpus("", characters, words, lines))
    assert {name: [ink.text for ink in inks] for name, inks in cut.items()} == {
        "print": ["THE BIG HAT"],
        "script": ["bring some water"],
        "strings": ["4071 AX-204 17"],
        "chars": ["a"],
        "words": ["garden"],
    }


def test_the_choice_does_not_depend_on_the_order_of_the_files():
    samples = [sample(letter, writer) for writer in "xy" for letter in "abcdef"]
    chosen = sets.some_of_each(samples, 2)
    assert Counter(each.writer for each in chosen) == {"x": 2, "y": 2}
    assert chosen == sets.some_of_each(samples[::-1], 2)


def test_a_larger_lexicon_holds_the_smaller():
    small, large = (sets.lexicon(["Zorvex", "the"], size) for size in (1000, 20_000))
    assert (len(set(small)), len(set(large))) == (1000, 20_000)
    assert {"zorvex", "the"} < set(small) < set(large)


def test_the_scores_are_those_of_the_benchmarks_scorer(
    corpus_path, bench_folder, tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr(score, "LEXICONS", {})
    assert main.run(["score", "--rom", "print", "--json", "--keep-sets", str(tmp_path)]) == 0
    ours = json.loads(capsys.readouterr().out)["print"]
    assert {split_of(ink.writer) for ink in read_ink(tmp_path / "print.jsonl.gz")} == {"test"}
    command = [sys.executable, bench_folder / "score.py", tmp_path, "print", "upper"]
    environment = os.environ | {"INKROM": f"{sys.executable} -m inkrom"}
    lines = subprocess.check_output([*command, "--", "--rom", "print"], env=environment)
    for theirs in map(json.loads, lines.splitlines()):
        own = ours[theirs.pop("set")]
        assert {key: own[key] for key in theirs} == pytest.approx(theirs, abs=0.02)


def test_without_the_corpus_it_says_where_to_get_it(monkeypatch, capsys):
    monkeypatch.delenv("INKROM_CORPUS", raising=False)
    assert main.run(["score", "--rom", "print"]) == 1
    assert "zenodo" in capsys.readouterr().err
