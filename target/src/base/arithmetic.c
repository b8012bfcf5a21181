#include "base/arithmetic.h"

int32_t ratio(int32_t a, int32_t b, uint32_t bits) {
    while (magnitude(a) >> (30 - bits)) {
        a >>= 1;
        b >>= 1;
    }
    return b > 0 ? a * (1 << bits) / b : 0;
}

int32_t quantile(int32_t *values, uint32_t count, uint32_t sixteenths) {
    for (uint32_t i = 1; i < count; i++) {
        int32_t value = values[i];
        uint32_t at = i;
        for (; at && values[at - 1] > value; at--)
            values[at] = values[at - 1];
        values[at] = value;
    }
    return count ? values[count * sixteenths / 16] : 0;
}

/* A halving costs 11.09 sixteenths of a nat, which 11 stands for to within 1%. */
#define HALVING 11
static const uint32_t within_a_halving[HALVING] = {65536, 61534, 57776, 54248, 50935, 47824,
                                                   44904, 42162, 39587, 37169, 34899};

uint32_t probability_of(int32_t cost) {
    if (cost >= 16 * HALVING)
        return 0;
    int32_t halvings = times_small(187, cost) >> 11;
    return within_a_halving[cost - times_small(HALVING, halvings)] >> halvings;
}

int32_t either_cost(int32_t a, int32_t b) {
    /* log(1 + exp(-difference)), for each second difference */
    static const uint8_t gain[28] = {11, 10, 9, 8, 7, 7, 6, 5, 5, 4, 4, 4, 3, 3,
                                     2,  2,  2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    uint32_t index = (uint32_t)magnitude(a - b) / 2;
    return least(a, b) - (index < sizeof gain ? gain[index] : 0);
}

int32_t log_sum(const int32_t *logits, uint32_t count) {
    int32_t top = logits[0];
    UNROLLED
    for (uint32_t i = 1; i < count; i++)
        top = most(top, logits[i]);
    uint32_t sum = 0;
    UNROLLED
    for (uint32_t i = 0; i < count; i++)
        if (logits[i] > top - 8 * NAT)
            sum += probability_of(top - logits[i]);
    sum += sum / 32; /* half a step, to round */
    for (; sum > 65536; sum /= 2)
        top += HALVING;
    for (uint32_t i = 0; i < HALVING && within_a_halving[i] > sum; i++)
        top--;
    return top;
}
