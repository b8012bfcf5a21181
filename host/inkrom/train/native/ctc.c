/* The forward-backward recursion of CTC, on probabilities rescaled at each frame.
 * Even states are blanks; state 2k + 1 is the k-th character. */
#include <math.h>
#include <stdlib.h>

#include "training.h"

typedef struct {
    uint32_t blank;
    const int32_t *bases, *marks;
} Label;

static double emission(const Label *label, const float *frame, uint32_t state) {
    if (state % 2 == 0)
        return frame[label->blank];
    int32_t mark = label->marks[state / 2];
    return (double)frame[label->bases[state / 2]] * (mark < 0 ? 1 : frame[mark]);
}

/* Whether `state` may follow state - 2 with no blank between. */
static int may_skip(const Label *label, uint32_t state) {
    uint32_t k = state / 2;
    return state % 2 && k &&
           (label->bases[k] != label->bases[k - 1] || label->marks[k] != label->marks[k - 1]);
}

static double rescale(double *values, uint32_t count) {
    double sum = 0;
    for (uint32_t i = 0; i < count; i++)
        sum += values[i];
    for (uint32_t i = 0; i < count; i++)
        values[i] = values[i] > sum * 1e-140 ? values[i] * (1 / sum) : 0; /* no denormals */
    return sum;
}

static void add_uses(const Label *label, const double *shares, uint32_t states, float *uses) {
    for (uint32_t s = 0; s < states; s++) {
        if (shares[s] < 1e-7)
            continue;
        uses[s % 2 ? (uint32_t)label->bases[s / 2] : label->blank] += (float)shares[s];
        if (s % 2 && label->marks[s / 2] >= 0)
            uses[label->marks[s / 2]] += (float)shares[s];
    }
}

double train_ctc(const float *probabilities, uint32_t frames, uint32_t width, uint32_t blank,
                 const int32_t *bases, const int32_t *marks, uint32_t length, float *uses) {
    const Label label = {blank, bases, marks};
    uint32_t states = 2 * length + 1;
    double *forward = calloc((size_t)(frames + 2) * states, sizeof *forward), loss = 0;
    if (!forward)
        return INFINITY;
    double *row = forward, *backward = forward + (size_t)(frames + 1) * states;
    row[0] = 1;
    for (uint32_t t = 0; t < frames; t++, row += states) {
        for (uint32_t s = 0; s < states; s++)
            row[states + s] =
                emission(&label, probabilities + t * width, s) *
                (row[s] + (s ? row[s - 1] : 0) + (may_skip(&label, s) ? row[s - 2] : 0));
        loss -= log(rescale(row + states, states));
    }
    loss -= log(row[states - 1] + (length ? row[states - 2] : 0));

    backward[states - 1] = backward[length ? states - 2 : 0] = 1;
    for (uint32_t t = frames; isfinite(loss) && t--; row -= states) {
        for (uint32_t s = 0; s < states; s++) {
            row[s] *= backward[s];
            backward[s] *= emission(&label, probabilities + t * width, s);
        }
        rescale(row, states);
        add_uses(&label, row, states, uses + t * width);
        for (uint32_t s = 0; s + 1 < states; s++)
            backward[s] +=
                backward[s + 1] + (s + 2 < states && may_skip(&label, s + 2) ? backward[s + 2] : 0);
        rescale(backward, states);
    }
    free(forward);
    return isfinite(loss) ? loss : INFINITY;
}
