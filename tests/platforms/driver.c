/* Loads a wheel's library as Python would, and writes down everything that it computes.
 *
 *     driver LIBRARY SYMBOLS MODEL INKS OUTPUT
 *
 * SYMBOLS has a name a line. Each ink of INKS is, in 32-bit words: its stroke count, its
 * magnification, its stroke ends, its points, and its label in LABEL_BYTES. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#include "inkrom.h"

#define LABEL_BYTES 256
#define MOST_STROKES 4096
#define ARENA_BYTES (16 << 20)
#define CALL(name, ...) ((__typeof__(&name))find(#name))(__VA_ARGS__)

typedef void (*Function)(void);

static void *library;
static FILE *output;

static void require(int holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "driver: %s\n", what);
        exit(1);
    }
}

static Function find(const char *name) {
    Function function = (Function)dlsym(library, name);
    require(function != NULL, name);
    return function;
}

static inkrom_image load(const char *path) {
    FILE *file = fopen(path, "rb");
    require(file && !fseek(file, 0, SEEK_END), path);
    uint32_t size = (uint32_t)ftell(file);
    uint8_t *bytes = malloc(size);
    rewind(file);
    require(bytes && fread(bytes, 1, size, file) == size, path);
    fclose(file);
    return (inkrom_image){bytes, size};
}

/* The label. Moves `at` to the next ink. */
static const char *next_ink(const uint32_t **at, inkrom_ink *ink) {
    const uint32_t *ends = *at + 2, count = (*at)[0], *points = ends + count;
    require(count && count <= MOST_STROKES, "stroke count");
    *ink = (inkrom_ink){(const inkrom_point *)points, ends, count, (int32_t)(*at)[1]};
    *at = points + ends[count - 1] + LABEL_BYTES / 4;
    return (const char *)(points + ends[count - 1]);
}

static inkrom_result blank_result(void) {
    static char text[1 << 16];
    static inkrom_word words[MOST_STROKES];
    static uint32_t owners[MOST_STROKES];
    static uint8_t roles[MOST_STROKES];
    return (inkrom_result){.text = text,
                           .words = words,
                           .stroke_words = owners,
                           .stroke_roles = roles,
                           .text_capacity = sizeof text,
                           .word_capacity = MOST_STROKES};
}

static void note_bytes(const char *name, const void *bytes, size_t size) {
    fprintf(output, "%s ", name);
    for (size_t i = 0; i < size; i++)
        fprintf(output, "%02x", ((const uint8_t *)bytes)[i]);
    fputc('\n', output);
}

static void note_result(const char *name, const inkrom_result *result, uint32_t strokes) {
    note_bytes(name, result->text, result->text_size);
    note_bytes("digests", result->digests, sizeof result->digests);
    note_bytes("words", result->words, result->word_count * sizeof *result->words);
    note_bytes("owners", result->stroke_words, strokes * sizeof *result->stroke_words);
    note_bytes("roles", result->stroke_roles, strokes);
}

static void stream(inkrom_engine *engine, const inkrom_ink *ink) {
    inkrom_result result = blank_result();
    require(!CALL(inkrom_stream_reset, engine, NULL), "reset");
    for (uint32_t i = 0, start = 0; i < ink->stroke_count; start = ink->stroke_ends[i++]) {
        uint32_t count = ink->stroke_ends[i] - start;
        require(!CALL(inkrom_stream_add, engine, ink->points + start, count), "add");
        require(!CALL(inkrom_stream_lift, engine, &result, NULL), "lift");
        note_bytes("lifted", result.text, result.text_size);
    }
    require(!CALL(inkrom_stream_finish, engine, &result, NULL), "finish");
    note_result("finished", &result, INKROM_STREAM_STROKES);
}

static uint32_t best_kernel(void) {
    return ((int (*)(void))find("cpu_has_avx2"))() ? INKROM_KERNEL_VECTOR : INKROM_KERNEL_FAST;
}

int main(int count, char **paths) {
    require(count == 6, "five arguments");
    require((library = dlopen(paths[1], RTLD_NOW)) != NULL, paths[1]);
    require((output = fopen(paths[5], "wb")) != NULL, paths[5]);
    FILE *symbols = fopen(paths[2], "r");
    for (char name[100]; fscanf(symbols, "%99s", name) == 1;)
        find(name);

    inkrom_image model = load(paths[3]), inks = load(paths[4]), writer;
    inkrom_options options = {.kernel = best_kernel(), .digests = 1};
    inkrom_engine *engine;
    inkrom_learner *learner;
    require(!CALL(inkrom_open, &engine, malloc(ARENA_BYTES), ARENA_BYTES, &model, &options),
            "open");
    require(!CALL(inkrom_learn_open, &learner, malloc(ARENA_BYTES), ARENA_BYTES, &model, &options),
            "learn_open");
    for (const uint32_t *at = (const void *)inks.bytes;
         (const uint8_t *)at < inks.bytes + inks.size;) {
        inkrom_ink ink;
        const char *label = next_ink(&at, &ink);
        inkrom_result result = blank_result();
        require(!CALL(inkrom_recognize, engine, &ink, &result), "recognize");
        note_result("text", &result, ink.stroke_count);
        if (*label) {
            stream(engine, &ink);
            fprintf(output, "learned %d\n", CALL(inkrom_learn, learner, &ink, label));
        }
    }
    require(!CALL(inkrom_learn_file, learner, &writer), "learn_file");
    note_bytes("writer", writer.bytes, writer.size);
    return fclose(output);
}
