#include "read/reread.h"

#if INKROM_FRAMES

#define LISTED_WORDS 8
#define UNLISTED_LAG NAT /* behind the last that is listed */

/* A reading's cheapest whole words, in order, and how far each lags behind the first. */
typedef struct {
    uint32_t count, spellings[LISTED_WORDS];
    int32_t lags[LISTED_WORDS];
} Ranking;

static uint32_t place_in(const Ranking *ranking, uint32_t spelling) {
    uint32_t place = 0;
    while (place < ranking->count && ranking->spellings[place] != spelling)
        place++;
    return place;
}

static int32_t lag_in(const Ranking *ranking, uint32_t spelling) {
    uint32_t place = place_in(ranking, spelling);
    if (place < ranking->count)
        return ranking->lags[place];
    return place ? ranking->lags[place - 1] + UNLISTED_LAG : 0;
}

static void rank_words(Ranking *ranking, const Search *search, const Beam *beam) {
    int32_t first_cost = 0;
    ranking->count = 0;
    for (const Hypothesis *word = beam->hypotheses;
         word < beam->hypotheses + beam->count && ranking->count < LISTED_WORDS; word++) {
        if (word->state == WORD_START || place_in(ranking, word->spelling) < ranking->count ||
            language_end_cost(search->language, word->state) >= IMPOSSIBLE)
            continue;
        first_cost = ranking->count ? first_cost : word->cost;
        ranking->spellings[ranking->count] = word->spelling;
        ranking->lags[ranking->count++] = word->cost - first_cost;
    }
}

static Beam *read_again(FrameReader *reader, const Phrase *phrase, int32_t step) {
    search_begin(reader->search);
    return read_frames(reader, phrase, step);
}

Beam *reread_if_doubtful(FrameReader *reader, const Phrase *phrase, Beam *beam) {
    int32_t step = SETTING(reader->settings, SET_FRAME_STEP), change = step * 3 >> 4;
    Ranking usual, wide;
    rank_words(&usual, reader->search, beam);
    if (usual.count < 2 || usual.lags[1] >= SETTING(reader->settings, SET_REREAD_MARGIN))
        return beam;
    rank_words(&wide, reader->search, read_again(reader, phrase, step + change));
    beam = read_again(reader, phrase, step - change);
    int32_t floor = beam->hypotheses[0].cost;
    for (Hypothesis *word = beam->hypotheses; word < beam->hypotheses + beam->count; word++) {
        int32_t others = lag_in(&usual, word->spelling) + lag_in(&wide, word->spelling);
        word->cost = floor + (word->cost - floor + others) / 3;
    }
    return beam;
}

#endif
