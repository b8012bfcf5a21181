#include "net/kernel_chunk.h"

#define RUN 8 /* inputs that share a check for room */

/* Lists the nonzero inputs, and returns the end of the list. A zero is written and then
 * overwritten: no processor could predict a branch here. */
static inline uint32_t *list_terms(uint32_t *term, const uint8_t *values, uint32_t count,
                                   uint32_t row) {
    for (uint32_t i = 0; i < count; i++) {
        uint32_t value = values[i];
        *term = ((row + i) * KERNEL_BLOCK << 8) + value;
        term += value != 0;
    }
    return term;
}

static inline uint32_t run_total(const uint8_t *values) {
    uint32_t total = 0;
    for (uint32_t i = 0; i < RUN; i++)
        total += values[i];
    return total;
}

void multiply_in_chunks(const Product *product, int32_t *sums, ChunkAdder *add) {
    uint32_t outputs = product->blocks * KERNEL_BLOCK << has_four_bits(product);
    for (uint32_t output = 0; output < outputs; output++)
        sums[output] = 0;
    Chunk chunk;
    uint32_t *term = chunk.terms, total = 0, row = 0, capacity = chunk_capacity(product);
    for (const Span *span = product->spans; span < product->spans + product->span_count; span++) {
        uint32_t end = row + span->count;
        for (const uint8_t *values = span->values; values && row < end;) {
            uint32_t more = end - row < RUN ? UINT32_MAX : run_total(values);
            uint32_t count = more <= capacity ? RUN : 1;
            more = count == RUN ? more : *values;
            if (total + more > capacity || term > chunk.terms + CHUNK_TERMS - RUN) {
                chunk.count = (uint32_t)(term - chunk.terms);
                chunk.total = total;
                add(&chunk, product, sums);
                term = chunk.terms;
                total = 0;
            }
            term = count == RUN ? list_terms(term, values, RUN, row)
                                : list_terms(term, values, 1, row);
            total += more;
            values += count;
            row += count;
        }
        row = end;
    }
    chunk.count = (uint32_t)(term - chunk.terms);
    chunk.total = total;
    add(&chunk, product, sums);
}
