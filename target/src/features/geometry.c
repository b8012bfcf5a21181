#include "features/geometry.h"

#define WORST_FIT (8 * NAT) /* real errors have longer tails than a Gaussian's */

const Geometry *geometry_open(Bytes section, uint32_t symbols) {
    int fits = section.size == sizeof(Geometry) + symbols * sizeof(Figure);
    return fits ? (const Geometry *)section.bytes : NULL;
}

int32_t geometry_height_cost(const Geometry *geometry, uint32_t symbol, const Box *box) {
    const Figure *figure = &geometry->figures[symbol];
    int32_t error = least(magnitude(box_height(box) / 2 - figure->height), 255);
    int32_t deviations = error * figure->sharpness >> 4; /* times 16 */
    return least(deviations * deviations >> 5, WORST_FIT) + figure->height_cost;
}

/* Taking the mean out of the four heights fits the offset. */
static void remove_offset(int32_t measures[PAIR_MEASURES]) {
    int32_t mean = (measures[0] + measures[1] + measures[2] + measures[3]) >> 2;
    for (uint32_t i = 0; i < 4; i++)
        measures[i] -= mean;
}

void geometry_measure_pair(Pair *pair, const Box *first, const Box *second, int across_words) {
    int32_t gap = across_words ? 0 : second->left - first->right, squares = 4;
    int32_t seen[PAIR_MEASURES] = {first->top,       first->bottom,     second->top, second->bottom,
                                   box_width(first), box_width(second), gap};
    remove_offset(seen);
    for (uint32_t i = 0; i < PAIR_MEASURES; i++) {
        pair->measures[i] = clamp(seen[i] >> 1, -255, 255);
        squares += magnitude(pair->measures[i]) * magnitude(pair->measures[i]);
    }
    pair->inverse_square = (1 << 24) / squares;
    pair->across_words = across_words;
}

int32_t geometry_pair_cost(const Geometry *geometry, const Pair *pair, uint32_t first,
                           uint32_t second) {
    const Figure *a = &geometry->figures[first], *b = &geometry->figures[second];
    int32_t gap = pair->across_words ? 0 : a->side_space + b->side_space, product = 0;
    int32_t errors[PAIR_MEASURES] = {a->top, a->bottom, b->top, b->bottom, a->width, b->width, gap};
    remove_offset(errors);
    for (uint32_t i = 0; i < PAIR_MEASURES; i++)
        product += errors[i] * pair->measures[i];
    int32_t scale = clamp(product >> 4, 0, 1 << 14) * (pair->inverse_square >> 6) >> 6; /* x 256 */
    for (uint32_t i = 0; i < PAIR_MEASURES; i++)
        errors[i] = (pair->measures[i] * least(scale, 4096) >> 8) - errors[i];

    /* The four heights add up to 0, so the first says nothing new. */
    const int8_t *factor = geometry->whitening;
    int32_t squares = 0;
    for (uint32_t row = 1; row < PAIR_MEASURES; row++) {
        int32_t sum = 0; /* deviations, times 128 */
        for (uint32_t i = 1; i <= row; i++)
            sum += errors[i] * *factor++;
        sum = least(magnitude(sum) >> 3, 255);
        squares += sum * sum;
    }
    int32_t cost = least(squares >> 5, 2 * WORST_FIT);
    return pair->across_words ? cost / 2 : cost;
}

int32_t geometry_break_logit(const Geometry *geometry, int32_t gap, const Box *first,
                             const Box *second) {
    int32_t spacing = box_centre_x(second) - box_centre_x(first), terms[3];
    for (uint32_t i = 0; i < 3; i++)
        terms[i] = clamp((int32_t)word_at(geometry->gap_model, i), -4096, 4096);
    return (terms[0] * clamp(gap, -UNIT, 3 * UNIT) + terms[1] * clamp(spacing, -UNIT, 3 * UNIT)) /
               UNIT +
           terms[2];
}
