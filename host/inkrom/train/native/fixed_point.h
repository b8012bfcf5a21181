/* The Newton papers' weights: three bytes while they learn, one byte when they are used. */
#ifndef INKROM_FIXED_POINT_H
#define INKROM_FIXED_POINT_H

#include <stdint.h>

/* Adds changes * mask to `fine`, rounds it to 20 fractional bits and holds it within `limit`. A
 * float keeps such a value exactly. `used` is the same, rounded to `used_bits` fractional bits. */
void train_change_weights(float *fine, float *used, const float *changes, const float *mask,
                          uint32_t count, float limit, uint32_t used_bits);

#endif
