/* host/inkrom/language/tokens.py divides the counted text in the same way. */
#include "search/neighbours.h"

enum { NO_KEY, STOP_KEY, COMMA_KEY, NUMBER_KEY };
enum { SHAPE_NONE, SHAPE_SMALL, SHAPE_LONE_CAPITAL, SHAPE_CAPITAL, SHAPE_STOP };

#define FIRST_HASH 0x811c9dc5u
#define HASH_FACTOR 0x01000193u
#define ENDING_SALT 0x40000000u
#define LONG_ENDING 3

#define WIDEST_LAG (6 * NAT) /* of a rival that may yet win by the next word */
#define NEW_LINE_LAG NAT     /* of a full stop that was not written */

/* What lies between two spaces. */
typedef struct {
    Token first, last; /* the word and its closing mark; if it has only one of them, both that */
    int32_t cost;      /* of the mark after the word */
} Wording;

static uint32_t mark_key(const Symbol *symbol) {
    uint32_t code = word_at(symbol->code_point, 0);
    if (code == '.' || code == '!' || code == '?' || code == ':')
        return STOP_KEY;
    return code == ',' || code == ';' ? COMMA_KEY : NO_KEY;
}

static void find_mark(const Neighbours *neighbours, uint32_t key, Token *token) {
    *token = (Token){.shape = key == STOP_KEY ? SHAPE_STOP : SHAPE_NONE};
    pairs_find(&neighbours->pairs, key, token);
}

static int32_t link_cost(const Neighbours *neighbours, const Token *first, const Token *second) {
    const int32_t *settings = neighbours->settings;
    int32_t cost =
        WEIGHTED(settings, SET_CONTEXT_WEIGHT, pairs_cost(&neighbours->pairs, first, second));
    int capital = second->shape == SHAPE_CAPITAL || second->shape == SHAPE_LONE_CAPITAL;
    if (first->shape == SHAPE_STOP && (capital || second->shape == SHAPE_SMALL))
        return cost + (capital ? -1 : 1) * SETTING(settings, SET_SENTENCE_CASE);
    return first->shape == SHAPE_CAPITAL && capital ? cost - SETTING(settings, SET_TITLE_CASE)
                                                    : cost;
}

/* The history leads backwards, so a word is hashed from its end, and passes its endings' keys. A
 * word that the table lacks stands as the longest ending that it has. */
static void read_wording(const Neighbours *neighbours, uint32_t last, Wording *wording) {
    uint32_t hash = FIRST_HASH, key = 0, short_ending = 0, long_ending = 0, mark = NO_KEY;
    uint32_t hashed = 0, length = 0, kind = KIND_OTHER;
    for (const Record *at = neighbours->records + last; at->symbol != WORD_END;
         at = neighbours->records + at->parent) {
        const Symbol *symbol = &neighbours->symbols[at->symbol];
        if (!hashed && symbol->kind == KIND_OTHER) {
            mark = mark ? mark : mark_key(symbol);
            continue;
        }
        hash =
            (hash ^ (symbol->kind == KIND_UPPER ? symbol->other_case : at->symbol)) * HASH_FACTOR;
        short_ending = ++hashed == 1 ? hash : short_ending;
        long_ending = hashed == LONG_ENDING ? hash : long_ending;
        if (symbol->kind != KIND_OTHER) {
            key = hash;
            length = hashed;
            kind = symbol->kind;
        }
    }
    const Pairs *pairs = &neighbours->pairs;
    Token *word = &wording->first;
    *word = (Token){.shape = kind == KIND_LOWER   ? SHAPE_SMALL
                             : kind != KIND_UPPER ? SHAPE_NONE
                             : length > 1         ? SHAPE_CAPITAL
                                                  : SHAPE_LONE_CAPITAL};
    if (length && !pairs_find(pairs, kind == KIND_DIGIT ? NUMBER_KEY : key, word) &&
        !(length > LONG_ENDING && pairs_find(pairs, long_ending ^ ENDING_SALT, word)) && length > 1)
        pairs_find(pairs, short_ending ^ ENDING_SALT, word);
    wording->last = *word;
    if (mark)
        find_mark(neighbours, mark, &wording->last);
    wording->cost = mark && length ? link_cost(neighbours, word, &wording->last) : 0;
    if (!length)
        *word = wording->last;
}

void neighbours_new_line(const Neighbours *neighbours, Preceding *preceding) {
    int is_first = !preceding->count;
    if (is_first) /* or a text may start in mid-sentence */
        preceding->tokens[preceding->count++] = (Token){.key = NO_KEY};
    preceding->count += preceding->count < MAX_PRECEDING;
    Token *stop = &preceding->tokens[preceding->count - 1];
    find_mark(neighbours, STOP_KEY, stop);
    stop->lag = is_first ? 0 : NEW_LINE_LAG;
}

void neighbours_preceding(const Neighbours *neighbours, uint32_t end, Preceding *preceding) {
    const Record *records = neighbours->records, *best = records + end;
    preceding->count = 0;
    for (; end != ROOT_RECORD && preceding->count < MAX_PRECEDING; end = records[end].rival) {
        int32_t lag = cost_since(best, records + end);
        if (lag > WIDEST_LAG)
            return;
        Wording wording;
        read_wording(neighbours, records[end].parent, &wording);
        wording.last.lag = (uint8_t)lag;
        preceding->tokens[preceding->count++] = wording.last;
    }
}

int32_t neighbours_cost(const Neighbours *neighbours, const Preceding *preceding, uint32_t last) {
    Wording wording;
    read_wording(neighbours, last, &wording);
    int32_t cost = preceding->count ? IMPOSSIBLE : 0;
    for (const Token *at = preceding->tokens; at < preceding->tokens + preceding->count; at++)
        cost = least(cost, at->lag + link_cost(neighbours, at, &wording.first));
    return cost + wording.cost;
}

/* The ends stay chained as they are, and trade their spellings. The first keeps its cost, so that
 * the words' costs still add up to the phrase's. */
static void rank_rivals(const Neighbours *neighbours, uint32_t first, const Token *next) {
    Record *records = neighbours->records;
    Ending ranked[MAX_RIVALS];
    uint32_t count = 0, cost = records[first].cost;
    for (uint32_t end = first; end != ROOT_RECORD; end = records[end].rival) {
        Wording wording;
        read_wording(neighbours, records[end].parent, &wording);
        int32_t lag = cost_since(records + first, records + end);
        insert_ending(
            ranked, count++,
            (Ending){records[end].parent, lag + link_cost(neighbours, &wording.last, next)});
    }
    for (uint32_t i = 0, end = first; i < count; i++, end = records[end].rival) {
        records[end].parent = (uint16_t)ranked[i].index;
        records[end].cost = (uint16_t)(cost + (uint32_t)(ranked[i].cost - ranked[0].cost));
    }
}

void neighbours_settle(const Neighbours *neighbours, uint32_t end) {
    const Record *records = neighbours->records;
    while (end != ROOT_RECORD) {
        Wording next;
        read_wording(neighbours, records[end].parent, &next);
        end = end_before(records, records[end].parent);
        rank_rivals(neighbours, end, &next.first);
    }
}
