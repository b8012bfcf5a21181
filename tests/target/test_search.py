"""With a wide beam, the search finds what trying every reading finds."""

import functools
import itertools
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pytest
from small_models import random_net

from inkrom.ink import Ink
from inkrom.language.alphabet import Alphabet
from inkrom.language.compile import compile_language
from inkrom.language.reader import Language
from inkrom.rom import container
from inkrom.rom.nets import IntegerNet
from inkrom.rom.settings import FRAMES, Settings
from inkrom.runtime.scaling import ScaledInk
from inkrom.train.inks import FRAME_WIDTH, SEGMENT_WIDTH

DECLARATIONS = """
typedef struct { int32_t first, count, forward_delay, reverse_delay, breaks[2], costs[8]; } Row;
int score(inkrom_engine *, const inkrom_ink *, Row *);
uint32_t records_in_history(inkrom_engine *);
"""
SOURCE = """
#include <string.h>
#include "api/engine.h"
typedef struct { int32_t first, count, forward_delay, reverse_delay, breaks[2], costs[8]; } Row;

static int score_frames(Engine *engine, const Phrase *phrase, Row *rows) {
    Net *net = &engine->reader.frames.net;
    Frames *frames = engine->reader.frames.frames;
    Scores *scores = &engine->reader.scores;
    int count = 0;
    frames_begin(frames, phrase, engine->settings[SET_FRAME_STEP]);
    for (net_begin(net); !net->ended;) {
        int more = frames_next(frames, (FrameFeatures *)net_next_input(net));
        (more ? net_push : net_end)(net);
        for (const int32_t *logits; (logits = net_pull(net));) {
            costs_from_logits(scores, logits, space_output(&engine->alphabet) + 1);
            memcpy(rows[count++].costs, scores->costs, 4 * first_mark_output(&engine->alphabet));
        }
    }
    return count;
}

/* What the net says of each segment or frame of an ink that is one phrase. */
int score(Engine *engine, const inkrom_ink *ink, Row *rows) {
    SegmentReader *reader = &engine->reader.segments;
    layout_begin(&engine->layout, ink, EXPECT_TEXT, engine->settings);
    const Phrase *phrase = layout_next(&engine->layout);
    if (phrase->stroke_count != ink->stroke_count)
        return -1;
    if (reads_frames(&engine->reader))
        return score_frames(engine, phrase, rows);
    int count = (int)segments_find(phrase, reader->gate.segments);
    for (int i = 0; i < count; i++) {
        Segment s = reader->gate.segments[i];
        const int32_t *logits = classify_segment(&reader->classifier, phrase, s, NULL);
        int32_t space = logits[space_output(&engine->alphabet)];
        rows[i] = (Row){s.first, s.count, s.forward_delay, s.reverse_delay,
                        {cost_of_logit(-space), cost_of_logit(space)}, {0}};
        memcpy(rows[i].costs, reader->scores->costs, 4 * first_mark_output(&engine->alphabet));
    }
    return count;
}

uint32_t records_in_history(Engine *engine) { return engine->search.history.count; }
"""
ALPHABET = Alphabet("abc")
BLANK, SPACE = 3, 4
WORDS = {"a": 9, "ab": 5, "abc": 2, "baa": 3, "bb": 1, "c": 1, "cab": 7, "caba": 4, "ccab": 2}
WIDE = Settings(
    phrase_width=64,
    cut_width=4096,
    beam=64,
    beam_cost=4096,
    offers=250,
    offer_cost=254,
    language_weight=16,
    skip_cost=4096,
)


class Found(NamedTuple):
    rows: list
    """The segments or frames, as the net scored them."""
    text: str
    cost: int
    records: int


@pytest.fixture(scope="module")
def language(tmp_path_factory):
    folder = tmp_path_factory.mktemp("language")
    (folder / "a.bigrammar").write_text("BiGrammar general [Few.dict 1. 1. 1.]")
    (folder / "Few.dict").write_text("".join(f"{word} {n}\n" for word, n in WORDS.items()))
    sections = compile_language({"contexts": ["a.bigrammar"]}, folder, ALPHABET)
    return sections, {word: Language(sections, ALPHABET).cost(word) for word in WORDS}


@pytest.fixture(scope="module")
def search(c_harness, language):
    ffi, lib = c_harness(DECLARATIONS, SOURCE)

    def run(settings, tag, net, strokes):
        sections = {"SETS": settings.encode(), "ALPH": ALPHABET.encode(), tag: net.encode()}
        model = ffi.new("uint8_t[]", container.pack(container.MODEL, sections | language[0]))
        opened, arena = ffi.new("inkrom_engine **"), ffi.new("uint64_t[]", 1 << 15)
        image = ffi.new("inkrom_image *", (model, len(model)))
        assert lib.inkrom_open(opened, arena, ffi.sizeof(arena), image, ffi.NULL) == 0
        raw = ScaledInk(Ink(strokes)).raw
        points = ffi.from_buffer("inkrom_point[]", raw.points)
        ends = ffi.from_buffer("uint32_t[]", raw.stroke_ends)
        ink, rows = ffi.new("inkrom_ink *", (points, ends, len(ends))), ffi.new("Row[]", 1000)
        count = lib.score(opened[0], ink, rows)
        assert count > 0
        text, words = ffi.new("char[]", 4096), ffi.new("inkrom_word[]", 100)
        result = ffi.new("inkrom_result *", (text, words, ffi.NULL, len(text), len(words)))
        assert lib.inkrom_recognize(opened[0], ink, result) == 0
        cost = sum(word.readings[0].cost for word in words[0 : result.word_count])
        scored = [ffi.new("Row *", row) for row in rows[0:count]]
        return Found(scored, ffi.string(text).decode(), cost, lib.records_in_history(opened[0]))

    return run


def gentle_net(inputs, rng, **shape):
    """Its outputs are within an offer's reach of each other, so every reading is in play."""
    net = random_net(inputs, ALPHABET.output_count, rng, **shape)
    return IntegerNet(inputs, net.activation, [net.layers[0], replace(net.layers[1], shift=13)])


def hooks(count, rng):
    """Strokes side by side, at gaps that allow some segments and not others."""
    lefts = np.cumsum(rng.choice([5, 7, 16], count, p=[0.5, 0.35, 0.15]))
    shape = np.array([[0, 0], [2, 5], [0, 10]])
    return [shape + rng.uniform(0, 2, (3, 2)) + (left, 0) for left in lefts]


def cheapest_by_segments(rows, word_costs, text=None):
    """Over every cutting into segments, and every choice of words or those of `text`."""
    end = rows[-1].first + 1

    def spellings(word, piece, breaks):
        if not word:
            yield piece, 0
        for row in rows if word else ():
            if row.first == piece:
                own = row.costs[ALPHABET.symbols[word[0]]] + (row.breaks[breaks] if piece else 0)
                for after, cost in spellings(word[1:], piece + row.count, False):
                    yield after, own + cost

    @functools.cache
    def cheapest_from(piece, words):
        if piece == end:
            return np.inf if words else 0
        costs = (
            word_costs[word] + cost + cheapest_from(after, words and words[1:])
            for word in (word_costs if words is None else words[:1])
            for after, cost in spellings(word, piece, True)
        )
        return min(costs, default=np.inf)

    return cheapest_from(0, text and tuple(text.split()))


@pytest.mark.parametrize("pieces", [1, 2, 3, 5, 8, 13, 50])
def test_segments_with_word_breaks_and_a_dictionary(search, language, pieces):
    texts = set()
    for seed in range(3 if pieces > 20 else 12):
        rng = np.random.default_rng([pieces, seed])
        net, strokes = gentle_net(SEGMENT_WIDTH, rng), hooks(pieces, rng)
        rows, text, cost, records = search(WIDE, "SNET", net, strokes)
        # A piece adds about 16 records, so the longest lattice's history must have been swept.
        assert pieces < 50 or records < 12 * pieces
        assert cost == cheapest_by_segments(rows, language[1])
        assert cost == cheapest_by_segments(rows, language[1], text)
        texts.add(text)
    assert len(texts) > 1
    assert pieces < 13 or any(" " in text for text in texts)


@pytest.mark.parametrize("pieces", [1, 2, 9, 40])
def test_delays_give_exactly_the_legal_transitions(search, pieces):
    rng = np.random.default_rng(pieces)
    rows, *_ = search(WIDE, "SNET", gentle_net(SEGMENT_WIDTH, rng), hooks(pieces, rng))
    assert [row.first for row in rows if row.count == 1] == list(range(pieces))
    assert pieces < 9 or max(row.count for row in rows) > 2
    for (i, before), (j, after) in itertools.product(enumerate(rows), repeat=2):
        legal = before.first + before.count == after.first
        assert (before.forward_delay + after.reverse_delay == j - i) == legal
    for i, row in enumerate(rows):
        assert (i + row.forward_delay == len(rows)) == (row.first + row.count == pieces)


def costs_of_all_paths(rows, word_costs):
    """By text: the cost of all the paths of outputs that collapse to it, and of its words."""
    by_text = {}
    costs = [list(row.costs) for row in rows]
    for path in itertools.product(range(5), repeat=len(rows)):
        written = "".join("abc_ "[output] for output, _ in itertools.groupby(path))
        words = tuple(written.replace("_", "").split())
        if all(word in word_costs for word in words):
            cost = sum(frame[output] for frame, output in zip(costs, path, strict=True))
            by_text.setdefault(words, []).append(cost + sum(map(word_costs.get, words)))
    return {
        " ".join(words): -16 * np.logaddexp.reduce(-np.array(paths) / 16)
        for words, paths in by_text.items()
    }


def test_frames_against_every_path(search, language):
    texts = []
    for seed in range(24):
        rng = np.random.default_rng(seed)
        settings = replace(WIDE, engine=FRAMES, frame_step=24, character_bonus=24)
        net = gentle_net(FRAME_WIDTH, rng, taps=(-1, 0, 1), stride=2)
        rows, text, *_ = search(settings, "FNET", net, hooks(3, rng))
        assert 3 < len(rows) < 8
        costs = costs_of_all_paths(rows, {w: c - 24 * len(w) for w, c in language[1].items()})
        # Each sum is rounded, and paths that end in a space are not added to those that do not.
        assert costs[text] - min(costs.values()) < 12
        texts.append((text, min(costs, key=costs.get)))
    assert sum(found == best for found, best in texts) >= 21
    assert len(set(texts)) > 5 and any(" " in found for found, _ in texts)
