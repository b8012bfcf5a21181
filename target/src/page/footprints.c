/* Each stroke's box, ends and levels, and the size of the writing around it. */
#include "page/sheet.h"
#include "page/tuning.h"

#define LOG_SIZES (17 * OCTAVE)
#define MOST_SWINGS 12

uint32_t log_of_size(int32_t size) {
    uint32_t log = 0, eighths = (uint32_t)clamp(size, 1, 0xffff) * OCTAVE;
    for (; eighths >= 2 * OCTAVE; eighths >>= 1)
        log += OCTAVE;
    return log + eighths - OCTAVE;
}

int32_t footprint_gap(const Footprint *one, const Footprint *other) {
    return most(most(one->left - other->right, other->left - one->right),
                most(one->top - other->bottom, other->top - one->bottom));
}

/* Paths
 * ----- */

/* A sheet's coordinates must stay within 16 bits, so a turn mirrors them about -1/2. */
static void turn_point(uint32_t turn, int32_t *x, int32_t *y) {
    int32_t across = turn & 1 ? *y : *x, down = turn & 1 ? *x : *y;
    *x = turn & 2 ? -1 - across : across;
    *y = (turn + 1) & 2 ? -1 - down : down;
}

/* Returns 1 if it had to drop every second point to make room. */
static uint32_t add_to_path(Path *path, int32_t x, int32_t y) {
    uint32_t is_full = path->count == PATH_POINTS;
    if (is_full) {
        path->count /= 2;
        for (uint32_t i = 0; i < path->count; i++) {
            path->x[i] = path->x[2 * i];
            path->y[i] = path->y[2 * i];
        }
    }
    path->x[path->count] = (uint8_t)x;
    path->y[path->count++] = (uint8_t)y;
    return is_full;
}

void trace_path(const Sheet *sheet, uint32_t stroke, Path *path) {
    const Footprint *footprint = &sheet->footprints[stroke];
    const inkrom_ink *ink = sheet->ink;
    const inkrom_point *point = ink->points + stroke_start(ink, sheet->first + stroke);
    const inkrom_point *last = ink->points + ink->stroke_ends[sheet->first + stroke] - 1;
    int32_t extent = most(footprint_extent(footprint), 1), scale = (PATH_SPAN << 16) / extent;
    path->width = footprint_width(footprint) * scale >> 16;
    path->height = footprint_height(footprint) * scale >> 16;
    path->count = 0;
    /* A joined word needs steps that suit its height. */
    int32_t step = most(least(path->width, path->height), PATH_SPAN * 3 / 8) / 6;
    int32_t ink_step = step * extent >> 8, kept_x = INT32_MIN / 4, kept_y = 0;
    for (; point <= last && !interrupted_at(sheet->monitor, (uint32_t)(last - point)); point++) {
        int32_t x = point->x, y = point->y;
        if (magnitude(x - kept_x) + magnitude(y - kept_y) <= ink_step && point < last)
            continue;
        kept_x = x;
        kept_y = y;
        turn_point(sheet->turn, &x, &y);
        x = (x - footprint->left) * scale >> 16;
        y = (y - footprint->top) * scale >> 16;
        int32_t dx = path->count ? x - path->x[path->count - 1] : 0;
        int32_t dy = path->count ? y - path->y[path->count - 1] : 0;
        uint32_t halvings = 0, thinned = 0;
        while (distance(dx, dy) >> halvings > step * 3 / 2)
            halvings++;
        for (int32_t back = 1 << halvings; back--;)
            thinned |= add_to_path(path, x - (dx * back >> halvings), y - (dy * back >> halvings));
        if (thinned && step < PATH_SPAN) {
            step *= 2;
            ink_step *= 2;
        }
    }
    if (!path->count)
        add_to_path(path, 0, 0);
}

/* Footprints
 * ---------- */

static void measure_box(const Sheet *sheet, uint32_t stroke, Footprint *footprint) {
    Box box;
    stroke_box(sheet->ink, sheet->first + stroke, &box);
    turn_point(sheet->turn, &box.left, &box.top);
    turn_point(sheet->turn, &box.right, &box.bottom);
    footprint->left = (int16_t)least(box.left, box.right);
    footprint->right = (int16_t)most(box.left, box.right);
    footprint->top = (int16_t)least(box.top, box.bottom);
    footprint->bottom = (int16_t)most(box.top, box.bottom);
}

static void measure_path(const Path *path, Footprint *footprint) {
    int32_t sums[2] = {0, 0}, counts[2] = {0, 0}, across = 0, climb = 0;
    for (uint32_t i = 0; i < path->count; i++) {
        uint32_t half = 2 * path->x[i] > path->width, before = i - (i > 0);
        sums[half] += path->y[i];
        counts[half]++;
        across += magnitude(path->x[i] - path->x[before]);
        climb += magnitude(path->y[i] - path->y[before]);
    }
    for (uint32_t side = 0; side < 2; side++) {
        uint32_t half = counts[side] ? side : !side, end = side ? path->count - 1 : 0;
        footprint->levels[side] = (uint8_t)(sums[half] / counts[half]);
        footprint->ends[side][0] = path->x[end];
        footprint->ends[side][1] = path->y[end];
    }
    /* The sheet may not be upright yet: a joined word on its side is as high as it is wide. */
    int on_its_side = path->height > 2 * path->width && across > 3 * path->width + PATH_SPAN / 2;
    int32_t swings = on_its_side ? across / (path->width + 1) : climb / (path->height + 1);
    footprint->swings = (uint8_t)clamp(swings, 1, MOST_SWINGS);
    footprint->own_size = (uint8_t)log_of_size(on_its_side ? footprint_width(footprint)
                                                           : footprint_height(footprint));
}

void measure_footprints(Sheet *sheet) {
    for (uint32_t i = 0; i < sheet->count; i++) {
        Path path;
        if (!sheet->footprints[i].present)
            continue;
        measure_box(sheet, i, &sheet->footprints[i]);
        trace_path(sheet, i, &path);
        measure_path(&path, &sheet->footprints[i]);
    }
}

/* Sizes
 * ----- */

static int stand_like_letters(const Footprint *one, const Footprint *other) {
    int32_t gap = footprint_gap(one, other), size = size_of_log(one->own_size);
    return other->present && magnitude(one->own_size - other->own_size) <= OCTAVE && gap < size &&
           gap > -size / 2;
}

/* How much a stroke says of the writing's size: more if it holds several letters or stands beside
 * its like, and little if it is a bar. */
static uint32_t say_of(const Sheet *sheet, uint32_t stroke) {
    const Footprint *one = &sheet->footprints[stroke];
    if (!one->present)
        return 0;
    uint32_t say = least(one->swings, 6) * (one->belief * one->belief + 1u);
    for (uint32_t i = 0; i < one->alike; i++)
        say *= 3;
    return footprint_extent(one) > 3 * one->swings * size_of_log(one->own_size) ? say / 16 : say;
}

/* The median of the strokes from `first` up to `end`. Those far below `usual` are dots. */
static uint32_t median_size(const Sheet *sheet, uint32_t first, uint32_t end, uint32_t usual,
                            uint32_t say_of_usual) {
    uint32_t says[LOG_SIZES] = {0}, total = says[usual] = say_of_usual, size = 0;
    for (uint32_t i = first; i < end && !interrupted_at(sheet->monitor, 8 * (i + 1)); i++) {
        uint32_t say = say_of(sheet, i), own = say ? sheet->footprints[i].own_size : 0;
        say >>= clamp(((int32_t)usual - (int32_t)own) * 2 / OCTAVE - 1, 0, 16);
        says[own] += say;
        total += say;
    }
    for (uint32_t sum = says[0]; 2 * sum < total;)
        sum += says[++size];
    return size;
}

static int is_far_from_next(const Footprint *stroke, uint32_t usual) {
    return !stroke->present || !stroke[1].present ||
           footprint_gap(stroke, stroke + 1) >
               SIZE_REACH * size_of_log((uint32_t)most(stroke->own_size, (int32_t)usual));
}

void measure_sizes(Sheet *sheet) {
    /* Starting from the tallest stroke would be misled by a drawing, and from nothing by dots. */
    const Footprint *end = sheet->footprints + sheet->count;
    uint32_t tallest = 0;
    for (const Footprint *one = sheet->footprints; one < end; one++)
        if (one->present && 2 * one->belief >= FULL_BELIEF)
            tallest = (uint32_t)most((int32_t)tallest, one->own_size);
    for (Footprint *one = sheet->footprints; one < end && !interrupted(sheet->monitor); one++)
        one->alike = (uint8_t)((one > sheet->footprints && stand_like_letters(one, one - 1)) +
                               (one + 1 < end && stand_like_letters(one, one + 1)));
    uint32_t start = sheet->count > FEW_STROKES ? 0 : (uint32_t)most((int32_t)tallest - OCTAVE, 0);
    uint32_t usual = median_size(sheet, 0, sheet->count, start, 0);
    sheet->size = usual = median_size(sheet, 0, sheet->count, usual + OCTAVE / 2, 0);
    Footprint *footprints = sheet->footprints;
    for (uint32_t i = 0, first = 0, last = 0; i < sheet->count && !interrupted(sheet->monitor);
         i++) {
        if (last < i && is_far_from_next(&footprints[last++], usual))
            first = i;
        first += i - first > SIZE_STROKES;
        while (last + 1 < sheet->count && last - i < SIZE_STROKES &&
               !is_far_from_next(&footprints[last], usual))
            last++;
        if (footprints[i].present)
            footprints[i].nearby_size =
                (uint8_t)median_size(sheet, first, last + 1, usual, SHEET_SAY);
    }
}
