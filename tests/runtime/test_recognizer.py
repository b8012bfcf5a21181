import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import inkrom
from inkrom import Ink, InkromError, Recognizer
from inkrom.corpus.synthetic import write
from inkrom.runtime import recognizer as recognizer_module
from inkrom.runtime.backend import Capacity, Kernel, StatusError
from inkrom.runtime.library import ffi
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup


@pytest.fixture(scope="module")
def recognizer():
    return Recognizer("print")


def test_every_public_name_exists():
    assert [getattr(inkrom, name).__name__ for name in inkrom.__all__] == inkrom.__all__


def test_both_backends_read_the_example_and_only_the_emulator_counts():
    (ink,) = inkrom.read_ink(Path(__file__).parents[2] / "examples/hello.json")
    native, emulated = (Recognizer(backend=name).recognize(ink) for name in ("native", "arm610"))
    assert native.text == "hello"
    assert emulated.cycles > 0 and emulated.ram_bytes > 0
    assert replace(emulated, cycles=None, ram_bytes=None) == native


def test_no_ink_gives_no_text(recognizer):
    assert recognizer.recognize(Ink([], id=7)) == inkrom.Result(7, "", ())


def test_each_words_box_is_that_of_its_strokes(recognizer):
    ink = Ink([stroke * 0.031 - 7 for stroke in write("one two\nthree").strokes])
    result = recognizer.recognize(ink)
    assert [word.line for word in result.words] == [1, 1, 2]
    assert [n for word in result.words for n in word.strokes] == list(range(len(ink.strokes)))
    for word in result.words:
        points = np.concatenate([ink.strokes[n] for n in word.strokes])
        assert word.box == pytest.approx((*points.min(axis=0), *points.max(axis=0)), abs=1e-9)


def test_threads_keep_the_order_and_the_answers(recognizer, monkeypatch):
    monkeypatch.setattr(recognizer_module, "usable_cores", lambda: 4)
    draw = random.Random(0)
    inks = [write("".join(draw.choices("abcxyz12", k=draw.randint(1, 6)))) for _ in range(90)]
    singly = [recognizer.recognize(ink) for ink in inks]
    assert list(recognizer.recognize_all(iter(inks))) == singly
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(recognizer.recognize, inks[::-1])) == singly[::-1]


def test_every_native_kernel_gives_the_same_bits():
    setup, ink = Setup("print"), ScaledInk(write("Kernel 42")).raw
    assert len({setup.open("native", kernel=k, digests=True).recognize(ink) for k in Kernel}) == 1


@pytest.mark.parametrize("backend", ["native", "arm610"])
@pytest.mark.parametrize("capacity", [Capacity(3, 9), Capacity(99, 1)])
def test_an_engine_survives_a_result_that_did_not_fit(backend, capacity):
    engine, ink = Setup("print").open(backend), ScaledInk(write("one two")).raw
    before = engine.recognize(ink)
    with pytest.raises(StatusError, match="RESULT_FULL"):
        engine.attempt(ink, capacity)
    assert replace(engine.recognize(ink), cycles=before.cycles) == before


@pytest.mark.parametrize("rom", ["print", "full"])
@pytest.mark.parametrize("filler", [0x55, 0xFF])
def test_what_the_arena_held_before_changes_no_bit(monkeypatch, rom, filler):
    def read(byte):
        def allocate(engine, name, size):
            memory = real(engine, name, size)
            ffi.memmove(memory, bytes([byte]) * size, size)
            return memory

        monkeypatch.setattr(NativeBackend, "_allocate", allocate)
        return Setup(rom).open("native", digests=True).recognize(ink)

    real, ink = NativeBackend._allocate, ScaledInk(write("Left over,\n42 bits")).raw
    assert read(filler) == read(0)


def test_a_charset_is_taken_as_people_type_it():
    assert Setup("print", charset="e\u0301 a b a\n").options.charset == "éab"
    text = Recognizer("print", charset="0123456789").recognize(write("lOSS")).text
    assert text.replace(" ", "").isdigit()


def test_a_lexicon_forces_a_word_and_a_users_words_are_likelier(tmp_path):
    path = tmp_path / "words.txt"
    path.write_text("jello\r\nworld\r\n", encoding="utf-16")
    assert Recognizer("print", lexicon=path).recognize(write("hello")).text == "jello"
    path.write_text("vlxqth\n")
    ink = ScaledInk(write("vlxqth")).raw
    without, added = (Setup("print", words=w).open("native").recognize(ink) for w in (None, path))
    assert added.text == "vlxqth"
    assert added.words[0].readings[0].cost < without.words[0].readings[0].cost


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"rom": "huge"}, "huge: no such file, nor a shipped ROM .*print"),
        ({"backend": "z80"}, "no backend 'z80'"),
        ({"context": "poetry"}, "no context 'poetry'.*general"),
        ({"context": "char\0"}, "no context"),
        ({"charset": " "}, "charset is empty"),
        ({"charset": "aж\udc80"}, "lacks the charset's 'ж"),
        ({"writer": __file__}, "test_recognizer.py: not an inkrom writer file"),
    ],
)
def test_a_bad_choice_is_named(choices, message):
    with pytest.raises(InkromError, match=message):
        Recognizer(**choices)
