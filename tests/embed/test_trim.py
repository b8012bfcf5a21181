"""An export holds only what its options reach, and reads what the whole ROM does."""

import re
from dataclasses import replace

import numpy as np
import pytest

from inkrom.cli import main
from inkrom.corpus.synthetic import write
from inkrom.export.trim import trim
from inkrom.runtime.backend import Capacity, StatusError, StreamOptions
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

CHARSET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZé"
INKS = [ScaledInk(write(text)).raw for text in ("12 May 2020", "$4.50", "jo@mail.org", "hello")]


def raw(text):
    return ScaledInk(write(text)).raw


@pytest.mark.parametrize("rom", ["print", "full"])
@pytest.mark.parametrize("context", ["general", "date", "money", "email", "char"])
def test_one_context_reads_as_in_the_whole_rom(rom, context):
    setup = Setup(rom, context=context)
    trimmed = trim(setup).setup
    engines = [each.open("native", digests=True) for each in (setup, trimmed)]
    for ink in INKS:
        assert engines[0].recognize(ink) == engines[1].recognize(ink)
    assert trimmed.contexts() == [context]
    if context in ("date", "money", "char"):
        assert len(trimmed.rom.model) < len(setup.rom.model) - 20_000


def test_a_lexicon_needs_no_dictionary_and_no_other_net(tmp_path):
    (tmp_path / "words").write_text("hallo\nhello\nworld\n")
    setup = Setup("full", lexicon=tmp_path / "words")
    trimmed = trim(setup, ["learning"]).setup
    assert not trimmed.sections.keys() & {"DICT", "GRAM", "SNET"}
    assert trimmed.open("native").recognize(INKS[3]) == setup.open("native").recognize(INKS[3])


def test_an_export_for_one_context_learns_the_same_file():
    setup, files = Setup("print", context="char"), []
    for each in (setup, trim(setup).setup):
        learner = NativeBackend(each.rom.model, each.options, learning=True)
        learner.learn(raw("k"), "k")
        files.append(learner.learned_file())
    assert files[0] == files[1]


@pytest.fixture(scope="module")
def lone():
    return trim(Setup("print", context="char", charset=CHARSET), ["learning"]).setup


def test_lone_characters_are_ranked_as_by_the_whole_rom(lone):
    assert set(lone.sections) == {"SETS", "ALPH", "SNET"}
    whole = Setup("print", context="char", charset=CHARSET).open("native")
    native, emulated = lone.open("native"), lone.open("arm610")
    for ink in map(raw, [*CHARSET[:-1], "e", "?", "&"]):
        expected, found = whole.recognize(ink), native.recognize(ink)
        assert (found.text, found.stroke_words) == (expected.text, expected.stroke_words)
        (word,), (wanted,) = found.words, expected.words
        assert word.box == wanted.box
        leads = [[r.cost - w.readings[0].cost for r in w.readings] for w in (word, wanted)]
        assert leads[0][: len(leads[1])] == leads[1]
        odds = np.exp(-np.array(leads[0]) / 16)
        unlisted = odds[-1] * (len(CHARSET) - len(odds))  # at most
        assert 980 / (odds.sum() + unlisted) <= word.confidence <= 1020 / odds.sum()
        assert emulated.recognize(ink).words == found.words


def test_a_lone_model_takes_a_narrower_charset_and_no_other_options(lone):
    engine = NativeBackend(lone.rom.model, replace(lone.options, charset="B C"))
    assert {r.text for r in engine.recognize(raw("8")).words[0].readings} == {"B", "C"}
    refusals = {"context": "number", "charset": "a", "lexicon": b"INKD"}
    for option, status in zip(refusals, ("NO_CONTEXT", "BAD_CHARSET", "OTHER_MODEL"), strict=True):
        with pytest.raises(StatusError, match=status):
            NativeBackend(lone.rom.model, replace(lone.options, **{option: refusals[option]}))
    for capacity in (Capacity(text=1, words=1), Capacity(text=3, words=1), Capacity(99, words=0)):
        with pytest.raises(StatusError, match="RESULT_FULL"):
            engine.attempt(raw("8"), capacity)


@pytest.mark.parametrize("backend", ["native", "arm610"])
def test_a_lone_model_streams(lone, backend):
    engine = lone.open(backend)
    engine.stream_reset(StreamOptions())
    for character in "H4":
        ink = raw(character)
        for stroke in np.split(ink.points, ink.stroke_ends[:-1]):
            engine.stream_add(stroke)
            assert engine.stream_lift().result.text == ""
        assert engine.stream_peek().text == engine.stream_lift(finish=True).result.text == character


def test_switches_drop_code_and_their_calls_say_so(run, tmp_path):
    options = ["--rom", "print", "--without", "streams", "--without", "learning"]
    assert main.run(["export", str(tmp_path), *options]) == 0
    (tmp_path / "main.c").write_text(
        """#include "inkrom.h"
        static void *arena[INKROM_ARENA_SIZE / sizeof(void *)];
        int main(void) {
            inkrom_engine *engine;
            inkrom_learner *learner;
            uint32_t size = sizeof arena;
            return inkrom_learn_open(&learner, arena, size, &inkrom_model, 0) != INKROM_LEFT_OUT
                || inkrom_open(&engine, arena, size, &inkrom_model, 0) != INKROM_OK
                || inkrom_stream_reset(engine, 0) != INKROM_LEFT_OUT;
        }"""
    )
    run(tmp_path, "cc", "-Og", "main.c", "inkrom.c", "inkrom_model.c", "-o", "main")
    run(tmp_path, "./main")
    names = run(tmp_path, "nm", "main")
    assert "transcribe_phrase" in names
    assert not re.findall(r"held_\w+|find_gesture|teach_\w+|aligner_\w+|writer_open", names)
