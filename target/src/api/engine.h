/* An open model: every stage's state. Only api/ sees it whole. */
#ifndef INKROM_ENGINE_H
#define INKROM_ENGINE_H

#include "api/stream.h"
#include "layout/overlaid.h"
#include "learn/writer.h"
#include "search/transcript.h"

struct inkrom_engine {
    Expectation expectation;
    Arena idle;  /* the search's memory, which must hold nothing from one phrase to the next */
    Arena spare; /* what is left of the caller's */
    Monitor monitor;
    Alphabet alphabet;
    int32_t settings[SETTING_COUNT];

    Net *page_net;     /* if it reads pages */
    int is_unconfined; /* no field or charset rules out bullets, checkboxes or any lone character */
    uint8_t *allowed;  /* by symbol, in a model without a language */
    Prototypes prototypes;
    Transcript transcript;
    Stream stream;
    Reader reader;
    Search search;
    Layout layout;
};

typedef inkrom_engine Engine;

static inline int reads_overlaid(const Engine *engine) {
    return SETTING(engine->settings, SET_OVERLAID);
}

static inline int reads_pages(const Engine *engine) {
    return SETTING(engine->settings, SET_PAGE_STROKES) && engine->expectation == EXPECT_TEXT &&
           !reads_overlaid(engine);
}

/* Whether a page that may be one character is shown to the classifier too. */
static inline int tries_characters(const Engine *engine) {
    return reads_pages(engine) && engine->is_unconfined &&
           engine->reader.segments.classifier.net.layer_count;
}

static inline int is_context(const inkrom_options *options, const char *name) {
    const char *context = options->context ? options->context : "general";
    for (; *name && *name == *context; name++)
        context++;
    return *name == *context;
}

/* inkrom_open. A learner has no need of the search or the language. */
inkrom_status open_engine(Engine **engine, void *arena, uint32_t arena_size,
                          const inkrom_image *model, const inkrom_options *options, int searches);

/* What is read next does not go on from what was read before. */
void begin_text(Engine *engine);

/* These enclose a call that fills a result. The second returns its status. */
void begin_result(Engine *engine, inkrom_result *result, uint32_t stroke_count);
inkrom_status end_result(Engine *engine);

/* Starts the result afresh, within such a call. */
void empty_result(Engine *engine, inkrom_result *result, uint32_t stroke_count);

/* Reads a phrase, and adds its words to the transcript. Returns 0, and adds none, if cancelled. */
int transcribe_phrase(Engine *engine, const Phrase *phrase);

/* The last to take from the arena. */
inkrom_status open_page_net(Engine *engine, Arena *arena, Bytes model, uint32_t kernel);

/* An ink as one character, in three steps. The first sets the scores and a writer's favours, and
 * returns the logits; null if cancelled. The second puts the cheapest symbols in an empty word's
 * readings, each in its `start`. */
const int32_t *classify_lone(Engine *engine);
void rank_symbols(const Engine *engine, inkrom_word *word);
void transcribe_ranked(Engine *engine, const Phrase *phrase, inkrom_word word);

/* For a model without a language, these stand in for the reader's opening and transcribe_phrase. */
inkrom_status open_lone(Engine *engine, Arena *arena, Bytes model, const inkrom_options *options);
int transcribe_lone(Engine *engine, const Phrase *phrase);

#define ENGINE_LONE 3 /* the SET_ENGINE of such a model */

static inline int is_lone(const Engine *engine) {
    return INKROM_LONE && (!INKROM_TEXT || SETTING(engine->settings, SET_ENGINE) == ENGINE_LONE);
}

#endif
