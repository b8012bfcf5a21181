/* Batch normalization, the quantized rectifier and rounding, each in one pass over memory. */
#include <math.h>
#include <string.h>

#include "training.h"

#define WIDEST_LAYER 1024
#define DITHERS 1024

void train_moments(const float *restrict values, const uint8_t *live, uint32_t rows, uint32_t units,
                   float *restrict means, float *restrict variances) {
    float count = 1e-6f;
    memset(means, 0, units * sizeof *means);
    memset(variances, 0, units * sizeof *variances);
    for (uint32_t row = 0; row < rows; row++, values += units) {
        count += live[row];
        for (size_t i = 0; live[row] && i < units; i++) {
            means[i] += values[i];
            variances[i] += values[i] * values[i];
        }
    }
    for (uint32_t i = 0; i < units; i++) {
        means[i] /= count;
        variances[i] = variances[i] / count - means[i] * means[i] + 1e-2f;
    }
}

void train_activate(const float *restrict values, const float *restrict gains,
                    const float *restrict offsets, const uint8_t *live, uint32_t rows,
                    uint32_t units, float ceiling, uint32_t bits, uint8_t *restrict levels) {
    uint32_t lowest_kept = 1u << (24 - bits); /* in a float's mantissa */
    for (uint32_t row = 0; row < rows; row++, values += units, levels += units) {
        float top = live[row] ? ceiling : 0;
        for (size_t i = 0; i < units; i++) {
            float level = values[i] * gains[i] + offsets[i] + 0.5f;
            level = level > 0 ? level : 0;
            level = (float)(int32_t)(level < top ? level : top);
            uint32_t pattern;
            memcpy(&pattern, &level, sizeof level);
            pattern = (pattern + lowest_kept / 2) & -lowest_kept;
            memcpy(&level, &pattern, sizeof level);
            levels[i] = (uint8_t)(int32_t)level;
        }
    }
}

void train_activate_backward(const float *restrict values, const float *restrict gains,
                             const float *restrict offsets, const float *restrict means,
                             const float *restrict variances, const uint8_t *live, uint32_t rows,
                             uint32_t units, float ceiling, float *restrict gradient,
                             float *restrict offset_gradient) {
    float slopes[WIDEST_LAYER] = {0}, shifts[WIDEST_LAYER], count = 1e-6f;
    memset(offset_gradient, 0, units * sizeof *offset_gradient);
    for (size_t row = 0; row < rows; row++) {
        const float *value = values + row * units;
        float *passed = gradient + row * units, top = live[row] ? ceiling : 0;
        count += live[row];
        for (size_t i = 0; i < units; i++) {
            float level = value[i] * gains[i] + offsets[i];
            passed[i] *= (float)((level > 0) & (level < top));
            offset_gradient[i] += passed[i];
            slopes[i] += passed[i] * (value[i] - means[i]);
        }
    }
    for (uint32_t i = 0; i < units; i++) {
        slopes[i] /= count * variances[i];
        shifts[i] = offset_gradient[i] / count - slopes[i] * means[i];
    }
    for (size_t row = 0; row < rows; row++) {
        const float *value = values + row * units;
        float *passed = gradient + row * units;
        for (size_t i = 0; live[row] && i < units; i++)
            passed[i] = (passed[i] - shifts[i] - slopes[i] * value[i]) * gains[i];
    }
}

void train_find_steps(const float *restrict values, uint32_t rows, uint32_t columns, float largest,
                      float *restrict steps) {
    for (size_t i = 0; i < columns; i++)
        steps[i] = 1e-12f;
    for (size_t row = 0; row < rows; row++, values += columns)
        for (size_t i = 0; i < columns; i++)
            steps[i] = fabsf(values[i]) > steps[i] ? fabsf(values[i]) : steps[i];
    for (size_t i = 0; i < columns; i++)
        steps[i] /= largest;
}

static uint32_t next_random(uint32_t *state) {
    *state = *state * 1664525u + 1013904223u;
    return *state >> 16;
}

void train_round(const float *restrict values, uint32_t rows, uint32_t columns,
                 const float *restrict steps, int dithered, uint8_t *restrict codes) {
    float scales[WIDEST_LAYER], shifts[DITHERS + WIDEST_LAYER];
    uint32_t random; /* seeded by the data, so that a resumed run repeats it */
    memcpy(&random, steps, sizeof random);
    for (uint32_t i = 0; i < DITHERS + WIDEST_LAYER; i++) {
        uint32_t dither = dithered ? i * 633 % DITHERS : DITHERS / 2; /* each value once */
        shifts[i] = TRAIN_SIGNED_ZERO + (dither + 0.5f) / DITHERS;
    }
    for (size_t first = 0; first < columns; first += WIDEST_LAYER) {
        size_t count = columns - first < WIDEST_LAYER ? columns - first : WIDEST_LAYER;
        for (size_t i = 0; i < count; i++)
            scales[i] = 1 / steps[first + i];
        for (size_t at = first; at < (size_t)rows * columns; at += columns) {
            const float *shift = shifts + next_random(&random) % DITHERS;
            for (size_t i = 0; i < count; i++)
                codes[at + i] = (uint8_t)(int32_t)(values[at + i] * scales[i] + shift[i]);
        }
    }
}
