/* From a layer's sums to its outputs. A unit's output is ((sum + bias) * multiplier) >> shift. In
 * every layer but the last, that is clamped to an index into the net's table of levels. */
#ifndef INKROM_ACTIVATION_H
#define INKROM_ACTIVATION_H

#include <stdint.h>

#define LOGIT_LIMIT 4096

typedef struct {
    const uint8_t *scales; /* a word for each unit: 24 bits of bias, 8 of multiplier */
    uint32_t units;        /* a multiple of 16, in a hidden layer */
    const uint8_t *table;
    uint32_t shift, top; /* `top` is the table's last index */
} Activation;

/* `values` is aligned to 4. On the ARM610 this is target/arm/activate.S. */
void activate(const Activation *activation, const int32_t *sums, uint8_t *values);

/* In place, within LOGIT_LIMIT. */
void make_logits(const Activation *activation, int32_t *sums);

#endif
