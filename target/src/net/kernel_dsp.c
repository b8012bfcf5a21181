/* The portable kernel's lanes, with the DSP instructions of the Cortex-M4 and its kin. UXTB16 parts
 * the odd bytes in one step and needs no mask, so all the lanes stay in registers. SMLAD would
 * lose: it needs each pair of weights unpacked, where MLA takes four as they lie. */
#include "net/kernel_lanes.h"

#ifdef KERNEL_HAS_DSP

#define UNUSED_BY_C __attribute__((unused))
#define ADD_FOUR(weights, all, odd)                                                                \
    "mla " all ", " weights ", r3, " all "\n"                                                      \
    "uxtb16 " weights ", " weights ", ror #8\n"                                                    \
    "mla " odd ", " weights ", r3, " odd "\n"

/* Adds up the rows of at least one term. In assembly, as the loop needs every register. */
__attribute__((naked, noinline, used)) static void add_rows_dsp(UNUSED_BY_C const uint32_t *term,
                                                                UNUSED_BY_C const uint32_t *end,
                                                                UNUSED_BY_C const uint8_t *weights,
                                                                UNUSED_BY_C Lanes lanes[4]) {
    /* clang-format off */
    __asm__("push {r3-r11, lr}\n"
            ".irp lane, r4, r5, r6, r7, r8, r9, r10, r11\n"
            "mov \\lane, #0\n"
            ".endr\n"
            "1: ldr r3, [r0], #4\n"
            "add r12, r2, r3, lsr #8\n" /* the row */
            "uxtb r3, r3\n"             /* the input */
            "ldr lr, [r12]\n"
            ADD_FOUR("lr", "r4", "r5")
            "ldr lr, [r12, #4]\n"
            ADD_FOUR("lr", "r6", "r7")
            "ldr lr, [r12, #8]\n"
            "ldr r12, [r12, #12]\n"
            ADD_FOUR("lr", "r8", "r9")
            ADD_FOUR("r12", "r10", "r11")
            "cmp r0, r1\n"
            "bne 1b\n"
            "ldr r3, [sp]\n"
            "stm r3, {r4-r11}\n"
            "pop {r3-r11, pc}\n");
    /* clang-format on */
}

void chunk_add_dsp(const Chunk *chunk, const Product *product, int32_t *sums) {
    for (uint32_t block = 0; chunk->count && block < product->blocks; block++) {
        Lanes lanes[4];
        add_rows_dsp(chunk->terms, chunk->terms + chunk->count,
                     product->weights + block * product->inputs * KERNEL_BLOCK, lanes);
        for (uint32_t i = 0; i < 4; i++, sums += 4)
            lanes_unpack(lanes[i], WEIGHT_OFFSET * (int32_t)chunk->total, sums);
    }
}

#endif
