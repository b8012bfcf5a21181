#include "net/kernel_chunk.h"

void multiply_in_chunks(const Product *product, int32_t *sums, ChunkAdder *add) {
    Chunk chunk;
    uint32_t outputs = product->blocks * KERNEL_BLOCK << has_four_bits(product);
    for (uint32_t output = 0; output < outputs; output++)
        sums[output] = 0;
    uint32_t count = 0, total = 0, row = 0, capacity = chunk_capacity(product);
    for (uint32_t s = 0; s < product->span_count; s++) {
        Span span = product->spans[s];
        for (uint32_t i = 0; span.values && i < span.count; i++) {
            uint32_t value = span.values[i];
            if (total + value > capacity || count == CHUNK_TERMS) {
                chunk.count = count;
                chunk.total = total;
                add(&chunk, product, sums);
                count = total = 0;
            }
            /* A zero is written and then overwritten: no processor could predict a branch here. */
            chunk.terms[count] = (row + i) * KERNEL_BLOCK << 8 | value;
            count += value != 0;
            total += value;
        }
        row += span.count;
    }
    chunk.count = count;
    chunk.total = total;
    add(&chunk, product, sums);
}
