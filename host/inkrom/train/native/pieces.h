/* Where the target's tentative segments lie in the ink that they were cut from. */
#ifndef INKROM_TRAIN_PIECES_H
#define INKROM_TRAIN_PIECES_H

#include "inkrom.h"

typedef struct {
    int32_t first, count; /* pieces, numbered through the ink's phrases */
    int32_t stroke;       /* that the first piece is part of */
    float start, end;     /* of that piece, as shares of the stroke's length */
} train_source;

/* Writes features and a source for each segment. Returns how many, or 0 if over `capacity`. */
uint32_t train_sources(const inkrom_ink *ink, const int32_t *settings, uint32_t capacity,
                       uint8_t *features, train_source *sources);

#endif
