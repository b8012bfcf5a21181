/* What compilers call behind the program's back. Firmware gets these from its C library. */
#include <stddef.h>
#include <stdint.h>

typedef uint32_t __attribute__((may_alias)) Word;

void *memcpy(void *to, const void *from, size_t size) {
    uint8_t *out = to;
    const uint8_t *in = from;
    if (!(((uintptr_t)to | (uintptr_t)from) & 3))
        for (; size >= 4; size -= 4, out += 4, in += 4)
            *(Word *)out = *(const Word *)in;
    while (size--)
        *out++ = *in++;
    return to;
}

void *memmove(void *to, const void *from, size_t size) {
    if ((uintptr_t)to - (uintptr_t)from >= size)
        return memcpy(to, from, size);
    while (size--)
        ((uint8_t *)to)[size] = ((const uint8_t *)from)[size];
    return to;
}

void *memset(void *to, int value, size_t size) {
    uint8_t *out = to;
    if (!((uintptr_t)to & 3))
        for (; size >= 4; size -= 4, out += 4)
            *(Word *)out = (uint8_t)value * 0x01010101u;
    while (size--)
        *out++ = (uint8_t)value;
    return to;
}

#ifdef __arm__
#define ALIAS(name, of) __typeof__(of) name __attribute__((alias(#of)))

ALIAS(__aeabi_memcpy, memcpy);
ALIAS(__aeabi_memcpy4, memcpy);
ALIAS(__aeabi_memcpy8, memcpy);
ALIAS(__aeabi_memmove, memmove);
ALIAS(__aeabi_memmove4, memmove);

void __aeabi_memset(void *to, size_t size, int value) {
    memset(to, value, size);
}
ALIAS(__aeabi_memset4, __aeabi_memset);

void __aeabi_memclr(void *to, size_t size) {
    memset(to, 0, size);
}
ALIAS(__aeabi_memclr4, __aeabi_memclr);
ALIAS(__aeabi_memclr8, __aeabi_memclr);

/* The quotient in the low word, the remainder in the high one. */
uint64_t __aeabi_uidivmod(uint32_t a, uint32_t b) {
    uint32_t quotient = 0, bit = 1;
    for (; b && b <= a >> 1; b <<= 1)
        bit <<= 1;
    for (; bit; bit >>= 1, b >>= 1)
        if (a >= b) {
            a -= b;
            quotient |= bit;
        }
    return (uint64_t)a << 32 | quotient;
}
ALIAS(__aeabi_uidiv, __aeabi_uidivmod);

static uint32_t negated_if(int negative, uint32_t value) {
    return negative ? 0 - value : value;
}

uint64_t __aeabi_idivmod(int32_t a, int32_t b) {
    uint64_t both = __aeabi_uidivmod(negated_if(a < 0, a), negated_if(b < 0, b));
    return (uint64_t)negated_if(a < 0, both >> 32) << 32 | negated_if((a ^ b) < 0, both);
}
ALIAS(__aeabi_idiv, __aeabi_idivmod);
#endif
