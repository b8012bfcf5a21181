#include "fixed_point.h"

#include <math.h>
#include <stddef.h>

#define FINE_STEPS 1048576.0f

static inline float rounded(float value, float steps) {
    return (float)(int32_t)(value * steps + copysignf(0.5f, value)) * (1 / steps);
}

void train_change_weights(float *restrict fine, float *restrict used, const float *restrict changes,
                          const float *restrict mask, uint32_t count, float limit,
                          uint32_t used_bits) {
    float used_steps = (float)(1u << used_bits);
    for (size_t i = 0; i < count; i++) {
        float weight = fine[i] + changes[i] * mask[i];
        weight = weight < limit ? weight : limit;
        weight = weight > -limit ? weight : -limit;
        fine[i] = weight = rounded(weight, FINE_STEPS);
        used[i] = rounded(weight, used_steps);
    }
}
