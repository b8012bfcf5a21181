/* Reading images in place. Their words are big-endian, as on the Newton, and aligned to 4. */
#ifndef INKROM_BYTES_H
#define INKROM_BYTES_H

#include "inkrom.h"

typedef inkrom_image Bytes;

#define TAG(a, b, c, d) ((uint32_t)(a) << 24 | (uint32_t)(b) << 16 | (uint32_t)(c) << 8 | (d))

/* The index-th word after `bytes`, which is aligned to 4. */
static inline uint32_t word_at(const uint8_t *bytes, uint32_t index) {
#if defined(__GNUC__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    /* Volatile, or the compiler loads the parts that are used one by one. */
    typedef const volatile uint32_t __attribute__((may_alias)) Word;
    return ((Word *)bytes)[index];
#elif defined(__GNUC__)
    typedef const uint32_t __attribute__((may_alias)) Word;
    return __builtin_bswap32(((Word *)bytes)[index]);
#else
    const uint8_t *at = bytes + 4 * (size_t)index;
    return TAG(at[0], at[1], at[2], at[3]);
#endif
}

#endif
