/* The multiply-accumulate under every net layer. */
#ifndef INKROM_KERNEL_H
#define INKROM_KERNEL_H

#include "inkrom.h"

#define KERNEL_BLOCK 16 /* outputs in a block: one cache line of weights for each input */
#define KERNEL_MAX_INPUTS 4096

/* A run of a layer's inputs, 0 to 255, at any alignment. Null stands for zeros. */
typedef struct {
    const uint8_t *values;
    uint32_t count;
} Span;

typedef struct {
    const uint8_t *weights; /* weight + 128, as [block][input][KERNEL_BLOCK], aligned to 4 */
    uint32_t blocks, inputs;
    const Span *spans; /* their counts add up to `inputs` */
    uint32_t span_count;
} Product;

/* Bytes of scratch, aligned to 4, that kernel_multiply needs. */
uint32_t kernel_scratch_size(uint32_t inputs);

/* sums[o] = the sum over i of weight[o][i] * input[i], exactly, for any weights and inputs.
 * `kernel` is an inkrom_kernel. */
void kernel_multiply(uint32_t kernel, const Product *product, int32_t *sums, void *scratch);

#endif
