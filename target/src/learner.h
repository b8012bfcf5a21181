/* Learning a hand: an engine, and the writer file that it reads with, in RAM. */
#ifndef INKROM_LEARNER_H
#define INKROM_LEARNER_H

#include "writer.h"

struct inkrom_learner {
    Engine *engine;
    Net *net; /* the one that reads text */
    uint8_t *file;
    uint8_t *weights;   /* of the net's output layer, in the file */
    uint8_t *lessons;   /* for each output, how often it was taught, up to 255; in the file */
    uint8_t *fractions; /* each weight's low-order byte, which is never saved */
    inkrom_result tally;
};

typedef inkrom_learner Learner;

/* Each moves the output layer toward a right answer for the net's last pass. */
void teach_output(Learner *learner, uint32_t output, uint32_t rivals);
void teach_symbol(Learner *learner, uint32_t symbol, uint32_t rivals);

#endif
