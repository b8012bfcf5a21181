#include "base/hints.h"
#include "net/kernel_chunk.h"

static APART void multiply_plain(const Product *product, int32_t *sums) {
    const uint8_t *block = product->weights;
    int32_t offset = 1 << (product->bits - 1), mask = 2 * offset - 1;
    for (uint32_t left = product->blocks; left--; block += product->inputs * KERNEL_BLOCK)
        for (uint32_t shift = 0; shift < 8; shift += product->bits)
            for (const uint8_t *column = block; column < block + KERNEL_BLOCK; column++) {
                int32_t sum = 0;
                uint32_t at = 0;
                for (const Span *span = product->spans; span < product->spans + product->span_count;
                     at += span++->count * KERNEL_BLOCK)
                    for (uint32_t i = 0; span->values && i < span->count; i++)
                        sum += ((column[at + i * KERNEL_BLOCK] >> shift & mask) - offset) *
                               span->values[i];
                *sums++ = sum;
            }
}

static ChunkAdder *adder_for(uint32_t kernel) {
    if (INKROM_ALL_KERNELS && kernel == INKROM_KERNEL_PORTABLE)
        return chunk_add_portable;
#ifdef KERNEL_HAS_AVX2
    if (kernel == INKROM_KERNEL_VECTOR)
        return chunk_add_avx2;
#endif
#if defined(KERNEL_HAS_VECTOR)
    return chunk_add_vector;
#elif defined(KERNEL_HAS_DSP)
    return chunk_add_dsp;
#else
    return chunk_add_portable;
#endif
}

void kernel_multiply(uint32_t kernel, const Product *product, int32_t *sums) {
    if (INKROM_ALL_KERNELS && kernel == INKROM_KERNEL_PLAIN)
        multiply_plain(product, sums);
#ifdef INKROM_ARM610
    else if (INKROM_ALL_KERNELS && kernel != INKROM_KERNEL_PORTABLE)
        (has_four_bits(product) ? kernel_four_bits_arm610 : kernel_multiply_arm610)(product, sums);
#endif
    else
        multiply_in_chunks(product, sums, adder_for(kernel));
}
