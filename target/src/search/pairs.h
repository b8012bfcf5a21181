/* Word pairs: how much likelier a word is after another than at large. The table does not hold
 * the words, only hashes of them. docs/reference/language.md has the bytes. */
#ifndef INKROM_PAIRS_H
#define INKROM_PAIRS_H

#include "base/bytes.h"

typedef struct {
    const uint8_t *class_costs, *cells;
    uint32_t classes; /* 0 without a table */
    uint32_t blocks, seed;
} Pairs;

/* A word, a word's ending or a closing mark. All zeros say nothing of their neighbours. */
typedef struct {
    uint32_t key;
    uint8_t word_class;
    int8_t backoff;     /* added to the cost of a next word that is not listed with this one */
    uint8_t shape, lag; /* the search's own */
} Token;

/* Zero if the section is damaged. An empty one knows no word. */
int pairs_open(Pairs *pairs, Bytes section);

/* Fills in the token if the table has this key; otherwise returns 0. */
int pairs_find(const Pairs *pairs, uint32_t key, Token *token);

/* A correction to the cost of `second`, unweighted. */
int32_t pairs_cost(const Pairs *pairs, const Token *first, const Token *second);

#endif
