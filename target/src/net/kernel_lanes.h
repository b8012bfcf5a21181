/* Four sums in two words, for the kernels that take four weights with one load. */
#ifndef INKROM_KERNEL_LANES_H
#define INKROM_KERNEL_LANES_H

#include "base/bytes.h"
#include "net/kernel_chunk.h"

/* Four weights in the processor's own byte order, so that they take one load. LANE(n) is which of
 * them lies in bits 8n and up. */
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define LANE(n) (n)
static inline uint32_t four_weights(const uint8_t *row, uint32_t index) {
    const uint8_t *at = (const uint8_t *)__builtin_assume_aligned(row + 4 * index, 4);
    return TAG(at[3], at[2], at[1], at[0]);
}
#else
#define LANE(n) (3 - (n))
static inline uint32_t four_weights(const uint8_t *row, uint32_t index) {
    return word_at(row, index);
}
#endif

/* `all` adds up whole words, carries and all; `odd` adds up bytes 1 and 3 alone, with room to
 * grow. Their difference leaves bytes 0 and 2. */
typedef struct {
    uint32_t all, odd;
} Lanes;

static inline void lanes_add(Lanes *lanes, uint32_t weights, uint32_t value) {
    lanes->all += weights * value;
    lanes->odd += (weights >> 8 & 0x00ff00ff) * value;
}

static inline void lanes_unpack(Lanes lanes, int32_t excess, int32_t sums[4]) {
    uint32_t even = lanes.all - (lanes.odd << 8);
    sums[LANE(0)] += (int32_t)(even & 0xffff) - excess;
    sums[LANE(1)] += (int32_t)(lanes.odd & 0xffff) - excess;
    sums[LANE(2)] += (int32_t)(even >> 16) - excess;
    sums[LANE(3)] += (int32_t)(lanes.odd >> 16) - excess;
}

#endif
