/* Ink that is still being written. */
#ifndef INKROM_STREAM_H
#define INKROM_STREAM_H

#include "api/held.h"
#include "base/arena.h"

typedef struct {
    int is_open, peeks;
    int borrows; /* the points have to make way for the search */
    Arena spare; /* what the points leave of the engine's */
    uint32_t gestures;
    int32_t size, least_size; /* of the letters; 0 while unknown */
    uint32_t line;
    int line_is_begun;
    Box settled; /* the last phrase read, if the line is begun */
    Held held;
} Stream;

#endif
