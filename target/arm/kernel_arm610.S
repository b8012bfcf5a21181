/* void kernel_multiply_arm610(const Product *product, int32_t *sums, void *scratch)
 *
 * The multiplier is slow, so this kernel only adds. It lists a chunk's nonzero inputs by bit plane;
 * then, for each block, it adds up the rows of the top plane, doubles, adds up the next, and so on.
 * kernel_portable.c gives the same bits, and explains the lanes.
 *
 * A plane is a link word followed by one byte for each entry, and is read backwards. An entry
 * counts rows back from the chunk's last row. The link's low byte, END, ends the plane; the rest is
 * the distance on to the plane below, or 0. The top plane, for 16, lists an input once for every 16
 * in it. Since a chunk's inputs add up to at most CHUNK_TOTAL, the planes fit sizeof(Chunk). */
#include "function.h"

#define CHUNK_TOTAL 257
#define END 255
#define PLANE_1 4
#define PLANE_2 (PLANE_1 + 256 + 4)
#define PLANE_4 (PLANE_2 + 128 + 4)
#define PLANE_8 (PLANE_4 + 64 + 4)
#define PLANE_16 (PLANE_8 + 32 + 4)

/* Gathering. r0 to r4 are the tails of the planes.
 * ------------------------------------------------ */
input .req r5
input_end .req r6
limit .req r7 /* where `input` would be after the chunk's last row */
budget .req r8
span .req r9
spans_end .req r10
value .req r11
entry .req r12

/* The frame. */
#define LAST_ROW 0 /* in the first block */
#define BLOCKS 4
#define INPUTS 8
#define SUMS 12
#define SCRATCH 16
#define LATER 20 /* nonzero after the first chunk */
#define FRAME 24

.macro empty_planes
    add r0, r4, #PLANE_1
    add r1, r4, #PLANE_2
    add r2, r4, #PLANE_4
    add r3, r4, #PLANE_8
    add r4, r4, #PLANE_16
    mov budget, #CHUNK_TOTAL - 1
    add budget, budget, #1
.endm

FUNCTION(kernel_multiply_arm610)
    stmfd sp!, {r4-r11, lr}
    ldmia r0, {r5-r7, span, spans_end}
    add spans_end, span, spans_end, lsl #3
    add r5, r5, #(END - 1) * 16
    mov r8, r1
    mov r11, r2
    mov r12, #0
    stmfd sp!, {r5-r8, r11, r12}
    mov r4, r2
    mov r0, #END
    str r0, [r4]
    empty_planes
    add limit, input, #END
    b .Lnext_span

.Lspan:
    sub entry, limit, input
    ldmia span!, {input, input_end}
    add limit, input, entry
    rsbs value, input_end, #0
    cmpne input, #0
    add input_end, input, input_end
    moveq input, input_end
    beq .Lnext_span
    and value, value, #7 /* enter the loop part of the way through */
    add value, value, value, lsl #1
    add pc, pc, value, lsl #2
    mov r0, r0
.Lscan:
.rept 8
    ldrb value, [input], #1
    cmp value, #0
    blne .Lnonzero
.endr
    cmp input, input_end
    bne .Lscan
.Lnext_span:
    cmp span, spans_end
    bne .Lspan

    mov r12, sp
    bl kernel_add_chunk
    add sp, sp, #FRAME
    ldmfd sp!, {r4-r11, pc}

.Lnonzero:
    subs entry, limit, input
    subspl budget, budget, value
    bmi .Lfull
    movs value, value, lsr #1
    strbcs entry, [r0], #1
    movs value, value, lsr #1
    strbcs entry, [r1], #1
    moveq pc, lr
    movs value, value, lsr #1
    strbcs entry, [r2], #1
    movs value, value, lsr #1
    strbcs entry, [r3], #1
    moveq pc, lr
1:  strb entry, [r4], #1
    subs value, value, #1
    bne 1b
    mov pc, lr

.Lfull: /* this input starts the next chunk */
    cmp entry, #0
    addpl budget, budget, value
    mov r12, sp
    stmfd sp!, {r5-r7, r9-r11, lr}
    bl kernel_add_chunk
    ldmfd sp!, {r5-r7, r9-r11, lr}
    sub entry, limit, input
    rsb entry, entry, #END - 1
    add limit, limit, entry
    ldr r0, [sp, #LAST_ROW]
    add r0, r0, entry, lsl #4
    str r0, [sp, #LAST_ROW]
    str sp, [sp, #LATER]
    ldr r4, [sp, #SCRATCH]
    empty_planes
    b .Lnonzero
END_FUNCTION(kernel_multiply_arm610)

/* Adding. r4 to r11 are `odd` and `all` for each of a row's four words.
 * --------------------------------------------------------------------- */
list .req r12
last_row .req lr

.macro link_plane start, tail, tail_below
    add r6, r11, #\start
    cmp \tail, r6
    movne list, \tail
    sub r7, r6, \tail_below
    mov r7, r7, lsl #8
    sub r7, r7, #1 /* (distance - 1) << 8 | END */
    str r7, [r6, #-4]
.endm

/* The shift drops the low byte, so clearing one byte does the work of a mask in a register. */
.macro add_word word, odd, all
    add \all, \all, \word
    bic \word, \word, #0x00ff0000
    add \odd, \odd, \word, lsr #8
.endm

.macro add_row
    sub r0, last_row, r0, lsl #4
    ldmia r0, {r0-r3}
    add_word r0, r4, r5
    add_word r1, r6, r7
    add_word r2, r8, r9
    add_word r3, r10, r11
.endm

.macro next_entry
    ldrb r0, [list, #-1]!
    cmp r0, #END
.endm

.macro add_earlier sum, offset
    ldr r12, [r2, #\offset]
    add \sum, \sum, r12
.endm

/* Four sums to [r2], each less the weights' offset in r3. */
.macro store_sums odd, all, later
    sub \all, \all, \odd, lsl #8
    rsb r0, r3, \odd, lsr #16
    rsb r1, r3, \all, lsr #16
    mov \odd, \odd, lsl #16
    rsb \odd, r3, \odd, lsr #16
    mov \all, \all, lsl #16
    rsb \all, r3, \all, lsr #16
.if \later
    add_earlier r0, 0
    add_earlier r1, 4
    add_earlier \odd, 8
    add_earlier \all, 12
.endif
    stmia r2!, {r0, r1, \odd, \all}
.endm

.macro store_block later
    store_sums r4, r5, \later
    store_sums r6, r7, \later
    store_sums r8, r9, \later
    store_sums r10, r11, \later
.endm

/* Takes the tails, `budget`, and the frame in r12. Keeps no register. */
FUNCTION(kernel_add_chunk)
    str lr, [sp, #-4]!
    rsb r5, budget, #CHUNK_TOTAL - 1
    add r5, r5, #1
    ldr last_row, [r12], #4
    ldmia r12, {r8-r12}
    str r12, [sp, #-4]!
    mov list, r0
    link_plane PLANE_2, r1, r0
    link_plane PLANE_4, r2, r1
    link_plane PLANE_8, r3, r2
    link_plane PLANE_16, r4, r3
    mov r5, r5, lsl #7
    stmfd sp!, {r5, r9, list} /* 128 * total, inputs, top plane; then LATER */
    stmfd sp!, {r8, r10}      /* blocks left, sums */
    cmp r8, #0
    beq .Ldone

.Lblock:
.irp lanes, r4, r5, r6, r7, r8, r9, r10, r11
    mov \lanes, #0
.endr
    b .Lplane
.Ldouble:
    sub list, list, r0
.irp lanes, r4, r5, r6, r7, r8, r9, r10, r11
    add \lanes, \lanes, \lanes
.endr
.Lplane:
    next_entry
    beq .Lplane_done
.Lrows:
    add_row
    next_entry
    beq .Lplane_done
    add_row
    next_entry
    bne .Lrows
.Lplane_done:
    ldr r0, [list, #-3]
    movs r0, r0, lsr #8
    bne .Ldouble

    ldmib sp, {r2, r3}
    ldr r0, [sp, #20]
    cmp r0, #0
    bne .Lstore_later
    store_block 0
.Lstored:
    ldmia sp, {r0, r1, r3, r4, list}
    add last_row, last_row, r4, lsl #4
    subs r0, r0, #1
    stmia sp, {r0, r2}
    bne .Lblock
.Ldone:
    add sp, sp, #24
    ldr pc, [sp], #4

.Lstore_later:
    store_block 1
    b .Lstored
END_FUNCTION(kernel_add_chunk)
