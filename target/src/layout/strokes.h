/* Measuring the caller's strokes, in the caller's coordinates. */
#ifndef INKROM_STROKES_H
#define INKROM_STROKES_H

#include "base/arithmetic.h"
#include "base/monitor.h"
#include "layout/tuning.h"

/* For a loop whose steps are too quick to ask at each: asks once in 512 of `work`. */
static inline int interrupted_at(Monitor *monitor, uint32_t work) {
    return work % 512 == 0 && interrupted(monitor);
}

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

/* The way that a line runs, as a vector VIEW_UNIT long. Seen in its view, it runs to the right. */
#define VIEW_UNIT 1024
typedef struct {
    int32_t cos, sin;
} View;

static inline int32_t view_x(const View *view, const inkrom_point *point) {
    return (point->x * view->cos + point->y * view->sin + VIEW_UNIT / 2) >> 10;
}

static inline int32_t view_y(const View *view, const inkrom_point *point) {
    return (point->y * view->cos - point->x * view->sin + VIEW_UNIT / 2) >> 10;
}

/* Some strokes that are not empty, in the order written, and the way that they run. */
typedef struct {
    uint32_t first, count;
    const uint16_t *members; /* counted from `first` */
    View view;
} StrokeSet;

/* Whether the ink's pointers and stroke ends make sense. */
int ink_is_valid(const inkrom_ink *ink);

/* Boxes a stroke that is not empty, once it is sheared so that `slope`, in 256ths, is level. */
void stroke_levelled_box(const inkrom_ink *ink, uint32_t stroke, int32_t slope, Box *box);

static inline void stroke_box(const inkrom_ink *ink, uint32_t stroke, Box *box) {
    stroke_levelled_box(ink, stroke, 0, box);
}

void stroke_viewed_box(const inkrom_ink *ink, uint32_t stroke, const View *view, Box *box);

/* How far the pen went up and down in all, leaving out tremors smaller than `tremor`. */
int32_t stroke_climb(const inkrom_ink *ink, uint32_t stroke, int32_t tremor);

/* Whether a stroke is tall enough to tell where its line is. The rest are marks. */
static inline int is_letter_height(int32_t height, int32_t size) {
    return height * 5 >= size * LETTER_FIFTHS;
}

static inline int is_letter(const Box *box, int32_t size) {
    return is_letter_height(box_height(box), size);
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
                     int32_t slope, Monitor *monitor);

#endif
