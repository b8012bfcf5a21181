/* void kernel_four_bits_arm610(const Product *product, int32_t *sums)
 *
 * Sorts the nonzero inputs into groups of up to 16 that have one value. In each block, a group's
 * rows are summed in lanes of a byte, which 16 weights cannot overflow; then that sum alone is
 * multiplied, into the 16-bit lanes that kernel_lanes.h explains.
 *
 * A group is a word for each row, aligned to its size, and is read backwards from its tail. */
#include "function.h"

#define GROUPS 20 /* of 16 inputs of at most 8, times weights of at most 15: which fits a lane */
#define GROUP_SIZE 64
#define TOP_VALUE 8 /* larger inputs are too rare to fill groups, so each goes into several */

/* The frame. */
#define LANES 0
#define TAILS 64  /* of each value's newest group, from 1; 0 if it has none */
#define LISTED 96 /* the place in the list of the group in hand */
#define WEIGHTS 100
#define BLOCKS 104
#define STRIDE 108
#define SUMS 112
#define SPAN 116
#define SPANS_END 120
#define LATER 124  /* nonzero once the sums hold something */
#define ADDING 128 /* blocks left, their sums, the excess, the return address */
#define SORTER 144 /* its registers, while adding */
#define LIST 188   /* a tail and a value for each group, and then 0 */
#define POOL (LIST + 8 * GROUPS + 4)
#define FRAME (POOL + GROUP_SIZE * (GROUPS + 1))

/* Sorting
 * ------- */
value .req r2
tail .req r3
input .req r4
input_end .req r5
row .req r6 /* the offset of the next input's row */
entry .req r7
byte .req r8
tails .req r9
listed .req r10
group .req r11 /* the next that is free */
share .req r12 /* of the input, for the group in hand */

/* Eight inputs are tested by eight pairs of instructions, so twice the return address counts their
 * rows, from this origin. */
.macro origin to
    adr \to, .Lorigin
    mov \to, \to, lsl #1
.endm

FUNCTION(kernel_four_bits_arm610)
    stmfd sp!, {r4-r11, lr}
    sub sp, sp, #FRAME
    ldmia r0, {r2-r4, r6, r7} /* weights, blocks, inputs, spans, span_count */
    origin r0
    sub r2, r2, r0
    mov r4, r4, lsl #4
    mov r5, r1
    add r7, r6, r7, lsl #3
    mov r8, #0
    add r0, sp, #WEIGHTS
    stmia r0, {r2-r8}
    mov row, #0
    mov byte, #255
    add tails, sp, #TAILS - 4
    bl .Lempty
    b .Lnext_span

.Lspan:
    ldmia r0!, {input, input_end}
    str r0, [sp, #SPAN]
    cmp input, #0
    cmpne input_end, #0
    addeq row, row, input_end, lsl #4
    beq .Lnext_span
    add input_end, input, input_end
.Lrest_of_span:
    sub r0, input_end, input
    tst input, #3
    tsteq r0, #7
    bne .Lone_input
.Leight:
    ldmia input!, {r0, r1}
    ands value, byte, r0, lsr #24
    blne .Lnonzero
.Lorigin:
.irp next, "r0, lsr #16", "r0, lsr #8", r0, "r1, lsr #24", "r1, lsr #16", "r1, lsr #8", r1
    ands value, byte, \next
    blne .Lnonzero
.endr
    add row, row, #8 * 16
    cmp input, input_end
    bne .Leight
.Lnext_span:
    add r0, sp, #SPAN
    ldmia r0, {r0, r1}
    cmp r0, r1
    bne .Lspan
    bl .Ladd_groups
    add sp, sp, #FRAME
    ldmfd sp!, {r4-r11, pc}

.Lnonzero:
    add entry, row, lr, lsl #1
.Lsort:
    cmp value, #TOP_VALUE
    bhi .Llarge
    ldr tail, [tails, value, lsl #2]
    tst tail, #GROUP_SIZE - 1
    strne entry, [tail], #4
    strne tail, [tails, value, lsl #2]
    movne pc, lr
    mov share, value
.Lnew_group:
    add tail, sp, #LIST + 8 * GROUPS
    cmp listed, tail
    beq .Lfull
    add tail, group, #GROUP_SIZE
    stmia listed!, {tail, share}
    str entry, [group], #4
    str group, [tails, share, lsl #2]
    mov group, tail
    subs value, value, share
    moveq pc, lr
    b .Lsort

.Llarge:
    mov share, #TOP_VALUE
    ldr tail, [tails, #4 * TOP_VALUE]
    tst tail, #GROUP_SIZE - 1
    beq .Lnew_group
    str entry, [tail], #4
    str tail, [tails, #4 * TOP_VALUE]
    sub value, value, #TOP_VALUE
    b .Lsort

.Lfull:
    add tail, sp, #SORTER
    stmia tail, {r0-r9, lr}
    bl .Ladd_groups
    str sp, [sp, #LATER]
    bl .Lempty
    add lr, sp, #SORTER
    ldmia lr, {r0-r9, lr}
    b .Lsort

.Lone_input:
    origin entry
    add entry, entry, row
    add row, row, #16
    ldrb value, [input], #1
    cmp value, #0
    blne .Lsort
    cmp input, input_end
    bne .Lrest_of_span
    b .Lnext_span

/* Clears the lanes too. Keeps r5 to r9. */
.Lempty:
.irp zero, r0, r1, r2, r3
    mov \zero, #0
.endr
    add r4, sp, #TAILS + 4 * TOP_VALUE
1:  stmdb r4!, {r0-r3}
    stmdb r4!, {r0-r3}
    cmp r4, sp
    bne 1b
    add listed, sp, #LIST
    add group, sp, #POOL + GROUP_SIZE
    bic group, group, #GROUP_SIZE - 1
    mov pc, lr

/* Adding. r8 to r11 add up a row's whole words, and r4 to r7 the high half of each byte.
 * -------------------------------------------------------------------------------------- */
mask .req r3
list .req r12
block .req lr

.macro add_word word, high, all
    add \all, \all, \word
    and \word, mask, \word, lsr #4
    add \high, \high, \word
.endm

/* Adds four sums of a byte each, times the value in r1, to 16-bit lanes. */
.macro widen bytes, odd, all
    mla \all, \bytes, r1, \all
    and \bytes, mask, \bytes, lsr #8
    mla \odd, \bytes, r1, \odd
.endm

.macro widen_one bytes
    ldmia r0, {r2, r12}
    widen \bytes, r2, r12
    stmia r0!, {r2, r12}
.endm

.macro widen_two first, second
    ldmia r0, {r2, r8, r9, r12}
    widen \first, r2, r8
    widen \second, r9, r12
    stmia r0!, {r2, r8, r9, r12}
.endm

/* Four sums to a, b, c and d, from `odd` in c and `all` in d, each less the excess in r2. */
.macro unpack_four a, b, c, d
    sub \d, \d, \c, lsl #8
    rsb \a, r2, \c, lsr #16
    rsb \b, r2, \d, lsr #16
    mov \c, \c, lsl #16
    rsb \c, r2, \c, lsr #16
    mov \d, \d, lsl #16
    rsb \d, r2, \d, lsr #16
.endm

/* Lists each group's true tail, and adds up the inputs. Keeps no register. */
.Ladd_groups:
    mov r2, #0
    str r2, [listed]
    add r0, sp, #LIST
    b 2f
1:  ldmdb listed!, {r4, r5} /* the group's end, and its value */
    ldr r6, [tails, r5, lsl #2]
    cmp r6, r4
    strlo r6, [listed]
    sublo r6, r6, r4
    movhs r6, #0
    add r6, r6, #GROUP_SIZE
    mla r2, r6, r5, r2
2:  cmp listed, r0
    bne 1b
    mov r2, r2, lsl #1 /* the total times 8, the weights' offset */
    ldr r0, [sp, #BLOCKS]
    ldr r1, [sp, #SUMS]
    add r3, sp, #ADDING
    stmia r3, {r0-r2, lr}
    ldr block, [sp, #WEIGHTS]

.Lblock:
    mov mask, #0xff
    orr mask, mask, #0x00ff0000
    add r0, sp, #LIST
    ldr list, [r0], #4
    cmp list, #0
    beq .Lunpack
.Lgroup:
    str r0, [sp, #LISTED]
    eor mask, mask, mask, lsl #4 /* 0x0f0f0f0f */
    ldr r0, [list, #-4]!
    add r0, r0, block
    ldmia r0, {r8-r11}
    and r4, mask, r8, lsr #4
    and r5, mask, r9, lsr #4
    and r6, mask, r10, lsr #4
    and r7, mask, r11, lsr #4
    and r0, list, #12 /* enter the loop part of the way through: a row is 60 bytes of code */
    rsb r0, r0, r0, lsl #4
    rsb r0, r0, #4 * 60 - 4
    add pc, pc, r0
.Lrows:
.rept 4
    ldr r0, [list, #-4]!
    ldr r1, [r0, block]! /* the mask leaves three registers for four words */
    add_word r1, r4, r8
    ldmib r0, {r0-r2}
    add_word r0, r5, r9
    add_word r1, r6, r10
    add_word r2, r7, r11
.endr
    tst list, #GROUP_SIZE - 1
    bne .Lrows
    sub r8, r8, r4, lsl #4 /* which leaves the low halves */
    sub r9, r9, r5, lsl #4
    sub r10, r10, r6, lsl #4
    sub r11, r11, r7, lsl #4
    mov mask, #0xff
    orr mask, mask, #0x00ff0000
    ldr r1, [sp, #LISTED]
    ldr r1, [r1]
    mov r0, sp
    widen_one r8
    widen_one r9
    widen_two r10, r11
    widen_two r4, r5
    widen_two r6, r7
    ldr r0, [sp, #LISTED]
    ldr list, [r0, #4]!
    add r0, r0, #4
    cmp list, #0
    bne .Lgroup

.Lunpack:
    add r0, sp, #LATER
    ldmia r0, {r0, r1, r3, r4} /* later, blocks left, sums, excess */
    mov r2, r4
    mov r12, sp
1:  ldmia r12, {r6, r7, r10, r11}
.irp zero, r4, r5, r8, r9
    mov \zero, #0
.endr
    stmia r12!, {r4, r5, r8, r9}
    unpack_four r4, r5, r6, r7
    unpack_four r8, r9, r10, r11
    cmp r0, #0
    bne .Ladd_earlier
.Lstore:
    stmia r3!, {r4-r11}
    sub r4, r12, sp
    cmp r4, #TAILS
    bne 1b
    ldr r4, [sp, #STRIDE]
    add block, block, r4
    subs r1, r1, #1
    add r0, sp, #ADDING
    stmia r0, {r1, r3}
    bne .Lblock
    ldr pc, [sp, #ADDING + 12]

.Ladd_earlier:
.set earlier, 0
.irp sum, r4, r5, r6, r7, r8, r9, r10, r11
    ldr r0, [r3, #earlier]
    add \sum, \sum, r0
.set earlier, earlier + 4
.endr
    mov r0, #1
    b .Lstore
END_FUNCTION(kernel_four_bits_arm610)
