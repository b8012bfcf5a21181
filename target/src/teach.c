/* Gradient descent on an output layer, in integers. */
#include "learner.h"

#define CERTAIN 256

/* Moves an output's weights so that its logit, for the last pass's inputs, changes by `change`
 * 256ths of a cost. */
static void move_output(Learner *learner, uint32_t output, int32_t change) {
    const Net *net = learner->net;
    const Layer *layer = output_layer(net);
    const Span *end = net->spans + layer->source_count;
    int32_t sum = 0, energy = 1;
    for (const Span *span = net->spans; span < end; span++)
        for (uint32_t i = 0; span->values && i < span->count; i++) {
            sum += span->values[i];
            energy += span->values[i] * span->values[i];
        }
    int32_t mean = sum / (int32_t)layer->inputs;
    int32_t step = ratio(ratio(change, (int32_t)(word_at(layer->scales, output) & 255), 8), energy,
                         (uint32_t)least((int32_t)layer->shift, 16));
    step = clamp(step, -(1 << 22), 1 << 22);
    uint32_t at = output / KERNEL_BLOCK * KERNEL_BLOCK * layer->inputs + output % KERNEL_BLOCK;
    for (const Span *span = net->spans; span < end; span++)
        for (uint32_t i = 0; i < span->count; i++, at += KERNEL_BLOCK) {
            int32_t weight = learner->weights[at] << 8 | learner->fractions[at];
            weight += step * ((span->values ? span->values[i] : 0) - mean) >> 8;
            weight = clamp(weight, 0, 0xffff);
            learner->weights[at] = (uint8_t)(weight >> 8);
            learner->fractions[at] = (uint8_t)weight;
        }
}

void teach_output(Learner *learner, uint32_t output, uint32_t rivals) {
    for (uint32_t i = 0; i < rivals; i++) {
        int32_t chance = (int32_t)(probability_of(most(learner->engine->costs[i], 0)) >> 8);
        int32_t error = (i == output ? CERTAIN : 0) - chance;
        if (magnitude(error) > CERTAIN / 64)
            move_output(learner, i, error * NAT);
    }
}

void teach_symbol(Learner *learner, uint32_t symbol, uint32_t rivals) {
    teach_output(learner, learner->engine->alphabet.symbols[symbol].base, rivals);
}
