/* What the packed kernels share. They add up weight + 128 in 16-bit lanes, so they take the inputs
 * a chunk at a time: few enough that no lane can overflow, whatever the weights. */
#ifndef INKROM_KERNEL_CHUNK_H
#define INKROM_KERNEL_CHUNK_H

#include "net/kernel.h"

#define WEIGHT_OFFSET 128
#define CHUNK_TOTAL 257 /* 257 * 255 = 65535 */
#define CHUNK_TERMS 164 /* which makes room for the lists of the ARM610's kernel */

typedef struct {
    uint32_t count, total;       /* of the nonzero inputs */
    uint32_t terms[CHUNK_TERMS]; /* the offset of an input's row in a block << 8 | the input */
} Chunk;

/* Adds the chunk's share to every sum. */
void chunk_add_portable(const Chunk *chunk, const Product *product, int32_t *sums);

#if defined(__x86_64__) && defined(__has_builtin)
#if __has_builtin(__builtin_convertvector)
#define KERNEL_HAS_AVX2
void chunk_add_avx2(const Chunk *chunk, const Product *product, int32_t *sums);
#endif
#endif

#if defined(__GNUC__) && defined(__ARM_FEATURE_SIMD32) && defined(__thumb2__)
#define KERNEL_HAS_DSP
void chunk_add_dsp(const Chunk *chunk, const Product *product, int32_t *sums);
#endif

#ifdef INKROM_ARM610
/* target/arm/kernel_arm610.S */
void kernel_multiply_arm610(const Product *product, int32_t *sums, void *scratch);
#endif

#endif
