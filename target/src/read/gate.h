/* The gate: a tiny net that spares the classifier most false segments, from their boxes alone. */
#ifndef INKROM_GATE_H
#define INKROM_GATE_H

#include "features/segments.h"
#include "net/net.h"

typedef struct {
    Net net; /* without layers if the model has none: then every segment passes */
    const int32_t *settings;
    Segment *segments;
    int8_t *kept; /* for each segment: whether it passed */
} Gate;

/* `features` is room for the SegmentFeatures, which the gate borrows while it runs. */
inkrom_status gate_open(Gate *gate, Arena *arena, Bytes model, uint32_t kernel, uint8_t *features);

/* Sets `segments` and `kept` for a phrase, and returns the number of segments. */
uint32_t gate_segments(Gate *gate, const Phrase *phrase);

#endif
