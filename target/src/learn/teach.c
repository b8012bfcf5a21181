/* Gradient descent on an output layer of one-byte weights. Small steps gather in a low-order byte
 * until they carry; the forward pass sees the high byte alone. */
#include "learn/learner.h"

#define RATE (NAT * 5 / 4) /* how far a wholly wrong logit moves, at first */
#define PATIENCE 16        /* the corrections after which an output moves half as fast */
#define NEGLIGIBLE (CERTAIN / 8)

void teach_error(Learner *learner, uint32_t output, int32_t error) {
    if (magnitude(error) <= NEGLIGIBLE || interrupted(learner->monitor))
        return;
    const Layer *layer = output_layer(learner->net);
    uint8_t *lessons = &learner->lessons[output];
    int32_t *pattern = learner->prototypes.sighting->pattern;
    /* Moving along the pattern leaves alone the inputs that do not correlate with it. */
    int32_t length = net_pattern(learner->net, pattern);
    int32_t change = ratio(error * RATE * PATIENCE, PATIENCE + *lessons, 0);
    int32_t gain = length * (int32_t)(word_at(layer->scales, output) & 255);
    int32_t step = ratio(4 * change, gain >> most((int32_t)layer->shift - 16, 0),
                         (uint32_t)least((int32_t)layer->shift, 16));
    step = clamp(step, -0xffff, 0xffff);
    *lessons += *lessons < 255 && 2 * magnitude(error) > CERTAIN;
    uint32_t at = (output - output % KERNEL_BLOCK) * layer->inputs + output % KERNEL_BLOCK;
    for (uint32_t i = 0; i < layer->inputs; i++, at += KERNEL_BLOCK) {
        int32_t weight = learner->weights[at] << 8 | learner->fractions[at];
        /* Up to a sixteenth of the way back to the model, so that no amount of use drifts far. */
        weight -= (learner->weights[at] - learner->origin[at]) * magnitude(error) >> 4;
        weight = clamp(weight + ((step * pattern[i] + 128) >> 8), 0, 0xffff);
        learner->weights[at] = (uint8_t)(weight >> 8);
        learner->fractions[at] = (uint8_t)weight;
    }
}

void teach_choice(Learner *learner, uint32_t first, uint32_t end, uint32_t right, uint32_t also) {
    const int32_t *costs = learner->reader->scores.costs;
    int32_t share = chance_of(cost_of_logit(costs[also] - costs[right]));
    for (uint32_t i = first; i < end; i++) {
        int32_t target = (i == right ? share : 0) + (i == also ? CERTAIN - share : 0);
        teach_error(learner, i, target - chance_of(costs[i]));
    }
}
