/* A net's last pass as costs, and the symbols that the search is offered from them. */
#ifndef INKROM_SCORES_H
#define INKROM_SCORES_H

#include "base/settings.h"
#include "search/beam.h"

typedef struct {
    const Alphabet *alphabet;
    const int32_t *settings;
    int32_t *costs;         /* by output */
    const int32_t *favours; /* null, or what a writer's prototypes take off each symbol's cost */
    uint32_t offer_count;   /* how much of a net's opinion the search hears */
    int32_t offer_margin;
    uint32_t usual_marks; /* a bit for each mark that the language often writes, or leaves off */
    Offer offer;
    /* The charset's symbols, in a chain for each base that ends with NO_SYMBOL. */
    uint8_t first_with_base[TEXT_ROOM(MAX_SYMBOLS)], next_with_base[TEXT_ROOM(MAX_SYMBOLS)];
} Scores;

/* Only the symbols of `charset` are ever offered; all if it is null. A `narrow` language, such as a
 * lexicon, may need symbols from far down the net's choices. */
inkrom_status scores_open(Scores *scores, Arena *arena, const Alphabet *alphabet,
                          const int32_t *settings, const char *charset, int narrow);

/* Sets `costs` from logits. The first `rivals` outputs exclude one another, and so do the marks. */
void costs_from_logits(Scores *scores, const int32_t *logits, uint32_t rivals);

static inline int32_t symbol_cost(const Scores *scores, uint32_t symbol) {
    const Symbol *parts = &scores->alphabet->symbols[symbol];
    return scores->costs[parts->base] +
           scores->costs[first_mark_output(scores->alphabet) + parts->mark];
}

/* Sets `offer` from `costs`, and returns its first symbol's cost, which the others are counted
 * from. Offers nothing that costs more than `limit`. */
int32_t make_offer(Scores *scores, int32_t limit);

/* Offers every allowed symbol, free. */
void offer_anything(Scores *scores);

#endif
