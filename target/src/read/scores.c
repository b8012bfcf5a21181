#include "read/scores.h"

#define WIDEST_OFFER 64
#define DEAREST_OFFER (1 << 20) /* far beyond any net's costs */

/* Chains the charset's symbols, and leaves the offer empty. */
static inkrom_status open_charset(Scores *scores, const char *charset) {
    const Alphabet *alphabet = scores->alphabet;
    uint8_t *wanted = scores->offer.costs;
    for (uint32_t i = 0; i < sizeof scores->offer.costs; i++)
        wanted[i] = charset ? UNWANTED : 0;
    while (charset && *charset) {
        int is_space = *charset == ' '; /* not a symbol, and always allowed */
        int32_t symbol = alphabet_parse(alphabet, &charset);
        if (symbol >= 0)
            wanted[symbol] = 0;
        else if (!is_space)
            return INKROM_BAD_CHARSET;
    }
    inkrom_status status = INKROM_BAD_CHARSET;
    scores->offer.count = 0;
    for (uint32_t i = 0; i < MAX_SYMBOLS; i++)
        scores->first_with_base[i] = NO_SYMBOL;
    for (uint32_t i = sizeof scores->offer.costs; i--; wanted[i] = UNWANTED)
        if (i < alphabet->count && !wanted[i]) {
            uint8_t *first = &scores->first_with_base[alphabet->symbols[i].base];
            scores->next_with_base[i] = *first;
            *first = (uint8_t)i;
            status = INKROM_OK;
        }
    return status;
}

inkrom_status scores_open(Scores *scores, Arena *arena, const Alphabet *alphabet,
                          const int32_t *settings, const char *charset, int narrow) {
    scores->alphabet = alphabet;
    scores->settings = settings;
    scores->costs = ARENA_ARRAY(arena, int32_t, output_count(alphabet));
    scores->favours = NULL;
    scores->usual_marks = 0;
    scores->offer_count =
        narrow ? WIDEST_OFFER : (uint32_t)clamp(SETTING(settings, SET_OFFERS), 1, WIDEST_OFFER);
    scores->offer_margin =
        narrow ? UNWANTED - 1 : clamp(SETTING(settings, SET_OFFER_COST), 0, UNWANTED - 1);
    return open_charset(scores, charset);
}

static void softmax_costs(int32_t *costs, const int32_t *logits, uint32_t count) {
    int32_t total = log_sum(logits, count);
    for (const int32_t *end = logits + count; logits < end;)
        *costs++ = total - *logits++;
}

void costs_from_logits(Scores *scores, const int32_t *logits, uint32_t rivals) {
    uint32_t marks = first_mark_output(scores->alphabet), end = output_count(scores->alphabet);
    int32_t sigmoid = SETTING(scores->settings, SET_SIGMOID_OUTPUTS);
    if (sigmoid) {
        /* Undoing normalized output error, p = yA / (yA + 1 - y), multiplies the odds by A. */
        for (uint32_t i = 0; i < end; i++)
            scores->costs[i] = cost_of_logit(logits[i] - (sigmoid - 1));
    } else {
        softmax_costs(scores->costs, logits, rivals);
        softmax_costs(scores->costs + marks, logits + marks, end - marks);
    }
    /* People leave accents off, so however sure the net is, the language may still overrule it. */
    int32_t faint = SETTING(scores->settings, SET_FAINT_MARK_COST);
    for (uint32_t i = marks, usual = scores->usual_marks; i < end; i++, usual >>= 1)
        if (faint && usual & 1)
            scores->costs[i] = least(scores->costs[i], faint);
        else if (i > marks)
            scores->costs[i] += SETTING(scores->settings, SET_MARK_COST);
}

static void clear_offer(Offer *offer) {
    while (offer->count)
        offer->costs[offer->symbols[--offer->count]] = UNWANTED;
}

/* The cheapest symbols so far, in order, each as 256 * its cost + itself. */
typedef struct {
    int32_t entries[1 + WIDEST_OFFER + 1]; /* the first stops a search; the last has dropped off */
    int32_t *last, *full;
} Shortlist;

/* Returns the limit for the symbols still to come. */
static inline int32_t shortlist_add(Shortlist *list, int32_t cost, uint32_t symbol,
                                    int32_t margin) {
    int32_t *at = list->last;
    for (; *at > cost * 256 + 255; at--)
        at[1] = at[0];
    at[1] = cost * 256 + (int32_t)symbol;
    list->last += list->last < list->full;
    return list->last < list->full ? cost + margin : least(cost + margin, (*list->last >> 8) - 1);
}

/* The first cost from `cost` on that is within the limit, or `end`. */
static inline const int32_t *next_within(const int32_t *cost, const int32_t *end, int32_t limit) {
    while (cost < end && *cost > limit)
        cost++;
    return cost;
}

int32_t make_offer(Scores *scores, int32_t limit) {
    const int32_t *costs = scores->costs, *end = costs + scores->alphabet->bases;
    const int32_t *marks = costs + first_mark_output(scores->alphabet), *favours = scores->favours;
    Shortlist list;
    list.entries[0] = INT32_MIN;
    list.last = list.entries;
    list.full = list.entries + scores->offer_count;
    limit = least(limit, DEAREST_OFFER);
    for (const int32_t *base = costs; (base = favours ? base : next_within(base, end, limit)) < end;
         base++)
        for (uint32_t symbol = scores->first_with_base[base - costs]; symbol != NO_SYMBOL;
             symbol = scores->next_with_base[symbol]) {
            int32_t cost = *base + marks[scores->alphabet->symbols[symbol].mark];
            cost -= favours ? favours[symbol] : 0;
            if (cost <= limit)
                limit = least(limit, shortlist_add(&list, cost, symbol, scores->offer_margin));
        }
    Offer *offer = &scores->offer;
    clear_offer(offer);
    int32_t best = list.last > list.entries ? list.entries[1] >> 8 : 0;
    for (const int32_t *entry = list.entries + 1;
         entry <= list.last && (*entry >> 8) - best <= scores->offer_margin; entry++) {
        offer->symbols[offer->count++] = (uint8_t)*entry;
        offer->costs[*entry & 255] = (uint8_t)((*entry >> 8) - best);
    }
    return best;
}

void offer_anything(Scores *scores) {
    Offer *offer = &scores->offer;
    clear_offer(offer);
    for (uint32_t base = 0; base < scores->alphabet->bases; base++)
        for (uint32_t symbol = scores->first_with_base[base]; symbol != NO_SYMBOL;
             symbol = scores->next_with_base[symbol])
            offer->costs[offer->symbols[offer->count++] = (uint8_t)symbol] = 0;
}
