/* Measuring the caller's strokes, in the caller's coordinates. */
#ifndef INKROM_STROKES_H
#define INKROM_STROKES_H

#include "base/arithmetic.h"
#include "inkrom.h"

typedef struct {
    int32_t left, top, right, bottom;
} Box;

static inline int32_t box_width(const Box *box) {
    return box->right - box->left;
}

static inline int32_t box_height(const Box *box) {
    return box->bottom - box->top;
}

static inline int32_t box_centre_x(const Box *box) {
    return (box->left + box->right) >> 1;
}

static inline int32_t box_centre_y(const Box *box) {
    return (box->top + box->bottom) >> 1;
}

static inline void box_include(Box *box, int32_t x, int32_t y) {
    box->left = least(box->left, x);
    box->right = most(box->right, x);
    box->top = least(box->top, y);
    box->bottom = most(box->bottom, y);
}

void box_join(Box *box, const Box *other);

static inline uint32_t stroke_start(const inkrom_ink *ink, uint32_t stroke) {
    return stroke ? ink->stroke_ends[stroke - 1] : 0;
}

static inline int stroke_is_empty(const inkrom_ink *ink, uint32_t stroke) {
    return stroke_start(ink, stroke) == ink->stroke_ends[stroke];
}

/* Whether the ink's pointers and stroke ends make sense. */
int ink_is_valid(const inkrom_ink *ink);

/* Boxes a stroke that is not empty, once it is sheared so that `slope`, in 256ths, is level. */
void stroke_levelled_box(const inkrom_ink *ink, uint32_t stroke, int32_t slope, Box *box);

static inline void stroke_box(const inkrom_ink *ink, uint32_t stroke, Box *box) {
    stroke_levelled_box(ink, stroke, 0, box);
}

/* How far the pen went up and down in all, leaving out tremors smaller than `tremor`. */
int32_t stroke_climb(const inkrom_ink *ink, uint32_t stroke, int32_t tremor);

/* Whether a stroke is tall enough to tell where its line is. The rest are marks. */
static inline int is_letter(const Box *box, int32_t size) {
    return box_height(box) * 5 >= size * 2;
}

/* The writing in some consecutive strokes. */
typedef struct {
    int32_t size;    /* a typical letter's height, at least 1 */
    int32_t slope;   /* in 256ths */
    uint32_t swings; /* of the pen, up or down */
    uint32_t steps;  /* how often a letter stood next to the one before it */
} Writing;

/* Measures up to `count` strokes from `first` on, levelled by `slope`, and refines the slope. */
void measure_writing(Writing *writing, const inkrom_ink *ink, uint32_t first, uint32_t count,
                     int32_t slope);

#endif
