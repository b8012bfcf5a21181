/* From a net's outputs to the symbols that the search tries. */
#include "engine.h"

static void softmax_costs(int32_t *costs, const int32_t *logits, uint32_t count) {
    int32_t total = log_sum(logits, count);
    for (uint32_t i = 0; i < count; i++)
        costs[i] = total - logits[i];
}

void costs_from_logits(Engine *engine, const int32_t *logits, uint32_t rivals) {
    uint32_t marks = first_mark_output(engine), end = marks + engine->alphabet.marks;
    int32_t sigmoid = engine->settings[SET_SIGMOID_OUTPUTS];
    if (sigmoid) {
        /* Undoing normalized output error, p = yA / (yA + 1 - y), multiplies the odds by A. */
        for (uint32_t i = 0; i < end; i++)
            engine->costs[i] = cost_of_logit(logits[i] - (sigmoid - 1));
    } else {
        softmax_costs(engine->costs, logits, rivals);
        softmax_costs(engine->costs + marks, logits + marks, end - marks);
    }
    for (uint32_t i = marks + 1; i < end; i++)
        engine->costs[i] += engine->settings[SET_MARK_COST];
}

static void clear_offer(Offer *offer) {
    while (offer->count)
        offer->costs[offer->symbols[--offer->count]] = UNWANTED;
}

int32_t make_offer(Engine *engine, int32_t limit) {
    Offer *offer = &engine->offer;
    const int32_t *bases = engine->costs, *marks = bases + first_mark_output(engine);
    int32_t costs[64];
    uint32_t count = 0, room = engine->offer_count;
    clear_offer(offer);
    for (uint32_t i = 0; i < engine->allowed_count; i++) {
        const Symbol *symbol = &engine->alphabet.symbols[engine->allowed[i]];
        int32_t cost = bases[symbol->base];
        if (cost > limit || (cost += marks[symbol->mark]) > limit)
            continue;
        count += count < room;
        uint32_t at = count - 1;
        for (; at && costs[at - 1] > cost; at--) {
            costs[at] = costs[at - 1];
            offer->symbols[at] = offer->symbols[at - 1];
        }
        costs[at] = cost;
        offer->symbols[at] = engine->allowed[i];
        limit = least(least(limit, cost + engine->offer_margin),
                      count == room ? costs[count - 1] - 1 : IMPOSSIBLE);
    }
    for (; offer->count < count && costs[offer->count] <= costs[0] + engine->offer_margin;
         offer->count++)
        offer->costs[offer->symbols[offer->count]] = (uint8_t)(costs[offer->count] - costs[0]);
    return count ? costs[0] : 0;
}

void offer_anything(Engine *engine) {
    Offer *offer = &engine->offer;
    for (clear_offer(offer); offer->count < engine->allowed_count; offer->count++)
        offer->costs[offer->symbols[offer->count] = engine->allowed[offer->count]] = 0;
}
