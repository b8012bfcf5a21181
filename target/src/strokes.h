/* Measuring the caller's strokes, in the caller's coordinates. */
#ifndef INKROM_STROKES_H
#define INKROM_STROKES_H

#include "arithmetic.h"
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

/* Boxes a stroke that is not empty. */
void stroke_box(const inkrom_ink *ink, uint32_t stroke, Box *box);

/* How far the pen went up and down in all, leaving out tremors smaller than `tremor`. */
int32_t stroke_climb(const inkrom_ink *ink, uint32_t stroke, int32_t tremor);

#endif
