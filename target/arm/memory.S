/* What compilers call to copy and clear structs and arrays. A 4 or 8 in the name promises alignment. */
#include "function.h"

/* To r0, from r1, r2 bytes. */
FUNCTION(__aeabi_memcpy)
    orr r3, r0, r1
    tst r3, #3
    bne 3f
ALIAS(__aeabi_memcpy4)
ALIAS(__aeabi_memcpy8)
1:  subs r2, r2, #8
    ldmiacs r1!, {r3, r12}
    stmiacs r0!, {r3, r12}
    bhi 1b
    moveq pc, lr
    tst r2, #4
    ldrne r3, [r1], #4
    strne r3, [r0], #4
    ands r2, r2, #3
    moveq pc, lr
3:  subs r2, r2, #1
    ldrbcs r3, [r1], #1
    strbcs r3, [r0], #1
    bhi 3b
    mov pc, lr
END_FUNCTION(__aeabi_memcpy)

FUNCTION(__aeabi_memmove)
ALIAS(__aeabi_memmove4)
ALIAS(__aeabi_memmove8)
    sub r3, r0, r1
    cmp r3, r2
    bcs __aeabi_memcpy
1:  subs r2, r2, #1
    ldrb r3, [r1, r2]
    strb r3, [r0, r2]
    bne 1b
    mov pc, lr
END_FUNCTION(__aeabi_memmove)

/* At r0, r1 bytes, of the value r2. */
FUNCTION(__aeabi_memclr)
ALIAS(__aeabi_memclr4)
ALIAS(__aeabi_memclr8)
    mov r2, #0
ALIAS(__aeabi_memset)
ALIAS(__aeabi_memset4)
ALIAS(__aeabi_memset8)
    tst r0, #3
    bne 2f
    and r2, r2, #255
    orr r2, r2, r2, lsl #8
    orr r2, r2, r2, lsl #16
    mov r3, r2
    mov r12, r2
1:  subs r1, r1, #12
    stmiacs r0!, {r2, r3, r12}
    bhi 1b
    moveq pc, lr
    add r1, r1, #12
    movs r3, r1, lsl #29
    stmiacs r0!, {r2, r12}
    strmi r2, [r0], #4
    and r1, r1, #3
2:  subs r1, r1, #1
    strbcs r2, [r0], #1
    bhi 2b
    mov pc, lr
END_FUNCTION(__aeabi_memclr)
