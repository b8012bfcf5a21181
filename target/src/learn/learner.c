/* Setting a learner up, and the writer file that it keeps up to date. */
#include "learn/learner.h"

#define WRITER_VERSION 1 /* so that the code in older ROMs reads the file too */
#define LARGEST_FILE 32768
#define FEWEST_PROTOTYPES 64 /* even beside an output layer that fills the file */
#define HALF_A_STEP 128      /* of a weight, as a fraction */
#define BYTES_A_TURN 4096    /* between two turns of the monitor */

enum { FILE_CHECKSUM = 4, FILE_CHECKED = 8, FILE_NETS = 64, FILE_LAYER = 80 };

static void put_word(uint8_t *bytes, uint32_t word) {
    for (uint32_t i = 4; i--; word >>= 8)
        bytes[i] = (uint8_t)word;
}

/* Copies the layer and the prototypes that are read with into a file, and reads with that. */
static inkrom_status start_file(Learner *learner, Arena *arena) {
    Prototypes *prototypes = &learner->prototypes;
    Layer *layer = output_layer(learner->net);
    uint32_t count = layer->units * layer->inputs, fixed = FILE_LAYER + count + layer->units;
    uint32_t room = (uint32_t)most(LARGEST_FILE - (int32_t)fixed,
                                   FEWEST_PROTOTYPES * (int32_t)prototype_stride(prototypes));
    learner->prototype_room = room > prototypes->all.size ? room : prototypes->all.size;
    learner->fractions = arena_take(arena, count);
    learner->file = arena_take(arena, fixed + learner->prototype_room);
    prototypes->sighting =
        take_sighting(arena, (uint32_t)most((int32_t)prototypes->width, (int32_t)layer->inputs));
    if (arena->exhausted)
        return INKROM_NO_ROOM;
    learner->weights = learner->file + FILE_LAYER;
    learner->lessons = learner->weights + count;
    learner->prototype_bytes = learner->file + fixed;
    for (uint32_t i = 0; i < count + layer->units; i++)
        learner->weights[i] =
            i < count || layer->weights != learner->origin ? layer->weights[i] : 0;
    for (uint32_t i = 0; i < count; i++)
        learner->fractions[i] = HALF_A_STEP;
    for (uint32_t i = 0; i < prototypes->all.size; i++)
        learner->prototype_bytes[i] = prototypes->all.bytes[i];
    layer->weights = learner->weights;
    prototypes->all.bytes = learner->prototype_bytes;
    return INKROM_OK;
}

inkrom_status learner_open(Learner **opened, Arena arena, Reader *reader, Layout *layout,
                           Bytes model, uint32_t kernel, Bytes writer) {
    inkrom_status status;
    /* A reader of text has the classifier open only if it reads text with it. */
    Classifier *classifier = &reader->segments.classifier;
    if (!classifier->net.layer_count && classifier_section(model).size &&
        (status = classifier_open(classifier, &arena, model, kernel)))
        return status;
    Learner *learner = ARENA_ARRAY(&arena, Learner, 1);
    if (!learner)
        return INKROM_NO_ROOM;
    *learner = (Learner){
        .reader = reader, .layout = layout, .monitor = layout->monitor, .net = text_net(reader)};
    learner->origin = output_layer(learner->net)->weights;
    learner->fingerprint = nets_fingerprint(reader, model);
    if (classifier->net.layer_count)
        learner->prototypes.width = output_layer(&classifier->net)->inputs;
    if ((writer.bytes && (status = writer_open(reader, &learner->prototypes, model, writer))) ||
        (status = start_file(learner, &arena)))
        return status;
    learner->spare = arena;
    *opened = learner;
    return INKROM_OK;
}

Bytes learner_file(Learner *learner) {
    uint32_t fixed = (uint32_t)(learner->prototype_bytes - learner->file);
    uint32_t size = fixed + learner->prototypes.all.size;
    /* clang-format off */
    uint32_t head[FILE_LAYER / 4] = {
        IMAGE_WRITER, 0, WRITER_VERSION, size, 3,
        WRITER_NETS, FILE_NETS, 4,
        WRITER_LAYER, FILE_LAYER, fixed - FILE_LAYER,
        WRITER_PROTOTYPES, fixed, size - fixed,
        [FILE_NETS / 4] = learner->fingerprint,
    };
    /* clang-format on */
    for (uint32_t i = 0; i < FILE_LAYER / 4; i++)
        put_word(learner->file + 4 * i, head[i]);
    uint32_t checksum = EMPTY_CHECKSUM;
    for (uint32_t at = FILE_CHECKED; at < size; at += BYTES_A_TURN) {
        interrupted(learner->monitor);
        checksum = extend_checksum(checksum, learner->file + at,
                                   (uint32_t)least((int32_t)(size - at), BYTES_A_TURN));
    }
    put_word(learner->file + FILE_CHECKSUM, checksum);
    return (Bytes){learner->file, size};
}
