"""A doubtful word's costs are the means of three readings, each made here by a model of its own."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from small_models import SMALL, VARIANTS, small_model

from inkrom.corpus.synthetic import write
from inkrom.language.wordlist import compile_word_file
from inkrom.rom import container
from inkrom.rom.settings import FRAMES, Settings
from inkrom.runtime.backend import Options
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

WORDS = ("hand", "land", "band")
WIDE = Settings(
    engine=FRAMES, frame_features=1, frame_step=11, lexicon_beam=120, lexicon_beam_cost=4096
)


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


@pytest.fixture(scope="module")
def read_at_random(tmp_path_factory):
    """With a random net, whose readings disagree, and a lexicon in which any start is a word."""
    folder = tmp_path_factory.mktemp("random")
    words = ("".join(w) for size in range(1, 6) for w in itertools.product("abc", repeat=size))
    (folder / "words.txt").write_text("\n".join(words))
    lexicon = container.pack(container.WORDS, compile_word_file(folder / "words.txt", SMALL))
    models = {name: small_model(name, folder) for name in ("frames", "states", "both")}

    def read(variant, text, **changes):
        settings = replace(VARIANTS[variant][1], lexicon_beam=3, **changes).encode()
        sections = container.unpack(container.MODEL, models[variant], variant) | {"SETS": settings}
        engine = NativeBackend(container.pack(container.MODEL, sections), Options(lexicon=lexicon))
        result = engine.recognize(ScaledInk(write(text, joined=True)).raw)
        readings = result.words[0].readings
        return {word: cost - readings[0].cost for word, cost in readings}, result.net_passes

    return read


def test_the_winner_need_not_be_in_the_last_reading(read_at_random):
    rescued = 0
    for text in "abcdefghijklmnopqrstuvwxyz":
        singly = [
            read_at_random("frames", text, frame_step=step, reread_margin=0)[0]
            for step in (11, 13, 9)
        ]
        totals = {
            word: sum(lags.get(word, max(lags.values()) + 16) for lags in singly)
            for word in itertools.chain(*singly)
        }
        winner = next(iter(read_at_random("frames", text, reread_margin=4096)[0]))
        assert totals[winner] <= min(totals.values()) + 2  # means are rounded
        rescued += winner not in singly[-1]
    assert rescued


@pytest.mark.parametrize("variant", ["frames", "states"])
@pytest.mark.parametrize("text", "abdgmw")
def test_the_margin_is_over_the_second_best(read_at_random, variant, text):
    once, passes = read_at_random(variant, text, reread_margin=0)
    lead = sorted(once.values())[1]
    assert read_at_random(variant, text, reread_margin=lead)[1] == passes
    assert read_at_random(variant, text, reread_margin=lead + 1)[1] > passes


def test_second_opinions_are_gathered_once(read_at_random):
    def passes(**changes):
        return read_at_random("both", "cab", **changes)[1]

    classifier = passes(reread_margin=0) - passes(reread_margin=0, engine=FRAMES)
    frames = [passes(reread_margin=0, engine=FRAMES, frame_step=step) for step in (24, 28, 20)]
    assert classifier > 0
    assert passes(reread_margin=4096) - classifier - sum(frames) in (0, *frames[:2])
