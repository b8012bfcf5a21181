/* Forced alignment: the cheapest way to spend all the pieces on a known text. */
#ifndef INKROM_ALIGN_H
#define INKROM_ALIGN_H

#include "base/arena.h"
#include "features/segments.h"

#define NO_PATH 0x10000000
#define ALIGNER_LONGEST 4096 /* characters */

/* Node n lies before piece n. The pieces of several phrases are numbered on through them. */
typedef struct {
    uint32_t length;  /* characters, without the spaces */
    uint32_t reached; /* the furthest node so far */
    int32_t *costs;   /* [node % 8][characters spent] */
    uint8_t *counts;  /* [node][characters spent]: the pieces of the last of those characters,
                         or 0 if the piece before the node was skipped */
} Aligner;

/* The most pieces that what is left of the arena has room for. */
uint32_t aligner_capacity(const Arena *arena, uint32_t length);

/* Returns 0 if the arena is too small. */
int aligner_begin(Aligner *aligner, Arena *arena, uint32_t length, uint32_t pieces);

/* Offers a segment, at costs[k] as the text's k-th character. Segments come batch by batch. */
void aligner_add(Aligner *aligner, uint32_t first, uint32_t count, const int32_t *costs);

/* Offers to spend a piece on no character, at costs[k] after k of them. It belongs to its batch. */
void aligner_skip(Aligner *aligner, uint32_t piece, const int32_t *costs);

/* Writes how many pieces each character takes and, unless `starts` is null, its first. Returns the
 * cost, or NO_PATH. */
int32_t aligner_finish(const Aligner *aligner, uint8_t *counts, uint32_t *starts);

#endif
