#include "learn/prototypes.h"

#define SHAPE_WEIGHT (30 * NAT)    /* for a correlation of 1 */
#define CHANCE_LIKENESS (12 * NAT) /* what unlike shapes reach, and so counts for nothing */
#define SIZE_WEIGHT (12 * NAT)     /* for a doubling */
#define WIDTH_SHARE 5              /* sixteenths of the height's weight */
#define DOUBLING 256
#define SIZE_OF_ONE 32768
#define MOST_MAGNIFICATION (100 * DOUBLING)

/* A character that was never taught cannot answer for itself. So the likest prototype beats it only
 * by what its likeness has beyond CLEAR_LIKENESS, and by no more than its samples have earned.
 * From the fourth sample on each prototype's own lead is multiplied, until it overrules any net. */
#define CLEAR_LIKENESS (5 * NAT)
#define FIRST_SAMPLE_LEAD (4 * NAT)
#define FURTHER_SAMPLE_LEAD (3 * NAT)

int32_t standardize_pattern(int32_t *pattern, uint32_t count) {
    uint32_t energy = 0, length = 1;
    for (uint32_t i = 0; i < count; i++)
        energy += (uint32_t)(pattern[i] * pattern[i]);
    for (uint32_t bit = 1u << 15; bit > 1; bit >>= 1)
        length += (length + bit) * (length + bit) <= energy ? bit : 0;
    int32_t scale = ratio(PATTERN_LENGTH, (int32_t)length, 10);
    for (uint32_t i = 0; i < count; i++)
        pattern[i] = clamp((pattern[i] * scale + 512) >> 10, -127, 127);
    return (int32_t)length;
}

int32_t net_pattern(const Net *net, int32_t *pattern) {
    const Layer *layer = output_layer(net);
    int32_t *next = pattern, sum = 0;
    for (const Span *span = net->spans; span < net->spans + layer->source_count; span++)
        for (uint32_t i = 0; i < span->count; i++)
            sum += *next++ = span->values ? 4 * span->values[i] : 0;
    int32_t mean = ratio(sum, (int32_t)layer->inputs, 0);
    while (next > pattern)
        *--next -= mean;
    return standardize_pattern(pattern, layer->inputs);
}

/* 256 log2 of a positive number, within 2. */
static int32_t doublings(int32_t value) {
    int32_t whole = 8;
    for (; value >= 512; value >>= 1)
        whole++;
    for (; value < 256; value *= 2)
        whole--;
    value -= 256;
    return DOUBLING * whole + value + (value * (256 - value) * 11 >> 13);
}

void sight_character(Sighting *sighting, const Net *classifier, const Phrase *phrase,
                     int32_t magnification) {
    Box box = phrase->strokes[0].box;
    for (uint32_t i = 1; i < phrase->stroke_count; i++)
        box_join(&box, &phrase->strokes[i].box);
    /* The width of an l says nothing, so each side gets a share of the longer one. */
    int32_t sides[2] = {box_width(&box), box_height(&box)}, share = most(sides[0], sides[1]) + 1;
    int32_t offset =
        SIZE_OF_ONE - 2 * DOUBLING - clamp(magnification, -MOST_MAGNIFICATION, MOST_MAGNIFICATION);
    for (uint32_t axis = 0; axis < 2; axis++)
        sighting->size[axis] = doublings(4 * sides[axis] + share) + offset;
    net_pattern(classifier, sighting->pattern);
}

int32_t likeness(const Prototypes *prototypes, const Prototype *prototype) {
    const Sighting *sighting = prototypes->sighting;
    int32_t correlation = 0;
    for (uint32_t i = prototypes->width; i--;)
        correlation += sighting->pattern[i] * prototype->pattern[i];
    int32_t misfit =
        magnitude(sighting->size[1] - prototype_size(prototype, 1)) +
        (magnitude(sighting->size[0] - prototype_size(prototype, 0)) * WIDTH_SHARE >> 4);
    /* In another unit every size is far off, so all cost the same and shape alone decides. */
    int32_t size_cost = least(misfit, DOUBLING) * SIZE_WEIGHT / DOUBLING;
    int32_t shape = least((correlation >> 8) * SHAPE_WEIGHT >> 8, SHAPE_WEIGHT);
    return most(shape - CHANCE_LIKENESS - size_cost, 0);
}

void favour_prototypes(Prototypes *prototypes, uint32_t symbol_count, Monitor *monitor) {
    int32_t *favours = prototypes->favours, best = 0, samples = 1;
    for (uint32_t i = 0; i < symbol_count; i++)
        favours[i] = -1;
    uint32_t stride = prototype_stride(prototypes);
    for (uint32_t at = 0; at < prototypes->all.size && !interrupted(monitor); at += stride) {
        const Prototype *prototype = (const Prototype *)(prototypes->all.bytes + at);
        int32_t like = likeness(prototypes, prototype);
        favours[prototype->symbol] = most(favours[prototype->symbol], like);
        if (like > best) {
            best = like;
            samples = prototype->samples;
        }
    }
    int32_t earned = FIRST_SAMPLE_LEAD + FURTHER_SAMPLE_LEAD * (samples - 1);
    int32_t untaught = best - clamp(best - CLEAR_LIKENESS, 0, earned);
    for (uint32_t i = 0; i < symbol_count; i++) {
        int32_t lead = clamp(favours[i] - CLEAR_LIKENESS, 0, earned);
        favours[i] =
            favours[i] < 0 ? 0 : favours[i] - untaught + (lead * most(samples - 3, 0) >> 1);
    }
}
