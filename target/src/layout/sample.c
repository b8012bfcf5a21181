/* Resampling by distance, and smoothing: after it, a 20 Hz finger and a 500 Hz pen look alike. */
#include "layout/phrase.h"

#define FINEST_STEP 5

typedef struct {
    int32_t left, middle, scale; /* the caller's coordinates to ours; scale is times 2^14 */
    int32_t step;
} Sampling;

static void smooth(Point *points, uint32_t count) {
    Point before = points[0];
    for (uint32_t i = 1; i + 1 < count; i++) {
        Point here = points[i], after = points[i + 1];
        points[i] = point_at((point_x(before) + 6 * point_x(here) + point_x(after) + 4) >> 3,
                             (point_y(before) + 6 * point_y(here) + point_y(after) + 4) >> 3);
        before = here;
    }
}

/* Keeps the points that are a step apart and halves longer moves, so it never divides. Returns the
 * count, or 0 if there is no room. */
static uint32_t sample_stroke(const Sampling *sampling, const inkrom_point *from,
                              const inkrom_point *last, Point *points, uint32_t room) {
    int32_t direction = from <= last ? 1 : -1, x = 0, y = 0;
    for (uint32_t count = 0;; from += direction) {
        int32_t dx = (sampling->scale * (from->x - sampling->left) >> 14) - x;
        int32_t dy = (sampling->scale * (from->y - sampling->middle) >> 14) - y;
        int32_t length = count ? distance(dx, dy) : sampling->step;
        if (length >= sampling->step || (from == last && length)) {
            uint32_t halvings = 0;
            while (length >> halvings > 2 * sampling->step)
                halvings++;
            if (count + (1u << halvings) > room)
                return 0;
            for (int32_t part = 1; part <= 1 << halvings; part++)
                points[count++] =
                    point_at(x + (dx * part >> halvings), y + (dy * part >> halvings));
            x += dx;
            y += dy;
        }
        if (from == last)
            return count;
    }
}

static int sample_strokes(Phrase *phrase, const inkrom_ink *ink, const Sampling *sampling) {
    phrase->point_count = 0;
    for (uint32_t i = 0; i < phrase->stroke_count; i++) {
        const Stroke *stroke = &phrase->strokes[i];
        const inkrom_point *first = ink->points + stroke_start(ink, stroke->index);
        const inkrom_point *last = ink->points + ink->stroke_ends[stroke->index] - 1;
        /* No letter ends this far left of its start: these are joined letters, drawn backwards. */
        int backwards = sampling->scale * (first->x - last->x) >> 14 > SAMPLED_SIZE * 9 / 8;
        Point *points = phrase->points + phrase->point_count;
        uint32_t count = sample_stroke(sampling, backwards ? last : first, backwards ? first : last,
                                       points, MAX_POINTS - phrase->point_count);
        if (!count)
            return 0;
        smooth(points, count);
        phrase->point_count += count;
        phrase->stroke_ends[i] = (uint16_t)phrase->point_count;
    }
    return 1;
}

int32_t phrase_sample(Phrase *phrase, const inkrom_ink *ink, int32_t size) {
    Box box = phrase->strokes[0].box;
    for (uint32_t i = 1; i < phrase->stroke_count; i++)
        box_join(&box, &phrase->strokes[i].box);
    size = most(most(size, 1), most(box_width(&box) / 128 + 1, box_height(&box) / 32 + 1));
    Sampling sampling = {box.left, box_centre_y(&box), (SAMPLED_SIZE << 14) / size, FINEST_STEP};
    /* A step longer than the phrase leaves two points a stroke, so this ends. */
    while (!sample_strokes(phrase, ink, &sampling))
        sampling.step += sampling.step / 2;
    return size;
}
