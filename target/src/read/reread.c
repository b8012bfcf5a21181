#include "read/reread.h"

#if INKROM_FRAMES

#define LISTED_WORDS 8
#define UNLISTED_LAG NAT /* behind the last that is listed */
#define STEP_CHANGE 3    /* sixteenths of the usual step */

enum { USUAL, WIDE, CLOSE, READINGS };

/* A reading's cheapest whole words, in order. */
typedef struct {
    int32_t step;
    uint32_t count, spellings[LISTED_WORDS];
    int32_t costs[LISTED_WORDS];
} Ranking;

static uint32_t place_in(const Ranking *ranking, uint32_t spelling) {
    uint32_t place = 0;
    while (place < ranking->count && ranking->spellings[place] != spelling)
        place++;
    return place;
}

/* How far a word is behind the reading's first. */
static int32_t lag_in(const Ranking *ranking, uint32_t spelling) {
    uint32_t place = place_in(ranking, spelling);
    if (place < ranking->count)
        return ranking->costs[place] - ranking->costs[0];
    return place ? ranking->costs[place - 1] - ranking->costs[0] + UNLISTED_LAG : 0;
}

static int32_t total_lag(const Ranking *rankings, uint32_t spelling) {
    return lag_in(&rankings[USUAL], spelling) + lag_in(&rankings[WIDE], spelling) +
           lag_in(&rankings[CLOSE], spelling);
}

static int is_whole_word(const Search *search, const Hypothesis *word) {
    return word->state != WORD_START &&
           language_end_cost(search->language, word->state) < IMPOSSIBLE;
}

/* A beam is in no order. */
static void rank_words(Ranking *ranking, const Search *search, const Beam *beam) {
    const Hypothesis *end = beam->hypotheses + beam->count;
    for (ranking->count = 0; ranking->count < LISTED_WORDS; ranking->count++) {
        const Hypothesis *best = NULL;
        for (const Hypothesis *word = beam->hypotheses; word < end; word++)
            if ((!best || word->cost < best->cost) &&
                place_in(ranking, word->spelling) == ranking->count && is_whole_word(search, word))
                best = word;
        if (!best)
            return;
        ranking->spellings[ranking->count] = best->spelling;
        ranking->costs[ranking->count] = best->cost;
    }
}

static Beam *read_again(FrameReader *reader, const Phrase *phrase, Ranking *ranking) {
    search_begin(reader->search);
    Beam *beam = read_frames(reader, phrase, ranking->step);
    rank_words(ranking, reader->search, beam);
    return beam;
}

/* The last of the readings that list the word that does best over them all. */
static Ranking *ranking_of_winner(Ranking *rankings) {
    Ranking *found = NULL;
    int32_t best = INT32_MAX;
    for (Ranking *ranking = rankings; ranking < rankings + READINGS; ranking++)
        for (uint32_t i = 0; i < ranking->count; i++) {
            int32_t lag = total_lag(rankings, ranking->spellings[i]);
            if (lag <= best) {
                best = lag;
                found = ranking;
            }
        }
    return found;
}

Beam *reread_if_doubtful(FrameReader *reader, const Phrase *phrase, Beam *beam) {
    int32_t step = SETTING(reader->settings, SET_FRAME_STEP), change = step * STEP_CHANGE >> 4;
    Ranking rankings[READINGS] = {{.step = step}, {.step = step + change}, {.step = step - change}};
    Ranking *usual = &rankings[USUAL];
    rank_words(usual, reader->search, beam);
    if (usual->count < 2 ||
        usual->costs[1] - usual->costs[0] >= SETTING(reader->settings, SET_REREAD_MARGIN))
        return beam;
    read_again(reader, phrase, &rankings[WIDE]);
    beam = read_again(reader, phrase, &rankings[CLOSE]);
    /* The history spells only the last reading's words, so the winner's may have to be repeated. */
    Ranking *last = ranking_of_winner(rankings);
    if (last != &rankings[CLOSE])
        beam = read_again(reader, phrase, last);
    for (Hypothesis *word = beam->hypotheses; word < beam->hypotheses + beam->count; word++) {
        int32_t others = total_lag(rankings, word->spelling) - lag_in(last, word->spelling);
        word->cost = last->costs[0] + (word->cost - last->costs[0] + others) / READINGS;
    }
    return beam;
}

#endif
