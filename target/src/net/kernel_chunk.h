/* What the packed kernels share. They add up the weights as stored, which are never negative, in
 * 16-bit lanes. So they take the inputs a chunk at a time: few enough that no lane can overflow,
 * whatever the weights. */
#ifndef INKROM_KERNEL_CHUNK_H
#define INKROM_KERNEL_CHUNK_H

#include "net/kernel.h"

#define CHUNK_TERMS 126

typedef struct {
    uint32_t count, total;       /* of the nonzero inputs */
    uint32_t terms[CHUNK_TERMS]; /* the offset of an input's row in a block << 8 | the input */
} Chunk;

static inline int has_four_bits(const Product *product) {
    return INKROM_FOUR_BITS && product->bits == 4;
}

/* The most that a chunk's inputs may add up to. */
static inline uint32_t chunk_capacity(const Product *product) {
    return has_four_bits(product) ? 65535 / 15 : 65535 / 255;
}

/* What the offset of the stored weights adds to every lane. */
static inline int32_t chunk_excess(const Chunk *chunk, uint32_t bits) {
    return (int32_t)(chunk->total << (bits - 1));
}

/* Adds the chunk's share to every sum. */
typedef void ChunkAdder(const Chunk *chunk, const Product *product, int32_t *sums);

void multiply_in_chunks(const Product *product, int32_t *sums, ChunkAdder *add);

void chunk_add_portable(const Chunk *chunk, const Product *product, int32_t *sums);

#if defined(__has_builtin) &&                                                                      \
    (defined(__SSE2__) || defined(__ARM_NEON) || defined(__wasm_simd128__))
#if __has_builtin(__builtin_convertvector)
#define KERNEL_HAS_VECTOR
void chunk_add_vector(const Chunk *chunk, const Product *product, int32_t *sums);
#ifdef __x86_64__
#define KERNEL_HAS_AVX2
void chunk_add_avx2(const Chunk *chunk, const Product *product, int32_t *sums);
#endif
#endif
#endif

#if defined(__GNUC__) && defined(__ARM_FEATURE_SIMD32) && defined(__thumb2__) &&                   \
    !defined(KERNEL_HAS_VECTOR)
#define KERNEL_HAS_DSP
void chunk_add_dsp(const Chunk *chunk, const Product *product, int32_t *sums);
#endif

#ifdef INKROM_ARM610
void kernel_multiply_arm610(const Product *product, int32_t *sums);
void kernel_four_bits_arm610(const Product *product, int32_t *sums);
#endif

#endif
