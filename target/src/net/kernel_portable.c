/* Four weights with two multiplies, on any 32-bit processor. */
#include "net/kernel_lanes.h"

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
