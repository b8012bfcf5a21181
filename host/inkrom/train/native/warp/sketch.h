/* Ink in floating point while it is being varied, and the chances that vary it. */
#ifndef INKROM_SKETCH_H
#define INKROM_SKETCH_H

#include <math.h>

#include "training.h"

typedef struct {
    float x, y;
} Place;

/* There is room for two more places in each stroke. */
typedef struct {
    Place *places;
    uint32_t *ends, strokes;
    float swing; /* how far the pen usually goes up or down: the size of a letter's parts */
    uint64_t random;
} Sketch;

static inline uint32_t stroke_first(const Sketch *sketch, uint32_t stroke) {
    return stroke ? sketch->ends[stroke - 1] : 0;
}

static inline float apart(Place a, Place b) {
    return sqrtf((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static inline Place towards(Place from, Place to, float share) {
    return (Place){from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
}

/* Uniform from 0 to 1: SplitMix64. */
static inline float uniform(uint64_t *state) {
    uint64_t bits = *state += 0x9e3779b97f4a7c15u;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9u;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebu;
    return (float)((bits ^ bits >> 31) >> 40) / (1 << 24);
}

/* Bell-shaped, with this standard deviation and no tails. */
static inline float spread(uint64_t *state, float deviation) {
    return (uniform(state) + uniform(state) + uniform(state) - 1.5f) * 2 * deviation;
}

/* Gives the ink as some digitizer and its software might. */
void record_on_device(Sketch *sketch, const train_warp *warp);

#endif
