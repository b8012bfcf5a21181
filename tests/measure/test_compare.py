from dataclasses import replace

import pytest

from inkrom.corpus.synthetic import write
from inkrom.measure.compare import first_difference
from inkrom.runtime.backend import STAGES, RawResult, RawWord, Reading
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

WORD = RawWord(0, (0, 0, 9, 9), 900, (Reading("a", 5), Reading("o", 30)))
RESULT = RawResult("a", (WORD,), (0,), 3, (1, 2, 3, 4))


@pytest.mark.parametrize(
    ("change", "stage"),
    [
        *(({"digests": (1, 2, 3, 4)[:n] + (0,) * (4 - n)}, STAGES[n]) for n in range(4)),
        ({"net_passes": 4}, "net"),
        ({"text": "o"}, "result"),
        ({"words": ()}, "result"),
        ({"words": (WORD._replace(readings=(Reading("a", 5), Reading("o", 31))),)}, "result"),
        ({"stroke_words": (1,)}, "result"),
    ],
)
def test_the_first_stage_that_differs_is_named(change, stage):
    assert first_difference(RESULT, replace(RESULT, **change)).stage == stage


def test_what_only_the_emulator_counts_is_no_difference():
    assert first_difference(RESULT, replace(RESULT, cycles=5, ram_bytes=6)) is None


def test_a_side_given_other_ink_differs_at_layout():
    setup = Setup("print")
    native, arm610 = (
        setup.open(backend, digests=True).recognize(ScaledInk(write(text)).raw)
        for backend, text in (("native", "10"), ("arm610", "70"))
    )
    assert first_difference(native, arm610).stage == "layout"
