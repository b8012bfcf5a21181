/* The print engine: each tentative segment is classified, and the search picks a path of them. */
#include "learn/writer.h"

#define REMEMBERED_PAIRS 16

const int32_t *classify_segment(Engine *engine, const Phrase *phrase, Segment segment) {
    SegmentFeatures *features = (SegmentFeatures *)engine->classifier.tensors[0].values;
    int alone = engine->expectation == EXPECT_CHARACTER;
    segment_outline(phrase, segment, alone ? engine->layout.lines.ink : NULL, features);
    segment_detail(phrase, segment, features);
    digest_bytes(engine, INKROM_STAGE_FEATURES, (const uint8_t *)features, sizeof *features);
    const int32_t *logits = net_run(&engine->classifier);
    digest_words(engine, INKROM_STAGE_NET, logits,
                 first_mark_output(engine) + engine->alphabet.marks);
    engine->result->net_passes++;
    costs_from_logits(engine, logits, none_output(engine) + 1);
    if (engine->favours)
        favour_prototypes(engine, phrase);
    return logits;
}

/* What a segment's place says of the characters that it might be. */
typedef struct {
    Box box;
    int32_t gap, break_logit;
    /* Many hypotheses end in the same character, so the costs of pairs are remembered. */
    uint32_t pair_keys[REMEMBERED_PAIRS], measured_key;
    Pair measured;
    int32_t pair_costs[REMEMBERED_PAIRS];
} Placing;

static void last_box(const Phrase *phrase, const Hypothesis *hypothesis, Box *box) {
    segment_box(phrase, (Segment){hypothesis->first_piece, hypothesis->piece_count, 0, 0}, box);
}

/* The cost of there being, or not being, a word break between a hypothesis and the segment. */
static int32_t junction_cost(const Engine *engine, const Phrase *phrase, const Placing *placing,
                             const Hypothesis *from) {
    if (from->written == NO_SYMBOL || engine->search.one_word)
        return 0;
    int32_t logit = placing->break_logit;
    if (engine->geometry && engine->settings[SET_GAP_WEIGHT]) {
        Box before;
        last_box(phrase, from, &before);
        logit +=
            weighted(engine, SET_GAP_WEIGHT,
                     geometry_break_logit(engine->geometry, placing->gap, &before, &placing->box));
    }
    return cost_of_logit(from->state == WORD_START ? logit : -logit);
}

static int32_t placing_cost(const Engine *engine, const Phrase *phrase, Placing *placing,
                            const Hypothesis *from, uint32_t symbol) {
    if (!engine->geometry)
        return 0;
    uint32_t across = from->state == WORD_START;
    uint32_t key = 1u << 31 | across << 24 | (uint32_t)from->piece_count << 16 |
                   (uint32_t)from->written << 8 | symbol;
    uint32_t slot = (symbol + 5u * from->written + 8 * across) % REMEMBERED_PAIRS;
    if (placing->pair_keys[slot] != key) {
        int32_t cost = weighted(engine, SET_HEIGHT_WEIGHT,
                                geometry_height_cost(engine->geometry, symbol, &placing->box));
        if (from->written != NO_SYMBOL && engine->settings[SET_PAIR_WEIGHT]) {
            if (placing->measured_key != key >> 16) {
                Box before;
                last_box(phrase, from, &before);
                geometry_measure_pair(&placing->measured, &before, &placing->box, (int)across);
                placing->measured_key = key >> 16;
            }
            cost += weighted(
                engine, SET_PAIR_WEIGHT,
                geometry_pair_cost(engine->geometry, &placing->measured, from->written, symbol));
        }
        placing->pair_keys[slot] = key;
        placing->pair_costs[slot] = cost;
    }
    return placing->pair_costs[slot];
}

/* Extends a beam by every character that the segment might be. */
static void extend_by_segment(Engine *engine, const Phrase *phrase, const Beam *beam,
                              Segment segment) {
    Search *search = &engine->search;
    int32_t cost = -engine->settings[SET_CHARACTER_BONUS];
    if (!beam->count || beam->hypotheses[0].cost + cost > search->pool.limit)
        return;
    const int32_t *logits = classify_segment(engine, phrase, segment);
    TRACE(engine, phrase, TRACE_SEGMENT, segment.first, segment.count);
    cost -= weighted(engine, SET_NONE_WEIGHT, least(engine->costs[none_output(engine)], 4 * NAT));
    cost += make_offer(engine, search->pool.limit - beam->hypotheses[0].cost - cost);
    Placing placing = {.gap = phrase->pieces[segment.first].gap};
    placing.break_logit = weighted(engine, SET_SPACE_WEIGHT, logits[space_output(engine)]);
    segment_box(phrase, segment, &placing.box);

    Hypothesis to = {
        .first_piece = segment.first, .piece_count = segment.count & 31, .unrecorded = 1};
    for (uint32_t i = 0; i < beam->count && engine->offer.count; i++) {
        const Hypothesis *from = &beam->hypotheses[i];
        int32_t start = from->cost + cost + junction_cost(engine, phrase, &placing, from);
        uint32_t count = search_moves(search, from, start, &engine->offer);
        for (const Move *move = search->moves; move < search->moves + count; move++)
            if (start + move->cost <= search->pool.limit) {
                int32_t placed = placing_cost(engine, phrase, &placing, from, move->written);
                search_follow(search, &to, from, move, start + move->cost + placed);
                pool_add(&search->pool, &to);
            }
    }
}

/* Leaves a piece unread, so that a blot never ends the search. */
static void skip_piece(Engine *engine, const Beam *beam) {
    for (uint32_t i = 0; i < beam->count; i++) {
        Hypothesis skipping = beam->hypotheses[i];
        skipping.cost += engine->settings[SET_SKIP_COST];
        pool_add(&engine->search.pool, &skipping);
    }
}

static Beam *beam_before(Engine *engine, uint32_t piece) {
    return &engine->search.beams[piece % MAX_BEAMS];
}

static Beam *read_character(Engine *engine, const Phrase *phrase) {
    Beam *beam = beam_before(engine, 0);
    search_begin_step(&engine->search);
    extend_by_segment(engine, phrase, beam, (Segment){0, (uint8_t)phrase->piece_count, 0, 0});
    search_end_step(&engine->search, beam);
    return beam;
}

Beam *read_segments(Engine *engine, const Phrase *phrase) {
    if (engine->expectation == EXPECT_CHARACTER)
        return read_character(engine, phrase);
    Search *search = &engine->search;
    const Segment *segments = engine->segments;
    uint32_t count = gate_segments(engine, phrase), piece = 0;
    /* A step gathers every segment that leads to the next batch. */
    for (uint32_t batch = 1; batch <= count; batch++) {
        if (batch < count && segments[batch].reverse_delay)
            continue;
        if (!search_begin_step(search))
            break;
        for (uint32_t i = batch; i-- && batch - i <= LONGEST_SEGMENT * LONGEST_SEGMENT;)
            if (i + segments[i].forward_delay == batch && engine->kept[i])
                extend_by_segment(engine, phrase, beam_before(engine, segments[i].first),
                                  segments[i]);
        skip_piece(engine, beam_before(engine, piece));
        Beam *beam = beam_before(engine, ++piece);
        search_end_step(search, beam);
        if (batch < count && !search->one_word && phrase->pieces[piece].gap > -UNIT)
            beam->count +=
                (uint32_t)search_end_word(search, beam, piece, &beam->hypotheses[beam->count]);
    }
    return beam_before(engine, piece);
}
