/* The multiply-accumulate under every net layer. */
#ifndef INKROM_KERNEL_H
#define INKROM_KERNEL_H

#include "inkrom.h"

/* Define this as 0 to leave out the code for 4-bit weights. Nets that have them are refused. */
#ifndef INKROM_FOUR_BITS
#define INKROM_FOUR_BITS 1
#endif

/* Define this as 0 to keep one kernel, whichever the options ask for: the fastest that is written
 * in C. */
#ifndef INKROM_ALL_KERNELS
#define INKROM_ALL_KERNELS 1
#endif

#define KERNEL_BLOCK 16 /* bytes in a row: one input's weights in a block, and one cache line */
#define KERNEL_MAX_INPUTS 4096

/* A run of a layer's inputs, 0 to 255, at any alignment. Null stands for zeros. */
typedef struct {
    const uint8_t *values;
    uint32_t count;
} Span;

/* At 8 bits, a block has 16 outputs, and a row's byte n is output n's weight + 128. At 4 bits it
 * has 32, and byte n holds weight + 8 for output n in its low half, and for n + 16 in its high
 * half. */
typedef struct {
    const uint8_t *weights; /* [block][input][KERNEL_BLOCK], aligned to 4 */
    uint32_t blocks, inputs;
    const Span *spans; /* their counts add up to `inputs` */
    uint32_t span_count;
    uint32_t bits; /* of a weight */
} Product;

/* sums[o] = the sum over i of weight[o][i] * input[i], exactly, for any weights and inputs.
 * `kernel` is an inkrom_kernel. */
void kernel_multiply(uint32_t kernel, const Product *product, int32_t *sums);

#endif
