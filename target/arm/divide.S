/* Division, which the ARM610 lacks: 3 cycles for each bit of the quotient. The names and registers
 * are those that compilers call: r0 / r1 gives the quotient in r0 and the remainder in r1. */
#include "function.h"

.macro quotient_bits bits:vararg
.irp bit, \bits
    rsbs r3, r1, r0, lsr #\bit
    subcs r0, r0, r1, lsl #\bit
    adc r2, r2, r2
.endr
.endm

.macro skip_to bits
    cmp r1, r0, lsr #\bits
    bhi .Lbits_\bits
.endm

FUNCTION(__aeabi_idivmod)
ALIAS(__aeabi_idiv)
    /* Bit 31 of r12 is the sign of the quotient, and bit 30 that of the remainder. */
    ands r12, r1, #0x80000000
    rsbmi r1, r1, #0
    eors r12, r12, r0, asr #32
    rsbcs r0, r0, #0
    b .Ldivide
ALIAS(__aeabi_uidivmod)
ALIAS(__aeabi_uidiv)
    mov r12, #0
.Ldivide:
    mov r2, #0
    skip_to 4
    skip_to 8
    skip_to 12
    skip_to 16
    skip_to 22
    quotient_bits 31, 30, 29, 28, 27, 26, 25, 24, 23, 22
.Lbits_22:
    quotient_bits 21, 20, 19, 18, 17, 16
.Lbits_16:
    quotient_bits 15, 14, 13, 12
.Lbits_12:
    quotient_bits 11, 10, 9, 8
.Lbits_8:
    quotient_bits 7, 6, 5, 4
.Lbits_4:
    quotient_bits 3, 2, 1
    subs r1, r0, r1
    movcc r1, r0
    adc r0, r2, r2
    movs r12, r12, lsl #1
    rsbcs r0, r0, #0
    rsbmi r1, r1, #0
    mov pc, lr
END_FUNCTION(__aeabi_idivmod)
