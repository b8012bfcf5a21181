/* Resampling by distance, and smoothing: after it, a 20 Hz finger and a 500 Hz pen look alike. */
#include "base/settings.h"
#include "layout/phrase.h"

typedef struct {
    int32_t left, middle, scale; /* the caller's coordinates to ours; scale is times 2^14 */
    int32_t step;
    const View *view; /* null for upright ink */
    int32_t grid;     /* the spacing of a coarse grid that the points lie on, in our units; or 0 */
    const int32_t *settings;
    Monitor *monitor;
} Sampling;

static inline int is_turned(const Sampling *sampling) {
    return SETTING(sampling->settings, SET_PAGE_STROKES) && sampling->view;
}

static inline int32_t sampled_x(const Sampling *sampling, const inkrom_point *point) {
    int32_t x = is_turned(sampling) ? view_x(sampling->view, point) : point->x;
    return sampling->scale * (x - sampling->left) >> 14;
}

static inline int32_t sampled_y(const Sampling *sampling, const inkrom_point *point) {
    int32_t y = is_turned(sampling) ? view_y(sampling->view, point) : point->y;
    return sampling->scale * (y - sampling->middle) >> 14;
}

/* The least move along either axis, if it is long enough to show as stairs; else 0. */
static int32_t coarse_grid(const Phrase *phrase, const inkrom_ink *ink, int32_t size) {
    int32_t grid = size, fine = size / FINEST_GRID;
    for (const Stroke *stroke = phrase->strokes; stroke < phrase->strokes + phrase->stroke_count;
         stroke++) {
        const inkrom_point *point = ink->points + stroke_start(ink, stroke->index);
        for (; point + 1 < ink->points + ink->stroke_ends[stroke->index]; point++) {
            int32_t dx = magnitude(point[1].x - point->x), dy = magnitude(point[1].y - point->y);
            grid = least(grid, least(dx ? dx : grid, dy ? dy : grid));
            if (grid <= fine)
                return 0;
        }
    }
    /* Longer moves are those of a few corners, given exactly. */
    return grid * COARSEST_GRID > size ? 0 : grid * SAMPLED_SIZE / size;
}

/* Blurs the stairs away, over about one step of the grid. */
static void level_stairs(Point *points, uint32_t count, int32_t grid) {
    for (int32_t blur = STAIR_BLUR; blur <= grid * grid; blur += STAIR_BLUR) {
        Point before = points[0];
        int32_t half = 1 + (blur / STAIR_BLUR & 1); /* rounding one way would shift the stroke */
        for (uint32_t i = 1; i + 1 < count; i++) {
            Point here = points[i], after = points[i + 1];
            points[i] =
                point_at((point_x(before) + 2 * point_x(here) + point_x(after) + half) >> 2,
                         (point_y(before) + 2 * point_y(here) + point_y(after) + half) >> 2);
            before = here;
        }
    }
}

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
        /* Later stages need a whole phrase, cancelled or not. */
        interrupted_at(sampling->monitor, (uint32_t)(last - from));
        int32_t dx = sampled_x(sampling, from) - x;
        int32_t dy = sampled_y(sampling, from) - y;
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
    uint32_t room = usable(phrase->is_small, MAX_POINTS, SMALL_ROOM_POINTS);
    phrase->point_count = 0;
    for (uint32_t i = 0; i < phrase->stroke_count; i++) {
        const Stroke *stroke = &phrase->strokes[i];
        const inkrom_point *first = ink->points + stroke_start(ink, stroke->index);
        const inkrom_point *last = ink->points + ink->stroke_ends[stroke->index] - 1;
        /* No letter ends this far left of its start: these are joined letters, drawn backwards. */
        int32_t retreat = is_turned(sampling)
                              ? view_x(sampling->view, first) - view_x(sampling->view, last)
                              : first->x - last->x;
        int backwards = sampling->scale * retreat >> 14 > part(SAMPLED_SIZE, LONGEST_RETREAT);
        Point *points = phrase->points + phrase->point_count;
        uint32_t count = sample_stroke(sampling, backwards ? last : first, backwards ? first : last,
                                       points, room - phrase->point_count);
        if (!count)
            return 0;
        smooth(points, count);
        if (SETTING(sampling->settings, SET_SMOOTH_STAIRS))
            level_stairs(points, count, sampling->grid);
        phrase->point_count += count;
        phrase->stroke_ends[i] = (uint16_t)phrase->point_count;
    }
    return 1;
}

int32_t phrase_sample(Phrase *phrase, const inkrom_ink *ink, const View *view, int32_t size,
                      const int32_t *settings) {
    Box box = phrase->strokes[0].box;
    for (uint32_t i = 1; i < phrase->stroke_count; i++)
        box_join(&box, &phrase->strokes[i].box);
    size = most(most(size, 1), most(box_width(&box) / MOST_SIZES_WIDE + 1,
                                    box_height(&box) / MOST_SIZES_HIGH + 1));
    Sampling sampling = {
        box.left, box_centre_y(&box), (SAMPLED_SIZE << 14) / size, FINEST_STEP, view, 0,
        settings, phrase->monitor};
    if (SETTING(settings, SET_SMOOTH_STAIRS))
        sampling.grid = coarse_grid(phrase, ink, size);
    /* A step longer than the phrase leaves two points a stroke, so this ends. */
    while (!sample_strokes(phrase, ink, &sampling))
        sampling.step += sampling.step / 2;
    return size;
}
