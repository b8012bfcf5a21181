#include "learn/writer.h"

#include "base/image.h"

uint32_t nets_fingerprint(const Engine *engine, Bytes model) {
    Bytes segments = image_section(model, TAG('S', 'N', 'E', 'T'));
    Bytes frames = image_section(model, TAG('F', 'N', 'E', 'T'));
    uint32_t hash = hash_step(engine->alphabet.checksum, engine->settings[SET_ENGINE] != 0);
    hash = hash_step(hash, image_checksum(segments.bytes, segments.size));
    return hash_step(hash, image_checksum(frames.bytes, frames.size));
}

Net *text_net(Engine *engine) {
#if INKROM_FRAMES
    if (engine->settings[SET_ENGINE] != ENGINE_SEGMENTS)
        return &engine->frame_net;
#endif
    return &engine->classifier;
}

static inkrom_status open_prototypes(Engine *engine, Arena *arena, Bytes section) {
    uint32_t width = prototype_width(engine), stride = sizeof(Prototype) + width;
    for (uint32_t at = 0; at < section.size; at += stride)
        if (section.size - at < stride || section.bytes[at] >= engine->alphabet.count)
            return INKROM_BAD_IMAGE;
    engine->prototypes = section;
    if (engine->expectation == EXPECT_CHARACTER) {
        engine->sighting = take_sighting(arena, width);
        engine->favours = ARENA_ARRAY(arena, int32_t, engine->alphabet.count);
    }
    return INKROM_OK;
}

inkrom_status writer_open(Engine *engine, Arena *arena, Bytes model, Bytes writer) {
    inkrom_status status = image_check(writer, IMAGE_WRITER);
    if (status)
        return status;
    Bytes nets = image_section(writer, WRITER_NETS), weights = image_section(writer, WRITER_LAYER);
    if (nets.size != 4)
        return INKROM_BAD_IMAGE;
    if (word_at(nets.bytes, 0) != nets_fingerprint(engine, model))
        return INKROM_OTHER_MODEL;
    const Net *net = text_net(engine);
    if (net->layer_count && (INKROM_FRAMES || engine->settings[SET_ENGINE] == ENGINE_SEGMENTS)) {
        Layer *layer = output_layer(net);
        if (weights.size != layer->units * (layer->inputs + 1))
            return INKROM_BAD_IMAGE;
        layer->weights = weights.bytes;
    }
    if (!engine->classifier.layer_count)
        return INKROM_OK;
    return open_prototypes(engine, arena, image_section(writer, WRITER_PROTOTYPES));
}
