#include "net/kernel_chunk.h"

typedef void ChunkAdder(const Chunk *chunk, const Product *product, int32_t *sums);

static void multiply_plain(const Product *product, int32_t *sums) {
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

static void multiply_in_chunks(const Product *product, int32_t *sums, Chunk *chunk,
                               ChunkAdder *add) {
    for (uint32_t output = 0; output < product->blocks * KERNEL_BLOCK; output++)
        sums[output] = 0;
    uint32_t count = 0, total = 0, row = 0;
    for (uint32_t s = 0; s < product->span_count; s++) {
        Span span = product->spans[s];
        for (uint32_t i = 0; span.values && i < span.count; i++) {
            uint32_t value = span.values[i];
            if (total + value > CHUNK_TOTAL || count == CHUNK_TERMS) {
                chunk->count = count;
                chunk->total = total;
                add(chunk, product, sums);
                count = total = 0;
            }
            /* A zero is written and then overwritten: no processor could predict a branch here. */
            chunk->terms[count] = (row + i) * KERNEL_BLOCK << 8 | value;
            count += value != 0;
            total += value;
        }
        row += span.count;
    }
    chunk->count = count;
    chunk->total = total;
    add(chunk, product, sums);
}

uint32_t kernel_scratch_size(uint32_t inputs) {
    (void)inputs;
    return sizeof(Chunk);
}

void kernel_multiply(uint32_t kernel, const Product *product, int32_t *sums, void *scratch) {
    if (kernel == INKROM_KERNEL_PLAIN || product->bits == 4)
        multiply_plain(product, sums);
#ifdef KERNEL_HAS_AVX2
    else if (kernel == INKROM_KERNEL_VECTOR)
        multiply_in_chunks(product, sums, (Chunk *)scratch, chunk_add_avx2);
#endif
#ifdef KERNEL_HAS_DSP
    else if (kernel != INKROM_KERNEL_PORTABLE)
        multiply_in_chunks(product, sums, (Chunk *)scratch, chunk_add_dsp);
#endif
#ifdef INKROM_ARM610
    else if (kernel != INKROM_KERNEL_PORTABLE)
        kernel_multiply_arm610(product, sums, scratch);
#endif
    else
        multiply_in_chunks(product, sums, (Chunk *)scratch, chunk_add_portable);
}
