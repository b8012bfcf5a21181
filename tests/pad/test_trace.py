"""The trace agrees with the reading that it watched, and leaves it alone."""

import numpy as np
import pytest

from inkrom import Ink
from inkrom.corpus.synthetic import write
from inkrom.runtime import trace as tracing
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

NOTE = ScaledInk(write("the brown dog\nate bread")).raw


@pytest.mark.parametrize("context", ["general", "char", "number"])
@pytest.mark.parametrize("rom", ["print", "full"])
def test_the_path_spells_the_text(rom, context):
    setup = Setup(rom, context=context)
    engine = setup.open("native")
    before = engine.recognize(NOTE)
    phrases = tracing.trace(engine, setup.alphabet, NOTE)
    spelled = " ".join("".join(step.text for step in phrase.path) for phrase in phrases)
    assert spelled.split() == before.text.split()
    assert 0 < sum(len(phrase.looks) for phrase in phrases) <= before.net_passes
    assert engine.recognize(NOTE) == before
    assert tracing.trace(engine, setup.alphabet, ScaledInk(Ink([])).raw) == []


@pytest.mark.parametrize("rom", ["print", "full"])
def test_each_character_has_a_look_that_favours_it(rom):
    setup = Setup(rom)
    for phrase in tracing.trace(setup.open("native"), setup.alphabet, NOTE):
        steps = [step for step in phrase.path if step.text != " "]
        looks = [phrase.looks[step.look] for step in steps]
        for step, look in zip(steps, looks, strict=True):
            assert step.text.lower() in [name.lower() for name, _ in look.classes]
        if rom == "print":
            used = [look.first_piece + i for look in looks for i in range(look.piece_count)]
            assert used == list(range(len(phrase.pieces)))


def test_a_trace_that_outgrows_its_buffer_is_taken_again():
    engine = Setup("print").open("native")
    assert np.array_equal(tracing._collect(engine, NOTE, 5), tracing._collect(engine, NOTE))
