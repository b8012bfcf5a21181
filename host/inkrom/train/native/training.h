/* The loops of training that NumPy runs slowly, and the target's front end in batches. */
#ifndef INKROM_TRAINING_H
#define INKROM_TRAINING_H

#include "inkrom.h"

/* Warping (warp.c, devices.c)
 * --------------------------- */

/* The fields of inkrom.train.inks.Warp, which describes them. */
typedef struct {
    float rotation, skew, scale, quadratic, wobble, stroke_shift;
    float reverse, reorder, join, split, sparse;
    float elastic, reach, spacing;
    float hooks, smoothed, thinned, jitter, grid;
} train_warp;

#define TRAIN_MAX_POINTS 32768
#define TRAIN_MAX_STROKES 1024

/* Ink i has the strokes from ink_starts[i] to ink_starts[i + 1], and likewise strokes and points.
 */
typedef struct {
    const float *points;
    const uint32_t *stroke_starts, *ink_starts;
} train_inks;

/* Writes one ink, warped and scaled to 16 bits, and returns its stroke count; 0 if it is too big.
 */
uint32_t train_warp_ink(const train_inks *inks, uint32_t ink, const train_warp *warp, uint64_t seed,
                        inkrom_point *points, uint32_t *stroke_ends);

/* Features (batches.c)
 * --------------------
 * Each writes rows for the chosen inks, leaving out any that would pass `capacity`. Ink i gets the
 * rows from row_starts[i] to row_starts[i + 1]. */

typedef struct {
    train_inks inks;
    const uint32_t *chosen;
    uint32_t count;
    train_warp warp;
    uint64_t seed;
    const int32_t *settings;
    uint32_t capacity;
    uint8_t *features;
    uint32_t *row_starts;
} train_batch;

typedef struct {
    int32_t first, count; /* pieces, numbered through the ink's phrases */
    int32_t opens_phrase; /* so nothing is known of the gap before it */
    int32_t gap;          /* before its first piece */
    int32_t left, top, right, bottom;
} train_segment;

/* A row for each tentative segment; or, `alone`, one for each ink as a single character. The
 * last `overlaid` inks have their letters on top of one another. */
void train_segments(const train_batch *batch, int alone, uint32_t overlaid,
                    train_segment *segments);

/* A row for each frame. Each phrase is followed by at least `margin` rows of zeros, up to a
 * multiple of `stride`. The step between frames varies by the factor exp(+-step_spread). */
void train_frames(const train_batch *batch, uint32_t stride, uint32_t margin, float step_spread);

/* Aligns one ink. costs[row * width + label[k]] is a segment's cost as the k-th character.
 * Writes each character's row and returns 1, or returns 0. */
int train_align(const train_segment *segments, uint32_t rows, const int32_t *costs, uint32_t width,
                const int32_t *label, uint32_t length, int32_t *chosen_rows);

/* Layers (layers.c)
 * ----------------- */

/* levels = round(values * gains + offsets), between 0 and `ceiling`, with `bits` significant bits.
 * Rows that are not `live` become 0. */
void train_activate(const float *values, const float *gains, const float *offsets,
                    const uint8_t *live, uint32_t rows, uint32_t units, float ceiling,
                    uint32_t bits, uint8_t *levels);

/* The mean and variance of each column, over the live rows. */
void train_moments(const float *values, const uint8_t *live, uint32_t rows, uint32_t units,
                   float *means, float *variances);

/* Turns the gradient by the levels into the gradient by the values, in place: straight through the
 * rounding, and through the batch's own normalization. Also gives the gradient by the offsets. */
void train_activate_backward(const float *values, const float *gains, const float *offsets,
                             const float *means, const float *variances, const uint8_t *live,
                             uint32_t rows, uint32_t units, float ceiling, float *gradient,
                             float *offset_gradient);

/* Each column's largest magnitude, over `largest`. */
void train_find_steps(const float *values, uint32_t rows, uint32_t columns, float largest,
                      float *steps);

#define TRAIN_SIGNED_ZERO 128

/* codes = round(values / steps) + TRAIN_SIGNED_ZERO, for values within 127 steps of 0. */
void train_round(const float *values, uint32_t rows, uint32_t columns, const float *steps,
                 int dithered, uint8_t *codes);

/* Products (products.c)
 * --------------------- */

/* out = (left - left_zero) @ (right - TRAIN_SIGNED_ZERO) * scales, with a scale for each column.
 * A step leads from one row in memory to the next. Unless `left` is transposed, its rows can be
 * read up to a multiple of 4. */
typedef struct {
    const uint8_t *left, *right;
    const float *scales;
    float *out;
    size_t rows, depth, columns;
    size_t left_step, right_step, out_step;
    uint8_t left_zero, transposed;
    uint8_t adds;    /* to what `out` holds */
    uint8_t vectors; /* to use: no wider than train_can_multiply says */
} train_product;

#define TRAIN_AVX2 1
#define TRAIN_VNNI 2

/* The widest of those that this processor has. With 0, train_multiply cannot run. */
int train_can_multiply(void);

/* No byte of the left matrix times a value of the right may exceed this, as eight such products
 * are added in 16 bits. */
#define TRAIN_LARGEST_TERM 4095

/* Returns 0, and changes nothing, if memory ran out. */
int train_multiply(const train_product *product);

/* Connectionist temporal classification (ctc.c)
 * --------------------------------------------- */

/* Returns -log P(label), or infinity, and adds each output's expected use to `uses`. A character
 * is a base and a mark, whose probabilities multiply; a space has the mark -1. */
double train_ctc(const float *probabilities, uint32_t frames, uint32_t width, uint32_t blank,
                 const int32_t *bases, const int32_t *marks, uint32_t length, float *uses);

#endif
