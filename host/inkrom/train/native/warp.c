/* Stroke warping, and the habits of other writers. */
#include <stdlib.h>

#include "warp/sketch.h"

#define SLOTS 1024 /* across an ink, to find the gaps in it */

/* A cheap smooth wave with period 2 and amplitude 1. */
static float wave(float phase) {
    float along = phase + 1024 - 2 * (float)(int)((phase + 1024) / 2) - 1;
    return 4 * along * (1 - fabsf(along));
}

typedef struct {
    Place low, high;
} Extent;

static Extent extent_of(const Place *places, uint32_t count) {
    Extent extent = {places[0], places[0]};
    for (const Place *place = places; place < places + count; place++) {
        extent.low.x = place->x < extent.low.x ? place->x : extent.low.x;
        extent.low.y = place->y < extent.low.y ? place->y : extent.low.y;
        extent.high.x = place->x > extent.high.x ? place->x : extent.high.x;
        extent.high.y = place->y > extent.high.y ? place->y : extent.high.y;
    }
    return extent;
}

static float longer_side(Extent extent) {
    return fmaxf(fmaxf(extent.high.x - extent.low.x, extent.high.y - extent.low.y), 1e-6f);
}

static float letter_height(const Place *places, const uint32_t *starts, uint32_t strokes) {
    float sum = 1e-9f, squares = 0;
    for (uint32_t i = 0; i < strokes; i++) {
        Extent extent = extent_of(places + starts[i], starts[i + 1] - starts[i]);
        sum += extent.high.y - extent.low.y;
        squares += (extent.high.y - extent.low.y) * (extent.high.y - extent.low.y);
    }
    return squares / sum;
}

/* The mean length of the pen's moves up and down, weighted by length. */
static float mean_swing(const Place *places, const uint32_t *starts, uint32_t strokes) {
    float sum = 1e-9f, squares = 0;
    for (uint32_t i = 0; i < strokes; i++) {
        float run = 0;
        for (uint32_t p = starts[i] + 1; p < starts[i + 1]; p++) {
            float move = places[p].y - places[p - 1].y;
            run = move * run < 0 ? 0 : run;
            squares += move * (2 * run + move);
            sum += fabsf(move);
            run += move;
        }
    }
    return squares / sum;
}

/* Copies the strokes as another writer or device might give them. Returns how many there are. */
static uint32_t rewrite(const Place *from, const uint32_t *starts, uint32_t strokes, float size,
                        const train_warp *warp, uint64_t *random, Place *to, uint32_t *ends) {
    /* A habit is a writer's, so it is drawn once for the ink. */
    int reverses = uniform(random) < warp->reverse;
    float reverse = reverses ? fminf(0.2f + uniform(random), 1) : 0;
    float reorder = uniform(random) < warp->reorder ? 0.6f : 0;
    float coarsest = uniform(random) < warp->sparse ? size * 0.4f * uniform(random) : 0;
    uint32_t order[TRAIN_MAX_STROKES], count = 0, written = 0;
    for (uint32_t i = 0; i < strokes; i++)
        order[i] = i;
    for (uint32_t i = 0; reorder && i + 1 < strokes; i++) {
        Extent a = extent_of(from + starts[i], starts[i + 1] - starts[i]);
        Extent b = extent_of(from + starts[i + 1], starts[i + 2] - starts[i + 1]);
        if (b.low.x < a.high.x + size / 16 && longer_side(a) < 2 * size &&
            uniform(random) < reorder) {
            order[i] = i + 1;
            order[i + 1] = i;
            i++;
        }
    }
    for (uint32_t i = 0; i < strokes; i++) {
        const Place *stroke = from + starts[order[i]];
        uint32_t length = starts[order[i] + 1] - starts[order[i]];
        int backwards = uniform(random) < reverse;
        uint32_t split = uniform(random) < warp->split ? (uint32_t)(uniform(random) * length) : 0;
        Place shift = {spread(random, warp->stroke_shift * size),
                       spread(random, warp->stroke_shift * size)};
        Place start = stroke[backwards ? length - 1 : 0];
        if (count && uniform(random) < warp->join &&
            hypotf(start.x - to[written - 1].x, start.y - to[written - 1].y) < size)
            count--;
        for (uint32_t p = 0; p < length; p++) {
            Place place = stroke[backwards ? length - 1 - p : p];
            place = (Place){place.x + shift.x, place.y + shift.y};
            if (p && p + 1 < length && p != split &&
                fabsf(place.x - to[written - 1].x) + fabsf(place.y - to[written - 1].y) < coarsest)
                continue;
            if (p && p == split)
                ends[count++] = written;
            to[written++] = place;
        }
        ends[count++] = written;
    }
    return count;
}

/* Slow waves along the pen's own path, which change the shape of each letter a little. */
static void stretch_along_path(Sketch *sketch, float amount) {
    float rates[4], phases[4], along = 0;
    for (int i = 0; i < 4; i++) {
        rates[i] = (0.25f + 0.6f * uniform(&sketch->random)) / sketch->swing;
        phases[i] = 2 * uniform(&sketch->random);
    }
    amount *= 2 * uniform(&sketch->random) * sketch->swing;
    Place *place = sketch->places, pen = *place;
    for (; place < sketch->places + sketch->ends[sketch->strokes - 1]; place++) {
        along += apart(pen, *place);
        pen = *place;
        for (int i = 0; i < 4; i++)
            *(i % 2 ? &place->x : &place->y) += amount * wave(along * rates[i] + phases[i]);
    }
}

/* Widens or narrows every gap that no ink crosses. */
static void respace(Sketch *sketch, float factor) {
    Place *places = sketch->places;
    uint32_t count = sketch->ends[sketch->strokes - 1];
    Extent all = extent_of(places, count);
    float slot = longer_side(all) / (SLOTS - 1), shifts[SLOTS];
    uint8_t inked[SLOTS] = {0};
    for (uint32_t i = 0; i < sketch->strokes; i++) {
        uint32_t first = stroke_first(sketch, i);
        Extent extent = extent_of(places + first, sketch->ends[i] - first);
        int last = (int)((extent.high.x - all.low.x) / slot);
        for (int at = (int)((extent.low.x - all.low.x) / slot); at <= last; at++)
            inked[at] = 1;
    }
    for (int at = 0; at < SLOTS; at++)
        shifts[at] = (at ? shifts[at - 1] : 0) + (inked[at] ? 0 : (factor - 1) * slot);
    for (Place *place = places; place < places + count; place++)
        place->x += shifts[(int)((place->x - all.low.x) / slot)];
}

static void distort(Place *places, uint32_t count, float size, const train_warp *warp,
                    uint64_t *random) {
    Extent extent = extent_of(places, count);
    Place centre = {(extent.low.x + extent.high.x) / 2, (extent.low.y + extent.high.y) / 2};
    float half_width = fmaxf(extent.high.x - centre.x, size / 2);
    float half_height = fmaxf(extent.high.y - centre.y, size / 2);
    float angle = spread(random, warp->rotation), cosine = cosf(angle), sine = sinf(angle);
    float skew = spread(random, warp->skew), stretch = expf(spread(random, warp->scale));
    float bend_x = spread(random, warp->quadratic) / half_width;
    float bend_y = spread(random, warp->quadratic) / half_height;
    float reach = spread(random, warp->reach) / (half_height * half_height);
    /* Slow waves along the line vary each letter's width, height, lean and level. */
    float amounts[4], rates[4], phases[4];
    for (int i = 0; i < 4; i++) {
        amounts[i] = spread(random, warp->wobble);
        rates[i] = (0.2f + 0.7f * uniform(random)) / size;
        phases[i] = 2 * uniform(random);
    }
    for (Place *place = places; place < places + count; place++) {
        float x = place->x - centre.x, y = place->y - centre.y, waves[4];
        for (int i = 0; i < 4; i++)
            waves[i] = amounts[i] * wave(x * rates[i] + phases[i]);
        float lean = half_height < 2 * size ? y : 0; /* several lines have no common middle */
        x = (x + bend_x * x * x + waves[0] * size + 2 * waves[1] * lean) * stretch + skew * y;
        y = y + (bend_y + reach * lean) * lean * y + waves[2] * size + 2 * waves[3] * lean;
        *place = (Place){cosine * x - sine * y, sine * x + cosine * y};
    }
}

uint32_t train_warp_ink(const train_inks *inks, uint32_t ink, const train_warp *warp, uint64_t seed,
                        inkrom_point *points, uint32_t *stroke_ends) {
    const Place *source = (const Place *)inks->points;
    const uint32_t *starts = inks->stroke_starts + inks->ink_starts[ink];
    uint32_t strokes = inks->ink_starts[ink + 1] - inks->ink_starts[ink];
    uint32_t count = starts[strokes] - starts[0];
    uint32_t room = count + 4 * strokes; /* each may be broken in two, and each half hooked */
    if (!strokes || 2 * strokes > TRAIN_MAX_STROKES || room > TRAIN_MAX_POINTS)
        return 0;
    Place *places = malloc(room * sizeof *places);
    if (!places)
        return 0;
    float size = fmaxf(letter_height(source, starts, strokes),
                       longer_side(extent_of(source + starts[0], count)) / 64);
    float swing = fmaxf(mean_swing(source, starts, strokes), size / 4);
    strokes = rewrite(source, starts, strokes, size, warp, &seed, places, stroke_ends);
    distort(places, stroke_ends[strokes - 1], size, warp, &seed);
    Sketch sketch = {places, stroke_ends, strokes, swing, seed};
    if (warp->elastic > 0)
        stretch_along_path(&sketch, warp->elastic);
    if (warp->spacing > 0)
        respace(&sketch, expf(spread(&sketch.random, warp->spacing)));
    record_on_device(&sketch, warp);
    count = stroke_ends[strokes - 1];
    Extent extent = extent_of(places, count);
    float scale = 32000 / longer_side(extent);
    for (uint32_t i = 0; i < count; i++)
        points[i] = (inkrom_point){(int16_t)((places[i].x - extent.low.x) * scale),
                                   (int16_t)((places[i].y - extent.low.y) * scale)};
    free(places);
    return strokes;
}
