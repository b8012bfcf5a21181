/* Coding measurements as net inputs. */
#ifndef INKROM_LEVELS_H
#define INKROM_LEVELS_H

#include "base/arithmetic.h"

#define FULL_LEVEL 8 /* stands for "all" or "yes" */

/* A length of 0 to 31 steps of 2^shift. */
static inline uint8_t level_of(int32_t length, uint32_t shift) {
    return (uint8_t)clamp((length + (1 << shift >> 1)) >> shift, 0, 31);
}

/* A signed length as two inputs, one of which is 0. Returns the place after them. */
static inline uint8_t *put_signed(uint8_t *inputs, int32_t length, uint32_t shift) {
    inputs[0] = level_of(length, shift);
    inputs[1] = level_of(-length, shift);
    return inputs + 2;
}

#endif
