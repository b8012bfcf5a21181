#include "api/held.h"

typedef enum { THIN_ALL, THIN_MARKED, DROP_MARKED } Sifting;

static void copy_point(uint8_t *to, const uint8_t *from) {
    for (uint32_t i = 0; i < sizeof(inkrom_point); i++)
        to[i] = from[i];
}

void held_copy(const Held *held, void *to, const void *from) {
    for (uint32_t i = 0, count = held_count(held); i < count; interrupted_at(held->monitor, ++i))
        copy_point((uint8_t *)to + i * sizeof(inkrom_point),
                   (const uint8_t *)from + i * sizeof(inkrom_point));
}

/* Closes up the points. A stroke that is thinned keeps its ends, and points `spacing` apart. */
static void sift_points(Held *held, Sifting sifting, int32_t spacing) {
    inkrom_point *points = held->points;
    uint32_t from = 0, count = 0;
    int32_t x = 0, y = 0;
    for (uint32_t stroke = 0; stroke <= held->ink.stroke_count; stroke++) {
        uint32_t start = count, end = held->stroke_ends[stroke], marked = held->marked[stroke];
        int32_t apart = marked || sifting == THIN_ALL ? spacing : 0;
        for (from = marked && sifting == DROP_MARKED ? end : from; from < end; from++) {
            inkrom_point point = points[from];
            interrupted_at(held->monitor, from);
            if (count > start && from + 1 < end &&
                magnitude(point.x - x) + magnitude(point.y - y) < apart)
                continue;
            x = point.x;
            y = point.y;
            points[count++] = point;
        }
        held->stroke_ends[stroke] = count;
    }
}

void held_thin(Held *held, uint32_t limit) {
    uint32_t fewest = 0; /* if only the marked strokes are thinned */
    for (uint32_t i = 0; i <= held->ink.stroke_count; i++)
        fewest += held->marked[i] ? 2 : held->stroke_ends[i] - stroke_start(&held->ink, i);
    for (int32_t spacing = 1; held_count(held) > limit; spacing += spacing / 2 + 1)
        sift_points(held, fewest <= limit ? THIN_MARKED : THIN_ALL, spacing);
}

void held_add(Held *held, const inkrom_point *points, uint32_t count) {
    uint32_t *end = &held->stroke_ends[held->ink.stroke_count];
    while (count--) {
        if (*end == held->capacity)
            held_thin(held, *end - *end / 4);
        interrupted_at(held->monitor, count + 1);
        copy_point((uint8_t *)(held->points + (*end)++), (const uint8_t *)points++);
    }
}

void held_unmark(Held *held) {
    for (uint32_t i = 0; i < sizeof held->marked; i++)
        held->marked[i] = 0;
}

void held_drop_marked(Held *held) {
    sift_points(held, DROP_MARKED, 0);
    held_unmark(held);
}

void held_forget(Held *held) {
    for (; held->ink.stroke_count && !held->stroke_ends[0]; held->first_stroke++) {
        for (uint32_t i = 0; i < held->ink.stroke_count; i++)
            held->stroke_ends[i] = held->stroke_ends[i + 1];
        held->ink.stroke_count--;
    }
}
