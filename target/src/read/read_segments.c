#include "read/read_segments.h"

#define REMEMBERED_PAIRS 16
#define SUREST_CHARACTER (4 * NAT) /* the cost of "none" beyond which a segment earns no more */
#define DEEPEST_OVERLAP UNIT       /* of two words */

/* What a segment's place says of the characters that it might be. */
typedef struct {
    Box box;
    int32_t gap, break_logit;
    /* Many hypotheses end in the same character, so the costs of pairs are remembered. */
    uint32_t pair_keys[REMEMBERED_PAIRS], measured_key;
    Pair measured;
    int32_t pair_costs[REMEMBERED_PAIRS];
} Placing;

static int has_geometry(const SegmentReader *reader) {
    const int32_t *settings = reader->settings;
    return INKROM_SEGMENTS && reader->geometry &&
           (SETTING(settings, SET_GAP_WEIGHT) || SETTING(settings, SET_HEIGHT_WEIGHT) ||
            SETTING(settings, SET_PAIR_WEIGHT));
}

static void last_box(const Phrase *phrase, const Hypothesis *hypothesis, Box *box) {
    segment_box(phrase, (Segment){hypothesis->first_piece, hypothesis->piece_count, 0, 0}, box);
}

/* The cost of there being, or not being, a word break between a hypothesis and the segment. */
static int32_t junction_cost(const SegmentReader *reader, const Phrase *phrase,
                             const Placing *placing, const Hypothesis *from) {
    if (from->written == NO_SYMBOL || reader->search->one_word)
        return 0;
    int32_t logit = placing->break_logit;
    if (has_geometry(reader) && SETTING(reader->settings, SET_GAP_WEIGHT)) {
        Box before;
        last_box(phrase, from, &before);
        logit +=
            WEIGHTED(reader->settings, SET_GAP_WEIGHT,
                     geometry_break_logit(reader->geometry, placing->gap, &before, &placing->box));
    }
    return cost_of_logit(from->state == WORD_START ? logit : -logit);
}

/* Anything above `room` may stand for a cost that is. */
static int32_t placing_cost(const SegmentReader *reader, const Phrase *phrase, Placing *placing,
                            const Hypothesis *from, uint32_t symbol, int32_t room) {
    if (!has_geometry(reader))
        return 0;
    uint32_t across = from->state == WORD_START;
    uint32_t key = 1u << 31 | across << 24 | (uint32_t)from->piece_count << 16 |
                   (uint32_t)from->written << 8 | symbol;
    uint32_t slot = (symbol + 5u * from->written + 8 * across) % REMEMBERED_PAIRS;
    if (placing->pair_keys[slot] != key) {
        int32_t cost = WEIGHTED(reader->settings, SET_HEIGHT_WEIGHT,
                                geometry_height_cost(reader->geometry, symbol, &placing->box));
        if (cost > room)
            return cost;
        if (from->written != NO_SYMBOL && SETTING(reader->settings, SET_PAIR_WEIGHT)) {
            if (placing->measured_key != key >> 16) {
                Box before;
                last_box(phrase, from, &before);
                geometry_measure_pair(&placing->measured, &before, &placing->box, (int)across);
                placing->measured_key = key >> 16;
            }
            cost += WEIGHTED(
                reader->settings, SET_PAIR_WEIGHT,
                geometry_pair_cost(reader->geometry, &placing->measured, from->written, symbol));
        }
        placing->pair_keys[slot] = key;
        placing->pair_costs[slot] = cost;
    }
    return placing->pair_costs[slot];
}

/* Extends a beam by every character that the segment, which has just been classified, might be. */
static void extend_by_segment(SegmentReader *reader, const Phrase *phrase, const Beam *beam,
                              Segment segment, const int32_t *logits) {
    Search *search = reader->search;
    Scores *scores = reader->scores;
    TRACE(search->monitor, TRACE_SEGMENT, segment.first, segment.count);
    int32_t sureness = least(scores->costs[none_output(scores->alphabet)], SUREST_CHARACTER);
    int32_t cost = -SETTING(reader->settings, SET_CHARACTER_BONUS) -
                   WEIGHTED(reader->settings, SET_NONE_WEIGHT, sureness);
    cost += make_offer(scores, search->pool.limit - beam->hypotheses[0].cost - cost);
    Placing placing = {.gap = phrase->pieces[segment.first].gap};
    placing.break_logit =
        WEIGHTED(reader->settings, SET_SPACE_WEIGHT, logits[space_output(scores->alphabet)]);
    segment_box(phrase, segment, &placing.box);

    Hypothesis to = {
        .first_piece = segment.first, .piece_count = segment.count & 31, .unrecorded = 1};
    for (uint32_t i = 0; i < beam->count && scores->offer.count; i++) {
        const Hypothesis *from = &beam->hypotheses[i];
        int32_t start = from->cost + cost + junction_cost(reader, phrase, &placing, from);
        uint32_t count = search_moves(search, from, start, &scores->offer);
        for (const Move *move = search->moves; move < search->moves + count; move++) {
            int32_t room = search->pool.limit - start - move->cost;
            int32_t placed =
                room < 0 ? 0 : placing_cost(reader, phrase, &placing, from, move->written, room);
            if (placed <= room) {
                search_follow(search, &to, from, move, start + move->cost + placed);
                pool_add(&search->pool, &to);
            }
        }
    }
}

Beam *read_character(SegmentReader *reader, const Phrase *phrase, const int32_t *logits) {
    Beam *beam = reader->search->beams;
    search_begin_step(reader->search);
    extend_by_segment(reader, phrase, beam, whole_phrase(phrase), logits);
    search_end_step(reader->search, beam);
    return beam;
}

/* Spares the classifier a segment that no reading could afford, counting the gate's doubt. */
static void try_segment(SegmentReader *reader, const Phrase *phrase, const Beam *beam,
                        Segment segment, int32_t lag) {
    int32_t cost = WEIGHTED(reader->settings, SET_GATE_WEIGHT, lag) -
                   SETTING(reader->settings, SET_CHARACTER_BONUS);
    if (!beam->count || beam->hypotheses[0].cost + cost > reader->search->pool.limit)
        return;
    const int32_t *logits = classify_segment(&reader->classifier, phrase, segment, NULL);
    if (logits)
        extend_by_segment(reader, phrase, beam, segment, logits);
}

/* Leaves a piece unread, so that a blot never ends the search. */
static void skip_piece(SegmentReader *reader, const Beam *beam) {
    for (uint32_t i = 0; i < beam->count; i++) {
        Hypothesis skipping = beam->hypotheses[i];
        skipping.cost += SETTING(reader->settings, SET_SKIP_COST);
        pool_add(&reader->search->pool, &skipping);
    }
}

static Beam *beam_before(SegmentReader *reader, uint32_t piece) {
    return &reader->search->beams[piece % MAX_BEAMS];
}

Beam *read_segments(SegmentReader *reader, const Phrase *phrase) {
    Search *search = reader->search;
    const Segment *segments = reader->gate.segments;
    uint32_t count = gate_segments(&reader->gate, phrase), piece = 0;
    /* A step gathers every segment that leads to the next batch. */
    for (uint32_t batch = 1; batch <= count; batch++) {
        if (batch < count && segments[batch].reverse_delay)
            continue;
        if (interrupted(search->monitor) || !search_begin_step(search))
            break;
        int32_t lag; /* the likeliest goes first, and sets a tight limit for the rest */
        for (const Segment *next; (next = gate_take(&reader->gate, batch, &lag)) != NULL;)
            try_segment(reader, phrase, beam_before(reader, next->first), *next, lag);
        skip_piece(reader, beam_before(reader, piece));
        Beam *beam = beam_before(reader, ++piece);
        search_end_step(search, beam);
        if (batch < count && !search->one_word && phrase->pieces[piece].gap > -DEEPEST_OVERLAP)
            beam->count +=
                (uint32_t)search_end_word(search, beam, piece, &beam->hypotheses[beam->count]);
    }
    return beam_before(reader, piece);
}
