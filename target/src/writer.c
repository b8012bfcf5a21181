#include "writer.h"

#include "image.h"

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

inkrom_status writer_open(Engine *engine, Bytes model, Bytes writer) {
    inkrom_status status = image_check(writer, IMAGE_WRITER);
    if (status)
        return status;
    Bytes nets = image_section(writer, WRITER_NETS), weights = image_section(writer, WRITER_LAYER);
    if (nets.size != 4)
        return INKROM_BAD_IMAGE;
    if (word_at(nets.bytes, 0) != nets_fingerprint(engine, model))
        return INKROM_OTHER_MODEL;
    const Net *net = text_net(engine);
    if (net->layer_count) {
        Layer *layer = output_layer(net);
        if (weights.size != layer->units * (layer->inputs + 1))
            return INKROM_BAD_IMAGE;
        layer->weights = weights.bytes;
    }
    return INKROM_OK;
}
