/* One case: open a model with any options, read inks with it, and check what comes back. */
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
    inkrom_options options = {.kernel = below(5), .digests = below(2)};
    options.context = one_in(3) ? any_text(contexts, COUNT(contexts)) : NULL;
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

static inkrom_result any_result(const inkrom_ink *ink) {
    inkrom_result result = {0};
    result.text_capacity = one_in(4) ? any_size(7) - 1 : 4096;
    result.word_capacity = one_in(4) ? any_size(3) - 1 : 64;
    result.text = one_in(200) ? NULL : allocate(result.text_capacity);
    result.words = one_in(8) ? NULL : allocate(result.word_capacity * sizeof *result.words);
    result.stroke_words = one_in(8) ? NULL : allocate(4 * ink->stroke_count);
    return result;
}

static void check_result(const inkrom_result *result, const inkrom_ink *ink) {
    REQUIRE(result->text_size < result->text_capacity && strlen(result->text) == result->text_size);
    for (uint32_t i = 0; result->stroke_words && i < ink->stroke_count; i++)
        REQUIRE(result->stroke_words[i] < result->word_count ||
                result->stroke_words[i] == INKROM_NO_WORD);
    for (uint32_t i = 0; result->words && i < result->word_count; i++) {
        const inkrom_word *word = &result->words[i];
        REQUIRE(word->confidence <= 1000 && word->reading_count - 1 < INKROM_READINGS);
        REQUIRE(word->left <= word->right && word->top <= word->bottom);
        REQUIRE(word->line - (i ? word[-1].line : 0) <= 1);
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
    inkrom_engine *reader = open_in(AMPLE_ARENA, model, NULL);
    for (uint32_t count = one_in(100) ? 400 : any_size(2); count--;) {
        inkrom_ink ink = any_ink(kit);
        ink.stroke_count = one_in(2) || ink.stroke_count < 5 ? ink.stroke_count : 1 + below(5);
        const char *label = any_label(count < 4 ? reader : NULL, &ink);
        tally->learned += inkrom_learn(learner, &ink, label) == INKROM_OK;
    }
    REQUIRE(inkrom_learn_file(learner, &writer) == INKROM_OK);
    REQUIRE(image_check(writer, IMAGE_WRITER) == INKROM_OK);
    return one_in(2) ? damaged(writer) : (Bytes){copy_of(writer.bytes, writer.size), writer.size};
}

void run_case(Bytes kit, Tally *tally) {
    Bytes model = image_from(kit, TAG('M', 'O', 'D', 'L'), one_in(2) ? 1 : 3);
    inkrom_options options = any_options(kit);
    while (one_in(6))
        options.writer = learn(kit, model, options.writer, tally);
    inkrom_engine *engine = open_in(any_arena_size(), model, &options);
    tally->cases++;
    tally->opened += engine != NULL;
    for (uint32_t count = engine ? any_size(1) : 0; count--;) {
        inkrom_ink ink = any_ink(kit);
        inkrom_result result = any_result(&ink);
        if (inkrom_recognize(engine, &ink, &result) != INKROM_OK)
            continue;
        check_result(&result, &ink);
        if (one_in(6))
            check_repeatable(model, options, &ink, &result);
        tally->read++;
        tally->words += result.word_count;
    }
}
