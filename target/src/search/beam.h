/* Hypotheses, and keeping the best of them. */
#ifndef INKROM_BEAM_H
#define INKROM_BEAM_H

#include "base/arithmetic.h"
#include "base/settings.h"
#include "search/language.h"

#define NO_SYMBOL 255

#if INKROM_WIDE_BEAM
#define MAX_BEAM 480
typedef uint16_t Slot; /* numbers twice as many hypotheses */
#else
#define MAX_BEAM 120
typedef uint8_t Slot;
#endif

/* A reading of the ink so far. Two that agree on the current word have the same future, so only
 * the cheaper is kept. */
typedef struct {
    int32_t cost;
    uint32_t state;           /* in the language */
    uint32_t spelling;        /* a hash of the current word */
    uint32_t earlier;         /* a hash of the words before it */
    uint32_t record;          /* in the history; of the symbol before the last while `unrecorded` */
    uint8_t written, spelled; /* the last symbol */
    uint8_t first_piece;      /* and where it is */
    uint8_t piece_count : 5, unrecorded : 1;
    uint8_t capitals : 2; /* since the last small letter, in any word, up to CAPITALS_RUN */
#if INKROM_FRAMES
    int32_t parts[3]; /* the cost, by how far through the last symbol the ink is */
#endif
} Hypothesis;

typedef struct {
    Hypothesis *hypotheses; /* the cheapest first */
    uint32_t count;
} Beam;

/* The candidates for the next beam. */
typedef struct {
    Hypothesis *hypotheses;
    Slot *slots; /* a hash table of indices, plus 1 */
    uint32_t count, width, slot_mask;
    int32_t margin;
    int32_t limit; /* nothing dearer can be kept */
    int sums;      /* paths to the same text add up their probabilities */
} Pool;

/* `width` hypotheses, at most MAX_BEAM, are kept within `margin` of the best. */
void pool_open(Pool *pool, Arena *arena, uint32_t width, int32_t margin);

void pool_clear(Pool *pool);
void pool_add(Pool *pool, const Hypothesis *hypothesis);

/* Moves the best to a beam that has room for `width`. */
void pool_take(Pool *pool, Beam *beam);

#endif
