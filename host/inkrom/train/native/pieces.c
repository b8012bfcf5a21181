#include "pieces.h"

#include "features/segments.h"
#include "layout/layout.h"

static train_source source_of(const Phrase *phrase, Segment segment, int32_t pieces_before) {
    const Piece *piece = &phrase->pieces[segment.first];
    int32_t start = piece->stroke ? phrase->stroke_ends[piece->stroke - 1] : 0;
    float steps = (float)most(phrase->stroke_ends[piece->stroke] - 1 - start, 1);
    return (train_source){pieces_before + segment.first, segment.count,
                          (int32_t)phrase->strokes[piece->stroke].index,
                          (float)(piece->first - start) / steps,
                          piece->cut_after ? (float)(piece->last - start) / steps : 1};
}

uint32_t train_sources(const inkrom_ink *ink, const int32_t *settings, uint32_t capacity,
                       uint8_t *features, train_source *sources) {
    Layout layout;
    SegmentFeatures *rows = (SegmentFeatures *)features;
    uint32_t row = 0;
    int32_t pieces_before = 0;
    layout.monitor = NULL;
    layout_begin(&layout, ink, EXPECT_TEXT, settings);
    for (const Phrase *phrase; (phrase = layout_next(&layout));) {
        Segment segments[MAX_SEGMENTS];
        uint32_t count = segments_find(phrase, segments);
        if (row + count > capacity)
            return 0;
        for (uint32_t i = 0; i < count; i++, row++) {
            segment_outline(phrase, segments[i], NULL, &rows[row]);
            segment_detail(phrase, segments[i], &rows[row]);
            sources[row] = source_of(phrase, segments[i], pieces_before);
        }
        pieces_before += (int32_t)phrase->piece_count;
    }
    return row;
}
