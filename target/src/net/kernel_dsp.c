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
__attribute__((naked, noinline)) static void add_rows_dsp(UNUSED_BY_C const uint32_t *term,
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

#define ADD_EIGHT(weights, all, upper_0, upper_1, upper_2)                                         \
    "mla " all ", " weights ", r3, " all "\n"                                                      \
    "and r1, lr, " weights ", lsr #4\n"                                                            \
    "mla " upper_0 ", r1, r3, " upper_0 "\n"                                                       \
    "and r1, lr, " weights ", lsr #8\n"                                                            \
    "mla " upper_1 ", r1, r3, " upper_1 "\n"                                                       \
    "and r1, lr, " weights ", lsr #12\n"                                                           \
    "mla " upper_2 ", r1, r3, " upper_2 "\n"

/* The same for half of each row of 4-bit weights. The mask takes the register that held `end`. */
__attribute__((naked, noinline)) static void add_half_rows_dsp(UNUSED_BY_C const uint32_t *term,
                                                               UNUSED_BY_C const uint32_t *end,
                                                               UNUSED_BY_C const uint8_t *weights,
                                                               UNUSED_BY_C HalfByteLanes lanes[2]) {
    /* clang-format off */
    __asm__("push {r1-r11, lr}\n"
            ".irp lane, r4, r5, r6, r7, r8, r9, r10, r11\n"
            "mov \\lane, #0\n"
            ".endr\n"
            "mov lr, #0x000f000f\n"
            "1: ldr r3, [r0], #4\n"
            "add r2, r2, r3, lsr #8\n" /* the row */
            "uxtb r3, r3\n"            /* the input */
            "ldm r2, {r2, r12}\n"
            ADD_EIGHT("r2", "r4", "r5", "r6", "r7")
            ADD_EIGHT("r12", "r8", "r9", "r10", "r11")
            "ldm sp, {r1, r2}\n"
            "cmp r0, r1\n"
            "bne 1b\n"
            "ldr r3, [sp, #8]\n"
            "stm r3, {r4-r11}\n"
            "pop {r1-r11, pc}\n");
    /* clang-format on */
}

static void add_bytes_dsp(const Chunk *chunk, const uint8_t *weights, int32_t *sums) {
    Lanes lanes[4];
    add_rows_dsp(chunk->terms, chunk->terms + chunk->count, weights, lanes);
    for (uint32_t i = 0; i < 4; i++)
        lanes_unpack(lanes[i], chunk_excess(chunk, 8), sums + 4 * i);
}

static void add_half_bytes_dsp(const Chunk *chunk, const uint8_t *weights, int32_t *sums) {
    HalfByteLanes lanes[4];
    add_half_rows_dsp(chunk->terms, chunk->terms + chunk->count, weights, lanes);
    add_half_rows_dsp(chunk->terms, chunk->terms + chunk->count, weights + 8, lanes + 2);
    for (uint32_t i = 0; i < 4; i++)
        half_byte_lanes_unpack(&lanes[i], chunk_excess(chunk, 4), sums + 4 * i);
}

void chunk_add_dsp(const Chunk *chunk, const Product *product, int32_t *sums) {
    for (uint32_t block = 0; chunk->count && block < product->blocks; block++) {
        const uint8_t *weights = product->weights + block * product->inputs * KERNEL_BLOCK;
        if (has_four_bits(product))
            add_half_bytes_dsp(chunk, weights, sums + 2 * KERNEL_BLOCK * block);
        else
            add_bytes_dsp(chunk, weights, sums + KERNEL_BLOCK * block);
    }
}

#endif
