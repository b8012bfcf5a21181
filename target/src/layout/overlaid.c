#include "layout/overlaid.h"

/* With no narrow gap beside it, this tells the classifier that the writing is overlaid. */
#define OVERLAID_WIDE_GAP (4 * UNIT)

/* The mean height of the strokes, weighted by height; more, if they are only dots and dashes. */
static int32_t overlaid_size(const Phrase *phrase) {
    Box all = phrase->strokes[0].box;
    int32_t mean = 0, weight = 0;
    for (uint32_t i = 0; i < phrase->stroke_count; i++) {
        int32_t height = box_height(&phrase->strokes[i].box);
        weight += height;
        mean += (height - mean) * ratio(height, weight, 10) >> 10;
        box_join(&all, &phrase->strokes[i].box);
    }
    return most(mean, most(box_width(&all), box_height(&all)) / 4);
}

uint32_t overlaid_phrase(Phrase *phrase, const inkrom_ink *ink, uint32_t first, uint32_t limit,
                         const int32_t *settings) {
    uint32_t count = 0;
    for (; first < ink->stroke_count && count < limit; first++)
        if (!stroke_is_empty(ink, first)) {
            phrase->strokes[count].index = first;
            stroke_box(ink, first, &phrase->strokes[count++].box);
        }
    phrase->stroke_count = phrase->piece_count = count;
    if (!count)
        return first;
    phrase_sample(phrase, ink, NULL, overlaid_size(phrase), settings);
    phrase->narrow_gap = 0;
    phrase->wide_gap = OVERLAID_WIDE_GAP;
    for (uint32_t i = 0, point = 0; i < count; i++) {
        Piece *piece = &phrase->pieces[i];
        *piece = (Piece){.box = {INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN},
                         .first = (uint16_t)point,
                         .last = (uint16_t)(phrase->stroke_ends[i] - 1),
                         .stroke = (uint8_t)i};
        for (; point <= piece->last; point++)
            box_include(&piece->box, point_x(phrase->points[point]),
                        point_y(phrase->points[point]));
    }
    return first;
}
