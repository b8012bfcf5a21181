/* Validating a model and setting up an engine for it. */
#include "api/engine.h"

#define HEAVIEST_LANGUAGE 64

/* A single character goes to the classifier. A model without one reads it as a word. */
static Expectation expectation_of(const inkrom_options *options, Bytes model) {
    if (options->lexicon.bytes)
        return EXPECT_WORD;
    if (!is_context(options, "char"))
        return EXPECT_TEXT;
    return classifier_section(model).size ? EXPECT_CHARACTER : EXPECT_WORD;
}

static inkrom_status open_reader(Engine *engine, Arena *arena, Bytes model,
                                 const inkrom_options *options) {
    int narrow = options->lexicon.bytes || !is_context(options, "general");
    inkrom_status status = scores_open(&engine->reader.scores, arena, &engine->alphabet,
                                       engine->settings, options->charset, narrow);
    Bytes locale = image_section(model, TAG('L', 'O', 'C', 'L'));
    if (locale.size >= 4 && engine->expectation != EXPECT_CHARACTER)
        engine->reader.scores.usual_marks = word_at(locale.bytes, 0);
    if (status || (status = reader_open(&engine->reader, arena, model, options->kernel,
                                        engine->expectation, &engine->search, &engine->monitor)))
        return status;
    Classifier *classifier = &engine->reader.segments.classifier;
    if (reads_pages(engine) && engine->is_unconfined && !classifier->net.layer_count &&
        classifier_section(model).size)
        status = classifier_open(classifier, arena, model, options->kernel);
    return status;
}

static inkrom_status open_writer(Engine *engine, Arena *arena, Bytes model, Bytes writer) {
    Prototypes *prototypes = &engine->prototypes;
    *prototypes = (Prototypes){.favours = NULL};
    if (!writer.bytes)
        return INKROM_OK;
    if (!INKROM_WRITERS)
        return INKROM_LEFT_OUT;
    inkrom_status status = writer_open(&engine->reader, prototypes, model, writer);
    if (!status && (engine->expectation == EXPECT_CHARACTER || tries_characters(engine))) {
        prototypes->sighting = take_sighting(arena, prototypes->width);
        prototypes->favours = ARENA_ARRAY(arena, int32_t, engine->alphabet.count);
    }
    if (engine->expectation == EXPECT_CHARACTER)
        engine->reader.scores.favours = prototypes->favours;
    return status;
}

static inkrom_status open_search(Engine *engine, Arena *arena, Bytes model,
                                 const inkrom_options *options) {
    Search *search = &engine->search;
    Language *language = NULL;
    int32_t weight = clamp(SETTING(engine->settings, SET_LANGUAGE_WEIGHT), 0, HEAVIEST_LANGUAGE);
    inkrom_status status =
        language_open(&language, arena, model, &engine->alphabet, options, (uint32_t)weight);
    search->language = language;
    search->symbols = engine->alphabet.symbols;
    search->settings = engine->settings;
    search->one_word = engine->expectation != EXPECT_TEXT;
    int lattice = !reads_frames(&engine->reader) && engine->expectation != EXPECT_CHARACTER;
    engine->idle = *arena;
    search_open(search, arena, lattice ? MAX_BEAMS : 1, options->lexicon.bytes != NULL);
    engine->idle.end = arena->next;
    transcript_open(&engine->transcript, search, &engine->alphabet);
    int is_running_text = !search->one_word && is_context(options, "general");
    return status || !is_running_text ? status : search_open_neighbours(search, arena, model);
}

static inkrom_status open_model(Engine *engine, Arena *arena, Bytes model,
                                const inkrom_options *options, int searches) {
    inkrom_status status;
    engine->monitor = (Monitor){.digesting = options->digests != 0};
    engine->layout.monitor = engine->search.monitor = &engine->monitor;
    engine->stream.is_open = 0;
    if ((status = (options->trusted ? image_check_table : image_check)(model, IMAGE_MODEL)) ||
        (status = settings_open(engine->settings, image_section(model, TAG('S', 'E', 'T', 'S')))) ||
        (status = alphabet_open(&engine->alphabet, image_section(model, TAG('A', 'L', 'P', 'H')))))
        return status;
    if (SETTING(engine->settings, SET_ENGINE) == ENGINE_LONE)
        return INKROM_LONE && searches ? open_lone(engine, arena, model, options) : INKROM_LEFT_OUT;
    if (!INKROM_TEXT)
        return INKROM_LEFT_OUT;
    engine->expectation = expectation_of(options, model);
    if (options->overlaid && !SETTING(engine->settings, SET_OVERLAID))
        return INKROM_NO_CONTEXT;
    /* The model said what it can read. From here on, the setting says what it is given. */
    engine->settings[SET_OVERLAID] = options->overlaid && engine->expectation != EXPECT_CHARACTER;
    if (options->lexicon.bytes)
        engine->settings[SET_CHARACTER_BONUS] -= SETTING(engine->settings, SET_LEXICON_DISCOUNT);
    engine->is_unconfined = searches && is_context(options, "general") && !options->charset;
    if ((status = open_reader(engine, arena, model, options)) ||
        (status = open_writer(engine, arena, model, options->writer)) || !searches ||
        (status = open_search(engine, arena, model, options)))
        return status;
    return reads_pages(engine) ? open_page_net(engine, arena, model, options->kernel) : INKROM_OK;
}

inkrom_status open_engine(Engine **opened, void *memory, uint32_t size, const inkrom_image *model,
                          const inkrom_options *options, int searches) {
    static const inkrom_options defaults;
    if (!opened || !memory || (uintptr_t)memory % sizeof(void *) || !model)
        return INKROM_BAD_ARGUMENT;
    *opened = NULL;
    Arena arena = {(uint8_t *)memory, (uint8_t *)memory + size, 0};
    Engine *engine = ARENA_ARRAY(&arena, Engine, 1);
    inkrom_status status =
        engine ? open_model(engine, &arena, *model, options ? options : &defaults, searches)
               : INKROM_NO_ROOM;
    if (status || arena.exhausted)
        return status ? status : INKROM_NO_ROOM;
    engine->spare = arena;
    *opened = engine;
    return INKROM_OK;
}

inkrom_status inkrom_open(inkrom_engine **opened, void *memory, uint32_t size,
                          const inkrom_image *model, const inkrom_options *options) {
    return open_engine(opened, memory, size, model, options, 1);
}

inkrom_status inkrom_on_progress(inkrom_engine *engine, int (*callback)(void *user), void *user) {
    if (!engine)
        return INKROM_BAD_ARGUMENT;
    engine->monitor.on_progress = callback;
    engine->monitor.user = user;
    return INKROM_OK;
}

uint32_t inkrom_version(void) {
    return INKROM_VERSION;
}
