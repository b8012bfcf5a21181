/* Stand-ins for UMLAL and SMLAL, which compilers use to divide by a constant. The stack holds a
 * saved lr, low, high, a and b; high:low += a * b. Every register but lr is kept, and the flags. */
#include "function.h"

FUNCTION(long_multiply_signed)
    stmfd sp!, {r0-r7, lr}
    mvn lr, #0
    b 1f
ALIAS(long_multiply_unsigned)
    stmfd sp!, {r0-r7, lr}
    mov lr, #0
1:  mrs r7, cpsr
    add r4, sp, #40
    ldmia r4, {r0-r3}

    ands r4, lr, r2 /* a negative factor is its unsigned self less 2^32 */
    submi r1, r1, r3
    ands r4, lr, r3
    submi r1, r1, r2

    mov r4, r2, lsr #16
    mov r5, r3, lsr #16
    bic r2, r2, r4, lsl #16
    bic r3, r3, r5, lsl #16
    mul r6, r2, r3
    adds r0, r0, r6
    mul r6, r4, r5
    adc r1, r1, r6
    mul r6, r2, r5
    adds r0, r0, r6, lsl #16
    adc r1, r1, r6, lsr #16
    mul r6, r4, r3
    adds r0, r0, r6, lsl #16
    adc r1, r1, r6, lsr #16

    add r4, sp, #40
    stmia r4, {r0, r1}
    msr cpsr_f, r7
    ldmfd sp!, {r0-r7, pc}
END_FUNCTION(long_multiply_signed)
