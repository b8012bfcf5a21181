/* From a net's outputs to the symbols that the search tries. */
#include "api/engine.h"

static void softmax_costs(int32_t *costs, const int32_t *logits, uint32_t count) {
    int32_t total = log_sum(logits, count);
    for (const int32_t *end = logits + count; logits < end;)
        *costs++ = total - *logits++;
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

/* The cheapest symbols so far, in order. */
typedef struct {
    int32_t costs[WIDEST_OFFER];
    uint32_t count;
} Shortlist;

/* Considers the symbols with one base, and returns the limit for those still to come. */
static int32_t consider_base(Engine *engine, Shortlist *list, uint32_t base, int32_t limit) {
    const int32_t *marks = engine->costs + first_mark_output(engine);
    uint8_t *symbols = engine->offer.symbols;
    for (uint32_t symbol = engine->first_with_base[base]; symbol != NO_SYMBOL;
         symbol = engine->next_with_base[symbol]) {
        int32_t cost = engine->costs[base] + marks[engine->alphabet.symbols[symbol].mark];
        cost -= engine->favours ? engine->favours[symbol] : 0;
        if (cost > limit)
            continue;
        list->count += list->count < engine->offer_count;
        uint32_t at = list->count - 1;
        for (; at && list->costs[at - 1] > cost; at--) {
            list->costs[at] = list->costs[at - 1];
            symbols[at] = symbols[at - 1];
        }
        list->costs[at] = cost;
        symbols[at] = (uint8_t)symbol;
        limit = least(limit, cost + engine->offer_margin);
        if (list->count == engine->offer_count)
            limit = least(limit, list->costs[list->count - 1] - 1);
    }
    return limit;
}

int32_t make_offer(Engine *engine, int32_t limit) {
    Offer *offer = &engine->offer;
    const int32_t *costs = engine->costs;
    uint32_t bases = engine->alphabet.bases;
    Shortlist list;
    list.count = 0;
    clear_offer(offer);
    for (uint32_t base = 0; base < bases; base++)
        if (costs[base] <= limit || engine->favours)
            limit = consider_base(engine, &list, base, limit);
    for (; offer->count < list.count; offer->count++) {
        int32_t extra = list.costs[offer->count] - list.costs[0];
        if (extra > engine->offer_margin)
            break;
        offer->costs[offer->symbols[offer->count]] = (uint8_t)extra;
    }
    return list.count ? list.costs[0] : 0;
}

void offer_anything(Engine *engine) {
    Offer *offer = &engine->offer;
    clear_offer(offer);
    for (uint32_t base = 0; base < engine->alphabet.bases; base++)
        for (uint32_t symbol = engine->first_with_base[base]; symbol != NO_SYMBOL;
             symbol = engine->next_with_base[symbol])
            offer->costs[offer->symbols[offer->count++] = (uint8_t)symbol] = 0;
}
