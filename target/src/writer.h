/* A writer file: what has been learned of one hand. docs/personalization.md has the bytes. */
#ifndef INKROM_WRITER_H
#define INKROM_WRITER_H

#include "engine.h"

#define WRITER_NETS TAG('N', 'E', 'T', 'S')
#define WRITER_LAYER TAG('L', 'A', 'Y', 'R')

/* Tells a model's nets and alphabet from any other's. */
uint32_t nets_fingerprint(const Engine *engine, Bytes model);

/* The net that reads text, whose output layer is the writer's own. It has no layers where the
 * engine does not use it. */
Net *text_net(Engine *engine);

static inline Layer *output_layer(const Net *net) {
    return &net->layers[net->layer_count - 1];
}

/* Validates a writer file, and makes an open engine read with it, in place. */
inkrom_status writer_open(Engine *engine, Bytes model, Bytes writer);

#endif
