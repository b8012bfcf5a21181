/* The learner's public calls, and the writer file that it keeps up to date. */
#include "image.h"
#include "learner.h"

enum { FILE_CHECKSUM = 4, FILE_CHECKED = 8, FILE_NETS = 60, FILE_LAYER = 64 };

static void put_word(uint8_t *bytes, uint32_t word) {
    for (uint32_t i = 4; i--; word >>= 8)
        bytes[i] = (uint8_t)word;
}

inkrom_status inkrom_learn_open(inkrom_learner **opened, void *memory, uint32_t size,
                                const inkrom_image *model, const inkrom_options *options) {
    inkrom_options general = {0};
    if (options) {
        general.writer = options->writer;
        general.kernel = options->kernel;
    }
    Engine *engine;
    inkrom_status status =
        opened ? inkrom_open(&engine, memory, size, model, &general) : INKROM_BAD_ARGUMENT;
    if (status)
        return status;
    Arena *arena = &engine->spare;
    Net *net = text_net(engine);
    Layer *layer = output_layer(net);
    uint32_t count = layer->units * layer->inputs;
    Learner *learner = ARENA_ARRAY(arena, Learner, 1);
    uint8_t *fractions = arena_take(arena, count);
    uint8_t *file = arena_take(arena, FILE_LAYER + count + layer->units);
    if (arena->exhausted)
        return INKROM_NO_ROOM;
    *learner =
        (Learner){engine, net, file, file + FILE_LAYER, file + FILE_LAYER + count, fractions, {0}};
    for (uint32_t i = 0; i < count + layer->units; i++)
        learner->weights[i] = i < count || general.writer.bytes ? layer->weights[i] : 0;
    for (uint32_t i = 0; i < count; i++)
        fractions[i] = 128;
    layer->weights = learner->weights;
    engine->result = &learner->tally;
    put_word(file + FILE_NETS, nets_fingerprint(engine, *model));
    *opened = learner;
    return INKROM_OK;
}

inkrom_status inkrom_learn(inkrom_learner *learner, const inkrom_ink *ink, const char *text) {
    if (!learner || !ink_is_valid(ink) || !text)
        return INKROM_BAD_ARGUMENT;
    Engine *engine = learner->engine;
    int32_t symbol = *text ? alphabet_parse(&engine->alphabet, &text) : -1;
    if (symbol < 0)
        return INKROM_BAD_CHARSET;
    if (*text || learner->net != &engine->classifier)
        return INKROM_NO_ALIGNMENT;
    engine->expectation = EXPECT_CHARACTER;
    layout_begin(&engine->layout, ink, EXPECT_CHARACTER, engine->settings);
    const Phrase *phrase = layout_next(&engine->layout);
    if (!phrase)
        return INKROM_NO_ALIGNMENT;
    classify_segment(engine, phrase, (Segment){0, (uint8_t)phrase->piece_count, 0, 0});
    teach_symbol(learner, (uint32_t)symbol, none_output(engine) + 1);
    return INKROM_OK;
}

inkrom_status inkrom_learn_file(inkrom_learner *learner, inkrom_image *writer) {
    if (!learner || !writer)
        return INKROM_BAD_ARGUMENT;
    const Layer *layer = output_layer(learner->net);
    uint32_t layer_size = layer->units * (layer->inputs + 1), size = FILE_LAYER + layer_size;
    uint32_t head[FILE_NETS / 4] = {
        IMAGE_WRITER, 0, IMAGE_VERSION, size,       2,         WRITER_NETS,
        FILE_NETS,    4, WRITER_LAYER,  FILE_LAYER, layer_size};
    for (uint32_t i = 0; i < FILE_NETS / 4; i++)
        put_word(learner->file + 4 * i, head[i]);
    put_word(learner->file + FILE_CHECKSUM,
             image_checksum(learner->file + FILE_CHECKED, size - FILE_CHECKED));
    *writer = (inkrom_image){learner->file, size};
    return INKROM_OK;
}
