#include "search/search.h"

#define HISTORY_BASE 256 /* records, beside those that grow with the beam */
#define LONGEST_COMPLETION 64

void search_open(Search *search, Arena *arena, uint32_t beam_count, int lexicon) {
    const int32_t *settings = search->settings;
    uint32_t width = (uint32_t)clamp(settings[lexicon ? SET_LEXICON_BEAM : SET_BEAM], 1, MAX_BEAM);
    pool_open(&search->pool, arena, width,
              most(settings[lexicon ? SET_LEXICON_BEAM_COST : SET_BEAM_COST], 1));
    history_open(&search->history, arena, HISTORY_BASE + 8 * width);
    search->beam_count = beam_count;
    for (uint32_t i = 0; i < beam_count; i++) /* one more, for a word just ended */
        search->beams[i].hypotheses = ARENA_ARRAY(arena, Hypothesis, width + 1);
}

void search_begin(Search *search) {
    history_clear(&search->history);
    for (uint32_t i = 0; i < search->beam_count; i++)
        search->beams[i].count = 0;
    search->beams[0].count = 1;
    search->beams[0].hypotheses[0] =
        (Hypothesis){.state = WORD_START, .written = NO_SYMBOL, .capitals = search->capitals & 3};
}

int search_begin_step(Search *search) {
    pool_clear(&search->pool);
    /* The step's symbols and word end, and a last word end in case no step follows. */
    uint32_t needed = search->pool.width + 2 * INKROM_READINGS;
    return history_make_room(&search->history, search->beams, search->beam_count, needed);
}

void search_end_step(Search *search, Beam *beam) {
    pool_take(&search->pool, beam);
    for (Hypothesis *kept = beam->hypotheses; kept < beam->hypotheses + beam->count; kept++)
        if (kept->unrecorded) {
            kept->record =
                history_add(&search->history, kept->record, kept->spelled, kept->first_piece);
            kept->unrecorded = 0;
        }
}

uint32_t search_moves(Search *search, const Hypothesis *from, int32_t cost, const Offer *offer) {
    if (cost > search->pool.limit || interrupted(search->monitor))
        return 0;
    uint32_t count =
        language_moves(search->language, from->state, offer,
                       least(search->pool.limit - cost, SETTING_LIMIT), search->moves, MAX_MOVES);
    /* Someone who is writing in capitals goes on, though the language sees one word at a time. */
    int32_t habit = search->settings[SET_CAPITALS_COST];
    for (uint32_t i = 0; from->capitals == CAPITALS_RUN && i < count; i++) {
        uint32_t kind = search->symbols[search->moves[i].written].kind;
        if (kind == KIND_LOWER || (kind == KIND_UPPER && from->state == WORD_START))
            search->moves[i].cost += kind == KIND_LOWER ? habit : -habit;
    }
    return count;
}

/* Word ends
 * --------- */

typedef struct {
    const Hypothesis *hypothesis;
    int32_t cost;
} Ending;

static uint32_t cheapest(const int32_t *costs, uint32_t count) {
    uint32_t best = 0;
    for (uint32_t i = 1; i < count; i++)
        best = costs[i] < costs[best] ? i : best;
    return best;
}

/* Takes the cheapest spellings of the cheapest word out of `costs`, and returns how many. */
static uint32_t rank_endings(const Beam *beam, int32_t *costs, Ending *endings,
                             int32_t *split_margin) {
    uint32_t count = 0;
    for (uint32_t best; count < INKROM_READINGS; count++) {
        if (costs[best = cheapest(costs, beam->count)] >= IMPOSSIBLE)
            break;
        const Hypothesis *chosen = &beam->hypotheses[best];
        endings[count] = (Ending){chosen, costs[best]};
        for (uint32_t i = 0; i < beam->count; i++) {
            const Hypothesis *other = &beam->hypotheses[i];
            if (!count && other->earlier != chosen->earlier)
                *split_margin = least(*split_margin, costs[i] - endings[0].cost);
            if (other->earlier != chosen->earlier || other->spelling == chosen->spelling)
                costs[i] = IMPOSSIBLE;
        }
    }
    return count;
}

/* With `anywhere`, a word may stop short of what the language wants. */
static int end_word(Search *search, const Beam *beam, uint32_t piece, int anywhere,
                    Hypothesis *ended) {
    int32_t costs[MAX_BEAM + 1], split_margin = SURE_MARGIN;
    Ending endings[INKROM_READINGS];
    costs[0] = IMPOSSIBLE;
    for (uint32_t i = 0; i < beam->count; i++) {
        const Hypothesis *last = &beam->hypotheses[i];
        costs[i] = last->state == WORD_START ? IMPOSSIBLE
                   : anywhere                ? 0
                                             : language_end_cost(search->language, last->state);
        costs[i] = costs[i] < IMPOSSIBLE ? costs[i] + last->cost : IMPOSSIBLE;
    }
    uint32_t count = rank_endings(beam, costs, endings, &split_margin), end = ROOT_RECORD;
    if (!count)
        return 0;
    while (count--) {
        uint32_t rival = end;
        end = history_add(&search->history, endings[count].hypothesis->record, WORD_END, piece);
        Record *record = &search->history.records[end];
        record->rival = (uint16_t)rival;
        record->cost = (uint16_t)endings[count].cost;
        record->split_margin = (uint8_t)split_margin;
    }
    *ended = *endings[0].hypothesis;
    ended->cost = endings[0].cost - search->settings[SET_WORD_BONUS];
    ended->state = WORD_START;
    ended->earlier = hash_step(ended->earlier, ended->spelling);
    ended->spelling = 0;
    ended->record = end;
    return 1;
}

int search_end_word(Search *search, const Beam *beam, uint32_t piece, Hypothesis *ended) {
    return end_word(search, beam, piece, 0, ended);
}

/* Spells on without ink, for a word that must be one of a list. */
static int add_unwritten_symbol(Search *search, Beam *beam, uint32_t piece, const Offer *anything) {
    if (!search_begin_step(search))
        return 0;
    for (const Hypothesis *from = beam->hypotheses; from < beam->hypotheses + beam->count; from++)
        for (uint32_t i = search_moves(search, from, from->cost, anything); i--;) {
            Hypothesis to = {.first_piece = (uint8_t)piece, .unrecorded = 1};
            search_follow(search, &to, from, &search->moves[i], from->cost + search->moves[i].cost);
            pool_add(&search->pool, &to);
        }
    if (!search->pool.count)
        return 0;
    search_end_step(search, beam);
    return 1;
}

uint32_t search_finish(Search *search, Beam *beam, uint32_t piece_count, const Offer *anything) {
    Hypothesis best = {.cost = IMPOSSIBLE, .record = ROOT_RECORD};
    search->pool.sums = 0;
    for (uint32_t i = 0; !end_word(search, beam, piece_count, 0, &best); i++)
        if (!search->one_word || i == LONGEST_COMPLETION ||
            !add_unwritten_symbol(search, beam, piece_count - 1, anything)) {
            end_word(search, beam, piece_count, 1, &best);
            break;
        }
    /* The ink after the last break may have been nothing. */
    for (const Hypothesis *last = beam->hypotheses; last < beam->hypotheses + beam->count; last++)
        if (last->state == WORD_START && last->cost < best.cost && !search->one_word)
            best = *last;
    search->capitals = best.capitals;
    return best.record;
}
