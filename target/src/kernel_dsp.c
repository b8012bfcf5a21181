/* The portable kernel's sums, with the two-lane instructions of the Cortex-M4 and its kin. */
#include "kernel_chunk.h"

#ifdef KERNEL_HAS_DSP

typedef uint32_t __attribute__((may_alias)) FourWeights;

static inline uint32_t odd_bytes(uint32_t weights) {
    __asm__("uxtb16 %0, %0, ror #8" : "+r"(weights));
    return weights;
}

static void add_lanes(uint32_t all, uint32_t odd, int32_t excess, int32_t sums[4]) {
    uint32_t even = all - (odd << 8);
    sums[0] += (int32_t)(even & 0xffff) - excess;
    sums[1] += (int32_t)(odd & 0xffff) - excess;
    sums[2] += (int32_t)(even >> 16) - excess;
    sums[3] += (int32_t)(odd >> 16) - excess;
}

#define ADD_FOUR(i)                                                                                \
    do {                                                                                           \
        uint32_t w = row[i];                                                                       \
        all##i += w * value;                                                                       \
        odd##i += odd_bytes(w) * value;                                                            \
        __asm__ volatile("" : "+r"(all##i), "+r"(odd##i)::"memory");                               \
    } while (0)

__attribute__((noinline)) static void add_rows(const uint32_t *term, const uint32_t *end,
                                               const uint8_t *weights, uint32_t lanes[8]) {
    uint32_t all0 = 0, all1 = 0, all2 = 0, all3 = 0, odd0 = 0, odd1 = 0, odd2 = 0, odd3 = 0;
    do {
        uint32_t value = *term++;
        const FourWeights *row = (const FourWeights *)(const void *)(weights + (value >> 8));
        value &= 255;
        ADD_FOUR(0);
        ADD_FOUR(1);
        ADD_FOUR(2);
        ADD_FOUR(3);
    } while (term != end);
    lanes[0] = all0, lanes[1] = odd0, lanes[2] = all1, lanes[3] = odd1;
    lanes[4] = all2, lanes[5] = odd2, lanes[6] = all3, lanes[7] = odd3;
}

void chunk_add_dsp(const Chunk *chunk, const Product *product, int32_t *sums) {
    for (uint32_t block = 0; chunk->count && block < product->blocks; block++) {
        uint32_t lanes[8];
        add_rows(chunk->terms, chunk->terms + chunk->count,
                 product->weights + block * product->inputs * KERNEL_BLOCK, lanes);
        for (uint32_t i = 0; i < 8; i += 2, sums += 4)
            add_lanes(lanes[i], lanes[i + 1], WEIGHT_OFFSET * (int32_t)chunk->total, sums);
    }
}

#endif
