"""Letters written one on top of another. The ink is synthetic."""

from dataclasses import replace

import pytest

from inkrom import Ink, InkromError, Recognizer
from inkrom.corpus.synthetic import overlay
from inkrom.runtime.backend import Status, StatusError
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.setup import Setup

AREA = (-500, -500, 1500, 1500)
LONG = "please bring the water and bread when they meet at the garden later today with the children"


def lifts(stream, strokes):
    updates = []
    for stroke in strokes:
        stream.add(stroke)
        updates.append(stream.lift())
    return updates


@pytest.mark.parametrize("rom", ["tiny", "print", "full", "large"])
def test_every_rom_reads_them_alike_on_both_backends(rom):
    ink = overlay("meeting")
    native, emulated = (
        Recognizer(rom, backend, overlaid=True).recognize(ink) for backend in ("native", "arm610")
    )
    assert native.text == "meeting"
    assert native.words == emulated.words
    assert native.words[0].strokes == tuple(range(len(ink.strokes)))


def test_a_context_or_a_lexicon_still_holds(tmp_path):
    (words := tmp_path / "words.txt").write_text("thank\nthinks\ntanks\n")
    assert (
        Recognizer("print", overlaid=True, lexicon=words).recognize(overlay("thinks")).text
        == "thinks"
    )
    assert (
        len(Recognizer("print", overlaid=True, lexicon=words).recognize(overlay(LONG)).words) == 1
    )
    assert (
        Recognizer("tiny", overlaid=True, context="number").recognize(overlay("2058")).text
        == "2058"
    )
    assert Recognizer("tiny", overlaid=True, context="char").recognize(overlay("R")).text == "R"


def test_no_word_is_cut_where_a_phrase_is_full():
    ink, recognizer = overlay(LONG), Recognizer("print", overlaid=True)
    assert len(ink.strokes) > 64
    result = recognizer.recognize(ink)
    assert result.text == LONG
    assert [n for word in result.words for n in word.strokes] == list(range(len(ink.strokes)))

    stream = recognizer.stream(AREA)
    early = "".join(update.text for update in lifts(stream, ink.strokes))
    assert early
    assert early + stream.finish().text == LONG


def test_a_line_through_the_ink_ends_a_word():
    stream = Recognizer("print", overlaid=True).stream(AREA, gestures=True)
    *_, update = lifts(stream, [*overlay("home").strokes, [[-100, 330], [200, 332], [500, 330]]])
    assert (update.text, update.gesture) == ("home", "space")


def test_no_ink_is_no_text():
    assert Recognizer("tiny", overlaid=True).recognize(Ink([])).text == ""


def test_nets_that_never_learned_them_refuse(releases_folder):
    old = releases_folder / "1/roms/print.rom"
    with pytest.raises(InkromError, match=r"print\.rom: its nets never learned overlaid letters"):
        Recognizer(old, overlaid=True)
    setup = Setup(old)
    with pytest.raises(StatusError) as refusal:
        NativeBackend(setup.rom.model, replace(setup.options, overlaid=True))
    assert refusal.value.status == Status.NO_CONTEXT
