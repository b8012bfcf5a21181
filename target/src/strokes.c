#include "strokes.h"

void box_join(Box *box, const Box *other) {
    box_include(box, other->left, other->top);
    box_include(box, other->right, other->bottom);
}

int ink_is_valid(const inkrom_ink *ink) {
    if (!ink || (ink->stroke_count && !ink->stroke_ends))
        return 0;
    for (uint32_t i = 0; i < ink->stroke_count; i++)
        if (ink->stroke_ends[i] < stroke_start(ink, i) || (ink->stroke_ends[i] && !ink->points))
            return 0;
    return 1;
}

void stroke_box(const inkrom_ink *ink, uint32_t stroke, Box *box) {
    const inkrom_point *point = ink->points + stroke_start(ink, stroke);
    const inkrom_point *end = ink->points + ink->stroke_ends[stroke];
    Box found = {point->x, point->y, point->x, point->y};
    while (++point < end)
        box_include(&found, point->x, point->y);
    *box = found;
}

int32_t stroke_climb(const inkrom_ink *ink, uint32_t stroke, int32_t tremor) {
    uint32_t start = stroke_start(ink, stroke);
    int32_t climb = 0, y = ink->points[start].y;
    for (uint32_t i = start; i < ink->stroke_ends[stroke] && climb < 1 << 24; i++) {
        int32_t step = magnitude(ink->points[i].y - y);
        if (step > tremor) {
            climb += step;
            y = ink->points[i].y;
        }
    }
    return climb;
}
