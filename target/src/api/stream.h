/* Ink that is still being written. */
#ifndef INKROM_STREAM_H
#define INKROM_STREAM_H

#include "layout/strokes.h"

typedef struct {
    inkrom_point *points; /* null until the stream is reset */
    uint32_t capacity;
    int borrows;           /* the points have to make way for the search */
    inkrom_ink ink;        /* the finished strokes. One that is dropped is left empty */
    uint32_t first_stroke; /* the number of the ink's first, counted from the reset */

    uint32_t gestures;
    int32_t size, least_size; /* of the letters; 0 while unknown */
    uint32_t line;
    int line_is_begun;
    Box settled; /* the last phrase read, if the line is begun */

    /* After the finished strokes comes the one under way. */
    uint8_t dropped[INKROM_STREAM_STROKES + 1];
    uint32_t stroke_ends[INKROM_STREAM_STROKES + 1];
} Stream;

#endif
