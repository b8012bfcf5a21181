/* A whole row of weights with one multiply, in the compiler's vector types. They need no header,
 * and the one source becomes SSE2, AVX2, NEON or WebAssembly SIMD. */
#include "net/kernel_chunk.h"

#ifdef KERNEL_HAS_VECTOR

#define ALWAYS_INLINE __attribute__((always_inline)) static inline
#define MOST_LANE_VECTORS 8

typedef uint8_t RowVector __attribute__((vector_size(16), aligned(1), may_alias));
typedef uint16_t LaneVector __attribute__((vector_size(32)));
typedef int32_t SumVector __attribute__((vector_size(64), aligned(4), may_alias));

/* Adds to `blocks` blocks from `first` on, which share each term's decoding. Inlined with constant
 * `blocks` and `bits`, so that the lanes stay in registers. */
ALWAYS_INLINE void add_abreast(const Chunk *chunk, const Product *product, int32_t *sums,
                               uint32_t first, uint32_t blocks, uint32_t bits) {
    size_t block_size = product->inputs * KERNEL_BLOCK;
    const uint8_t *weights = product->weights + first * block_size;
    LaneVector bytes[MOST_LANE_VECTORS] = {{0}}, highs[MOST_LANE_VECTORS] = {{0}};
    for (uint32_t i = 0; i < chunk->count; i++) {
        const uint8_t *row = weights + (chunk->terms[i] >> 8);
        uint16_t value = chunk->terms[i] & 255;
#pragma GCC unroll 8
        for (uint32_t block = 0; block < blocks; block++, row += block_size) {
            LaneVector wide = __builtin_convertvector(*(const RowVector *)row, LaneVector);
            bytes[block] += wide * value;
            if (bits == 4)
                highs[block] += (wide >> 4) * value;
        }
    }
    int32_t excess = chunk_excess(chunk, bits);
    SumVector *sum = (SumVector *)sums + first * 8 / bits;
#pragma GCC unroll 8
    for (uint32_t block = 0; block < blocks; block++) {
        /* At 4 bits the bytes' lanes may wrap, but what the high halves leave of them is exact. */
        *sum++ += __builtin_convertvector(bytes[block] - (highs[block] << 4), SumVector) - excess;
        if (bits == 4)
            *sum++ += __builtin_convertvector(highs[block], SumVector) - excess;
    }
}

/* Takes up to `abreast` blocks at a time: 2, 4 or 8. */
ALWAYS_INLINE void add_blocks(const Chunk *chunk, const Product *product, int32_t *sums,
                              uint32_t abreast, uint32_t bits) {
    uint32_t block = 0, end = product->blocks;
    for (; block + abreast <= end; block += abreast)
        add_abreast(chunk, product, sums, block, abreast, bits);
    if (abreast > 4 && block + 4 <= end)
        add_abreast(chunk, product, sums, block, 4, bits);
    if (abreast > 2 && end % 4 == 3)
        add_abreast(chunk, product, sums, end - 3, 3, bits);
    else if (abreast > 2 && end % 4 == 2)
        add_abreast(chunk, product, sums, end - 2, 2, bits);
    else if (end % 2)
        add_abreast(chunk, product, sums, end - 1, 1, bits);
}

/* `lane_vectors` is how many fill half of the processor's vector registers. */
ALWAYS_INLINE void add_vectors(const Chunk *chunk, const Product *product, int32_t *sums,
                               uint32_t lane_vectors) {
    if (has_four_bits(product))
        add_blocks(chunk, product, sums, lane_vectors / 2, 4);
    else
        add_blocks(chunk, product, sums, lane_vectors, 8);
}

void chunk_add_vector(const Chunk *chunk, const Product *product, int32_t *sums) {
#ifdef __aarch64__
    add_vectors(chunk, product, sums, 8);
#else
    add_vectors(chunk, product, sums, 4);
#endif
}

#ifdef KERNEL_HAS_AVX2
__attribute__((target("avx2"))) void chunk_add_avx2(const Chunk *chunk, const Product *product,
                                                    int32_t *sums) {
    add_vectors(chunk, product, sums, 8);
}
#endif

#endif
