/* What the hypotheses have read: a tree of symbols, with the dead branches swept away. */
#ifndef INKROM_HISTORY_H
#define INKROM_HISTORY_H

#include "search/beam.h"

#define ROOT_RECORD 0
#define WORD_END NO_SYMBOL
#define SURE_MARGIN (8 * NAT)
#define MAX_RIVALS 12 /* spellings of one word */

/* A symbol, or the end of a word. A word's end leads on to the ends of its other spellings. Records
 * refer to earlier ones only. */
typedef struct {
    uint16_t parent;
    uint16_t rival; /* the next spelling's end, or ROOT_RECORD */
    uint16_t cost;  /* of the path up to an end, modulo 65536 */
    uint8_t symbol;
    uint8_t piece;        /* where a symbol starts, or the piece after an end */
    uint8_t split_margin; /* an end's lead over readings whose word started elsewhere */
    uint8_t alive;
} Record;

typedef struct {
    Record *records;
    uint16_t *moved_to; /* while sweeping */
    uint32_t count, capacity;
} History;

/* A word that may end, while it is ranked among its rivals. */
typedef struct {
    uint32_t index; /* of its hypothesis, or its last symbol's record */
    int32_t cost;
} Ending;

/* Adds to `count` endings that are in order, after any that cost the same. */
void insert_ending(Ending *endings, uint32_t count, Ending ending);

/* From one end to another. */
static inline int32_t cost_since(const Record *start, const Record *end) {
    return ((end->cost - start->cost + 0x8000) & 0xffff) - 0x8000;
}

/* The last end at or before a record; the root if there is none. */
static inline uint32_t end_before(const Record *records, uint32_t record) {
    while (records[record].symbol != WORD_END)
        record = records[record].parent;
    return record;
}

void history_open(History *history, Arena *arena, uint32_t capacity);
void history_clear(History *history);

/* There must be room. */
uint32_t history_add(History *history, uint32_t parent, uint32_t symbol, uint32_t piece);

/* Makes room for `needed` records by dropping those that no beam reaches; failing that, by dropping
 * the worse hypotheses. Returns 0 if even the best paths leave too little. */
int history_make_room(History *history, Beam *beams, uint32_t beam_count, uint32_t needed);

#endif
