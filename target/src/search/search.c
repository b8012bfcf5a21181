#include "search/search.h"

#include "base/image.h"

#define RECORDS_A_RIVAL 64
#define RECORDS_A_HYPOTHESIS 8
#define LONGEST_COMPLETION 64

static uint32_t rival_count(const Search *search) {
    return (uint32_t)clamp(SETTING(search->settings, SET_RIVALS), INKROM_READINGS, MAX_RIVALS);
}

static int is_small(const Search *search) {
    return SETTING(search->settings, SET_SMALL_ROOM);
}

static int has_neighbours(const Search *search) {
    return SETTING(search->settings, SET_CONTEXT_WEIGHT) && search->neighbours;
}

void search_open(Search *search, Arena *arena, uint32_t beam_count, int lexicon) {
    const int32_t *settings = search->settings;
    uint32_t width = (uint32_t)clamp(settings[lexicon ? SET_LEXICON_BEAM : SET_BEAM], 1, MAX_BEAM);
    pool_open(&search->pool, arena, width,
              most(settings[lexicon ? SET_LEXICON_BEAM_COST : SET_BEAM_COST], 1));
    uint32_t records = RECORDS_A_RIVAL * rival_count(search) + RECORDS_A_HYPOTHESIS * width;
    history_open(&search->history, arena,
                 usable(is_small(search), records, SMALL_ROOM_RECORDS + width));
    search->neighbours = NULL;
    search->beam_count = beam_count;
    for (uint32_t i = 0; i < beam_count; i++) /* one more, for a word just ended */
        search->beams[i].hypotheses = ARENA_ARRAY(arena, Hypothesis, width + 1);
}

inkrom_status search_open_neighbours(Search *search, Arena *arena, Bytes model) {
    if (!SETTING(search->settings, SET_CONTEXT_WEIGHT))
        return INKROM_OK;
    Neighbours *neighbours = ARENA_ARRAY(arena, Neighbours, 1);
    if (!neighbours)
        return INKROM_NO_ROOM;
    *neighbours = (Neighbours){.symbols = search->symbols,
                               .settings = search->settings,
                               .records = search->history.records};
    search->neighbours = neighbours;
    Bytes section = image_section(model, TAG('P', 'A', 'I', 'R'));
    return pairs_open(&neighbours->pairs, section) ? INKROM_OK : INKROM_BAD_IMAGE;
}

void search_enter_line(Search *search, uint32_t line) {
    Sequel *sequel = &search->sequel;
    if (has_neighbours(search) && (line != sequel->line || !sequel->preceding.count))
        neighbours_new_line(search->neighbours, &sequel->preceding);
    sequel->line = line;
}

void search_begin(Search *search) {
    history_clear(&search->history);
    for (uint32_t i = 0; i < search->beam_count; i++)
        search->beams[i].count = 0;
    search->beams[0].count = 1;
    search->beams[0].hypotheses[0] = (Hypothesis){
        .state = WORD_START, .written = NO_SYMBOL, .capitals = search->sequel.capitals & 3};
}

int search_begin_step(Search *search) {
    pool_clear(&search->pool);
    /* The step's symbols and word end, and a last word end in case no step follows. */
    uint32_t needed = search->pool.width + 2 * rival_count(search);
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
    uint32_t count = language_moves(search->language, from->state, offer,
                                    least(search->pool.limit - cost, SETTING_LIMIT), search->moves,
                                    usable(is_small(search), MAX_MOVES, SMALL_ROOM_MOVES));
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

static uint32_t cheapest(const int32_t *costs, uint32_t count) {
    uint32_t best = 0;
    for (uint32_t i = 1; i < count; i++)
        best = costs[i] < costs[best] ? i : best;
    return best;
}

static void find_preceding(const Search *search, const Hypothesis *word, Preceding *preceding) {
    uint32_t end = end_before(search->history.records, word->record);
    if (end == ROOT_RECORD)
        *preceding = search->sequel.preceding;
    else
        neighbours_preceding(search->neighbours, end, preceding);
}

/* Takes the cheapest spellings out of `costs`, and ranks them with what precedes them. A few may
 * follow other words than the cheapest does. Those too far behind to win keep their distance,
 * which spares looking them up. Returns how many there are. */
static uint32_t rank_endings(const Search *search, const Beam *beam, int32_t *costs,
                             Ending *endings) {
    const Hypothesis *words = beam->hypotheses, *first = NULL, *last = NULL;
    uint32_t count = 0, alike = rival_count(search), unlike = alike / 2;
    int32_t reach = (int32_t)alike * NAT, first_cost = 0, first_context = 0;
    Preceding preceding;
    for (uint32_t best; costs[best = cheapest(costs, beam->count)] < IMPOSSIBLE; count++) {
        const Hypothesis *chosen = &words[best];
        int32_t context = first_context;
        if (has_neighbours(search) && (!first || costs[best] <= first_cost + reach)) {
            if (!last || last->earlier != chosen->earlier)
                find_preceding(search, last = chosen, &preceding);
            context = neighbours_cost(search->neighbours, &preceding, chosen->record);
        }
        if (!first) {
            first = chosen;
            first_cost = costs[best];
            first_context = context;
        }
        insert_ending(endings, count, (Ending){best, costs[best] + context});
        --*(chosen->earlier == first->earlier ? &alike : &unlike);
        for (uint32_t i = 0; i < beam->count; i++)
            if (!(words[i].earlier == first->earlier ? alike : unlike) ||
                (words[i].spelling == chosen->spelling && words[i].earlier == chosen->earlier))
                costs[i] = IMPOSSIBLE;
    }
    return count;
}

/* With `anywhere`, a word may stop short of what the language wants. */
static int end_word(Search *search, const Beam *beam, uint32_t piece, int anywhere,
                    Hypothesis *ended) {
    int32_t costs[MAX_BEAM + 1], split_margin = SURE_MARGIN;
    Ending endings[MAX_RIVALS + MAX_RIVALS / 2];
    costs[0] = IMPOSSIBLE;
    for (uint32_t i = 0; i < beam->count; i++) {
        const Hypothesis *last = &beam->hypotheses[i];
        costs[i] = last->state == WORD_START ? IMPOSSIBLE
                   : anywhere                ? 0
                                             : language_end_cost(search->language, last->state);
        costs[i] = costs[i] < IMPOSSIBLE ? costs[i] + last->cost : IMPOSSIBLE;
    }
    uint32_t count = rank_endings(search, beam, costs, endings), end = ROOT_RECORD;
    if (!count)
        return 0;
    *ended = beam->hypotheses[endings[0].index];
    while (count--) {
        const Hypothesis *word = &beam->hypotheses[endings[count].index];
        if (word->earlier != ended->earlier) {
            split_margin = least(split_margin, endings[count].cost - endings[0].cost);
            continue;
        }
        uint32_t rival = end;
        end = history_add(&search->history, word->record, WORD_END, piece);
        Record *record = &search->history.records[end];
        record->rival = (uint16_t)rival;
        record->cost = (uint16_t)endings[count].cost;
        record->split_margin = (uint8_t)split_margin;
    }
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
    search->sequel.capitals = best.capitals;
    if (has_neighbours(search) && best.record != ROOT_RECORD)
        neighbours_settle(search->neighbours, best.record);
    return best.record;
}

void search_go_on_from(Search *search, uint32_t end) {
    if (has_neighbours(search) && end != ROOT_RECORD)
        neighbours_preceding(search->neighbours, end, &search->sequel.preceding);
}
