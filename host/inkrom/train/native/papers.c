#include "papers.h"

#include <math.h>
#include <stdlib.h>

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

int train_viterbi(const float *scores, uint32_t frames, uint32_t width, const int32_t *chain,
                  uint32_t links, int32_t *path) {
    float *best = links && frames >= links ? malloc((size_t)frames * links * sizeof *best) : NULL;
    if (!best)
        return 0;
    for (size_t k = 0; k < links; k++)
        best[k] = k ? -INFINITY : scores[chain[0]];
    for (size_t t = 1; t < frames; t++) {
        const float *before = best + (t - 1) * links;
        for (size_t k = 0; k < links; k++)
            best[t * links + k] = (k && before[k - 1] > before[k] ? before[k - 1] : before[k]) +
                                  scores[t * width + (size_t)chain[k]];
    }
    for (size_t t = frames, k = links - 1; t--;) {
        path[t] = chain[k];
        k -= t && k && best[(t - 1) * links + k - 1] > best[(t - 1) * links + k];
    }
    free(best);
    return 1;
}
