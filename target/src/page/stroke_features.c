/* The numbers here are part of the trained net: changing one means training it again. */
#include "page/stroke_features.h"

#define YES 8
#define LETTER 16 /* a letter's height, once measured */

/* Measures lengths in letter heights. */
typedef struct {
    int32_t size, scale;
} Ruler;

static Ruler ruler_for(uint32_t log) {
    int32_t size = size_of_log(log);
    return (Ruler){size, (LETTER << 20) / size};
}

static int32_t measured(const Ruler *ruler, int32_t length) {
    return ruler->scale * clamp(length, -32 * ruler->size, 32 * ruler->size) >> 20;
}

static uint8_t capped(int32_t value) {
    return (uint8_t)clamp(value, 0, 3 * YES);
}

/* Finer near 0: a letter's height is 6, and 32 of them are 24. */
static uint8_t compressed(int32_t length) {
    return length > 0 ? capped(((int32_t)log_of_size(length + 8) - 3 * OCTAVE + 1) / 2) : 0;
}

static uint8_t nearness(int32_t length, int32_t reach) {
    return capped(compressed(reach) - compressed(length));
}

static void put_pair(uint8_t *pair, int32_t value) {
    pair[0] = capped(value);
    pair[1] = capped(-value);
}

static void put_length_pair(uint8_t *pair, const Ruler *ruler, int32_t length) {
    length = measured(ruler, length);
    put_pair(pair, length < 0 ? -compressed(-length) : compressed(length));
}

/* Its shape
 * --------- */

/* In sixteenths of a circle. */
static int32_t heading_of(int32_t dx, int32_t dy) {
    int32_t x = magnitude(dx), y = magnitude(dy);
    int32_t heading = (5 * y > x) + (3 * y > 2 * x) + (2 * y > 3 * x) + (y > 5 * x);
    heading = dx < 0 ? 8 - heading : heading;
    return (dy < 0 ? -heading : heading) & 15;
}

static void put_course(const Path *path, StrokeFeatures *features) {
    int32_t headings[8] = {0}, length = 1, across = 0, climb = 0, area = 0;
    int32_t last_heading = -1, last_turn = 0, turning = 0, winding = 0, bends = 0, straight = 0;
    for (uint32_t i = 1; i < path->count; i++) {
        int32_t dx = path->x[i] - path->x[i - 1], dy = path->y[i] - path->y[i - 1];
        int32_t step = distance(dx, dy), heading = heading_of(dx, dy);
        if (step < 4)
            continue;
        int32_t turn = last_heading < 0 ? 0 : ((heading - last_heading + 8) & 15) - 8;
        length += 2 * step;
        across += magnitude(dx);
        climb += magnitude(dy);
        area += dy * (path->x[i] + path->x[i - 1] - 2 * path->x[0]);
        headings[heading >> 1] += step;
        headings[((heading + 1) >> 1) & 7] += step;
        turning += magnitude(turn);
        winding += magnitude(turn) < 7 ? turn : 0; /* a cusp turns neither way */
        straight += turn ? 0 : 2 * step;
        int bends_here = magnitude(turn + last_turn) >= 4;
        bends += bends_here;
        last_turn = bends_here ? 0 : turn;
        last_heading = heading;
    }
    uint32_t last = path->count - 1;
    int32_t chord_x = path->x[last] - path->x[0], chord_y = path->y[last] - path->y[0];
    int32_t share = (2 * YES << 16) / length;
    for (uint32_t i = 0; i < 8; i++)
        features->headings[i] = capped((share * headings[i] + 0x8000) >> 16);
    features->length = compressed((length - 2 * PATH_SPAN) >> 4);
    features->chord = capped(distance(chord_x, chord_y) >> 5);
    features->travel[0] = compressed(ratio(across - path->width, path->width + 16, 4));
    features->travel[1] = compressed(ratio(climb - path->height, path->height + 16, 4));
    features->turning = compressed(turning);
    put_pair(features->winding, winding / 2);
    features->bends = compressed(4 * bends);
    features->straightness = capped(share * straight >> 17);
    area = magnitude(area - chord_x * chord_y);
    features->area = capped(ratio(area, (path->width + 8) * (path->height + 8), 3));
}

static void put_outline(const Path *path, StrokeFeatures *features) {
    /* Each side is stretched to 256, unless it is mere thickness. */
    int32_t x_scale = 0x10000 / most(path->width + 1, 48);
    int32_t y_scale = 0x10000 / most(path->height + 1, 48);
    int32_t sum_least = 512, sum_most = 0, difference_least = 256, difference_most = -256;
    for (uint32_t i = 0; i < path->count; i++) {
        int32_t x = x_scale * path->x[i] >> 8, y = y_scale * path->y[i] >> 8;
        sum_least = least(sum_least, x + y);
        sum_most = most(sum_most, x + y);
        difference_least = least(difference_least, x - y);
        difference_most = most(difference_most, x - y);
    }
    features->corners[0] = capped(YES - (sum_least >> 4));
    features->corners[1] = capped(YES - ((256 - difference_most) >> 4));
    features->corners[2] = capped(YES - ((256 + difference_least) >> 4));
    features->corners[3] = capped(YES - ((512 - sum_most) >> 4));
    for (uint32_t i = 0; i < SAMPLES; i++) {
        uint32_t at = ((path->count - 1) * i * (0x10000 / (SAMPLES - 1)) + 0x8000) >> 16;
        features->samples[i][0] = capped((x_scale * path->x[at] + 0x1000) >> 13);
        features->samples[i][1] = capped((y_scale * path->y[at] + 0x1000) >> 13);
    }
}

/* The way from the stroke before it
 * --------------------------------- */

typedef struct {
    int32_t x, y;
} Spot;

static Spot end_of(const Footprint *stroke, uint32_t end) {
    int32_t extent = footprint_extent(stroke);
    return (Spot){stroke->left + (extent * stroke->ends[end][0] >> 8),
                  stroke->top + (extent * stroke->ends[end][1] >> 8)};
}

static int32_t between(Spot one, Spot other) {
    return distance(one.x - other.x, one.y - other.y);
}

static int32_t from_box(const Footprint *stroke, Spot spot) {
    return most(most(stroke->left - spot.x, spot.x - stroke->right),
                most(stroke->top - spot.y, spot.y - stroke->bottom));
}

static void put_step(const Ruler *ruler, const Footprint *stroke, const Footprint *before,
                     StrokeFeatures *features) {
    Spot start = end_of(before, 0), end = end_of(before, 1);
    put_length_pair(features->across, ruler, footprint_centre(stroke) - footprint_centre(before));
    put_length_pair(features->down, ruler, footprint_level(stroke) - footprint_level(before));
    put_length_pair(features->gap, ruler, stroke->left - before->right);
    put_length_pair(features->top, ruler, stroke->top - before->top);
    put_length_pair(features->bottom, ruler, stroke->bottom - before->bottom);
    features->jump = compressed(measured(ruler, between(end, end_of(stroke, 0))));
    features->from_its_end = nearness(
        measured(ruler, least(from_box(stroke, start), from_box(stroke, end))), 2 * LETTER);
    features->to_its_box = compressed(measured(ruler, footprint_gap(stroke, before)));
}

/* The ink around it
 * ----------------- */

/* Lengths are the sheet's. */
typedef struct {
    const Footprint *stroke;
    int32_t size, level;
    Spot ends[2];
    int32_t edges[ZONES + 1], writing[ZONES][ZONES], beside[2];
    int32_t crossed[2], crossing_height;
    int32_t encloses, overlaps, touches_drawing, near_drawing, in_frame[2];
    int32_t ends_apart[2], from_long_end, twins_in_row, twins_in_column;
} Surroundings;

static int32_t overlap(int32_t left, int32_t right, int32_t other_left, int32_t other_right) {
    return most(least(right, other_right) - most(left, other_left), 0);
}

static void see_writing(Surroundings *around, const Footprint *other, int32_t drop) {
    const Footprint *stroke = around->stroke;
    int32_t size = around->size, left = other->left - size / 4, right = other->right + size / 4;
    uint32_t row = (2 * drop > -3 * size) + (2 * drop > -size) + (2 * drop > size) +
                   (uint32_t)(2 * drop > 3 * size);
    for (uint32_t column = 0; column < ZONES; column++)
        around->writing[row][column] +=
            overlap(left, right, around->edges[column], around->edges[column + 1]) * other->belief;
    if (2 * other->belief < FULL_BELIEF)
        return;
    if (4 * magnitude(drop) < 3 * size) {
        uint32_t side = footprint_centre(other) > footprint_centre(stroke);
        int32_t gap = side ? other->left - stroke->right : stroke->left - other->right;
        around->beside[side] = least(around->beside[side], gap);
    }
    if (other->top < around->level && around->level < other->bottom) {
        int32_t shared = overlap(left, right, stroke->left, stroke->right);
        around->crossed[other > stroke] += shared;
        around->crossing_height += (drop - around->crossing_height) *
                                       ratio(shared, around->crossed[0] + around->crossed[1], 6) >>
                                   6;
    }
}

static int encloses(const Footprint *frame, const Footprint *other) {
    int32_t x = footprint_centre(other), y = (other->top + other->bottom) >> 1;
    return frame->left < x && x < frame->right && frame->top < y && y < frame->bottom &&
           3 * footprint_height(frame) > 2 * footprint_height(other) &&
           3 * footprint_width(frame) > 2 * footprint_width(other);
}

static void see_close_stroke(Surroundings *around, const Footprint *other, int32_t gap) {
    const Footprint *stroke = around->stroke;
    int32_t size = around->size, doubt = FULL_BELIEF - other->belief;
    int is_large = footprint_height(other) > 3 * size ||
                   footprint_width(other) > (2 + other->swings) * size * 3 / 4;
    around->overlaps += gap < 0;
    around->encloses += encloses(stroke, other);
    if (encloses(other, stroke))
        around->in_frame[is_large] = YES;
    /* A large box says little of where its ink is, but its ends do. */
    around->near_drawing += is_large ? 0 : doubt;
    around->touches_drawing += is_large || 4 * gap > size ? 0 : doubt;
    for (uint32_t i = 0; i < 2; i++) {
        Spot end = end_of(other, i);
        for (uint32_t mine = 0; mine < 2; mine++)
            around->ends_apart[mine] =
                least(around->ends_apart[mine], between(end, around->ends[mine]));
        if (is_large || 2 * doubt > FULL_BELIEF)
            around->from_long_end = least(around->from_long_end, from_box(stroke, end));
    }
}

static void see_stroke(Surroundings *around, const Footprint *other) {
    const Footprint *stroke = around->stroke;
    int32_t size = around->size, drop = footprint_level(other) - around->level;
    int32_t height = footprint_height(other), gap = footprint_gap(stroke, other);
    int32_t unlike = magnitude(footprint_width(other) - footprint_width(stroke)) +
                     magnitude(height - footprint_height(stroke));
    if (unlike < footprint_extent(stroke) / 3 + size / 8 && gap > 0) {
        around->twins_in_row += 3 * magnitude(drop) < size;
        around->twins_in_column += 2 * magnitude(other->left - stroke->left) < size;
    }
    if (3 * height > size && height < 4 * size && 2 * magnitude(drop) < 7 * size)
        see_writing(around, other, drop);
    if (gap < size)
        see_close_stroke(around, other, gap);
}

static void look_around(const Sheet *sheet, const Footprint *stroke, Surroundings *around) {
    int32_t size = size_of_log(stroke->nearby_size), far = 32 * size;
    int32_t left = stroke->left - size / 8, right = stroke->right + size / 8 + 1;
    *around = (Surroundings){
        .stroke = stroke,
        .size = size,
        .level = footprint_level(stroke),
        .ends = {end_of(stroke, 0), end_of(stroke, 1)},
        .edges = {left - 5 * size, left - size * 3 / 2, left, right, right + size * 3 / 2,
                  right + 5 * size},
        .beside = {far, far},
        .ends_apart = {far, far},
        .from_long_end = far,
    };
    int32_t top = stroke->top - 6 * size, bottom = stroke->bottom + 6 * size;
    /* A blot of thousands of strokes must not cost their square, nor overflow a sum. */
    uint32_t room = 256;
    for (uint32_t i = 0; i < sheet->count && room && !interrupted_at(sheet->monitor, i + 1); i++) {
        const Footprint *other = &sheet->footprints[i];
        if (other->present && other->bottom > top && other->top < bottom &&
            other->right > around->edges[0] && other->left < around->edges[ZONES] &&
            other != stroke && !interrupted_at(sheet->monitor, 16 * room--))
            see_stroke(around, other);
    }
}

static void put_surroundings(const Ruler *ruler, const Surroundings *around,
                             StrokeFeatures *features) {
    for (uint32_t column = 0; column < ZONES; column++) {
        int32_t span = around->edges[column + 1] - around->edges[column];
        int32_t share = (1 << 24) / span;
        for (uint32_t row = 0; row < ZONES; row++)
            features->writing[row][column] =
                capped(share * least(around->writing[row][column], 3 * FULL_BELIEF * span) >> 25);
    }
    for (uint32_t i = 0; i < 2; i++) {
        features->beside[i] = nearness(measured(ruler, around->beside[i]), 6 * LETTER);
        features->ends_meet[i] = nearness(2 * measured(ruler, around->ends_apart[i]), 2 * LETTER);
    }
    int32_t width = footprint_width(around->stroke) + around->size / 4 + 1;
    features->crosses_earlier = capped(ratio(around->crossed[0], width, 3));
    features->crosses_later = capped(ratio(around->crossed[1], width, 3));
    put_pair(features->crossing_height, measured(ruler, around->crossing_height));
    features->encloses = compressed(4 * around->encloses);
    features->overlaps = compressed(4 * around->overlaps);
    features->in_small_frame = (uint8_t)around->in_frame[0];
    features->in_large_frame = (uint8_t)around->in_frame[1];
    features->touches_drawing = compressed(2 * around->touches_drawing);
    features->near_drawing = compressed(around->near_drawing);
    features->at_long_end = nearness(2 * measured(ruler, around->from_long_end), 2 * LETTER);
    features->twins_in_row = capped(2 * around->twins_in_row);
    features->twins_in_column = capped(4 * around->twins_in_column);
}

void stroke_features(const Sheet *sheet, uint32_t index, uint32_t before,
                     StrokeFeatures *features) {
    const Footprint *stroke = &sheet->footprints[index];
    Ruler ruler = ruler_for(stroke->nearby_size), sheet_ruler = ruler_for(sheet->size);
    int32_t width = footprint_width(stroke), height = footprint_height(stroke);
    Surroundings around;
    Path path;
    *features = (StrokeFeatures){.present = YES};
    trace_path(sheet, index, &path);
    features->width = compressed(2 * measured(&ruler, width));
    features->height = compressed(2 * measured(&ruler, height));
    features->sheet_extent = compressed(measured(&sheet_ruler, most(width, height)));
    put_pair(features->nearby_size, stroke->nearby_size - (int32_t)sheet->size);
    put_pair(features->aspect,
             ((int32_t)log_of_size(path.width + 8) - (int32_t)log_of_size(path.height + 8)) / 2);
    put_course(&path, features);
    put_outline(&path, features);
    if (before != index)
        put_step(&ruler, stroke, &sheet->footprints[before], features);
    look_around(sheet, stroke, &around);
    put_surroundings(&ruler, &around, features);
    features->fewness = nearness(4 * (int32_t)least((int32_t)sheet->count, 64), 128);
    features->belief = sheet->knows_roles ? stroke->belief : 0;
    features->doubt = FULL_BELIEF - stroke->belief;
}
