/* A whole row of weights with one multiply, in the compiler's vector types: they need no header. */
#include "net/kernel_chunk.h"

#ifdef KERNEL_HAS_AVX2

#define WITH_AVX2 __attribute__((target("avx2")))
#define ABREAST 4 /* blocks that share each term's decoding */

typedef uint8_t RowVector __attribute__((vector_size(16), aligned(1), may_alias));
typedef uint16_t LaneVector __attribute__((vector_size(32)));
typedef int32_t SumVector __attribute__((vector_size(64), aligned(4), may_alias));

/* Inlined with a constant `blocks`, so that the lanes stay in registers. */
WITH_AVX2 __attribute__((always_inline)) static inline void
add_abreast(const Chunk *chunk, const uint8_t *weights, size_t block_size, uint32_t blocks,
            int32_t *sums) {
    LaneVector lanes[ABREAST] = {{0}};
    for (uint32_t i = 0; i < chunk->count; i++) {
        const uint8_t *row = weights + (chunk->terms[i] >> 8);
        uint16_t value = chunk->terms[i] & 255;
        for (uint32_t block = 0; block < blocks; block++) {
            RowVector packed = *(const RowVector *)(row + block * block_size);
            lanes[block] += __builtin_convertvector(packed, LaneVector) * value;
        }
    }
    int32_t excess = WEIGHT_OFFSET * (int32_t)chunk->total;
    for (uint32_t block = 0; block < blocks; block++)
        ((SumVector *)sums)[block] += __builtin_convertvector(lanes[block], SumVector) - excess;
}

WITH_AVX2 void chunk_add_avx2(const Chunk *chunk, const Product *product, int32_t *sums) {
    size_t block_size = product->inputs * KERNEL_BLOCK;
    for (uint32_t block = 0; block < product->blocks; block += ABREAST) {
        const uint8_t *weights = product->weights + block * block_size;
        uint32_t left = product->blocks - block;
        if (left == 1)
            add_abreast(chunk, weights, block_size, 1, sums + block * KERNEL_BLOCK);
        else if (left == 2)
            add_abreast(chunk, weights, block_size, 2, sums + block * KERNEL_BLOCK);
        else if (left == 3)
            add_abreast(chunk, weights, block_size, 3, sums + block * KERNEL_BLOCK);
        else
            add_abreast(chunk, weights, block_size, ABREAST, sums + block * KERNEL_BLOCK);
    }
}

#endif
