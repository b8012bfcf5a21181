/* Both engines at once: the segment classifier gives the frame net a second opinion. */
#include "api/engine.h"

#if INKROM_FRAMES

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

void gather_opinions(Engine *engine, const Phrase *phrase) {
    for (uint32_t piece = 0; piece < phrase->piece_count; piece++)
        for (uint32_t i = 0; i < OPINIONS; i++) {
            engine->opinions[piece].symbols[i] = NO_SYMBOL;
            engine->opinions[piece].costs[i] = UNSEEN_COST;
        }
    const Segment *end = engine->segments + gate_segments(engine, phrase);
    for (const Segment *segment = engine->segments; segment < end; segment++) {
        if (!engine->kept[segment - engine->segments])
            continue;
        classify_segment(engine, phrase, *segment);
        int32_t cost = make_offer(engine, UNSEEN_COST);
        const Offer *offer = &engine->offer;
        for (uint32_t i = 0; i < offer->count; i++)
            for (uint32_t piece = 0; piece < segment->count; piece++)
                note_opinion(&engine->opinions[segment->first + piece], offer->symbols[i],
                             cost + offer->costs[offer->symbols[i]]);
    }
}

void hear_opinions(Engine *engine, const Phrase *phrase, uint32_t piece) {
    Offer *offer = &engine->offer;
    for (uint32_t i = 0; i < offer->count; i++) {
        uint8_t symbol = offer->symbols[i];
        int32_t cost = UNSEEN_COST;
        for (uint32_t near = piece - (piece > 0); near <= piece + 1 && near < phrase->piece_count;
             near++)
            for (uint32_t k = 0; k < OPINIONS; k++)
                if (engine->opinions[near].symbols[k] == symbol)
                    cost = least(cost, engine->opinions[near].costs[k]);
        cost = offer->costs[symbol] + weighted(engine, SET_SECOND_OPINION_WEIGHT, cost);
        offer->costs[symbol] = (uint8_t)clamp(cost, 0, UNWANTED - 1);
        uint32_t at = i;
        for (; at && offer->costs[offer->symbols[at - 1]] > offer->costs[symbol]; at--)
            offer->symbols[at] = offer->symbols[at - 1];
        offer->symbols[at] = symbol;
    }
}

#endif
