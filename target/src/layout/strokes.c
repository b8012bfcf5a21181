#include "layout/strokes.h"

#include "base/bytes.h"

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

/* The ARM610 has no halfword loads, and the caller's points are nearly always aligned to a word. */
static inline void read_point(const inkrom_point *point, int32_t *x, int32_t *y) {
#ifdef INKROM_ARM610
    if (__builtin_expect((uintptr_t)point % 4 == 0, 1)) {
        uint32_t word = word_at((const uint8_t *)point, 0);
        *x = (int32_t)word >> 16;
        *y = (int16_t)word;
        return;
    }
#endif
    *x = point->x;
    *y = point->y;
}

APART void stroke_levelled_box(const inkrom_ink *ink, uint32_t stroke, int32_t slope, Box *box) {
    const inkrom_point *point = ink->points + stroke_start(ink, stroke);
    const inkrom_point *end = ink->points + ink->stroke_ends[stroke];
    Box found = {INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN};
    for (; point < end; point++) {
        int32_t x, y;
        read_point(point, &x, &y);
        int32_t rise = times_small(x, magnitude(slope));
        box_include(&found, x, y - ((slope < 0 ? -rise : rise) >> 8));
    }
    *box = found;
}

void stroke_viewed_box(const inkrom_ink *ink, uint32_t stroke, const View *view, Box *box) {
    Box found = {INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN};
    for (uint32_t i = stroke_start(ink, stroke); i < ink->stroke_ends[stroke]; i++)
        box_include(&found, view_x(view, &ink->points[i]), view_y(view, &ink->points[i]));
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

/* The size and slope of the writing
 * --------------------------------- */

#define SIZE_BINS 64 /* four to an octave */
#define MEDIAN 4     /* in eighths */

typedef struct {
    const inkrom_ink *ink;
    uint32_t first, end;
    int32_t slope;
    Monitor *monitor;
} StrokeRange;

static uint32_t size_bin(int32_t size) {
    uint32_t bin = 0;
    for (; size >= 8; size >>= 1)
        bin += 4;
    return bin + (uint32_t)size;
}

static int32_t bin_size(uint32_t bin) {
    return (int32_t)(bin < 8 ? bin : (9 + 2 * (bin & 3)) << (bin / 4 - 2));
}

static uint32_t bin_at(const uint32_t *weights, uint32_t bins, uint32_t eighths) {
    uint32_t total = 0, bin = 0;
    for (uint32_t i = 0; i < bins; i++)
        total += weights[i];
    for (uint32_t sum = weights[0]; bin + 1 < bins && sum * 8 <= total * eighths;)
        sum += weights[++bin];
    return bin;
}

/* The median height, weighted by height so that dots and bars do not count, of the strokes not far
 * larger than `eighths` / 8 of them, so that drawings do not. A stroke counts once for each time
 * that it goes up or down, so a joined word counts as its several letters. */
static void measure_size(Writing *writing, const StrokeRange *strokes, uint32_t eighths) {
    uint32_t extents[SIZE_BINS] = {0}, heights[SIZE_BINS] = {0};
    writing->swings = 0;
    for (uint32_t i = strokes->first; i < strokes->end && !interrupted(strokes->monitor); i++) {
        if (stroke_is_empty(strokes->ink, i))
            continue;
        Box box;
        stroke_levelled_box(strokes->ink, i, strokes->slope, &box);
        int32_t height = least(box_height(&box), 0xffff);
        int32_t swings = clamp(stroke_climb(strokes->ink, i, part(height, TREMOR)) / (height + 1),
                               1, MOST_COUNTED_SWINGS);
        extents[size_bin(most(height, box_width(&box) / swings))] += (uint32_t)swings;
        heights[size_bin(height)] += (uint32_t)height;
        writing->swings += (uint32_t)swings;
    }
    uint32_t usual = bin_at(extents, SIZE_BINS, eighths);
    uint32_t median =
        bin_at(heights, (uint32_t)least((int32_t)usual + DRAWING_BINS, SIZE_BINS), MEDIAN);
    writing->size = most(
        most(heights[median] ? bin_size(median) : 0, part(bin_size(usual), FLATTEST_WRITING)), 1);
}

/* Adds up the pen's steps from each letter to one beside it. */
static void measure_slope(Writing *writing, const StrokeRange *strokes) {
    int32_t size = writing->size;
    int32_t across = part(size, LEVEL_PRIOR),
            down = 0; /* little ink is little evidence of a slope */
    Box box, last = {0, 0, -(1 << 20), 0};
    writing->steps = 0;
    for (uint32_t i = strokes->first; i < strokes->end && !interrupted(strokes->monitor); i++) {
        if (stroke_is_empty(strokes->ink, i))
            continue;
        stroke_levelled_box(strokes->ink, i, strokes->slope, &box);
        if (!is_letter(&box, size))
            continue;
        int32_t dx = box_centre_x(&box) - box_centre_x(&last);
        int32_t dy = box_centre_y(&box) - box_centre_y(&last);
        if (box.left - last.right < part(size, ADJOINING) && dx > -size &&
            magnitude(dy) < size + dx / 4) {
            across += dx;
            down += dy;
            writing->steps++;
        }
        last = box;
    }
    writing->slope = clamp(strokes->slope + ratio(down, across, 8), -STEEPEST, STEEPEST);
}

void measure_writing(Writing *writing, const inkrom_ink *ink, uint32_t first, uint32_t count,
                     int32_t slope, Monitor *monitor) {
    uint32_t end = count < ink->stroke_count - first ? first + count : ink->stroke_count;
    StrokeRange strokes = {ink, first, end, slope, monitor};
    /* Small strokes among large ones are writing by a drawing if they line up, and else dots. */
    writing->steps = 0;
    for (uint32_t eighths = MEDIAN; eighths < 8 && writing->steps < LINED_UP_STEPS;
         eighths += LARGER_STROKES) {
        measure_size(writing, &strokes, eighths);
        measure_slope(writing, &strokes);
    }
}
