#include "features/frames.h"

#include "features/levels.h"

#define MOST_FRAMES 4096 /* far more than any words; a scribble could take a million */
#define CELL_SHIFT 4     /* a cell is a quarter of UNIT */
#define GRID_MARGIN 4    /* cells from a bitmap's centre to its edge */

/* In half steps, for each version. */
static const uint8_t shortest_jump[FRAME_FEATURE_VERSIONS] = {2, 3};
static const uint8_t shortest_stroke[FRAME_FEATURE_VERSIONS] = {2, 4};

/* The context bitmap
 * ------------------ */

static int32_t grid_column(const Frames *frames, int32_t x) {
    return clamp(((x - frames->left) >> CELL_SHIFT) + GRID_MARGIN, GRID_MARGIN,
                 GRID_COLUMNS - 1 - GRID_MARGIN);
}

static int32_t grid_row(int32_t y) {
    return clamp((y >> CELL_SHIFT) + 16, GRID_MARGIN, 30 - GRID_MARGIN);
}

static void draw_grid(Frames *frames) {
    const Phrase *phrase = frames->phrase;
    for (uint32_t i = 0; i < GRID_COLUMNS; i++)
        frames->grid[i] = 0;
    for (const Piece *piece = phrase->pieces; piece < phrase->pieces + phrase->piece_count; piece++)
        for (uint32_t i = piece->first; i <= piece->last; i++) {
            Point point = phrase->points[i], before = phrase->points[i - (i > piece->first)];
            int32_t x = point_x(point), y = point_y(point);
            frames->grid[grid_column(frames, x)] |= 1u << grid_row(y);
            frames->grid[grid_column(frames, (x + point_x(before)) >> 1)] |=
                1u << grid_row((y + point_y(before)) >> 1);
        }
}

static void put_bitmap(const Frames *frames, FrameFeatures *features) {
    static const uint8_t bits_set[8] = {0, 1, 1, 2, 1, 2, 2, 3};
    static const uint8_t shades[10] = {0, 2, 2, 4, 4, 6, 8, 8, 8, 8};
    const uint32_t *column = frames->grid + grid_column(frames, frames->x >> 4) - GRID_MARGIN;
    int32_t top = grid_row(frames->y >> 4) - GRID_MARGIN;
    uint32_t middle = column[3] | column[4] | column[5];
    features->ink_above = middle & ((1u << top) - 1) ? FULL_LEVEL : 0;
    features->ink_below = middle >> (top + 9) ? FULL_LEVEL : 0;
    for (uint32_t across = 0; across < 3; across++, column += 3)
        for (int32_t down = 0, row = top; down < 3; down++, row += 3)
            features->bitmap[down][across] =
                shades[bits_set[column[0] >> row & 7] + bits_set[column[1] >> row & 7] +
                       bits_set[column[2] >> row & 7]];
}

/* Each value covers two cells by two; those at the top and the bottom take all the rest. */
static void put_column(const Frames *frames, uint8_t *inputs) {
    static const uint8_t shades[16] = {0, 2, 2, 4, 2, 4, 4, 6, 2, 4, 4, 6, 4, 6, 6, 8};
    const uint32_t *cells = frames->grid + grid_column(frames, (frames->x >> 4) + 8) - GRID_MARGIN;
    ROLLED
    for (const uint8_t *end = inputs + sizeof(FrameColumn); inputs < end; cells += 2) {
        uint32_t either = cells[0] | cells[1], left = cells[0] >> 9, right = cells[1] >> 9 << 2;
        *inputs++ = either << 23 ? FULL_LEVEL / 2 : 0;
        for (int band = 0; band < 6; band++, left >>= 2, right >>= 2)
            *inputs++ = shades[(left & 3) | (right & 12)];
        *inputs++ = either >> 21 ? FULL_LEVEL / 2 : 0;
    }
}

/* Walking the path
 * ---------------- */

void frames_begin(Frames *frames, const Phrase *phrase, int32_t step) {
    frames->phrase = phrase;
    frames->step = clamp(step, 4, 64) * 16;
    frames->piece = frames->count = 0;
    frames->point = phrase->pieces[0].first;
    frames->left = frames->rightmost = phrase->pieces[0].box.left;
    /* The pen comes in from the left, as it would after a word. */
    frames->x = (frames->left - UNIT / 2) * 16;
    frames->y = 0;
    frames->jump = frames->steps_down = frames->heading_x = frames->heading_y = 0;
    frames->jump_steps = 3;
    draw_grid(frames);
}

/* Lifts the pen for the next piece. A long jump takes few steps, since it says little. */
static void begin_jump(Frames *frames) {
    Point to = frames->phrase->points[frames->point];
    frames->jump = distance(point_x(to) * 16 - frames->x, point_y(to) * 16 - frames->y);
    frames->jump_steps =
        clamp(frames->jump / (2 * frames->step) + 1, shortest_jump[frames->version], 12);
    frames->steps_down = 0;
}

/* Moves one step with the pen down; less at a stroke's end. Even a dot takes a few. */
static void step_down(Frames *frames) {
    const Phrase *phrase = frames->phrase;
    frames->steps_down++;
    for (int32_t needed = frames->step;;) {
        const Piece *piece = &phrase->pieces[frames->piece];
        int32_t dx = point_x(phrase->points[frames->point]) * 16 - frames->x;
        int32_t dy = point_y(phrase->points[frames->point]) * 16 - frames->y;
        int32_t length = distance(dx, dy), share = length > needed ? (needed << 8) / length : 256;
        frames->x += length > needed ? dx * most(share, 1) / 256 : dx;
        frames->y += length > needed ? dy * most(share, 1) / 256 : dy;
        if (length > needed)
            return;
        needed -= length;
        if (frames->point < piece->last) {
            frames->point++;
            continue;
        }
        int joined = frames->piece + 1 < phrase->piece_count && piece[1].first == piece->last;
        if (!joined && frames->steps_down < shortest_stroke[frames->version])
            return;
        if (++frames->piece == phrase->piece_count)
            return;
        frames->point = piece[1].first;
        if (!joined) {
            begin_jump(frames);
            return;
        }
    }
}

static void step_up(Frames *frames, FrameFeatures *features) {
    const Phrase *phrase = frames->phrase;
    int32_t gap = phrase->pieces[frames->piece].gap;
    frames->x += (point_x(phrase->points[frames->point]) * 16 - frames->x) / frames->jump_steps;
    frames->y += (point_y(phrase->points[frames->point]) * 16 - frames->y) / frames->jump_steps;
    frames->jump_steps--;
    features->gap = level_of(gap, 3);
    features->relative_gap = level_of(ratio(gap, phrase->narrow_gap + UNIT / 4, 2), 0);
    features->jump = level_of(frames->jump, 9);
}

static void half_step(Frames *frames, FrameFeatures *features, uint32_t half) {
    int32_t x = frames->x, y = frames->y;
    if (frames->jump_steps) {
        features->pen_up[half] = FULL_LEVEL;
        step_up(frames, features);
    } else {
        const Piece *piece = &frames->phrase->pieces[frames->piece];
        if (!piece->cut_before && !piece->cut_after)
            features->smallness =
                level_of(UNIT - distance(box_width(&piece->box), box_height(&piece->box)), 3);
        step_down(frames);
    }
    x = frames->x - x;
    y = frames->y - y;
    int32_t scale = (FULL_LEVEL << 20) / most(distance(x, y), frames->step);
    put_signed(put_signed(features->moves[half], x * scale, 20), y * scale, 20);
}

int frames_next(Frames *frames, FrameFeatures *features) {
    uint32_t pieces = frames->phrase->piece_count;
    if (frames->piece == pieces || frames->count++ == MOST_FRAMES)
        return 0;
    *features = (FrameFeatures){.present = FULL_LEVEL};
    half_step(frames, features, 0);
    put_signed(features->height, frames->y, 7);
    put_bitmap(frames, features);
    if (frames->version != FIRST_FRAME_FEATURES)
        put_column(frames, (uint8_t *)(features + 1));
    frames->rightmost = most(frames->rightmost, frames->x >> 4);
    features->backtrack = level_of(frames->rightmost - (frames->x >> 4), 3);
    if (frames->piece < pieces)
        half_step(frames, features, 1);

    const uint8_t *first = features->moves[0], *second = features->moves[1];
    int32_t x = first[0] - first[1] + second[0] - second[1];
    int32_t y = first[2] - first[3] + second[2] - second[3];
    put_signed(features->curvature, frames->heading_x * y - frames->heading_y * x, 5);
    features->curvature[2] = level_of(240 - frames->heading_x * x - frames->heading_y * y, 6);
    frames->heading_x = x;
    frames->heading_y = y;
    return 1;
}
