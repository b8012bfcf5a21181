/* The target's front end and aligner, called for many inks at once. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/settings.h"
#include "features/frames.h"
#include "layout/layout.h"
#include "layout/overlaid.h"
#include "learn/align.h"
#include "training.h"

typedef struct {
    inkrom_point points[TRAIN_MAX_POINTS];
    uint32_t stroke_ends[TRAIN_MAX_STROKES];
    inkrom_ink ink;
    Layout layout;
} Desk;

static uint64_t seed_of(const train_batch *batch, uint32_t index) {
    return (batch->seed + index) * 0xd1342543de82ef95u;
}

static void warp_ink(Desk *desk, const train_batch *batch, uint32_t index) {
    uint32_t strokes = train_warp_ink(&batch->inks, batch->chosen[index], &batch->warp,
                                      seed_of(batch, index), desk->points, desk->stroke_ends);
    desk->ink = (inkrom_ink){desk->points, desk->stroke_ends, strokes, 0};
}

static void lay_out(Desk *desk, const train_batch *batch, uint32_t index, Expectation expectation) {
    warp_ink(desk, batch, index);
    desk->layout.monitor = NULL;
    layout_begin(&desk->layout, &desk->ink, expectation, batch->settings);
}

static const Phrase *pile_up(Desk *desk, const train_batch *batch, uint32_t index) {
    warp_ink(desk, batch, index);
    desk->layout.monitor = NULL;
    overlaid_choose(&desk->layout, &desk->ink, batch->settings, 0);
    if (!desk->layout.phrase.stroke_count)
        return NULL;
    overlaid_shape(&desk->layout);
    return &desk->layout.phrase;
}

void train_segments(const train_batch *batch, int alone, uint32_t overlaid, train_segment *rows) {
    Desk desk;
    SegmentFeatures *features = (SegmentFeatures *)batch->features;
    uint32_t row = batch->row_starts[0] = 0;
    for (uint32_t i = 0; i < batch->count; batch->row_starts[++i] = row) {
        int piled = i + overlaid >= batch->count;
        if (!piled)
            lay_out(&desk, batch, i, alone ? EXPECT_CHARACTER : EXPECT_TEXT);
        int32_t pieces_before = 0;
        for (const Phrase *phrase = piled ? pile_up(&desk, batch, i) : layout_next(&desk.layout);
             phrase; phrase = piled ? NULL : layout_next(&desk.layout)) {
            Segment segments[MAX_SEGMENTS] = {{0, (uint8_t)phrase->piece_count, 0, 0}};
            uint32_t count = alone ? 1 : segments_find(phrase, segments);
            if (row + count > batch->capacity) {
                row = batch->row_starts[i];
                break;
            }
            for (const Segment *segment = segments; segment < segments + count; segment++, row++) {
                Box box;
                segment_box(phrase, *segment, &box);
                segment_outline(phrase, *segment, alone ? &desk.ink : NULL, &features[row]);
                segment_detail(phrase, *segment, &features[row]);
                rows[row] = (train_segment){pieces_before + segment->first,
                                            segment->count,
                                            !segment->first,
                                            phrase->pieces[segment->first].gap,
                                            box.left,
                                            box.top,
                                            box.right,
                                            box.bottom};
            }
            pieces_before += (int32_t)phrase->piece_count;
        }
    }
}

void train_frames(const train_batch *batch, uint32_t stride, uint32_t margin, float step_spread) {
    Desk desk;
    Frames frames;
    frames.version = batch->settings[SET_FRAME_FEATURES];
    size_t width = frame_width(frames.version);
    uint32_t row = batch->row_starts[0] = 0;
    for (uint32_t i = 0; i < batch->count; batch->row_starts[++i] = row) {
        float stretch = expf(step_spread * ((float)(seed_of(batch, i) >> 48) / 32768 - 1));
        lay_out(&desk, batch, i, EXPECT_TEXT);
        for (const Phrase *phrase; (phrase = layout_next(&desk.layout));) {
            frames_begin(&frames, phrase,
                         (int32_t)lrintf(batch->settings[SET_FRAME_STEP] * stretch));
            while (row < batch->capacity &&
                   frames_next(&frames, (FrameFeatures *)(batch->features + row * width)))
                row++;
            uint32_t end = (row + margin + stride - 1) / stride * stride;
            if (end > batch->capacity) {
                row = batch->row_starts[i];
                break;
            }
            memset(batch->features + row * width, 0, (end - row) * width);
            row = end;
        }
    }
}

int train_align(const train_segment *segments, uint32_t rows, const int32_t *costs, uint32_t width,
                const int32_t *label, uint32_t length, int32_t *chosen_rows) {
    if (!rows || !length)
        return 0;
    uint32_t pieces = (uint32_t)segments[rows - 1].first + 1;
    size_t size = (size_t)(pieces + 64) * (length + 1) + 64;
    uint8_t *memory = malloc(size);
    if (!memory)
        return 0;
    Arena arena = {memory, memory + size, 0};
    Aligner aligner;
    int32_t *by_character = ARENA_ARRAY(&arena, int32_t, length);
    uint8_t *counts = ARENA_ARRAY(&arena, uint8_t, length);
    int aligned = aligner_begin(&aligner, &arena, length, pieces);
    for (uint32_t row = 0; aligned && row < rows; row++) {
        for (uint32_t k = 0; k < length; k++)
            by_character[k] = costs[row * width + (uint32_t)label[k]];
        aligner_add(&aligner, (uint32_t)segments[row].first, (uint32_t)segments[row].count,
                    by_character);
    }
    aligned = aligned && aligner_finish(&aligner, counts, NULL) < NO_PATH;
    for (int32_t row = 0, piece = 0, k = 0; aligned && k < (int32_t)length; row++)
        if (segments[row].first == piece && segments[row].count == counts[k]) {
            chosen_rows[k] = row;
            piece += counts[k++];
        }
    free(memory);
    return aligned;
}
