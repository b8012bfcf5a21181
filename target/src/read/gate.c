/* The gate: a tiny net that spares the classifier most false segments, from their boxes alone.
 *
 * A way of cutting the phrase into characters scores the sum of its segments' log odds. A segment
 * is kept if some way through it scores nearly as well as the best. So the gate never leaves ink
 * without a reading, and spends the classifier only where the cutting is in doubt. */
#include "api/engine.h"

#define ODDS_SHIFT 2 /* so that they fit a byte */

static int8_t odds_of(Engine *engine, const Phrase *phrase, Segment segment) {
    segment_outline(phrase, segment, NULL, (SegmentFeatures *)engine->gate.tensors[0].values);
    const int32_t *logit = net_run(&engine->gate);
    digest_words(engine, INKROM_STAGE_NET, logit, 1);
    return (int8_t)clamp(*logit >> ODDS_SHIFT, INT8_MIN, INT8_MAX);
}

uint32_t gate_segments(Engine *engine, const Phrase *phrase) {
    const Segment *segments = engine->segments;
    int8_t *odds = engine->kept; /* until each is replaced by the verdict */
    uint32_t count = segments_find(phrase, engine->segments), pieces = phrase->piece_count;
    int32_t before[MAX_PIECES + 1], after[MAX_PIECES + 1]; /* the best scores, by piece */
    for (uint32_t i = 0; i <= pieces; i++)
        before[i] = after[i] = -IMPOSSIBLE;
    before[0] = after[pieces] = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t first = segments[i].first, end = first + segments[i].count;
        odds[i] = engine->gate.layer_count ? odds_of(engine, phrase, segments[i]) : 0;
        before[end] = most(before[end], before[first] + odds[i]);
    }
    int32_t enough = before[pieces] + (least(engine->settings[SET_GATE], 0) >> ODDS_SHIFT);
    for (uint32_t i = count; i--;) {
        uint32_t first = segments[i].first;
        int32_t onward = odds[i] + after[first + segments[i].count];
        after[first] = most(after[first], onward);
        engine->kept[i] = before[first] + onward >= enough;
    }
    return count;
}
