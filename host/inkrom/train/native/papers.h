/* The loops of inkrom.papers that NumPy runs slowly. */
#ifndef INKROM_PAPERS_H
#define INKROM_PAPERS_H

#include <stdint.h>

/* Adds changes * mask to `fine`, rounds it to 20 fractional bits and holds it within `limit`. A
 * float keeps such a value exactly. `used` is the same, rounded to `used_bits` fractional bits. */
void train_change_weights(float *fine, float *used, const float *changes, const float *mask,
                          uint32_t count, float limit, uint32_t used_bits);

/* Viterbi alignment: the path through `chain`, staying or moving on by one at each frame, with the
 * highest sum of scores[frame * width + state]. Writes each frame's state and returns 1, or returns
 * 0 if there are fewer frames than links. */
int train_viterbi(const float *scores, uint32_t frames, uint32_t width, const int32_t *chain,
                  uint32_t links, int32_t *path);

#endif
