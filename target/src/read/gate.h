/* The gate: a tiny net that spares the classifier most false segments, from their boxes alone. */
#ifndef INKROM_GATE_H
#define INKROM_GATE_H

#include "features/segments.h"
#include "net/net.h"

typedef struct {
    Net net; /* without layers if the model has none: then every segment passes */
    const int32_t *settings;
    Segment *segments;
    int8_t *kept; /* for each segment: 0 unless it passed, and the higher the likelier */
} Gate;

/* `features` is room for the SegmentFeatures, which the gate borrows while it runs. */
inkrom_status gate_open(Gate *gate, Arena *arena, Bytes model, uint32_t kernel, uint8_t *features);

/* Sets `segments` and `kept` for a phrase, and returns the number of segments. */
uint32_t gate_segments(Gate *gate, const Phrase *phrase);

/* Takes the likeliest kept segment of those that lead to the batch that starts at segment `batch`;
 * null if none is left. `lag` is what the best cutting through it costs more than the best of all.
 */
const Segment *gate_take(Gate *gate, uint32_t batch, int32_t *lag);

#endif
