/* void kernel_multiply_arm610(const Product *product, int32_t *sums)
 *
 * The multiplier is slow, so this kernel only adds. It sorts a chunk's nonzero inputs into lists
 * for the values 12, 6, 3 and 8, 4, 2, 1; any other value goes into several. For each block, it
 * adds up the rows of the list for 12, doubles, adds those for 6, doubles, adds those for 3, and
 * triples; then likewise from 8 down to 1. kernel_portable.c gives the same bits, and explains the
 * lanes.
 *
 * A list is a link word and then a byte for each entry, and is read backwards. An entry counts rows
 * back from the chunk's last row. The link's low byte, END, ends the list; the rest is the distance
 * back to the next list's tail: negative after the threes, and 0 at last. Since a chunk's inputs add
 * up to at most CHUNK_TOTAL, the lists have a bound, and lie on the stack. */
#include "function.h"

#define CHUNK_TOTAL 257
#define END 255
#define LIST_3 4
#define LIST_6 (LIST_3 + 88 + 4)
#define LIST_12 (LIST_6 + 44 + 4)
#define LIST_1 (LIST_12 + 24 + 4)
#define LIST_2 (LIST_1 + 256 + 4)
#define LIST_4 (LIST_2 + 128 + 4)
#define LIST_8 (LIST_4 + 64 + 4)
#define LISTS_SIZE (LIST_8 + 32)

/* Sorting
 * ------- */
tail_1 .req r0
tail_2 .req r1
tail_4 .req r2
tail_8 .req r3
tail_3 .req r4
tail_6 .req r5
tail_12 .req r6
input .req r7
input_end .req r8
limit .req r9 /* where `input` would be after the chunk's last row */
budget .req r10
value .req r11
entry .req r12

/* The frame. */
#define SPAN 0
#define SPANS_END 4
#define LAST_ROW 8 /* in the first block */
#define BLOCKS 12
#define INPUTS 16
#define SUMS 20
#define LISTS 24
#define LATER 28 /* nonzero after the first chunk */
#define FRAME 32

/* Takes the lists in r6. */
.macro empty_lists
    add tail_1, r6, #LIST_1
    add tail_2, r6, #LIST_2
    add tail_4, r6, #LIST_4
    add tail_8, r6, #LIST_8
    add tail_3, r6, #LIST_3
    add tail_6, r6, #LIST_6
    add tail_12, r6, #LIST_12
    mov budget, #CHUNK_TOTAL - 1
    add budget, budget, #1
.endm

/* Two instructions, for the table of values. */
.macro enter tail, rest
    strb entry, [\tail], #1
.ifb \rest
    mov pc, lr
.else
    b .Lvalues + 8 * (\rest - 1)
.endif
.endm

FUNCTION(kernel_multiply_arm610)
    stmfd sp!, {r4-r11, lr}
    sub sp, sp, #LISTS_SIZE
    mov r2, sp
    ldmia r0, {r5-r9} /* weights, blocks, inputs, spans, span_count */
    mov r3, r8
    add r4, r8, r9, lsl #3
    add r5, r5, #(END - 1) * 16
    mov r8, r1
    mov r9, r2
    mov r10, #0
    stmfd sp!, {r3-r10}
    mov r6, r2
    mov r0, #END
    str r0, [r6, #LIST_1 - 4]
    empty_lists
    add limit, input, #END
    b .Lnext_span

.Lspan:
    sub entry, limit, input
    ldmia value!, {input, input_end}
    str value, [sp, #SPAN]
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
    ldmia sp, {value, entry}
    cmp value, entry
    bne .Lspan

    add r12, sp, #LAST_ROW
    bl kernel_add_chunk
    add sp, sp, #FRAME + LISTS_SIZE
    ldmfd sp!, {r4-r11, pc}

.Lnonzero:
    subs entry, limit, input
    subspl budget, budget, value
    bmi .Lfull
.Lsort:
    cmp value, #12
    addls pc, pc, value, lsl #3
    strb entry, [tail_12], #1
    sub value, value, #12
    b .Lsort
.Lvalues:
    enter tail_1
    enter tail_2
    enter tail_3
    enter tail_4
    enter tail_4, 1
    enter tail_6
    enter tail_6, 1
    enter tail_8
    enter tail_8, 1
    enter tail_8, 2
    enter tail_8, 3
    enter tail_12

.Lfull: /* this input starts the next chunk */
    cmp entry, #0
    addpl budget, budget, value
    add r12, sp, #LAST_ROW
    stmfd sp!, {input, input_end, limit, value, lr}
    bl kernel_add_chunk
    ldmfd sp!, {input, input_end, limit, value, lr}
    sub entry, limit, input
    rsb entry, entry, #END - 1
    add limit, limit, entry
    ldr r0, [sp, #LAST_ROW]
    add r0, r0, entry, lsl #4
    str r0, [sp, #LAST_ROW]
    str sp, [sp, #LATER]
    ldr r6, [sp, #LISTS]
    empty_lists
    b .Lnonzero
END_FUNCTION(kernel_multiply_arm610)

/* Adding. r4 to r11 are `odd` and `all` for each of a row's four words.
 * --------------------------------------------------------------------- */
list .req r12
last_row .req lr

/* The frame: blocks left, sums, 128 * the chunk's total, inputs, the first list's tail, and: */
#define IS_LATER 20
#define THREES 24 /* their lanes */
#define ADDING_FRAME (THREES + 32)

/* Takes the lists in r11. Unless the list is empty, `first` becomes its tail. */
.macro link start, tail, next_tail, first
    add r7, r11, #\start
.ifnb \first
    cmp \tail, r7
    movne \first, \tail
.endif
    sub r8, r7, \next_tail
    mov r8, r8, lsl #8
    sub r8, r8, #1 /* (distance - 1) << 8 | END */
    str r8, [r7, #-4]
.endm

.macro clear_lanes
.irp lanes, r4, r5, r6, r7, r8, r9, r10, r11
    mov \lanes, #0
.endr
.endm

/* By 2 or by 3. */
.macro multiply_lanes factor
.irp lanes, r4, r5, r6, r7, r8, r9, r10, r11
    add \lanes, \lanes, \lanes, lsl #\factor - 2
.endr
.endm

.macro add_four a, b, c, d
    ldmia list!, {r0-r3}
    add \a, \a, r0
    add \b, \b, r1
    add \c, \c, r2
    add \d, \d, r3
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

/* Takes the tails, `budget`, and in r12 the address of the caller's LAST_ROW. Keeps no register. */
FUNCTION(kernel_add_chunk)
    str lr, [sp, #-4]!
    ldr r11, [r12, #LISTS - LAST_ROW]
    mov r9, tail_1
    link LIST_2, tail_2, tail_1, r9
    link LIST_4, tail_4, tail_2, r9
    link LIST_8, tail_8, tail_4, r9
    link LIST_3, tail_3, r9
    mov r9, tail_3
    link LIST_6, tail_6, tail_3, r9
    link LIST_12, tail_12, tail_6, r9
    ldr last_row, [r12], #4
    ldmia r12, {r0, r4, r5, r6, r11}
    mov r2, r5
    rsb r3, budget, #CHUNK_TOTAL - 1
    add r3, r3, #1
    mov r3, r3, lsl #7
    sub sp, sp, #ADDING_FRAME
    stmia sp, {r0, r2, r3, r4, r9, r11}
    mov list, r9
    cmp r0, #0
    beq .Ldone

.Lclear:
    clear_lanes
    b .Llist
.Ldouble:
    sub list, list, r0
    multiply_lanes 2
.Llist:
    next_entry
    beq .Llist_done
.Lrows:
    add_row
    next_entry
    beq .Llist_done
    add_row
    next_entry
    bne .Lrows
.Llist_done:
    ldr r0, [list, #-3]
    movs r0, r0, asr #8 /* V is clear, since the last comparison found END */
    bgt .Ldouble
    beq .Lblock_done
    sub list, list, r0
    multiply_lanes 3
    add r0, sp, #THREES
    stmia r0, {r4-r11}
    b .Lclear

.Lblock_done:
    add list, sp, #THREES
    add_four r4, r5, r6, r7
    add_four r8, r9, r10, r11
    ldmib sp, {r2, r3}
    ldr r0, [sp, #IS_LATER]
    cmp r0, #0
    bne .Lstore_later
    store_block 0
.Lstored:
    ldmia sp, {r0, r1, r3, r4, list}
    add last_row, last_row, r4, lsl #4
    subs r0, r0, #1
    stmia sp, {r0, r2}
    bne .Lclear
.Ldone:
    add sp, sp, #ADDING_FRAME
    ldr pc, [sp], #4

.Lstore_later:
    store_block 1
    b .Lstored
END_FUNCTION(kernel_add_chunk)
