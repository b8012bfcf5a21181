#include "read/read_frames.h"

#if INKROM_FRAMES

#define PENDING_FRAMES 128 /* more than a net looks ahead */
#define SPELLING_CHAINS 128

enum { IN_SYMBOL, AFTER_SYMBOL };

/* A space is read around its gap, and mostly before it. A short word has a wide gap on either
 * side, so the first is taken unless another is clearly wider, and never the last word's. */
static uint32_t gap_near(const Phrase *phrase, uint32_t piece, uint32_t last_gap) {
    uint32_t widest = 0;
    int32_t to_beat = INT32_MIN;
    for (uint32_t i = piece > last_gap + 1 ? piece - 1 : last_gap + 1;
         i <= piece + 2 && i < phrase->piece_count; i++)
        if (phrase->pieces[i].gap > to_beat) {
            widest = i;
            to_beat = phrase->pieces[i].gap + most(phrase->pieces[i].gap, 0) / 2;
        }
    return widest ? widest : (uint32_t)most((int32_t)piece, (int32_t)last_gap);
}

/* Starts each offered symbol after a hypothesis. Repeating its last one costs `again` more. */
static void start_symbols(FrameReader *reader, const Hypothesis *from, int32_t cost, int32_t again,
                          uint32_t piece) {
    Search *search = reader->search;
    uint32_t count = search_moves(search, from, cost, &reader->scores->offer);
    if (!count)
        return;
    Hypothesis to = {.first_piece = (uint8_t)piece, .unrecorded = 1};
    to.parts[1] = to.parts[2] = IMPOSSIBLE;
    for (const Move *move = search->moves; move < search->moves + count; move++) {
        to.parts[0] = cost + move->cost + (move->written == from->written ? again : 0);
        search_follow(search, &to, from, move, to.parts[0]);
        pool_add(&search->pool, &to);
    }
}

/* One output a symbol, and a blank between two that are the same
 * -------------------------------------------------------------- */

static void hold_symbol(FrameReader *reader, Hypothesis held) {
    const Scores *scores = reader->scores;
    const int32_t *costs = scores->costs;
    int32_t blank = costs[none_output(scores->alphabet)];
    if (held.state == WORD_START) {
        held.parts[IN_SYMBOL] = IMPOSSIBLE;
        blank = either_cost(blank, costs[space_output(scores->alphabet)]);
    } else {
        int32_t same = symbol_cost(scores, held.written);
        held.parts[IN_SYMBOL] = least(held.parts[IN_SYMBOL] + same, IMPOSSIBLE);
    }
    held.parts[AFTER_SYMBOL] = held.cost + blank;
    held.cost = either_cost(held.parts[IN_SYMBOL], held.parts[AFTER_SYMBOL]);
    pool_add(&reader->search->pool, &held);
}

static void read_space(FrameReader *reader, const Phrase *phrase, const Beam *beam,
                       uint32_t piece) {
    const Scores *scores = reader->scores;
    int32_t cost =
        WEIGHTED(reader->settings, SET_SPACE_WEIGHT, scores->costs[space_output(scores->alphabet)]);
    Hypothesis ended;
    /* What the language adds for an ending nearly always outweighs what the neighbours take off. */
    int32_t cheapest = beam->hypotheses[0].cost - SETTING(reader->settings, SET_WORD_BONUS);
    if (cost > scores->offer_margin || cheapest + cost > reader->search->pool.limit ||
        !search_end_word(reader->search, beam, piece, &ended))
        return;
    Record *records = reader->search->history.records;
    uint32_t last_gap = records[end_before(records, records[ended.record].parent)].piece;
    piece = gap_near(phrase, piece, last_gap);
    for (uint32_t end = ended.record; end != ROOT_RECORD; end = records[end].rival)
        records[end].piece = (uint8_t)piece;
    ended.written = NO_SYMBOL;
    ended.parts[IN_SYMBOL] = IMPOSSIBLE;
    ended.parts[AFTER_SYMBOL] = ended.cost += cost;
    pool_add(&reader->search->pool, &ended);
}

static void step_with_blanks(FrameReader *reader, const Phrase *phrase, const Beam *beam,
                             const int32_t *logits, uint32_t piece) {
    Scores *scores = reader->scores;
    uint32_t blank = none_output(scores->alphabet), space = space_output(scores->alphabet);
    int32_t *costs = scores->costs;
    costs_from_logits(scores, logits, space + 1);
    if (reader->search->one_word)
        costs[blank] = either_cost(costs[blank], costs[space]);
    int32_t cost = make_offer(scores, costs[blank] + scores->offer_margin);
    cost -= SETTING(reader->settings, SET_CHARACTER_BONUS);
    if (INKROM_OPINIONS && reader->opinions)
        hear_opinions(reader->opinions, scores, phrase, piece);
    for (uint32_t i = 0; i < beam->count; i++)
        hold_symbol(reader, beam->hypotheses[i]);
    for (const Hypothesis *from = beam->hypotheses; from < beam->hypotheses + beam->count; from++)
        start_symbols(reader, from, from->cost + cost, from->parts[AFTER_SYMBOL] - from->cost,
                      piece);
    if (!reader->search->one_word)
        read_space(reader, phrase, beam, piece);
}

/* Three states a letter, which its two cases share
 * ------------------------------------------------ */

/* The output of a symbol's first state. */
static uint32_t first_state_output(const Alphabet *alphabet, uint32_t symbol) {
    const Symbol *letter = &alphabet->symbols[symbol];
    return LETTER_STATES *
           (letter->kind == KIND_UPPER ? &alphabet->symbols[letter->other_case] : letter)->base;
}

/* Viterbi's recursion over the states of a hypothesis's last letter. `entry` is the cost of
 * entering its first state now. The bonus is paid for each state, so that it prunes no letter at
 * its start. */
static void hold_states(FrameReader *reader, Hypothesis held, const int32_t *logits,
                        int32_t entry) {
    const int32_t *states = logits + first_state_output(reader->scores->alphabet, held.written);
    held.cost = IMPOSSIBLE;
    for (uint32_t i = LETTER_STATES; i--;) {
        int32_t cost = held.parts[i] < IMPOSSIBLE ? held.parts[i] - states[i] : IMPOSSIBLE;
        if (i && held.parts[i - 1] < IMPOSSIBLE)
            cost = least(cost, held.parts[i - 1] - states[i] -
                                   SETTING(reader->settings, SET_CHARACTER_BONUS));
        held.parts[i] = i ? cost : least(cost, entry);
        held.cost = least(held.cost, held.parts[i]);
    }
    pool_add(&reader->search->pool, &held);
}

/* Offers each letter's first state. Its capital would only repeat it. */
static int32_t offer_first_states(Scores *scores, const int32_t *logits) {
    const Alphabet *alphabet = scores->alphabet;
    for (uint32_t base = 0; base < alphabet->bases; base++) {
        uint32_t symbol = scores->first_with_base[base];
        uint32_t state = symbol == NO_SYMBOL ? 0 : first_state_output(alphabet, symbol);
        int repeats = state != LETTER_STATES * base &&
                      scores->first_with_base[state / LETTER_STATES] != NO_SYMBOL;
        scores->costs[base] = symbol == NO_SYMBOL || repeats ? IMPOSSIBLE : -logits[state];
    }
    for (uint32_t i = 0; i < alphabet->marks; i++)
        scores->costs[first_mark_output(alphabet) + i] =
            i ? SETTING(scores->settings, SET_MARK_COST) : 0;
    return make_offer(scores, IMPOSSIBLE - 1);
}

/* The priors are divided out in the biases, and softmax's divisor is the same on every path, so a
 * logit is the score as it stands. Staying and moving on are equally likely. */
static void step_with_states(FrameReader *reader, const Beam *beam, const int32_t *logits,
                             uint32_t piece) {
    Search *search = reader->search;
    const Hypothesis *held = beam->hypotheses;
    /* A letter that the beam has already must keep its later states, so it is looked up by its
     * spelling: chains of indices, plus 1. */
    Slot first[SPELLING_CHAINS] = {0}, next[MAX_BEAM + 1];
    int32_t entries[MAX_BEAM + 1];
    for (uint32_t i = 0; i < beam->count; i++) {
        next[i] = first[held[i].spelling % SPELLING_CHAINS];
        first[held[i].spelling % SPELLING_CHAINS] = (Slot)(i + 1);
        entries[i] = IMPOSSIBLE;
    }
    int32_t start =
        offer_first_states(reader->scores, logits) - SETTING(reader->settings, SET_CHARACTER_BONUS);
    Hypothesis to = {.first_piece = (uint8_t)piece, .unrecorded = 1};
    to.parts[1] = to.parts[2] = IMPOSSIBLE;
    for (const Hypothesis *from = held; from < held + beam->count; from++) {
        int32_t cost = from->parts[2] + start;
        uint32_t count = from->parts[2] < IMPOSSIBLE
                             ? search_moves(search, from, cost, &reader->scores->offer)
                             : 0;
        for (const Move *move = search->moves; move < search->moves + count; move++) {
            search_follow(search, &to, from, move, to.parts[0] = cost + move->cost);
            uint32_t at = first[to.spelling % SPELLING_CHAINS];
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
            hold_states(reader, held[i], logits, entries[i]);
}

/* A word should end in its last state. One that does not is kept as a last resort. */
static void finish_states(FrameReader *reader, Beam *beam) {
    for (Hypothesis *last = beam->hypotheses; last < beam->hypotheses + beam->count; last++)
        last->cost = least(last->parts[2], last->cost + reader->search->pool.margin);
}

/* Through the phrase
 * ------------------ */

inkrom_status frame_reader_open(FrameReader *reader, Arena *arena, Bytes model, uint32_t kernel) {
    const Alphabet *alphabet = reader->scores->alphabet;
    if (!INKROM_CHAINS && SETTING(reader->settings, SET_STATES) == LETTER_STATES)
        return INKROM_LEFT_OUT;
    int32_t outputs = has_states(reader) ? 0 : (int32_t)output_count(alphabet);
    for (uint32_t i = 0; has_states(reader) && i < alphabet->count; i++)
        outputs = most(outputs, (int32_t)first_state_output(alphabet, i) + LETTER_STATES);
    int32_t version = SETTING(reader->settings, SET_FRAME_FEATURES);
    if ((uint32_t)version >= FRAME_FEATURE_VERSIONS)
        return INKROM_NEWER_IMAGE;
    reader->frames = ARENA_ARRAY(arena, Frames, 1);
    if (arena->exhausted)
        return INKROM_NO_ROOM;
    reader->frames->version = version;
    return net_open(&reader->net, arena, image_section(model, TAG('F', 'N', 'E', 'T')), kernel,
                    frame_width(version), (uint32_t)outputs);
}

static void read_frame(FrameReader *reader, const Phrase *phrase, const int32_t *logits,
                       uint32_t piece) {
    Search *search = reader->search;
    const Net *net = &reader->net;
    digest_words(reader->net.monitor, INKROM_STAGE_NET, logits,
                 net->layers[net->layer_count - 1].units);
    reader->net.monitor->net_passes++;
    if (!search_begin_step(search))
        return;
    if (has_states(reader))
        step_with_states(reader, search->beams, logits, piece);
    else
        step_with_blanks(reader, phrase, search->beams, logits, piece);
    if (search->pool.count)
        search_end_step(search, search->beams);
}

Beam *read_frames(FrameReader *reader, const Phrase *phrase, int32_t frame_step) {
    Net *net = &reader->net;
    Beam *beam = reader->search->beams;
    uint8_t pieces[PENDING_FRAMES] = {0}; /* where the pen was at each frame */
    uint32_t stride = 1, pushed = 0, pulled = 0;
    for (uint32_t i = 0; i < net->layer_count; i++)
        stride *= net->layers[i].stride;
    reader->search->pool.sums = !has_states(reader);
    frames_begin(reader->frames, phrase, frame_step);
    for (net_begin(net); !net->ended && !interrupted(net->monitor);) {
        uint8_t *features = net_next_input(net);
        pieces[pushed++ % PENDING_FRAMES] =
            (uint8_t)least((int32_t)reader->frames->piece, (int32_t)phrase->piece_count - 1);
        if (frames_next(reader->frames, (FrameFeatures *)features)) {
            digest_bytes(reader->net.monitor, INKROM_STAGE_FEATURES, features,
                         frame_width(reader->frames->version));
            net_push(net);
            TRACE(reader->net.monitor, TRACE_PEN, reader->frames->x, reader->frames->y);
        } else {
            net_end(net);
        }
        for (const int32_t *logits; (logits = net_pull(net)) != NULL; pulled += stride) {
            if (interrupted(net->monitor))
                return beam;
            read_frame(reader, phrase, logits, pieces[pulled % PENDING_FRAMES]);
            TRACE(reader->net.monitor, TRACE_FRAME, pieces[pulled % PENDING_FRAMES], pulled);
        }
    }
    if (has_states(reader))
        finish_states(reader, beam);
    return beam;
}

#endif
