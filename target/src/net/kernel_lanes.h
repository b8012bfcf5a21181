/* Two sums to a word, for the kernels that take a word of weights with one load. */
#ifndef INKROM_KERNEL_LANES_H
#define INKROM_KERNEL_LANES_H

#include "base/bytes.h"
#include "net/kernel_chunk.h"

/* Four bytes of a row in the processor's own order, so that they take one load. LANE(n) is which of
 * them lies in bits 8n and up. */
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define LANE(n) (n)
static inline uint32_t row_word(const uint8_t *row, uint32_t index) {
    const uint8_t *at = (const uint8_t *)__builtin_assume_aligned(row + 4 * index, 4);
    return TAG(at[3], at[2], at[1], at[0]);
}
#else
#define LANE(n) (3 - (n))
static inline uint32_t row_word(const uint8_t *row, uint32_t index) {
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

/* The same for a word of 4-bit weights: `upper[n]` adds up its weights n + 1 and n + 5. */
#define HALF_BYTE_LANES 0x000f000f
typedef struct {
    uint32_t all, upper[3];
} HalfByteLanes;

static inline void half_byte_lanes_add(HalfByteLanes *lanes, uint32_t weights, uint32_t value) {
    lanes->all += weights * value;
    lanes->upper[0] += (weights >> 4 & HALF_BYTE_LANES) * value;
    lanes->upper[1] += (weights >> 8 & HALF_BYTE_LANES) * value;
    lanes->upper[2] += (weights >> 12 & HALF_BYTE_LANES) * value;
}

/* Adds to sums[0] to sums[3], and to the four that lie KERNEL_BLOCK further on. */
static inline void half_byte_lanes_unpack(const HalfByteLanes *lanes, int32_t excess,
                                          int32_t *sums) {
    Lanes highs = {lanes->upper[0] + (lanes->upper[2] << 8), lanes->upper[2]};
    lanes_unpack((Lanes){lanes->all - (highs.all << 4), lanes->upper[1]}, excess, sums);
    lanes_unpack(highs, excess, sums + KERNEL_BLOCK);
}

#endif
