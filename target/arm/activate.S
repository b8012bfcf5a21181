/* void activate(const Activation *activation, const int32_t *sums, uint8_t *values)
 *
 * Most units do not fire. Their level is stored four at a time, and they skip the multiply. */
#include "function.h"

scales .req r0
sums .req r1
values .req r2
end .req r3
table .req r4
limits .req r5 /* the top index << 8 | the shift; a shift reads only the low byte */
resting .req r6

.macro unit sum, scale, offset
    adds \sum, \sum, \scale, asr #8
    ble 1f
    and \scale, \scale, #255
    mul \scale, \sum, \scale
    mov \scale, \scale, lsr limits
    cmp \scale, limits, lsr #8
    movhi \scale, limits, lsr #8
    ldrb \scale, [table, \scale]
    strb \scale, [values, #\offset - 4]
1:
.endm

FUNCTION(activate)
    stmfd sp!, {r4-r11, lr}
    ldmia r0, {r0, r3-r6} /* scales, units, table, shift, top */
    add end, values, end
    orr limits, limits, r6, lsl #8
    ldrb resting, [table]
    orr resting, resting, resting, lsl #8
    orr resting, resting, resting, lsl #16
.Lfour:
    str resting, [values], #4
    ldmia sums!, {r7-r10}
    ldmia scales!, {r11, r12, lr}
    unit r7, r11, 0
    ldr r7, [scales], #4
    unit r8, r12, 1
    unit r9, lr, 2
    unit r10, r7, 3
    cmp values, end
    bne .Lfour
    ldmfd sp!, {r4-r11, pc}
END_FUNCTION(activate)
