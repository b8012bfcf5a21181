/* Learning words and lines. The net goes over the ink twice: to align it with the text, then to be
 * taught each step. So nothing is kept of a step but the aligner's row. */
#include "learn/align.h"
#include "learn/learner.h"

#define TEXT_SPACE 255
#define DOUBTFUL_COST (10 * NAT) /* a character that costs more is taken to be misplaced */
#define FITTING_COST (3 * NAT)   /* a text fits if it costs less than this for each character, */
#define FITTING_SLACK (8 * NAT)  /* and this once */
#define BLOT_COST (10 * NAT)     /* of a piece that is no part of any character */
#define MISREAD_COST (2 * NAT)   /* a lone character is unlike text, so teaches only above this */
#define CLEAR_CASE_COST (NAT * 3 / 2)

typedef struct {
    Learner *learner;
    Scores *scores;
    uint32_t length;
    uint8_t *symbols; /* with the spaces for a frame net, without for the classifier */
    uint8_t *spaced;  /* whether each follows a space */
    int32_t *costs;   /* of one step, for each place in the text */
    Aligner aligner;
    uint32_t node, last_node; /* pieces or frames before this phrase or frame; the aligner's room */

    int teaching;
    uint32_t *starts; /* each character's first node */
    uint8_t *counts;  /* and how many it takes */
    uint32_t place;   /* the first character that does not start before the step */
} Lesson;

static int32_t text_cost(const Scores *scores, uint32_t symbol) {
    return symbol == TEXT_SPACE ? scores->costs[space_output(scores->alphabet)]
                                : symbol_cost(scores, symbol);
}

/* Returns 0 for a character that is too doubtful. */
static int teach_character(Lesson *lesson, uint32_t symbol, uint32_t rivals) {
    const Scores *scores = lesson->scores;
    const Symbol *symbols = scores->alphabet->symbols;
    uint32_t marks = first_mark_output(scores->alphabet), mark = marks + symbols[symbol].mark;
    uint32_t base = symbols[symbol].base, also = symbols[symbols[symbol].other_case].base;
    if (symbol_cost(scores, symbol) > DOUBTFUL_COST)
        return 0;
    /* Either case is right, or small letters would wear their capitals down by sheer number.
     * Only a clear mistake is corrected, and never in a lone letter, which cannot show its case. */
    if (lesson->length > 1 && scores->costs[base] > scores->costs[also] + CLEAR_CASE_COST)
        also = base;
    teach_choice(lesson->learner, 0, rivals, base, also);
    teach_choice(lesson->learner, marks, output_count(scores->alphabet), mark, mark);
    return 1;
}

static void offer_step(Lesson *lesson, uint32_t first, uint32_t count) {
    for (uint32_t k = 0; k < lesson->length; k++)
        lesson->costs[k] = text_cost(lesson->scores, lesson->symbols[k]);
    aligner_add(&lesson->aligner, first, count, lesson->costs);
}

static void offer_skip(Lesson *lesson, uint32_t node, int32_t cost) {
    for (uint32_t k = 0; k <= lesson->length; k++)
        lesson->costs[k] = cost;
    aligner_skip(&lesson->aligner, node, lesson->costs);
}

/* Whether the alignment made these nodes the character at `place`. */
static int is_character(Lesson *lesson, uint32_t first, uint32_t count) {
    while (lesson->place < lesson->length && lesson->starts[lesson->place] < first)
        lesson->place++;
    return lesson->place < lesson->length && lesson->starts[lesson->place] == first &&
           lesson->counts[lesson->place] == count;
}

/* The segment classifier
 * ---------------------- */

static void teach_segment(Lesson *lesson, Segment segment, const int32_t *logits) {
    const Alphabet *alphabet = lesson->scores->alphabet;
    uint32_t none = none_output(alphabet), space = space_output(alphabet);
    if (!is_character(lesson, lesson->node + segment.first, segment.count))
        teach_choice(lesson->learner, 0, none + 1, none, none);
    else if (teach_character(lesson, lesson->symbols[lesson->place], none + 1) && segment.first)
        teach_error(lesson->learner, space,
                    CERTAIN * lesson->spaced[lesson->place] -
                        chance_of(cost_of_logit(logits[space])));
}

static void study_segments(Lesson *lesson, const Phrase *phrase) {
    Classifier *classifier = &lesson->learner->reader->segments.classifier;
    Gate *gate = &lesson->learner->reader->segments.gate;
    const Segment *end = gate->segments + gate_segments(gate, phrase);
    if (lesson->node + phrase->piece_count <= lesson->last_node)
        for (const Segment *segment = gate->segments; segment < end; segment++) {
            uint32_t first = lesson->node + segment->first;
            if (!lesson->teaching && segment->count == 1)
                offer_skip(lesson, first, BLOT_COST);
            if (!gate->kept[segment - gate->segments])
                continue;
            const int32_t *logits = classify_segment(classifier, phrase, *segment, NULL);
            if (!logits)
                return;
            if (lesson->teaching)
                teach_segment(lesson, *segment, logits);
            else
                offer_step(lesson, first, segment->count);
        }
    lesson->node += phrase->piece_count;
}

/* The frame net
 * -------------
 * A character takes one frame. Those that follow it are blank, or the same character held. */
#if INKROM_FRAMES

static uint32_t held_output(const Lesson *lesson, uint32_t place) {
    const Alphabet *alphabet = lesson->scores->alphabet;
    uint32_t symbol = place ? lesson->symbols[place - 1] : TEXT_SPACE;
    return symbol == TEXT_SPACE ? space_output(alphabet) : alphabet->symbols[symbol].base;
}

static void align_frame(Lesson *lesson) {
    const int32_t *costs = lesson->scores->costs;
    for (uint32_t k = 0; k <= lesson->length; k++)
        lesson->costs[k] =
            least(costs[none_output(lesson->scores->alphabet)], costs[held_output(lesson, k)]);
    aligner_skip(&lesson->aligner, lesson->node, lesson->costs);
    offer_step(lesson, lesson->node, 1);
}

static void teach_frame(Lesson *lesson) {
    uint32_t space = space_output(lesson->scores->alphabet);
    if (!is_character(lesson, lesson->node, 1))
        teach_choice(lesson->learner, 0, space + 1, none_output(lesson->scores->alphabet),
                     held_output(lesson, lesson->place));
    else if (lesson->symbols[lesson->place] == TEXT_SPACE)
        teach_choice(lesson->learner, 0, space + 1, space, space);
    else
        teach_character(lesson, lesson->symbols[lesson->place], space + 1);
}

static void study_frames(Lesson *lesson, const Phrase *phrase) {
    FrameReader *reader = &lesson->learner->reader->frames;
    Net *net = &reader->net;
    frames_begin(reader->frames, phrase, SETTING(reader->settings, SET_FRAME_STEP));
    for (net_begin(net); !net->ended && !interrupted(net->monitor);) {
        if (frames_next(reader->frames, (FrameFeatures *)net_next_input(net)))
            net_push(net);
        else
            net_end(net);
        for (const int32_t *logits; (logits = net_pull(net)) != NULL; lesson->node++) {
            if (interrupted(net->monitor))
                return;
            costs_from_logits(lesson->scores, logits, space_output(lesson->scores->alphabet) + 1);
            if (lesson->teaching)
                teach_frame(lesson);
            else if (lesson->node < lesson->last_node)
                align_frame(lesson);
        }
    }
    /* Between phrases, a space is free. */
    if (!lesson->teaching && lesson->node < lesson->last_node) {
        offer_skip(lesson, lesson->node, 0);
        for (uint32_t k = 0; k < lesson->length; k++)
            lesson->costs[k] = lesson->symbols[k] == TEXT_SPACE ? 0 : NO_PATH;
        aligner_add(&lesson->aligner, lesson->node, 1, lesson->costs);
    }
    lesson->node++;
}

#endif

/* The whole text
 * -------------- */

static int by_frames(const Lesson *lesson) {
    return reads_frames(lesson->learner->reader);
}

static void study_ink(Lesson *lesson, const inkrom_ink *ink) {
    Layout *layout = lesson->learner->layout;
    lesson->node = 0;
    layout_begin(layout, ink, EXPECT_TEXT, lesson->scores->settings);
    for (const Phrase *phrase; (phrase = layout_next(layout)) && !interrupted(layout->monitor);) {
#if INKROM_FRAMES
        if (by_frames(lesson))
            study_frames(lesson, phrase);
#endif
        if (INKROM_SEGMENTS && !by_frames(lesson))
            study_segments(lesson, phrase);
    }
}

static inkrom_status spell_text(Lesson *lesson, const char *text) {
    for (uint8_t spaced = 0; *text;) {
        if ((uint8_t)*text <= ' ') {
            spaced = lesson->length > 0;
            text++;
            continue;
        }
        int32_t symbol = alphabet_parse(lesson->scores->alphabet, &text);
        if (symbol < 0)
            return INKROM_BAD_CHARSET;
        if (spaced && by_frames(lesson))
            lesson->symbols[lesson->length++] = TEXT_SPACE;
        lesson->spaced[lesson->length] = spaced;
        lesson->symbols[lesson->length++] = (uint8_t)symbol;
        spaced = 0;
    }
    return lesson->length ? INKROM_OK : INKROM_NO_ALIGNMENT;
}

inkrom_status learn_text(Learner *learner, const inkrom_ink *ink, const char *text) {
    Lesson lesson = {.learner = learner, .scores = &learner->reader->scores};
#if INKROM_FRAMES
    if (by_frames(&lesson) && has_states(&learner->reader->frames))
        return INKROM_OTHER_MODEL;
#endif
    Arena arena = learner->spare;
    uint32_t size = 0;
    while (text[size] && size <= ALIGNER_LONGEST)
        size++;
    lesson.symbols = arena_take(&arena, 3 * size);
    lesson.costs = ARENA_ARRAY(&arena, int32_t, size + 1);
    lesson.starts = ARENA_ARRAY(&arena, uint32_t, size);
    if (arena.exhausted || text[size])
        return INKROM_NO_ROOM;
    lesson.spaced = lesson.symbols + size;
    lesson.counts = lesson.spaced + size;
    inkrom_status status = spell_text(&lesson, text);
    if (status)
        return status;
    lesson.last_node = aligner_capacity(&arena, lesson.length);
    if (!aligner_begin(&lesson.aligner, &arena, lesson.length, lesson.last_node))
        return INKROM_NO_ROOM;
    study_ink(&lesson, ink);
    if (interrupted(learner->monitor) || lesson.node > lesson.last_node)
        return INKROM_NO_ROOM;
    int32_t cost = aligner_finish(&lesson.aligner, lesson.counts, lesson.starts);
    if (cost > FITTING_SLACK + FITTING_COST * (int32_t)lesson.length)
        return INKROM_NO_ALIGNMENT;
    lesson.teaching = 1;
    if (lesson.length > 1 || cost >= MISREAD_COST)
        study_ink(&lesson, ink);
    return INKROM_OK;
}
