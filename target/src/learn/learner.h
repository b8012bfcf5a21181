/* Learning a hand: an engine, and the writer file that it reads with, in RAM. */
#ifndef INKROM_LEARNER_H
#define INKROM_LEARNER_H

#include "learn/writer.h"

struct inkrom_learner {
    Engine *engine;
    Net *net;              /* the one that reads text */
    inkrom_result tally;   /* where the engine counts its passes */
    const uint8_t *origin; /* the model's own weights */
    uint8_t *fractions;    /* each weight's low-order byte, which is never saved */

    uint8_t *file;
    uint8_t *weights;    /* of the net's output layer */
    uint8_t *lessons;    /* how often each output has been corrected, up to 255 */
    uint8_t *prototypes; /* the engine has their size */
    uint32_t prototype_room, fingerprint;
};

typedef inkrom_learner Learner;

/* The first makes prototypes, the second teaches the output layer. A failure changes nothing. */
inkrom_status learn_character(Learner *learner, const inkrom_ink *ink, uint32_t symbol);
inkrom_status learn_text(Learner *learner, const inkrom_ink *ink, const char *text);

/* Teaching
 * --------
 * A step of gradient descent on the cross-entropy of the net's last pass, whose costs the engine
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
