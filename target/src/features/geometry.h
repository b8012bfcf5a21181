/* What the size and place of characters say: CharHeight, GeoContext and the word gap. */
#ifndef INKROM_GEOMETRY_H
#define INKROM_GEOMETRY_H

#include "base/bytes.h"
#include "layout/phrase.h"

#define PAIR_MEASURES 7

/* Lengths are in thirty-seconds of UNIT. */
typedef struct {
    int8_t top, bottom, width, side_space; /* where it stands beside another */
    int8_t height, sharpness, height_cost; /* a Gaussian: mean, 8 / deviation, cost at the mean */
    int8_t unused;
} Figure;

typedef struct {
    uint8_t gap_model[12]; /* words: the weights of gap and spacing, and a bias */
    int8_t whitening[24];  /* a lower triangle, times 4 */
    Figure figures[];      /* by symbol */
} Geometry;

/* Two neighbours as the ink has them, ready to compare with any two symbols. */
typedef struct {
    int32_t measures[PAIR_MEASURES];
    int32_t inverse_square; /* 2^24 over their squares */
    int across_words;
} Pair;

/* Null if the section is not for this many symbols. */
const Geometry *geometry_open(Bytes section, uint32_t symbols);

int32_t geometry_height_cost(const Geometry *geometry, uint32_t symbol, const Box *box);

void geometry_measure_pair(Pair *pair, const Box *first, const Box *second, int across_words);
int32_t geometry_pair_cost(const Geometry *geometry, const Pair *pair, uint32_t first,
                           uint32_t second);

/* The log odds of a word break before `second`. */
int32_t geometry_break_logit(const Geometry *geometry, int32_t gap, const Box *first,
                             const Box *second);

#endif
