/* Reading images in place. Their words are big-endian, as on the Newton, and aligned to 4. */
#ifndef INKROM_BYTES_H
#define INKROM_BYTES_H

#include "inkrom.h"

typedef inkrom_image Bytes;

#define TAG(a, b, c, d) ((uint32_t)(a) << 24 | (uint32_t)(b) << 16 | (uint32_t)(c) << 8 | (d))

/* The index-th word after `bytes`, which is aligned to 4. */
static inline uint32_t word_at(const uint8_t *bytes, uint32_t index) {
#ifdef __GNUC__
    /* Lets the compiler fold the four loads into one. */
    const uint8_t *at = (const uint8_t *)__builtin_assume_aligned(bytes + 4 * index, 4);
#else
    const uint8_t *at = bytes + 4 * index;
#endif
    return TAG(at[0], at[1], at[2], at[3]);
}

#endif
