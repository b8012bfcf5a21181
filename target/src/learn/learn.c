/* The learner's public calls, and the writer file that it keeps up to date. */
#include "base/image.h"
#include "learn/learner.h"

#define LARGEST_FILE 32768
#define FEWEST_PROTOTYPES 64 /* even beside an output layer that fills the file */

enum { FILE_CHECKSUM = 4, FILE_CHECKED = 8, FILE_NETS = 64, FILE_LAYER = 80 };

static void put_word(uint8_t *bytes, uint32_t word) {
    for (uint32_t i = 4; i--; word >>= 8)
        bytes[i] = (uint8_t)word;
}

/* An engine for text has the classifier only if it reads text with it. */
static inkrom_status add_classifier(Engine *engine, Bytes model, uint32_t kernel) {
    Bytes section = image_section(model, TAG('S', 'N', 'E', 'T'));
    if (!INKROM_FRAMES || engine->classifier.layer_count || !section.size)
        return INKROM_OK;
    return net_open(&engine->classifier, &engine->spare, section, kernel, sizeof(SegmentFeatures),
                    first_mark_output(engine) + engine->alphabet.marks);
}

/* Copies the layer and the prototypes that the engine reads with into a file, and reads with that.
 */
static Learner *start_file(Engine *engine, const uint8_t *origin) {
    Arena *arena = &engine->spare;
    Net *net = text_net(engine);
    Layer *layer = output_layer(net);
    uint32_t count = layer->units * layer->inputs, fixed = FILE_LAYER + count + layer->units;
    uint32_t width = engine->classifier.layer_count ? prototype_width(engine) : 0;
    uint32_t room = (uint32_t)most(LARGEST_FILE - (int32_t)fixed,
                                   FEWEST_PROTOTYPES * (int32_t)(sizeof(Prototype) + width));
    room = room > engine->prototypes.size ? room : engine->prototypes.size;
    Learner *learner = ARENA_ARRAY(arena, Learner, 1);
    uint8_t *fractions = arena_take(arena, count), *file = arena_take(arena, fixed + room);
    engine->sighting = take_sighting(arena, (uint32_t)most((int32_t)width, (int32_t)layer->inputs));
    if (arena->exhausted)
        return NULL;
    uint8_t *weights = file + FILE_LAYER, *prototypes = file + fixed;
    *learner = (Learner){engine,          net,        {0},  origin, fractions, file, weights,
                         weights + count, prototypes, room, 0};
    for (uint32_t i = 0; i < count + layer->units; i++)
        weights[i] = i < count || layer->weights != origin ? layer->weights[i] : 0;
    for (uint32_t i = 0; i < count; i++)
        fractions[i] = 128;
    for (uint32_t i = 0; i < engine->prototypes.size; i++)
        prototypes[i] = engine->prototypes.bytes[i];
    layer->weights = weights;
    engine->prototypes.bytes = prototypes;
    engine->result = &learner->tally;
    return learner;
}

inkrom_status inkrom_learn_open(inkrom_learner **opened, void *memory, uint32_t size,
                                const inkrom_image *model, const inkrom_options *options) {
    if (!opened)
        return INKROM_BAD_ARGUMENT;
    *opened = NULL;
    inkrom_options plain = {.kernel = options ? options->kernel : 0};
    Engine *engine;
    inkrom_status status;
    if ((status = inkrom_open(&engine, memory, size, model, &plain)) ||
        (status = add_classifier(engine, *model, plain.kernel)))
        return status;
    const uint8_t *origin = output_layer(text_net(engine))->weights;
    if (options && options->writer.bytes &&
        (status = writer_open(engine, &engine->spare, *model, options->writer)))
        return status;
    if (!(*opened = start_file(engine, origin)))
        return INKROM_NO_ROOM;
    (*opened)->fingerprint = nets_fingerprint(engine, *model);
    engine->settings[SET_MARK_COST] = 0; /* the net is taught, not the search */
    return INKROM_OK;
}

inkrom_status inkrom_learn(inkrom_learner *learner, const inkrom_ink *ink, const char *text) {
    if (!learner || !ink_is_valid(ink) || !text)
        return INKROM_BAD_ARGUMENT;
    Engine *engine = learner->engine;
    const char *rest = text;
    int32_t symbol = *text ? alphabet_parse(&engine->alphabet, &rest) : -1;
    if (symbol < 0 || *rest || !engine->classifier.layer_count)
        return learn_text(learner, ink, text);
    inkrom_status status = learn_character(learner, ink, (uint32_t)symbol);
    if (!status) /* it may be too odd to fit as text, and is a prototype all the same */
        learn_text(learner, ink, text);
    return status;
}

inkrom_status inkrom_learn_file(inkrom_learner *learner, inkrom_image *writer) {
    if (!learner || !writer)
        return INKROM_BAD_ARGUMENT;
    uint32_t fixed = (uint32_t)(learner->prototypes - learner->file);
    uint32_t size = fixed + learner->engine->prototypes.size;
    /* clang-format off */
    uint32_t head[FILE_LAYER / 4] = {
        IMAGE_WRITER, 0, IMAGE_VERSION, size, 3,
        WRITER_NETS, FILE_NETS, 4,
        WRITER_LAYER, FILE_LAYER, fixed - FILE_LAYER,
        WRITER_PROTOTYPES, fixed, size - fixed,
        [FILE_NETS / 4] = learner->fingerprint,
    };
    /* clang-format on */
    for (uint32_t i = 0; i < FILE_LAYER / 4; i++)
        put_word(learner->file + 4 * i, head[i]);
    put_word(learner->file + FILE_CHECKSUM,
             image_checksum(learner->file + FILE_CHECKED, size - FILE_CHECKED));
    *writer = (inkrom_image){learner->file, size};
    return INKROM_OK;
}
