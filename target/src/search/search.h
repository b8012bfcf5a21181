/* The beam search over classes, words and word breaks that both engines drive. */
#ifndef INKROM_SEARCH_H
#define INKROM_SEARCH_H

#include "base/monitor.h"
#include "base/room.h"
#include "search/neighbours.h"

#define MAX_MOVES TEXT_ROOM(ROOM(128, SMALL_ROOM_MOVES))
#define MAX_BEAMS TEXT_ROOM(8)
#define CAPITALS_RUN 3

/* What a phrase leaves to the next. All zeros for a new text. */
typedef struct {
    uint32_t capitals;
    uint32_t line;
    Preceding preceding;
} Sequel;

typedef struct {
    const Language *language;
    const Neighbours *neighbours; /* null where words are read one by one */
    const Symbol *symbols;
    const int32_t *settings;
    Monitor *monitor;
    Sequel sequel;
    int one_word; /* no breaks, and no ending short of a whole word */
    Pool pool;
    History history;
    Beam beams[MAX_BEAMS]; /* the places that the search may still go on from */
    uint32_t beam_count;
    Move moves[MAX_MOVES];
} Search;

void search_open(Search *search, Arena *arena, uint32_t beam_count, int lexicon);

/* After search_open, for running text: lets words weigh on their neighbours, if the model says. */
inkrom_status search_open_neighbours(Search *search, Arena *arena, Bytes model);

/* Says which line the next phrase is in. */
void search_enter_line(Search *search, uint32_t line);

/* Leaves one empty hypothesis, in the first beam. */
void search_begin(Search *search);

/* A step fills the pool, then keeps its best as a beam. Beginning one returns 0 if the history is
 * full: the rest of the phrase then goes unread. */
int search_begin_step(Search *search);
void search_end_step(Search *search, Beam *beam);

/* Lists in `moves` how the language lets a hypothesis go on, from a path that costs `cost`. */
uint32_t search_moves(Search *search, const Hypothesis *from, int32_t cost, const Offer *offer);

/* Makes `to` of `from` and a move. */
static inline void search_follow(const Search *search, Hypothesis *to, const Hypothesis *from,
                                 const Move *move, int32_t cost) {
    uint32_t kind = search->symbols[move->written].kind, capitals = from->capitals;
    to->capitals =
        kind == KIND_LOWER ? 0 : (capitals + (kind == KIND_UPPER && capitals < CAPITALS_RUN)) & 3;
    to->cost = cost;
    to->state = move->state;
    to->spelling = hash_step(from->spelling, move->spelled);
    to->earlier = from->earlier;
    to->record = from->record;
    to->written = move->written;
    to->spelled = move->spelled;
}

/* Ends the cheapest word that can end in this beam, before `piece`, and records its other
 * spellings. Once a step at most. Returns 0 if no word can end. */
int search_end_word(Search *search, const Beam *beam, uint32_t piece, Hypothesis *ended);

/* The record that ends the best reading of the whole phrase. */
uint32_t search_finish(Search *search, Beam *beam, uint32_t piece_count, const Offer *anything);

/* Says which of that reading's words the next phrase follows. */
void search_go_on_from(Search *search, uint32_t end);

#endif
