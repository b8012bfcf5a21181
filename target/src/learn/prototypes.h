/* Comparing a single character with the writer's own, by shape and by size. */
#ifndef INKROM_PROTOTYPES_H
#define INKROM_PROTOTYPES_H

#include "layout/phrase.h"
#include "net/net.h"

static inline Layer *output_layer(const Net *net) {
    return &net->layers[net->layer_count - 1];
}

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
typedef struct {
    int32_t size[2]; /* width and height in the device's unit: 32768 + 256 log2 */
    int32_t pattern[];
} Sighting;

typedef struct {
    Bytes all;
    uint32_t width;     /* of a pattern */
    Sighting *sighting; /* the character that they are compared with */
    int32_t *favours;   /* what that takes off each symbol's cost; null unless they are used so */
} Prototypes;

static inline Sighting *take_sighting(Arena *arena, uint32_t width) {
    return arena_take(arena, sizeof(Sighting) + width * sizeof(int32_t));
}

static inline uint32_t prototype_stride(const Prototypes *prototypes) {
    return sizeof(Prototype) + prototypes->width;
}

static inline int32_t prototype_size(const Prototype *prototype, uint32_t axis) {
    return prototype->size[axis][0] << 8 | prototype->size[axis][1];
}

/* Fills a sighting, after the classifier's pass over a phrase that is one character. */
void sight_character(Sighting *sighting, const Net *classifier, const Phrase *phrase,
                     int32_t magnification);

/* How like a prototype the sighting is, as a cost to take off: from 0 to about 18 nats. */
int32_t likeness(const Prototypes *prototypes, const Prototype *prototype);

/* Sets the favours from the sighting. */
void favour_prototypes(Prototypes *prototypes, uint32_t symbol_count, Monitor *monitor);

#endif
