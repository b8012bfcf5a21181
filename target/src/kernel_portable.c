/* Four weights with two multiplies, on any 32-bit processor. */
#include "bytes.h"
#include "kernel_chunk.h"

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

static void lanes_unpack(Lanes lanes, int32_t excess, int32_t sums[4]) {
    uint32_t even = lanes.all - (lanes.odd << 8);
    sums[LANE(0)] += (int32_t)(even & 0xffff) - excess;
    sums[LANE(1)] += (int32_t)(lanes.odd & 0xffff) - excess;
    sums[LANE(2)] += (int32_t)(even >> 16) - excess;
    sums[LANE(3)] += (int32_t)(lanes.odd >> 16) - excess;
}

void chunk_add_portable(const Chunk *chunk, const Product *product, int32_t *sums) {
    for (uint32_t block = 0; block < product->blocks; block++) {
        const uint8_t *weights = product->weights + block * product->inputs * KERNEL_BLOCK;
        Lanes lanes[4] = {{0, 0}, {0, 0}, {0, 0}, {0, 0}};
        for (const uint32_t *term = chunk->terms; term < chunk->terms + chunk->count; term++) {
            const uint8_t *row = weights + (*term >> 8);
            lanes_add(&lanes[0], four_weights(row, 0), *term & 255);
            lanes_add(&lanes[1], four_weights(row, 1), *term & 255);
            lanes_add(&lanes[2], four_weights(row, 2), *term & 255);
            lanes_add(&lanes[3], four_weights(row, 3), *term & 255);
        }
        for (uint32_t i = 0; i < 4; i++, sums += 4)
            lanes_unpack(lanes[i], WEIGHT_OFFSET * (int32_t)chunk->total, sums);
    }
}
