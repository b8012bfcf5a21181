/* What a word's neighbours say of it: by word pairs, and by the case that a sentence's start or a
 * title calls for.
 *
 * The search goes on from one spelling of each word, and keeps its rivals in the history. A word is
 * charged for following whichever of the rivals before it suits it best. Once the phrase is read,
 * each word's rivals are ranked again by the word that followed. So the best sequence is found, and
 * the beam is never split between spellings of an earlier word. */
#ifndef INKROM_NEIGHBOURS_H
#define INKROM_NEIGHBOURS_H

#include "search/history.h"
#include "search/pairs.h"

#define MAX_PRECEDING 6

/* What may have come before a word. */
typedef struct {
    uint32_t count;
    Token tokens[MAX_PRECEDING];
} Preceding;

typedef struct {
    Pairs pairs;
    const Symbol *symbols;
    const int32_t *settings;
    Record *records; /* the history's */
} Neighbours;

/* A line may start a sentence, whatever the line before ended in. With a count of 0, it is the
 * text's first. */
void neighbours_new_line(const Neighbours *neighbours, Preceding *preceding);

/* The word that ends at record `end`, and its closer rivals. */
void neighbours_preceding(const Neighbours *neighbours, uint32_t end, Preceding *preceding);

/* Of the word whose last symbol is record `last`; weighted. */
int32_t neighbours_cost(const Neighbours *neighbours, const Preceding *preceding, uint32_t last);

/* Ranks the rivals of every word before the one that ends at `end`, from the last to the first. */
void neighbours_settle(const Neighbours *neighbours, uint32_t end);

#endif
