/* Validating a model and setting up an engine for it. */
#include "api/engine.h"
#include "base/image.h"
#include "learn/writer.h"

static int same_text(const char *a, const char *b) {
    for (; *a && *a == *b; a++)
        b++;
    return *a == *b;
}

static inkrom_status open_settings(Engine *engine, Bytes section) {
    for (uint32_t i = 0; i < SETTING_COUNT; i++) {
        int32_t value = i < section.size / 4 ? (int32_t)word_at(section.bytes, i) : 0;
        if (value < -SETTING_LIMIT || value > SETTING_LIMIT)
            return INKROM_BAD_IMAGE;
        engine->settings[i] = value;
    }
    return INKROM_OK;
}

static inkrom_status open_charset(Engine *engine, const char *charset) {
    uint8_t *wanted = engine->offer.costs;
    for (uint32_t i = 0; i < sizeof engine->offer.costs; i++)
        wanted[i] = charset ? UNWANTED : 0;
    while (charset && *charset) {
        int is_space = *charset == ' '; /* not a symbol, and always allowed */
        int32_t symbol = alphabet_parse(&engine->alphabet, &charset);
        if (symbol >= 0)
            wanted[symbol] = 0;
        else if (!is_space)
            return INKROM_BAD_CHARSET;
    }
    inkrom_status status = INKROM_BAD_CHARSET;
    engine->offer.count = 0;
    for (uint32_t i = 0; i < MAX_SYMBOLS; i++)
        engine->first_with_base[i] = NO_SYMBOL;
    for (uint32_t i = sizeof engine->offer.costs; i--; wanted[i] = UNWANTED)
        if (i < engine->alphabet.count && !wanted[i]) {
            uint8_t *first = &engine->first_with_base[engine->alphabet.symbols[i].base];
            engine->next_with_base[i] = *first;
            *first = (uint8_t)i;
            status = INKROM_OK;
        }
    return status;
}

/* The narrower the language, the further down the net's choices its symbols may be. */
static void choose_breadth(Engine *engine, const inkrom_options *options) {
    int general =
        !options->lexicon.bytes && (!options->context || same_text(options->context, "general"));
    int character = options->context && same_text(options->context, "char");
    engine->expectation = options->lexicon.bytes ? EXPECT_WORD
                          : character            ? EXPECT_CHARACTER
                                                 : EXPECT_TEXT;
    engine->offer_count =
        general ? (uint32_t)clamp(engine->settings[SET_OFFERS], 1, WIDEST_OFFER) : WIDEST_OFFER;
    engine->offer_margin =
        general ? clamp(engine->settings[SET_OFFER_COST], 0, UNWANTED - 1) : UNWANTED - 1;
}

static uint32_t output_count(const Engine *engine) {
    return first_mark_output(engine) + engine->alphabet.marks;
}

static inkrom_status open_classifier(Engine *engine, Arena *arena, Bytes model, uint32_t kernel) {
    Bytes gate = image_section(model, TAG('G', 'A', 'T', 'E'));
    inkrom_status status =
        net_open(&engine->classifier, arena, image_section(model, TAG('S', 'N', 'E', 'T')), kernel,
                 sizeof(SegmentFeatures), output_count(engine));
    if (status || engine->expectation == EXPECT_CHARACTER)
        return status;
    engine->geometry =
        geometry_open(image_section(model, TAG('G', 'E', 'O', 'M')), engine->alphabet.count);
    engine->segments = ARENA_ARRAY(arena, Segment, MAX_SEGMENTS);
    engine->kept = ARENA_ARRAY(arena, int8_t, MAX_SEGMENTS);
    if (gate.size &&
        !(status = net_open(&engine->gate, arena, gate, kernel, OUTLINE_FEATURES, 1))) {
        engine->gate.tensors[0].values = engine->classifier.tensors[0].values;
        engine->gate.tensors[0].ring_mask = 0;
    }
    return status;
}

#if INKROM_FRAMES
static inkrom_status open_frame_net(Engine *engine, Arena *arena, Bytes model, uint32_t kernel) {
    uint32_t outputs = engine->settings[SET_STATES] == 3 ? 0 : output_count(engine);
    for (uint32_t i = 0; engine->settings[SET_STATES] == 3 && i < engine->alphabet.count; i++)
        outputs =
            (uint32_t)most((int32_t)outputs, (int32_t)first_state_output(&engine->alphabet, i) + 3);
    engine->frames = ARENA_ARRAY(arena, Frames, 1);
    if (engine->classifier.layer_count)
        engine->opinions = ARENA_ARRAY(arena, Opinion, MAX_PIECES);
    return net_open(&engine->frame_net, arena, image_section(model, TAG('F', 'N', 'E', 'T')),
                    kernel, sizeof(FrameFeatures), outputs);
}
#endif

/* Opens only the nets that these options use. A single character goes to the classifier, if the
 * model has one. */
static inkrom_status open_nets(Engine *engine, Arena *arena, Bytes model, uint32_t kernel) {
    int32_t choice = engine->settings[SET_ENGINE];
    if (engine->expectation == EXPECT_CHARACTER &&
        image_section(model, TAG('S', 'N', 'E', 'T')).size)
        choice = ENGINE_SEGMENTS;
    else if (engine->expectation == EXPECT_CHARACTER)
        engine->expectation = EXPECT_WORD;
    engine->classifier.layer_count = engine->gate.layer_count = 0;
    engine->geometry = NULL;
    inkrom_status status =
        choice == ENGINE_FRAMES ? INKROM_OK : open_classifier(engine, arena, model, kernel);
#if INKROM_FRAMES
    engine->frame_net.layer_count = 0;
    engine->opinions = NULL;
    if (!status && choice != ENGINE_SEGMENTS)
        status = open_frame_net(engine, arena, model, kernel);
#else
    if (choice != ENGINE_SEGMENTS)
        status = INKROM_BAD_IMAGE;
#endif
    int lattice = choice == ENGINE_SEGMENTS && engine->expectation != EXPECT_CHARACTER;
    engine->search.beam_count = lattice ? MAX_BEAMS : 1;
    return status;
}

static inkrom_status open_search(Engine *engine, Arena *arena, Bytes model,
                                 const inkrom_options *options) {
    Search *search = &engine->search;
    Language *language = NULL;
    inkrom_status status =
        language_open(&language, arena, model, &engine->alphabet, options,
                      (uint32_t)clamp(engine->settings[SET_LANGUAGE_WEIGHT], 0, 64));
    search->language = language;
    search->symbols = engine->alphabet.symbols;
    search->settings = engine->settings;
    search->capitals = 0;
    search->one_word = engine->expectation != EXPECT_TEXT;
    engine->stream.points = NULL;
    engine->idle = *arena;
    search_open(search, arena, search->beam_count, options->lexicon.bytes != NULL);
    engine->idle.end = arena->next;
    engine->costs = ARENA_ARRAY(arena, int32_t, output_count(engine));
    return status;
}

static inkrom_status open_model(Engine *engine, Arena *arena, Bytes model,
                                const inkrom_options *options) {
    inkrom_status status;
    engine->digesting = options->digests != 0;
    engine->prototypes.size = 0;
    engine->favours = NULL;
#ifdef INKROM_TRACING
    engine->tracer = NULL;
#endif
    if ((status = image_check(model, IMAGE_MODEL)) ||
        (status = open_settings(engine, image_section(model, TAG('S', 'E', 'T', 'S')))) ||
        (status =
             alphabet_open(&engine->alphabet, image_section(model, TAG('A', 'L', 'P', 'H')))) ||
        (status = open_charset(engine, options->charset)))
        return status;
    choose_breadth(engine, options);
    if ((status = open_nets(engine, arena, model, options->kernel)) ||
        (options->writer.bytes && (status = writer_open(engine, arena, model, options->writer))))
        return status;
    return open_search(engine, arena, model, options);
}

inkrom_status inkrom_open(inkrom_engine **opened, void *memory, uint32_t size,
                          const inkrom_image *model, const inkrom_options *options) {
    static const inkrom_options defaults;
    if (!opened || !memory || (uintptr_t)memory % sizeof(void *) || !model)
        return INKROM_BAD_ARGUMENT;
    *opened = NULL;
    Arena arena = {(uint8_t *)memory, (uint8_t *)memory + size, 0};
    Engine *engine = ARENA_ARRAY(&arena, Engine, 1);
    inkrom_status status =
        engine ? open_model(engine, &arena, *model, options ? options : &defaults) : INKROM_NO_ROOM;
    if (status || arena.exhausted)
        return status ? status : INKROM_NO_ROOM;
    engine->spare = arena;
    *opened = engine;
    return INKROM_OK;
}
