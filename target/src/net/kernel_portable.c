/* Two weights with each multiply, on any 32-bit processor. */
#include "net/kernel_lanes.h"

static void add_bytes_portable(const Chunk *chunk, const Product *product, int32_t *sums) {
    for (uint32_t block = 0; block < product->blocks; block++) {
        const uint8_t *weights = product->weights + block * product->inputs * KERNEL_BLOCK;
        Lanes lanes[4] = {{0, 0}, {0, 0}, {0, 0}, {0, 0}};
        for (const uint32_t *term = chunk->terms; term < chunk->terms + chunk->count; term++) {
            const uint8_t *row = weights + (*term >> 8);
            lanes_add(&lanes[0], row_word(row, 0), *term & 255);
            lanes_add(&lanes[1], row_word(row, 1), *term & 255);
            lanes_add(&lanes[2], row_word(row, 2), *term & 255);
            lanes_add(&lanes[3], row_word(row, 3), *term & 255);
        }
        for (uint32_t i = 0; i < 4; i++, sums += 4)
            lanes_unpack(lanes[i], chunk_excess(chunk, 8), sums);
    }
}

/* A word of each row at a time, as small processors have no registers for more. */
static void add_half_bytes_portable(const Chunk *chunk, const Product *product, int32_t *sums) {
    for (uint32_t block = 0; block < product->blocks; block++, sums += KERNEL_BLOCK)
        for (uint32_t i = 0; i < 4; i++, sums += 4) {
            const uint8_t *weights =
                product->weights + block * product->inputs * KERNEL_BLOCK + 4 * i;
            HalfByteLanes lanes = {0, {0, 0, 0}};
            for (const uint32_t *term = chunk->terms; term < chunk->terms + chunk->count; term++)
                half_byte_lanes_add(&lanes, row_word(weights + (*term >> 8), 0), *term & 255);
            half_byte_lanes_unpack(&lanes, chunk_excess(chunk, 4), sums);
        }
}

void chunk_add_portable(const Chunk *chunk, const Product *product, int32_t *sums) {
    if (has_four_bits(product))
        add_half_bytes_portable(chunk, product, sums);
    else
        add_bytes_portable(chunk, product, sums);
}
