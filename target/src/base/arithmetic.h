/* Fixed-point helpers. Signed values are shifted right, never left: every supported compiler
 * shifts right arithmetically, and a left shift of a negative value is undefined. */
#ifndef INKROM_ARITHMETIC_H
#define INKROM_ARITHMETIC_H

#include <stdint.h>

#include "base/hints.h"

#define NAT 16 /* costs are in sixteenths of a nat */

static inline int32_t least(int32_t a, int32_t b) {
    return a < b ? a : b;
}

static inline int32_t most(int32_t a, int32_t b) {
    return a > b ? a : b;
}

static inline int32_t clamp(int32_t value, int32_t low, int32_t high) {
    return least(most(value, low), high);
}

static inline int32_t magnitude(int32_t value) {
    return value < 0 ? -value : value;
}

/* The ARM610 takes a cycle for every two bits of one factor, and 17 if that is negative. A compiler
 * does not know which factor is the small one. */
static inline int32_t times_small(int32_t value, int32_t small) {
#ifdef INKROM_ARM610
    int32_t product;
    __asm__("mul %0, %1, %2" : "=&r"(product) : "r"(value), "r"(small));
    return product;
#else
    return value * small;
#endif
}

/* The length of (dx, dy), within 3%. */
static inline int32_t distance(int32_t dx, int32_t dy) {
    int32_t far = most(magnitude(dx), magnitude(dy)), near = least(magnitude(dx), magnitude(dy));
    return most(far, far - (far >> 3) + (near >> 1));
}

static inline uint32_t hash_step(uint32_t hash, uint32_t value) {
    hash = (hash << 5 | hash >> 27) + (hash << 11) + value + 0x9e3779b9u;
    return hash ^ hash >> 13;
}

/* a * 2^bits / b without overflow, for bits up to 16; 0 unless b is positive. */
int32_t ratio(int32_t a, int32_t b, uint32_t bits);

/* The value that sixteenths / 16 of the values lie below; 0 of none. Sorts them. */
int32_t quantile(int32_t *values, uint32_t count, uint32_t sixteenths);

/* 65536 times the probability that has this cost, which is not negative. */
uint32_t probability_of(int32_t cost);

/* The cost of either of two events: -log(exp(-a) + exp(-b)). */
int32_t either_cost(int32_t a, int32_t b);

/* log(sum of exp(logit)): less a logit, it is that output's cost under softmax. */
int32_t log_sum(const int32_t *logits, uint32_t count);

/* -log(sigmoid(logit)). */
static inline int32_t cost_of_logit(int32_t logit) {
    return -either_cost(0, logit);
}

#endif
