/* The language model: which symbols may follow, and at what cost. */
#ifndef INKROM_LANGUAGE_H
#define INKROM_LANGUAGE_H

#include "base/alphabet.h"
#include "base/arena.h"
#include "base/switches.h"

/* Every cost is in sixteenths of a nat. */
#define IMPOSSIBLE 0x10000000
#define WORD_START 0u /* the state before a word's first symbol, and only that */
#define UNWANTED 255

/* The symbols that a net offers for one place in the ink. */
typedef struct {
    uint32_t count;
    uint8_t symbols[TEXT_ROOM(MAX_SYMBOLS)]; /* cheapest first */
    uint8_t costs[TEXT_ROOM(256)];           /* by symbol; UNWANTED for those not offered */
} Offer;

typedef struct {
    uint32_t state;
    int32_t cost;    /* the offer's cost plus the weighted cost in the language */
    uint8_t written; /* the offered symbol */
    uint8_t spelled; /* what to print: differs in case only, where a lexicon spells it so */
} Move;

typedef struct Language Language;

/* Validates the model's language and the options' context, lexicon and words. Costs in the
 * language are multiplied by weight / 16, for a weight from 0 to 64. */
inkrom_status language_open(Language **language, Arena *arena, Bytes model,
                            const Alphabet *alphabet, const inkrom_options *options,
                            uint32_t weight);

/* Writes the moves from `state` on an offered symbol that cost at most `budget`, up to `capacity`
 * of them, and returns how many. */
uint32_t language_moves(const Language *language, uint32_t state, const Offer *offer,
                        int32_t budget, Move *moves, uint32_t capacity);

/* The weighted cost of ending the word in `state`, or IMPOSSIBLE. */
int32_t language_end_cost(const Language *language, uint32_t state);

#endif
