/* The ink that a stream holds: written, and not yet read. */
#ifndef INKROM_HELD_H
#define INKROM_HELD_H

#include "base/monitor.h"
#include "layout/strokes.h"

#define FEWEST_POINTS (4 * INKROM_STREAM_STROKES) /* thinning leaves two points a stroke */

typedef struct {
    inkrom_point *points;
    uint32_t capacity;
    inkrom_ink ink;        /* the finished strokes. One that is dropped is left empty */
    uint32_t first_stroke; /* the number of the ink's first, counted from the reset */
    Monitor *monitor;      /* gets its turns, but cannot stop anything here */

    /* After the finished strokes comes the one under way. */
    uint8_t marked[INKROM_STREAM_STROKES + 1];
    uint32_t stroke_ends[INKROM_STREAM_STROKES + 1];
} Held;

static inline uint32_t held_count(const Held *held) {
    return held->stroke_ends[held->ink.stroke_count];
}

static inline int held_is_full(const Held *held) {
    return held->ink.stroke_count == INKROM_STREAM_STROKES;
}

/* Copies as many points as are held. */
void held_copy(const Held *held, void *to, const void *from);

/* Adds to the stroke under way. Where room runs out, it gives up the finest detail of all the
 * strokes alike, rather than any one of them. */
void held_add(Held *held, const inkrom_point *points, uint32_t count);

/* Thins the ink to `limit` points, at least FEWEST_POINTS; only the marked strokes, if that will
 * do. */
void held_thin(Held *held, uint32_t limit);

/* Each clears the marks. The first also empties the marked strokes. */
void held_drop_marked(Held *held);
void held_unmark(Held *held);

/* Forgets the empty strokes at the start, which renumbers the rest. */
void held_forget(Held *held);

#endif
