"""The gate keeps exactly the segments that lie on a way of cutting close to the best."""

import numpy as np
import pytest

from inkrom.corpus.synthetic import write
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

DECLARATIONS = "int gate(inkrom_engine *, const inkrom_ink *, int32_t, int32_t (*)[4]);"
SOURCE = """
#include "api/engine.h"
/* For each segment: its first piece, its end, the gate's logit and its rank. */
int gate(Engine *engine, const inkrom_ink *ink, int32_t setting, int32_t (*rows)[4]) {
    Gate *gate = &engine->reader.segments.gate;
    engine->settings[SET_GATE] = setting;
    layout_begin(&engine->layout, ink, EXPECT_TEXT, engine->settings);
    const Phrase *phrase = layout_next(&engine->layout);
    int count = (int)gate_segments(gate, phrase);
    for (int i = 0; i < count; i++) {
        Segment s = gate->segments[i];
        segment_outline(phrase, s, NULL, (SegmentFeatures *)gate->net.tensors[0].values);
        rows[i][0] = s.first;
        rows[i][1] = s.first + s.count;
        rows[i][2] = *net_run(&gate->net);
        rows[i][3] = gate->kept[i];
    }
    return count;
}
"""


def ways(rows, piece=0):
    if piece == rows[:, 1].max():
        yield []
    for index in np.flatnonzero(rows[:, 0] == piece):
        yield from ([index, *rest] for rest in ways(rows, rows[index, 1]))


@pytest.fixture(scope="module")
def gate(c_harness):
    ffi, lib = c_harness(DECLARATIONS, SOURCE)
    model = ffi.from_buffer("uint8_t[]", np.frombuffer(Setup("print").rom.model, np.uint8).copy())

    def rows_of(text, setting):
        engine, arena = ffi.new("inkrom_engine **"), ffi.new("uint64_t[]", 1 << 14)
        image = ffi.new("inkrom_image *", (model, len(model)))
        assert lib.inkrom_open(engine, arena, ffi.sizeof(arena), image, ffi.NULL) == 0
        raw, rows = ScaledInk(write(text)).raw, np.zeros((400, 4), np.int32)
        arrays = (
            ffi.from_buffer("inkrom_point[]", raw.points),
            ffi.from_buffer("uint32_t[]", raw.stroke_ends),
        )
        ink = ffi.new("inkrom_ink *", (*arrays, len(raw.stroke_ends)))
        return rows[: lib.gate(engine[0], ink, setting, ffi.from_buffer("int32_t[][4]", rows))]

    return rows_of


@pytest.mark.parametrize("setting", [0, -64, -160, -400])
@pytest.mark.parametrize("text", ["clog", "HE#", "tilt"])
def test_the_gate_against_every_way_of_cutting(gate, text, setting):
    rows = gate(text, setting)
    scored = [(np.clip(rows[way, 2] >> 2, -128, 127).sum(), way) for way in ways(rows)]
    best = max(score for score, _ in scored)
    kept = {index for score, way in scored if score >= best + setting // 4 for index in way}
    assert set(np.flatnonzero(rows[:, 3])) == kept
    assert setting or len(kept) < len(rows)
    for index in kept:
        lag = best - max(score for score, way in scored if index in way)
        assert rows[index, 3] == 127 - lag
