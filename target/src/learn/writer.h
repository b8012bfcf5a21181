/* A writer file: what has been learned of one hand. It holds an output layer for the net that reads
 * text, and prototypes for single characters. docs/guides/personalization.md has the bytes. */
#ifndef INKROM_WRITER_H
#define INKROM_WRITER_H

#include "api/engine.h"

#define WRITER_NETS TAG('N', 'E', 'T', 'S')
#define WRITER_LAYER TAG('L', 'A', 'Y', 'R')
#define WRITER_PROTOTYPES TAG('P', 'R', 'O', 'T')

/* Tells a model's nets and alphabet from any other's. */
uint32_t nets_fingerprint(const Engine *engine, Bytes model);

/* The net that reads text. It has no layers where the engine does not use it. */
Net *text_net(Engine *engine);

static inline Layer *output_layer(const Net *net) {
    return &net->layers[net->layer_count - 1];
}

/* Validates a writer file, and makes an open engine read with it, in place. */
inkrom_status writer_open(Engine *engine, Arena *arena, Bytes model, Bytes writer);

/* Patterns
 * --------
 * What a net's output layer saw in the last pass, less its mean, at a standard length. The dot
 * product of two is their correlation. */

#define PATTERN_LENGTH 256

/* Writes a value for each of the layer's inputs. Returns 4 times the length that they had. */
int32_t net_pattern(const Net *net, int32_t *pattern);

/* Scales values to PATTERN_LENGTH, and returns the length that they had, at least 1. */
int32_t standardize_pattern(int32_t *pattern, uint32_t count);

/* Prototypes
 * ---------- */

/* The mean of some samples of a character that look alike. */
typedef struct {
    uint8_t symbol, samples;
    uint8_t size[2][2]; /* as in Sighting, big-endian */
    int8_t pattern[];
} Prototype;

/* A single character, as the classifier has just seen it. */
struct Sighting {
    int32_t size[2]; /* width and height in the device's unit: 32768 + 256 log2 */
    int32_t pattern[];
};

static inline Sighting *take_sighting(Arena *arena, uint32_t width) {
    return arena_take(arena, sizeof(Sighting) + width * sizeof(int32_t));
}

static inline uint32_t prototype_width(const Engine *engine) {
    return output_layer(&engine->classifier)->inputs;
}

static inline int32_t prototype_size(const Prototype *prototype, uint32_t axis) {
    return prototype->size[axis][0] << 8 | prototype->size[axis][1];
}

/* Fills the engine's sighting, after the classifier's pass over a phrase that is one character. */
void sight_character(Engine *engine, const Phrase *phrase);

/* How like a prototype the sighting is, as a cost to take off: from 0 to about 18 nats. */
int32_t likeness(const Engine *engine, const Prototype *prototype);

/* Sights the character, and sets the engine's favours. */
void favour_prototypes(Engine *engine, const Phrase *phrase);

#endif
