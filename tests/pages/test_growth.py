"""On the emulator: cycles grow with the ink, RAM does not, and any ink gives the same bits."""

import numpy as np
import pytest

from inkrom import Ink, Recognizer
from inkrom.corpus.synthetic import write
from inkrom.measure.compare import Comparison
from inkrom.measure.pages import end_to_end, stacked
from inkrom.rom.settings import Settings
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

RAM_BUDGETS = {"print": 32_768, "full": 65_536}


@pytest.mark.parametrize("rom", RAM_BUDGETS)
def test_ten_times_the_ink(rom):
    recognizer, line = Recognizer(rom, "arm610"), write("bring water and bread")
    once = recognizer.recognize(line)
    for compose in (end_to_end, stacked):
        tenfold = recognizer.recognize(compose([line] * 10))
        print(rom, compose.__name__, tenfold.cycles / once.cycles, tenfold.ram_bytes)
        assert tenfold.text.count("\n") == (9 if compose is stacked else 0)
        assert len(tenfold.words) == pytest.approx(10 * len(once.words), abs=2)
        assert tenfold.cycles <= 11 * once.cycles
        assert tenfold.ram_bytes <= RAM_BUDGETS[rom]


def test_a_full_sheet_fits_the_budget():
    strokes = Settings.decode(Setup("full").sections["SETS"]).page_strokes
    page = write("\n".join(["it is it is it is it is"] * 20))
    assert len(page.strokes) > strokes
    result = Recognizer("full", "arm610").recognize(Ink(page.strokes[:strokes]))
    assert result.ram_bytes <= RAM_BUDGETS["full"]


def random_ink(rng):
    """Walks of any size and length, along a line or anywhere."""
    spread = 2 ** rng.uniform(-2, 8, 2)
    return Ink(
        [
            rng.normal(0, 2 ** rng.uniform(-3, 3), (int(2 ** rng.uniform(0, 6)), 2)).cumsum(axis=0)
            + rng.normal(0, spread)
            for _ in range(int(2 ** rng.uniform(0, 4)))
        ]
    )


@pytest.mark.parametrize("rom", RAM_BUDGETS)
@pytest.mark.parametrize("context", ["general", "char"])
def test_the_backends_agree_on_random_ink(rom, context):
    comparison = Comparison(Setup(rom, context=context))
    for seed in range(25):
        assert comparison.difference(random_ink(np.random.default_rng(seed))) is None


@pytest.mark.parametrize("rom", RAM_BUDGETS)
def test_a_scribble_takes_bounded_work(rom):
    turns = np.arange(1000)
    scribble = ScaledInk(Ink([np.column_stack([turns % 2 * 1000, turns // 2 % 2 * 15])]))
    assert 0 < Setup(rom).open("native").recognize(scribble.raw).net_passes <= 4096
