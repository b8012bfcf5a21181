#include "read/opinions.h"

#define UNSEEN_COST (6 * NAT)

static void note_opinion(Opinion *opinion, uint32_t symbol, int32_t cost) {
    uint32_t slot = 0;
    for (uint32_t i = 0; i < OPINIONS; i++) {
        slot = opinion->costs[i] > opinion->costs[slot] ? i : slot;
        if (opinion->symbols[i] == symbol) {
            slot = i;
            break;
        }
    }
    if (cost < opinion->costs[slot]) {
        opinion->symbols[slot] = (uint8_t)symbol;
        opinion->costs[slot] = (uint8_t)most(cost, 0);
    }
}

void gather_opinions(Opinion *opinions, Classifier *classifier, Gate *gate, const Phrase *phrase) {
    for (uint32_t piece = 0; piece < phrase->piece_count; piece++)
        for (uint32_t i = 0; i < OPINIONS; i++) {
            opinions[piece].symbols[i] = NO_SYMBOL;
            opinions[piece].costs[i] = UNSEEN_COST;
        }
    const Segment *end = gate->segments + gate_segments(gate, phrase);
    for (const Segment *segment = gate->segments; segment < end; segment++) {
        if (!gate->kept[segment - gate->segments])
            continue;
        if (!classify_segment(classifier, phrase, *segment, NULL))
            return;
        int32_t cost = make_offer(classifier->scores, UNSEEN_COST);
        const Offer *offer = &classifier->scores->offer;
        for (uint32_t i = 0; i < offer->count; i++)
            for (uint32_t piece = 0; piece < segment->count; piece++)
                note_opinion(&opinions[segment->first + piece], offer->symbols[i],
                             cost + offer->costs[offer->symbols[i]]);
    }
}

void hear_opinions(const Opinion *opinions, Scores *scores, const Phrase *phrase, uint32_t piece) {
    Offer *offer = &scores->offer;
    for (uint32_t i = 0; i < offer->count; i++) {
        uint8_t symbol = offer->symbols[i];
        int32_t cost = UNSEEN_COST;
        for (uint32_t near = piece - (piece > 0); near <= piece + 1 && near < phrase->piece_count;
             near++)
            for (uint32_t k = 0; k < OPINIONS; k++)
                if (opinions[near].symbols[k] == symbol)
                    cost = least(cost, opinions[near].costs[k]);
        cost = offer->costs[symbol] + WEIGHTED(scores->settings, SET_SECOND_OPINION_WEIGHT, cost);
        offer->costs[symbol] = (uint8_t)clamp(cost, 0, UNWANTED - 1);
        uint32_t at = i;
        for (; at && offer->costs[offer->symbols[at - 1]] > offer->costs[symbol]; at--)
            offer->symbols[at] = offer->symbols[at - 1];
        offer->symbols[at] = symbol;
    }
}
