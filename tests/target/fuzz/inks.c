/* Writing, pages of scribbles, and points at the ends of their range. */
#include "fuzz.h"

#define MOST_POINTS 40000
#define MOST_STROKES 1500

static inkrom_point points[MOST_POINTS];
static uint32_t ends[MOST_STROKES], point_count, stroke_count;

static void add_point(int32_t x, int32_t y) {
    if (point_count < MOST_POINTS)
        points[point_count++] =
            (inkrom_point){(int16_t)clamp(x, -32768, 32767), (int16_t)clamp(y, -32768, 32767)};
}

static void end_stroke(void) {
    stroke_count += stroke_count < MOST_STROKES;
    ends[stroke_count - 1] = point_count;
}

static int32_t any_coordinate(void) {
    return one_in(4) ? (one_in(2) ? -32768 : 32767) : between(-32768, 32767);
}

/* Some of the kit's strokes, stretched along each axis and sloped. */
static void add_writing(Bytes kit, int32_t x, int32_t y) {
    Bytes written = image_section(kit, TAG('P', 'N', 'T', 'S'));
    Bytes written_ends = image_section(kit, TAG('E', 'N', 'D', 'S'));
    int32_t width = (int32_t)any_size(10), height = one_in(4) ? between(-256, 1024) : width;
    int32_t slope = one_in(3) ? between(-64, 64) : 0;
    uint32_t stroke = below(written_ends.size / 4);
    for (uint32_t count = any_size(5); count-- && stroke < written_ends.size / 4; stroke++) {
        uint32_t i = stroke ? word_at(written_ends.bytes, stroke - 1) : 0;
        for (; i < word_at(written_ends.bytes, stroke); i++) {
            int32_t across = (int32_t)word_at(written.bytes, 2 * i) * width / 32;
            int32_t down = (int32_t)word_at(written.bytes, 2 * i + 1) * height / 32;
            add_point(x + across, y + down + across * slope / 64);
        }
        if (!one_in(12))
            end_stroke();
    }
    end_stroke();
}

/* Strokes of one manner: a walk or a zigzag, each a step on from the last. */
static void add_scribbles(int32_t x, int32_t y, uint32_t bits) {
    int32_t height = (int32_t)any_size(16) - 1, width = one_in(2) ? height : (int32_t)any_size(16);
    int32_t advance = between(-width / 4, width), drop = one_in(3) ? between(0, 3 * height) : 0;
    uint32_t strokes = any_size(bits), longest = 1 + any_size(bits + 3) / strokes;
    int zigzag = one_in(3), sideways = one_in(4), lean = one_in(2) ? between(0, width / 2) : 0;
    for (; strokes--; x += advance, y += drop) {
        for (uint32_t i = 0, count = below(longest + 1) + !one_in(20); i < count; i++) {
            x = clamp(x + lean, -40000, 40000);
            int32_t far = (int32_t)(i % 2);
            add_point(x + (zigzag ? far * sideways * width : between(0, width)),
                      y + (zigzag && !sideways ? far * height : between(0, height)));
        }
        end_stroke();
    }
}

inkrom_ink any_ink(Bytes kit) {
    uint32_t bits = one_in(30) ? 10 : 5;
    point_count = stroke_count = 0;
    for (uint32_t parts = any_size(2) - one_in(50); parts--;) {
        int32_t x = one_in(2) ? -32768 : any_coordinate(), y = one_in(2) ? 0 : any_coordinate();
        if (one_in(2)) {
            add_writing(kit, x, y);
        } else if (!one_in(6)) {
            add_scribbles(x, y, bits);
        } else {
            for (uint32_t count = any_size(bits); count--; one_in(3) ? end_stroke() : (void)0)
                add_point(any_coordinate(), any_coordinate());
            end_stroke();
        }
    }
    if (stroke_count > 1 && one_in(100))
        ends[below(stroke_count - 1)] = one_in(2) ? below(0) : below(point_count + 1);
    return (inkrom_ink){point_count || one_in(2) ? copy_of(points, 4 * point_count) : NULL,
                        stroke_count || one_in(2) ? copy_of(ends, 4 * stroke_count) : NULL,
                        stroke_count, one_in(2) ? 0 : (int32_t)below(0) >> below(32)};
}
