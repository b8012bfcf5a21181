/* Learning a hand: a reader, and the writer file that it reads with, in RAM. */
#ifndef INKROM_LEARNER_H
#define INKROM_LEARNER_H

#include "learn/writer.h"

struct inkrom_learner {
    Reader *reader;
    Layout *layout;
    Monitor *monitor;
    Net *net;              /* the one that reads text */
    const uint8_t *origin; /* the model's own weights */
    uint8_t *fractions;    /* each weight's low-order byte, which is never saved */
    Prototypes prototypes;
    Arena spare; /* for one sample at a time */

    uint8_t *file;
    uint8_t *weights;         /* of the net's output layer */
    uint8_t *lessons;         /* how often each output has been corrected, up to 255 */
    uint8_t *prototype_bytes; /* `prototypes` has their size */
    uint32_t prototype_room, fingerprint;
};

typedef inkrom_learner Learner;

/* Takes over a reader that is open for text, and the rest of the arena. Goes on from `writer`,
 * if it has bytes. */
inkrom_status learner_open(Learner **learner, Arena arena, Reader *reader, Layout *layout,
                           Bytes model, uint32_t kernel, Bytes writer);

/* Brings the file's header and checksum up to date. */
Bytes learner_file(Learner *learner);

/* The first makes prototypes, the second teaches the output layer. A failure changes nothing.
 * Once the call is cancelled, their status means nothing. */
inkrom_status learn_character(Learner *learner, const inkrom_ink *ink, uint32_t symbol);
inkrom_status learn_text(Learner *learner, const inkrom_ink *ink, const char *text);

/* Teaching
 * --------
 * A step of gradient descent on the cross-entropy of the net's last pass, whose costs the reader
 * has. Only the output layer moves. */

#define CERTAIN 256

static inline int32_t chance_of(int32_t cost) {
    return (int32_t)(probability_of(most(cost, 0)) >> 8);
}

/* `error` is an output's target less its chance. */
void teach_error(Learner *learner, uint32_t output, int32_t error);

/* Of the outputs from `first` up to `end`, either of two was right; they may be the same. */
void teach_choice(Learner *learner, uint32_t first, uint32_t end, uint32_t right, uint32_t also);

#endif
