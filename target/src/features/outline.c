/* The features of a segment that need only boxes. */
#include "features/levels.h"
#include "features/segments.h"

typedef struct {
    uint8_t inputs[OUTLINE_FEATURES];
} Outline; /* to clear in one go */

static uint8_t *put_neighbour(uint8_t *inputs, const Box *box, const Piece *neighbour, int after) {
    const Box *other = &neighbour->box;
    inputs = put_signed(inputs, other->top - box->top, 3);
    inputs = put_signed(inputs, other->bottom - box->bottom, 3);
    inputs = put_signed(inputs, after ? other->left - box->right : box->left - other->right, 2);
    *inputs++ = level_of(box_width(other), 3);
    *inputs++ = level_of(box_height(other), 3);
    return inputs;
}

/* A gap is a word's if it is wider than the clear gaps around it: the next two on each side. */
static void put_gap(uint8_t *inputs, const Phrase *phrase, int32_t at) {
    int32_t gap = phrase->pieces[at].gap, sum = 0, count = 0, widest = 0;
    for (int32_t side = -1; side <= 1 && gap > 0; side += 2)
        for (int32_t i = at + side, seen = 0; i > 0 && i < (int32_t)phrase->piece_count && seen < 2;
             i += side)
            if (phrase->pieces[i].gap > 0) {
                sum += phrase->pieces[i].gap;
                widest = most(widest, phrase->pieces[i].gap);
                count++;
                seen++;
            }
    inputs = put_signed(inputs, gap, 3);
    if (gap > 0) {
        *inputs++ = level_of(gap * 4 / (phrase->narrow_gap + UNIT / 8), 0);
        *inputs++ = level_of(gap * 4 * (count + 1) / (sum + phrase->narrow_gap + UNIT / 4), 0);
        put_signed(inputs, gap - widest, 2);
    }
}

static void put_context(uint8_t *inputs, const Phrase *phrase, Segment segment, const Box *box) {
    const Piece *first = &phrase->pieces[segment.first], *after = first + segment.count;
    int32_t inner_gap = -UNIT, cuts = 0;
    for (const Piece *piece = first + 1; piece < after; piece++) {
        inner_gap = most(inner_gap, piece->gap);
        cuts += piece->cut_before;
    }
    *inputs++ = FULL_LEVEL;
    inputs = put_signed(inputs, box->top + UNIT / 2, 2);
    inputs = put_signed(inputs, box->bottom - UNIT / 2, 2);
    *inputs++ = level_of(box_width(box), 3);
    *inputs++ = level_of(box_height(box), 3);
    inputs = put_signed(inputs, segment.count > 1 ? inner_gap : 0, 2);
    *inputs++ = level_of(cuts * 4, 0);
    *inputs++ = first->cut_before ? FULL_LEVEL : 0;
    *inputs++ = after[-1].cut_after ? FULL_LEVEL : 0;
    *inputs++ = level_of(phrase->narrow_gap, 2);
    *inputs++ = level_of(phrase->wide_gap, 3);
    if (segment.first) {
        put_gap(put_neighbour(inputs, box, first - 1, 0), phrase, segment.first);
    } else {
        inputs[14] = FULL_LEVEL;
    }
    inputs += 15;
    if (after < phrase->pieces + phrase->piece_count) {
        uint8_t *gaps = put_signed(put_neighbour(inputs, box, after, 1), after->gap, 3);
        put_signed(gaps, box_centre_x(&after->box) - box->right, 3);
    } else {
        inputs[12] = FULL_LEVEL;
    }
}

/* Alone, a comma looks like a bracket. The only sign of its size is that it takes few points. */
static void put_sampling(uint8_t inputs[3], const inkrom_ink *ink, const Phrase *phrase) {
    int32_t moves = 0, finest = INT32_MAX, steps = 0;
    Box box = phrase->strokes[0].box;
    for (const Stroke *stroke = phrase->strokes; stroke < phrase->strokes + phrase->stroke_count;
         stroke++) {
        box_join(&box, &stroke->box);
        for (uint32_t i = stroke_start(ink, stroke->index) + 1; i < ink->stroke_ends[stroke->index];
             i++) {
            const inkrom_point *point = ink->points + i;
            interrupted_at(phrase->monitor, i);
            int32_t step = distance(point->x - point[-1].x, point->y - point[-1].y);
            moves += step > 0;
            finest = step ? least(finest, step) : finest;
        }
    }
    /* A logarithm: each step is a quarter more. */
    for (int32_t reach = 4; reach < moves * 4 && steps < 24; reach += reach / 4)
        steps++;
    put_signed(inputs, 2 * steps - 29, 0);
    inputs[2] = level_of(moves ? ratio(finest, most(box_width(&box), box_height(&box)), 7) : 31, 0);
}

void segment_outline(const Phrase *phrase, Segment segment, const inkrom_ink *alone,
                     SegmentFeatures *features) {
    Box box;
    segment_box(phrase, segment, &box);
    *(Outline *)features = (Outline){{0}};
    if (alone)
        put_sampling(features->shape + 2 + STROKE_COUNTS, alone, phrase);
    else
        put_context(features->context, phrase, segment, &box);

    int32_t width = box_width(&box) + 1, height = box_height(&box) + 1;
    put_signed(features->shape, ratio(width - height, most(width, height), 4), 0);
    const Piece *piece = &phrase->pieces[segment.first];
    uint32_t strokes = 1;
    for (uint32_t i = 1; i < segment.count; i++)
        strokes += piece[i].stroke != piece[i - 1].stroke;
    for (uint32_t i = 0; i < strokes && i < STROKE_COUNTS; i++)
        features->shape[2 + i] = FULL_LEVEL;
}
