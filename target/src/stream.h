/* Ink that is still being written. */
#ifndef INKROM_STREAM_H
#define INKROM_STREAM_H

#include "arena.h"
#include "strokes.h"
#include "transcript.h"

typedef struct {
    Arena idle; /* the search's memory, which holds nothing from one phrase to the next */

    inkrom_point *points; /* null until the stream is reset */
    uint32_t point_count, capacity;
    uint32_t kept_capacity; /* how many points can outlast the reading of a phrase */
    inkrom_ink ink;         /* the finished strokes. One that is dropped is left empty */
    uint32_t first_stroke;  /* the number of the ink's first, counted from the reset */

    int gestures;
    int32_t size, least_size; /* of the letters; 0 while unknown */
    uint32_t line;
    int line_is_begun;
    Box settled; /* the last phrase read, if the line is begun */
    Transcript transcript;
    uint32_t stroke_ends[INKROM_STREAM_STROKES];
} Stream;

#endif
