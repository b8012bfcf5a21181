/* What pens, screens and note-taking applications do to the path of a pen. */
#include <string.h>

#include "warp/sketch.h"

/* The most that each does, in swings of the pen. */
#define LONGEST_HOOK 0.3f
#define LONGEST_LAG 0.2f
#define LONGEST_STEP 0.5f
#define LARGEST_JITTER 0.025f
#define COARSEST_GRID 0.17f

/* The pen touches before it has arrived, and lifts after it has left: so a hook points roughly to
 * the neighbouring stroke. */
static Place hook(Sketch *sketch, Place end, Place neighbour, float length) {
    float angle = atan2f(neighbour.y - end.y, neighbour.x - end.x) + spread(&sketch->random, 0.5f);
    length *= uniform(&sketch->random) < 0.6f ? uniform(&sketch->random) : 0;
    return (Place){end.x + length * cosf(angle), end.y + length * sinf(angle)};
}

static void add_hooks(Sketch *sketch, float length) {
    Place *places = sketch->places, next = places[sketch->ends[sketch->strokes - 1] - 1];
    next = (Place){next.x + 1, next.y - 1};
    for (uint32_t i = sketch->strokes; i--;) {
        uint32_t first = stroke_first(sketch, i), count = sketch->ends[i] - first;
        Place start = places[first], end = places[first + count - 1];
        Place before = i ? places[first - 1] : (Place){start.x - 1, start.y + 1};
        Place *moved = places + first + 2 * i;
        memmove(moved + 1, places + first, count * sizeof *places);
        moved[0] = hook(sketch, start, before, length / 2);
        moved[count + 1] = hook(sketch, end, next, length);
        sketch->ends[i] += 2 * i + 2;
        next = start;
    }
}

/* The line trails the pen as if on a string, which rounds corners and shrinks loops. */
static void smooth(Place *place, const Place *end, float lag) {
    for (Place pen = *place; ++place < end;) {
        float step = apart(pen, *place);
        pen = *place;
        *place = towards(place[-1], pen, place + 1 < end ? step / (step + lag) : 1);
    }
}

/* A slow clock keeps every nth point: many where the pen is slow, and few where it is fast. */
static void thin(Sketch *sketch, float step) {
    Place *places = sketch->places;
    float length = 1e-9f;
    for (uint32_t i = 0; i < sketch->strokes; i++)
        for (uint32_t p = stroke_first(sketch, i) + 1; p < sketch->ends[i]; p++)
            length += apart(places[p - 1], places[p]);
    float rate = length / (float)sketch->ends[sketch->strokes - 1] / step;
    for (uint32_t i = 0, p = 0, kept = 0; i < sketch->strokes; sketch->ends[i++] = kept)
        for (float clock = 1; p < sketch->ends[i]; p++, clock += rate)
            if (clock >= 1 || p + 1 == sketch->ends[i]) {
                places[kept++] = places[p];
                clock -= 1;
            }
}

/* A device is the same for all of an ink, so each length is drawn once. 0 leaves the ink alone. */
static float length_by_chance(Sketch *sketch, float chance, float longest) {
    return uniform(&sketch->random) < chance ? sketch->swing * longest * uniform(&sketch->random)
                                             : 0;
}

void record_on_device(Sketch *sketch, const train_warp *warp) {
    float hooks = length_by_chance(sketch, warp->hooks, LONGEST_HOOK);
    float lag = length_by_chance(sketch, warp->smoothed, LONGEST_LAG);
    float step = length_by_chance(sketch, warp->thinned, LONGEST_STEP);
    float jitter = length_by_chance(sketch, warp->jitter, LARGEST_JITTER);
    float grid = length_by_chance(sketch, warp->grid, COARSEST_GRID);
    Place *places = sketch->places;
    if (hooks > 0)
        add_hooks(sketch, hooks);
    for (uint32_t i = 0; lag > 0 && i < sketch->strokes; i++)
        smooth(places + stroke_first(sketch, i), places + sketch->ends[i], lag);
    if (step > 0)
        thin(sketch, step);
    const Place *end = places + sketch->ends[sketch->strokes - 1];
    for (Place *place = places; jitter > 0 && place < end; place++) {
        place->x += spread(&sketch->random, jitter);
        place->y += spread(&sketch->random, jitter);
    }
    for (Place *place = places; grid > 0 && place < end; place++)
        *place = (Place){rintf(place->x / grid) * grid, rintf(place->y / grid) * grid};
}
