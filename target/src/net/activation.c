#include "net/activation.h"

#include "base/arithmetic.h"
#include "base/bytes.h"

#define ABREAST 16

/* The multiplier is the last factor, so that the ARM610's multiply ends early. A product that
 * overflows wraps, alike everywhere; the compiler of the image keeps real nets below that. */
static inline uint32_t scaled(int32_t biased, uint32_t scale) {
    return (uint32_t)biased * (scale & 255);
}

#ifndef INKROM_ARM610
/* The first loop stands apart so that compilers can give it to vectors, which do not branch. */
void activate(const Activation *activation, const int32_t *sums, uint8_t *values) {
    const uint8_t *scales = activation->scales, *table = activation->table;
    uint32_t shift = activation->shift, top = activation->top, indices[ABREAST];
    for (const int32_t *end = sums + activation->units; sums < end; scales += 4 * ABREAST) {
        for (uint32_t i = 0; i < ABREAST; i++) {
            uint32_t scale = word_at(scales, i);
            uint32_t index = scaled(most(*sums++ + ((int32_t)scale >> 8), 0), scale) >> shift;
            indices[i] = index < top ? index : top;
        }
        for (uint32_t i = 0; i < ABREAST; i++)
            *values++ = table[indices[i]];
    }
}
#endif

void make_logits(const Activation *activation, int32_t *sums) {
    const uint8_t *scales = activation->scales;
    uint32_t shift = activation->shift;
    for (const int32_t *end = sums + activation->units; sums < end; sums++, scales += 4) {
        uint32_t scale = word_at(scales, 0);
        int32_t logit = (int32_t)scaled(*sums + ((int32_t)scale >> 8), scale) >> shift;
        *sums = clamp(logit, -LOGIT_LIMIT, LOGIT_LIMIT);
    }
}
