"""A doubtful word's costs are the means of three readings, each made here by a model of its own."""

from dataclasses import replace

import numpy as np
import pytest

from inkrom.corpus.synthetic import write
from inkrom.rom import container
from inkrom.rom.settings import FRAMES, Settings
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

WORDS = ("hand", "land", "band")
WIDE = Settings(engine=FRAMES, frame_step=11, lexicon_beam=120, lexicon_beam_cost=4096)


@pytest.fixture(scope="module")
def lags(tmp_path_factory):
    """How far each of WORDS is behind the first of them, and the net's passes."""
    path = tmp_path_factory.mktemp("lexicon") / "words.txt"
    path.write_text("\n".join(WORDS))
    setup = Setup("full", lexicon=path)

    def read(text, **changes):
        settings = {"SETS": replace(WIDE, **changes).encode()}
        model = container.pack(container.MODEL, setup.sections | settings)
        ink = ScaledInk(write(text, joined=True)).raw
        result = NativeBackend(model, setup.options).recognize(ink)
        costs = dict(result.words[0].readings)
        return np.array([costs[word] - costs[WORDS[0]] for word in WORDS]), result.net_passes

    return read


@pytest.mark.parametrize("text", WORDS)
def test_a_doubtful_word_gets_the_mean_of_three_readings(lags, text):
    singly, passes = zip(*(lags(text, frame_step=step) for step in (9, 11, 13)), strict=True)
    together, all_passes = lags(text, reread_margin=4096)
    assert np.ptp(singly, axis=0).max() > 4
    assert together == pytest.approx(np.mean(singly, axis=0), abs=1)
    assert all_passes == sum(passes)


def test_a_word_that_leads_by_the_margin_is_read_once(lags):
    once, passes = lags("hand")
    lead = int(np.diff(np.sort(once))[0])
    assert lags("hand", reread_margin=lead)[1] == passes
    assert lags("hand", reread_margin=lead + 1)[1] > passes
