/* A way of cutting the phrase into characters scores the sum of its segments' log odds. A segment
 * is kept if some way through it scores nearly as well as the best. So the gate never leaves ink
 * without a reading, and spends the classifier only where the cutting is in doubt. */
#include "read/gate.h"

#include "base/image.h"
#include "base/settings.h"

#define ODDS_SHIFT 2 /* so that they fit a byte */
#define OUTLINES (sizeof(SegmentFeatures) / OUTLINE_FEATURES)
#define NO_WAY (INT32_MIN / 8)

inkrom_status gate_open(Gate *gate, Arena *arena, Bytes model, uint32_t kernel, uint8_t *features) {
    Bytes section = image_section(model, TAG('G', 'A', 'T', 'E'));
    gate->segments = ARENA_ARRAY(arena, Segment, MAX_SEGMENTS);
    gate->kept = ARENA_ARRAY(arena, int8_t, MAX_SEGMENTS);
    if (!INKROM_GATE || !section.size)
        return section.size ? INKROM_LEFT_OUT : INKROM_OK;
    inkrom_status status = net_open(&gate->net, arena, section, kernel, OUTLINE_FEATURES, 1);
    if (!status) {
        gate->net.tensors[0].values = features;
        gate->net.tensors[0].ring_mask = 0;
    }
    return status;
}

static int8_t odds_of_outline(Net *net) {
    int32_t logit = net_first_logit(net);
    digest_words(net->monitor, INKROM_STAGE_NET, &logit, 1);
    return (int8_t)clamp(logit >> ODDS_SHIFT, INT8_MIN, INT8_MAX);
}

/* Outlines several segments before it scores them: the cache cannot hold the code for both. */
static void find_odds(Gate *gate, const Phrase *phrase, uint32_t count, int8_t *odds) {
    Net *net = &gate->net;
    uint8_t *room = net->tensors[0].values;
    for (uint32_t first = 0; first < count && !interrupted(net->monitor); first += OUTLINES) {
        uint32_t together = count - first < OUTLINES ? count - first : OUTLINES;
        for (uint32_t i = 0; i < together; i++)
            segment_outline(phrase, gate->segments[first + i], NULL,
                            (SegmentFeatures *)(room + i * OUTLINE_FEATURES));
        for (uint32_t i = 0; i < together; i++) {
            net->tensors[0].values = room + i * OUTLINE_FEATURES;
            odds[first + i] = odds_of_outline(net);
        }
    }
    net->tensors[0].values = room;
}

uint32_t gate_segments(Gate *gate, const Phrase *phrase) {
    const Segment *segments = gate->segments;
    int8_t *odds = gate->kept; /* until each is replaced by the verdict */
    uint32_t count = segments_find(phrase, gate->segments), pieces = phrase->piece_count;
    if (!INKROM_GATE) {
        for (uint32_t i = 0; i < count; i++)
            gate->kept[i] = INT8_MAX;
        return count;
    }
    int32_t before[MAX_PIECES + 1], after[MAX_PIECES + 1]; /* the best scores, by piece */
    for (uint32_t i = 0; i <= pieces; i++)
        before[i] = after[i] = NO_WAY;
    before[0] = after[pieces] = 0;
    for (uint32_t i = 0; i < count; i++)
        odds[i] = 0;
    if (gate->net.layer_count)
        find_odds(gate, phrase, count, odds);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t first = segments[i].first, end = first + segments[i].count;
        before[end] = most(before[end], before[first] + odds[i]);
    }
    int32_t allowed = -(least(SETTING(gate->settings, SET_GATE), 0) >> ODDS_SHIFT);
    for (uint32_t i = count; i--;) {
        uint32_t first = segments[i].first;
        int32_t onward = odds[i] + after[first + segments[i].count];
        after[first] = most(after[first], onward);
        int32_t lag = before[pieces] - before[first] - onward;
        gate->kept[i] = (int8_t)(lag <= allowed ? most(INT8_MAX - lag, 1) : 0);
    }
    return count;
}

const Segment *gate_take(Gate *gate, uint32_t batch, int32_t *lag) {
    uint32_t best = 0;
    int32_t rank = 0;
    /* The batch before this one may lead here by one piece, the one before that by two, and so on.
     */
    for (uint32_t end = batch, longer = 0; end && longer < LONGEST_SEGMENT; longer++) {
        end -= 1 + gate->segments[end - 1].reverse_delay;
        uint32_t i = end + longer;
        if (i < batch && gate->kept[i] > rank && i + gate->segments[i].forward_delay == batch)
            rank = gate->kept[best = i];
    }
    if (!rank)
        return NULL;
    gate->kept[best] = 0;
    *lag = (INT8_MAX - rank) << ODDS_SHIFT;
    return &gate->segments[best];
}
