/* The cursive engine: a net scores every frame, and the search follows the scores through time. */
#include "api/engine.h"

#if INKROM_FRAMES

#define PENDING_FRAMES 128 /* more than a net looks ahead */

enum { IN_SYMBOL, AFTER_SYMBOL };

/* A space is read somewhere around its gap. */
static uint32_t widest_gap_near(const Phrase *phrase, uint32_t piece) {
    uint32_t widest = piece;
    for (uint32_t i = piece > 1 ? piece - 1 : 1; i <= piece + 2 && i < phrase->piece_count; i++)
        if (!widest || phrase->pieces[i].gap > phrase->pieces[widest].gap)
            widest = i;
    return widest;
}

/* Starts each offered symbol after a hypothesis. Repeating its last one costs `again` more. */
static void start_symbols(Engine *engine, const Hypothesis *from, int32_t cost, int32_t again,
                          uint32_t piece) {
    Search *search = &engine->search;
    Hypothesis to = {.first_piece = (uint8_t)piece, .unrecorded = 1};
    to.parts[1] = to.parts[2] = IMPOSSIBLE;
    uint32_t count = engine->offer.count ? search_moves(search, from, cost, &engine->offer) : 0;
    for (const Move *move = search->moves; move < search->moves + count; move++) {
        to.parts[0] = cost + move->cost + (move->written == from->written ? again : 0);
        search_follow(search, &to, from, move, to.parts[0]);
        pool_add(&search->pool, &to);
    }
}

/* One output a symbol, and a blank between two that are the same
 * -------------------------------------------------------------- */

static void hold_symbol(Engine *engine, Hypothesis held) {
    const int32_t *costs = engine->costs;
    int32_t blank = costs[none_output(engine)];
    if (held.state == WORD_START) {
        held.parts[IN_SYMBOL] = IMPOSSIBLE;
        blank = either_cost(blank, costs[space_output(engine)]);
    } else {
        const Symbol *symbol = &engine->alphabet.symbols[held.written];
        int32_t same = costs[symbol->base] + costs[first_mark_output(engine) + symbol->mark];
        held.parts[IN_SYMBOL] = least(held.parts[IN_SYMBOL] + same, IMPOSSIBLE);
    }
    held.parts[AFTER_SYMBOL] = held.cost + blank;
    held.cost = either_cost(held.parts[IN_SYMBOL], held.parts[AFTER_SYMBOL]);
    pool_add(&engine->search.pool, &held);
}

static void read_space(Engine *engine, const Phrase *phrase, const Beam *beam, uint32_t piece) {
    int32_t cost = weighted(engine, SET_SPACE_WEIGHT, engine->costs[space_output(engine)]);
    Hypothesis ended;
    if (cost > engine->offer_margin ||
        !search_end_word(&engine->search, beam, widest_gap_near(phrase, piece), &ended))
        return;
    ended.written = NO_SYMBOL;
    ended.parts[IN_SYMBOL] = IMPOSSIBLE;
    ended.parts[AFTER_SYMBOL] = ended.cost += cost;
    pool_add(&engine->search.pool, &ended);
}

static void step_with_blanks(Engine *engine, const Phrase *phrase, const Beam *beam,
                             const int32_t *logits, uint32_t piece) {
    int32_t *costs = engine->costs;
    costs_from_logits(engine, logits, space_output(engine) + 1);
    if (engine->search.one_word)
        costs[none_output(engine)] =
            either_cost(costs[none_output(engine)], costs[space_output(engine)]);
    int32_t cost = make_offer(engine, costs[none_output(engine)] + engine->offer_margin);
    cost -= engine->settings[SET_CHARACTER_BONUS];
    if (engine->opinions)
        hear_opinions(engine, phrase, piece);
    for (uint32_t i = 0; i < beam->count; i++)
        hold_symbol(engine, beam->hypotheses[i]);
    for (const Hypothesis *from = beam->hypotheses; from < beam->hypotheses + beam->count; from++)
        start_symbols(engine, from, from->cost + cost, from->parts[AFTER_SYMBOL] - from->cost,
                      piece);
    if (!engine->search.one_word)
        read_space(engine, phrase, beam, piece);
}

/* Three states a letter, which its two cases share
 * ------------------------------------------------ */

uint32_t first_state_output(const Alphabet *alphabet, uint32_t symbol) {
    const Symbol *letter = &alphabet->symbols[symbol];
    return 3u *
           (letter->kind == KIND_UPPER ? &alphabet->symbols[letter->other_case] : letter)->base;
}

/* Viterbi's recursion over the states of a hypothesis's last letter. `entry` is the cost of
 * entering its first state now. The bonus is paid for each state, so that it prunes no letter at
 * its start. */
static void hold_states(Engine *engine, Hypothesis held, const int32_t *logits, int32_t entry) {
    const int32_t *states = logits + first_state_output(&engine->alphabet, held.written);
    held.cost = IMPOSSIBLE;
    for (uint32_t i = 3; i--;) {
        int32_t cost = held.parts[i] < IMPOSSIBLE ? held.parts[i] - states[i] : IMPOSSIBLE;
        if (i && held.parts[i - 1] < IMPOSSIBLE)
            cost =
                least(cost, held.parts[i - 1] - states[i] - engine->settings[SET_CHARACTER_BONUS]);
        held.parts[i] = i ? cost : least(cost, entry);
        held.cost = least(held.cost, held.parts[i]);
    }
    pool_add(&engine->search.pool, &held);
}

/* Offers each letter's first state. Its capital would only repeat it. */
static int32_t offer_first_states(Engine *engine, const int32_t *logits) {
    const Alphabet *alphabet = &engine->alphabet;
    for (uint32_t base = 0; base < alphabet->bases; base++) {
        uint32_t symbol = engine->first_with_base[base];
        uint32_t state = symbol == NO_SYMBOL ? 0 : first_state_output(alphabet, symbol);
        int repeats = state != 3 * base && engine->first_with_base[state / 3] != NO_SYMBOL;
        engine->costs[base] = symbol == NO_SYMBOL || repeats ? IMPOSSIBLE : -logits[state];
    }
    for (uint32_t i = 0; i < alphabet->marks; i++)
        engine->costs[first_mark_output(engine) + i] = i ? engine->settings[SET_MARK_COST] : 0;
    return make_offer(engine, IMPOSSIBLE - 1);
}

/* The priors are divided out in the biases, and softmax's divisor is the same on every path, so a
 * logit is the score as it stands. Staying and moving on are equally likely. */
static void step_with_states(Engine *engine, const Beam *beam, const int32_t *logits,
                             uint32_t piece) {
    Search *search = &engine->search;
    const Hypothesis *held = beam->hypotheses;
    /* A letter that the beam has already must keep its later states, so it is looked up by its
     * spelling: chains of indices, plus 1. */
    uint8_t first[128] = {0}, next[MAX_BEAM + 1];
    int32_t entries[MAX_BEAM + 1];
    for (uint32_t i = 0; i < beam->count; i++) {
        next[i] = first[held[i].spelling % sizeof first];
        first[held[i].spelling % sizeof first] = (uint8_t)(i + 1);
        entries[i] = IMPOSSIBLE;
    }
    int32_t start = offer_first_states(engine, logits) - engine->settings[SET_CHARACTER_BONUS];
    Hypothesis to = {.first_piece = (uint8_t)piece, .unrecorded = 1};
    to.parts[1] = to.parts[2] = IMPOSSIBLE;
    for (const Hypothesis *from = held; from < held + beam->count; from++) {
        int32_t cost = from->parts[2] + start;
        uint32_t count =
            from->parts[2] < IMPOSSIBLE ? search_moves(search, from, cost, &engine->offer) : 0;
        for (const Move *move = search->moves; move < search->moves + count; move++) {
            search_follow(search, &to, from, move, to.parts[0] = cost + move->cost);
            uint32_t at = first[to.spelling % sizeof first];
            while (at && (held[at - 1].spelling != to.spelling || held[at - 1].state != to.state))
                at = next[at - 1];
            if (at)
                entries[at - 1] = least(entries[at - 1], to.cost);
            else
                pool_add(&search->pool, &to);
        }
    }
    for (uint32_t i = 0; i < beam->count; i++)
        if (held[i].written != NO_SYMBOL)
            hold_states(engine, held[i], logits, entries[i]);
}

/* A word should end in its last state. One that does not is kept as a last resort. */
static void finish_states(Engine *engine, Beam *beam) {
    for (Hypothesis *last = beam->hypotheses; last < beam->hypotheses + beam->count; last++)
        last->cost = least(last->parts[2], last->cost + engine->search.pool.margin);
}

/* Through the phrase
 * ------------------ */

static void read_frame(Engine *engine, const Phrase *phrase, const int32_t *logits,
                       uint32_t piece) {
    Search *search = &engine->search;
    const Net *net = &engine->frame_net;
    digest_words(engine, INKROM_STAGE_NET, logits, net->layers[net->layer_count - 1].units);
    engine->result->net_passes++;
    if (!search_begin_step(search))
        return;
    if (engine->settings[SET_STATES] == 3)
        step_with_states(engine, search->beams, logits, piece);
    else
        step_with_blanks(engine, phrase, search->beams, logits, piece);
    if (search->pool.count)
        search_end_step(search, search->beams);
}

Beam *read_frames(Engine *engine, const Phrase *phrase, int32_t frame_step) {
    Net *net = &engine->frame_net;
    Beam *beam = engine->search.beams;
    uint8_t pieces[PENDING_FRAMES] = {0}; /* where the pen was at each frame */
    uint32_t stride = 1, pushed = 0, pulled = 0;
    for (uint32_t i = 0; i < net->layer_count; i++)
        stride *= net->layers[i].stride;
    if (engine->opinions)
        gather_opinions(engine, phrase);
    engine->search.pool.sums = engine->settings[SET_STATES] != 3;
    frames_begin(engine->frames, phrase, frame_step);
    for (net_begin(net); !net->ended;) {
        uint8_t *features = net_next_input(net);
        pieces[pushed++ % PENDING_FRAMES] =
            (uint8_t)least((int32_t)engine->frames->piece, (int32_t)phrase->piece_count - 1);
        if (frames_next(engine->frames, (FrameFeatures *)features)) {
            digest_bytes(engine, INKROM_STAGE_FEATURES, features, sizeof(FrameFeatures));
            net_push(net);
            TRACE(engine, phrase, TRACE_PEN, engine->frames->x, engine->frames->y);
        } else {
            net_end(net);
        }
        for (const int32_t *logits; (logits = net_pull(net)) != NULL; pulled += stride) {
            read_frame(engine, phrase, logits, pieces[pulled % PENDING_FRAMES]);
            TRACE(engine, phrase, TRACE_FRAME, pieces[pulled % PENDING_FRAMES], pulled);
        }
    }
    if (engine->settings[SET_STATES] == 3)
        finish_states(engine, beam);
    return beam;
}

#endif
