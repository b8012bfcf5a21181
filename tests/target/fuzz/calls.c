/* One case: open a model with any options, read inks with it, and check what comes back. */
#include "api/engine.h"
#include "fuzz.h"

#define AMPLE_ARENA (192 << 10)

static Bytes image_from(Bytes kit, uint32_t tag, uint32_t damaged_one_in) {
    Bytes image = image_section(kit, tag);
    if (!image.size)
        return image;
    return one_in(damaged_one_in) ? damaged(image)
                                  : (Bytes){copy_of(image.bytes, image.size), image.size};
}

static char *any_text(const char *const *usual, uint32_t count) {
    const char *text = usual[below(count)];
    size_t size = strlen(text) + 1;
    char *copy = copy_of(text, size);
    if (size > 1 && one_in(10))
        copy[below((uint32_t)size - 1)] = (char)below(256);
    return copy;
}

static inkrom_options any_options(Bytes kit) {
    static const char *const contexts[] = {"general", "char", "char", "number", "GENERAL", ""};
    static const char *const charsets[] = {"a", "abc", "e 1\xc3\xa9", "0.A", " ", "\xf0\x9f"};
    inkrom_options options = {.kernel = below(5), .digests = below(2), .trusted = one_in(4)};
    options.context = one_in(3) ? any_text(contexts, COUNT(contexts)) : NULL;
    options.overlaid = one_in(8);
    options.charset = one_in(6) ? any_text(charsets, COUNT(charsets)) : NULL;
    if (one_in(5))
        options.lexicon = image_from(kit, TAG('L', 'I', 'S', 'T'), 2);
    if (one_in(5))
        options.words = image_from(kit, TAG('L', 'I', 'S', 'T'), 2);
    if (options.kernel == INKROM_KERNEL_VECTOR && !__builtin_cpu_supports("avx2"))
        options.kernel = INKROM_KERNEL_FAST;
    return options;
}

static uint32_t any_arena_size(void) {
    return one_in(6) ? any_size(5) * below(4000) : AMPLE_ARENA;
}

static void *poisoned(uint32_t size) {
    void *arena = allocate(size);
    ASAN_POISON_MEMORY_REGION(arena, size);
    return arena;
}

static inkrom_engine *open_in(uint32_t size, Bytes model, const inkrom_options *options) {
    inkrom_engine *engine = NULL;
    inkrom_status status = inkrom_open(&engine, poisoned(size), size, &model, options);
    REQUIRE(!status == (engine != NULL));
    return engine;
}

/* A progress callback that cancels now and then. It gets the tally. */
static uint32_t patience;

static int run_out_of_patience(void *tally) {
    if (patience--)
        return 0;
    patience = any_size(12) - 1;
    ((Tally *)tally)->cancelled++;
    return 1;
}

static inkrom_result any_result(uint32_t strokes) {
    inkrom_result result = {0};
    result.text_capacity = one_in(4) ? any_size(7) - 1 : 4096;
    result.word_capacity = one_in(4) ? any_size(3) - 1 : 64;
    result.text = one_in(200) ? NULL : allocate(result.text_capacity);
    result.words = one_in(8) ? NULL : allocate(result.word_capacity * sizeof *result.words);
    result.stroke_words = one_in(8) ? NULL : allocate(4 * strokes);
    result.stroke_roles = one_in(2) ? NULL : allocate(strokes);
    return result;
}

static int has_words(inkrom_status status) {
    return status == INKROM_OK || status == INKROM_CANCELLED;
}

static void check_result(const inkrom_result *result, uint32_t strokes) {
    REQUIRE(result->text_size < result->text_capacity && strlen(result->text) == result->text_size);
    for (uint32_t i = 0; result->stroke_words && i < strokes; i++)
        REQUIRE(result->stroke_words[i] < result->word_count ||
                result->stroke_words[i] == INKROM_NO_WORD);
    for (uint32_t i = 0; result->words && i < result->word_count; i++) {
        const inkrom_word *word = &result->words[i];
        REQUIRE(word->confidence <= 1000 && word->reading_count - 1 < INKROM_READINGS);
        REQUIRE(word->left <= word->right && word->top <= word->bottom);
        REQUIRE(!i || word->line - word[-1].line <= 1);
        for (const inkrom_reading *r = word->readings; r < word->readings + word->reading_count;
             r++)
            REQUIRE(r->size && r->start + r->size <= result->text_capacity);
    }
}

/* A fresh engine, with another kernel and other rubbish in its arena, must give the same. That
 * shows any use of memory before it is set. */
static void check_repeatable(Bytes model, inkrom_options options, const inkrom_ink *ink,
                             const inkrom_result *first) {
    inkrom_result again = *first;
    again.text = allocate(first->text_capacity);
    again.words = first->words ? allocate(first->word_capacity * sizeof *first->words) : NULL;
    options.kernel = below(3);
    REQUIRE(inkrom_recognize(open_in(AMPLE_ARENA, model, &options), ink, &again) == INKROM_OK);
    REQUIRE(!strcmp(again.text, first->text));
    REQUIRE(!memcmp(again.digests, first->digests, sizeof again.digests));
    REQUIRE(!again.words ||
            !memcmp(again.words, first->words, again.word_count * sizeof *again.words));
}

/* Mostly what the model itself reads, since few other labels would fit the ink. */
static const char *any_label(inkrom_engine *reader, const inkrom_ink *ink) {
    static const char *const labels[] = {"a", "e", "1", "\xc3\xa9", "a cab", " 1\n0 ", "", "\xf0"};
    inkrom_result result = {.text = allocate(4096), .text_capacity = 4096};
    if (one_in(2) || inkrom_recognize(reader, ink, &result) != INKROM_OK)
        return any_text(labels, COUNT(labels));
    return any_text((const char *const *)&result.text, 1);
}

/* A writer file learned from some inks, perhaps going on from another; or nothing. */
static Bytes learn(Bytes kit, Bytes model, Bytes earlier, Tally *tally) {
    inkrom_options options = {.kernel = below(3), .writer = earlier};
    inkrom_learner *learner;
    Bytes writer = {NULL, 0};
    uint32_t size = any_arena_size();
    if (inkrom_learn_open(&learner, poisoned(size), size, &model, &options) != INKROM_OK)
        return writer;
    if (one_in(4))
        inkrom_learn_on_progress(learner, run_out_of_patience, tally);
    inkrom_engine *reader = open_in(AMPLE_ARENA, model, NULL);
    for (uint32_t count = one_in(100) ? 400 : any_size(2); count--;) {
        inkrom_ink ink = any_ink(kit);
        if (ink.stroke_count > 5 && ink_is_valid(&ink) && one_in(2))
            ink.stroke_count = 1 + below(5);
        const char *label = any_label(count < 4 ? reader : NULL, &ink);
        tally->learned += inkrom_learn(learner, &ink, label) == INKROM_OK;
    }
    REQUIRE(inkrom_learn_file(learner, &writer) == INKROM_OK);
    REQUIRE(image_check(writer, IMAGE_WRITER) == INKROM_OK);
    return one_in(2) ? damaged(writer) : (Bytes){copy_of(writer.bytes, writer.size), writer.size};
}

static void reset_stream(inkrom_engine *engine) {
    inkrom_stream_options options = {
        .gestures = below(2),
        .letter_height = one_in(2) ? 0 : any_size(17),
        .points = one_in(3) ? any_size(one_in(8) ? 31 : 12) : 0,
        .magnification = (int32_t)below(0) >> below(32),
    };
    /* The held points are not a block of the arena: they borrow others, fences and all. */
    if (inkrom_stream_reset(engine, one_in(4) ? NULL : &options) == INKROM_OK)
        ASAN_UNPOISON_MEMORY_REGION(engine->stream.held.points, 4 * engine->stream.held.capacity);
}

/* Feeds inks in parts of any size, with the calls at times out of their order. */
static void stream(inkrom_engine *engine, Bytes kit, Tally *tally) {
    if (!one_in(20))
        reset_stream(engine);
    inkrom_result result = any_result(INKROM_STREAM_STROKES);
    inkrom_update update;
    for (uint32_t inks = any_size(2); inks--;) {
        inkrom_ink ink = any_ink(kit);
        for (uint32_t i = 0, at = 0, valid = ink_is_valid(&ink); valid && i < ink.stroke_count;
             i++) {
            for (uint32_t count; at < ink.stroke_ends[i]; at += count) {
                count = 1 + below(ink.stroke_ends[i] - at);
                inkrom_stream_add(engine, ink.points + at, count);
            }
            int finish = i + 1 == ink.stroke_count ? one_in(2) : one_in(300);
            if (one_in(20) && has_words(inkrom_stream_peek(engine, &result))) {
                check_result(&result, INKROM_STREAM_STROKES);
                tally->peeked += result.word_count;
            }
            if (!one_in(30) && has_words((finish ? inkrom_stream_finish : inkrom_stream_lift)(
                                   engine, &result, one_in(2) ? &update : NULL))) {
                check_result(&result, INKROM_STREAM_STROKES);
                tally->streamed += result.word_count;
            }
            if (one_in(500))
                reset_stream(engine);
        }
    }
}

void run_case(Bytes kit, Tally *tally) {
    Bytes model = image_from(kit, TAG('M', 'O', 'D', 'L'), one_in(2) ? 1 : 3);
    inkrom_options options = any_options(kit);
    patience = any_size(12) - 1;
    while (one_in(6))
        options.writer = learn(kit, model, options.writer, tally);
    inkrom_engine *engine = open_in(any_arena_size(), model, &options);
    tally->cases++;
    tally->opened += engine != NULL;
    if (one_in(4))
        inkrom_on_progress(engine, run_out_of_patience, tally);
    for (uint32_t count = engine ? any_size(1) : 0; count--;) {
        if (one_in(4))
            stream(engine, kit, tally);
        inkrom_ink ink = any_ink(kit);
        inkrom_result result = any_result(ink.stroke_count);
        inkrom_status status = inkrom_recognize(engine, &ink, &result);
        if (has_words(status))
            check_result(&result, ink.stroke_count);
        if (status != INKROM_OK)
            continue;
        if (one_in(6))
            check_repeatable(model, options, &ink, &result);
        tally->read++;
        tally->words += result.word_count;
    }
}
