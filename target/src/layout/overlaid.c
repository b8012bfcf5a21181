#include "layout/overlaid.h"

#include "base/settings.h"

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

void overlaid_choose(Layout *layout, const inkrom_ink *ink, const int32_t *settings,
                     uint32_t first) {
    Phrase *phrase = &layout->phrase;
    layout->settings = settings;
    layout->lines.ink = ink;
    layout->lines.run_count = 0;
    phrase->monitor = layout->monitor;
    phrase->is_small = SETTING(settings, SET_SMALL_ROOM);
    phrase->line = phrase->block = phrase->turn = phrase->stroke_count = 0;
    phrase->starts_in_word = phrase->ends_in_word = 0;
    for (; first < ink->stroke_count && !interrupted(layout->monitor); first++) {
        if (stroke_is_empty(ink, first))
            continue;
        if (phrase->stroke_count == stroke_room(phrase))
            break;
        Stroke *stroke = &phrase->strokes[phrase->stroke_count++];
        stroke->index = first;
        stroke_box(ink, first, &stroke->box);
    }
    layout->lines.next_stroke = first;
    layout->ends_line = first == ink->stroke_count;
}

void overlaid_shape(Layout *layout) {
    Phrase *phrase = &layout->phrase;
    phrase_sample(phrase, layout->lines.ink, NULL, overlaid_size(phrase), layout->settings);
    phrase->piece_count = phrase->stroke_count;
    phrase->narrow_gap = 0;
    phrase->wide_gap = OVERLAID_WIDE_GAP;
    for (uint32_t i = 0, point = 0; i < phrase->piece_count; i++) {
        Piece *piece = &phrase->pieces[i];
        *piece = (Piece){.box = {INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN},
                         .first = (uint16_t)point,
                         .last = (uint16_t)(phrase->stroke_ends[i] - 1),
                         .stroke = (uint8_t)i};
        for (; point <= piece->last; point++)
            box_include(&piece->box, point_x(phrase->points[point]),
                        point_y(phrase->points[point]));
    }
}

void overlaid_leave(Layout *layout, uint32_t piece) {
    Phrase *phrase = &layout->phrase;
    layout->lines.next_stroke = phrase->strokes[piece].index;
    phrase->stroke_count = phrase->piece_count = piece;
}
