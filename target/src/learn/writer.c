#include "learn/writer.h"

uint32_t nets_fingerprint(const Reader *reader, Bytes model) {
    const Scores *scores = &reader->scores;
    Bytes segments = classifier_section(model);
    Bytes frames = image_section(model, TAG('F', 'N', 'E', 'T'));
    uint32_t hash =
        hash_step(scores->alphabet->checksum, SETTING(scores->settings, SET_ENGINE) != 0);
    hash = hash_step(hash, image_checksum(segments.bytes, segments.size));
    return hash_step(hash, image_checksum(frames.bytes, frames.size));
}

static inkrom_status open_prototypes(Prototypes *prototypes, const Classifier *classifier,
                                     Bytes section) {
    prototypes->width = output_layer(&classifier->net)->inputs;
    uint32_t stride = prototype_stride(prototypes);
    for (uint32_t at = 0; at < section.size; at += stride)
        if (section.size - at < stride || section.bytes[at] >= classifier->scores->alphabet->count)
            return INKROM_BAD_IMAGE;
    prototypes->all = section;
    return INKROM_OK;
}

inkrom_status writer_open(Reader *reader, Prototypes *prototypes, Bytes model, Bytes writer) {
    inkrom_status status = image_check(writer, IMAGE_WRITER);
    if (status)
        return status;
    Bytes nets = image_section(writer, WRITER_NETS), weights = image_section(writer, WRITER_LAYER);
    if (nets.size != 4)
        return INKROM_BAD_IMAGE;
    if (word_at(nets.bytes, 0) != nets_fingerprint(reader, model))
        return INKROM_OTHER_MODEL;
    const Net *net = text_net(reader);
    if (net && net->layer_count) {
        Layer *layer = output_layer(net);
        if (weights.size != layer->units * (layer->inputs + 1))
            return INKROM_BAD_IMAGE;
        layer->weights = weights.bytes;
    }
    const Classifier *classifier = &reader->segments.classifier;
    if (!classifier->net.layer_count)
        return INKROM_OK;
    return open_prototypes(prototypes, classifier, image_section(writer, WRITER_PROTOTYPES));
}
