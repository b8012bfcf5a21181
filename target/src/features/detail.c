/* The features of a segment that follow the pen: its image and its path. */
#include "features/levels.h"
#include "features/segments.h"

#define PIXEL 16 /* positions in the image are in sixteenths of a pixel */
#define IMAGE_SPAN ((IMAGE_SIDE - 1) * PIXEL - 1)
#define SMALLEST_WINDOW (UNIT / 2) /* so that a dot stays a dot */

/* Maps the segment's box onto the image. Each axis is scaled alone, within limits. */
typedef struct {
    int32_t left, top, x_scale, y_scale;
} Window;

static void fit_window(Window *window, const Box *box) {
    int32_t width = most(most(box_width(box), box_height(box) * 3 / 8), SMALLEST_WINDOW);
    int32_t height = most(most(box_height(box), box_width(box) * 3 / 8), SMALLEST_WINDOW);
    window->left = box->left - (width - box_width(box)) / 2;
    window->top = box->top - (height - box_height(box)) / 2;
    window->x_scale = (IMAGE_SPAN << 8) / width;
    window->y_scale = (IMAGE_SPAN << 8) / height;
}

static inline int32_t window_x(const Window *window, int32_t x) {
    return times_small(window->x_scale, x - window->left) >> 8;
}

static inline int32_t window_y(const Window *window, int32_t y) {
    return times_small(window->y_scale, y - window->top) >> 8;
}

/* The image
 * --------- */

/* Shares `ink`, at most 24, among the four pixels around a position. */
static inline void splat(int32_t *canvas, int32_t x, int32_t y, int32_t ink) {
    int32_t *pixel = canvas + (y >> 4) * IMAGE_SIDE + (x >> 4);
    int32_t lower = times_small(ink, y & 15), upper = ink * PIXEL - lower;
    int32_t upper_right = times_small(upper, x & 15) >> 4,
            lower_right = times_small(lower, x & 15) >> 4;
    pixel[0] += upper - upper_right;
    pixel[1] += upper_right;
    pixel[IMAGE_SIDE] += lower - lower_right;
    pixel[IMAGE_SIDE + 1] += lower_right;
}

static void draw_piece(int32_t *canvas, const Window *window, const Point *point,
                       const Point *last) {
    int32_t x = window_x(window, point_x(*point)), y = window_y(window, point_y(*point));
    splat(canvas, x, y, point == last ? 24 : 12);
    while (point++ < last) {
        int32_t dx = window_x(window, point_x(*point)) - x;
        int32_t dy = window_y(window, point_y(*point)) - y;
        int32_t ink = distance(dx, dy), parts = 1;
        int32_t fine_x = x * 16, fine_y = y * 16, step_x = dx * 16, step_y = dy * 16;
        for (; ink > 24; ink >>= 1, parts *= 2) {
            step_x /= 2;
            step_y /= 2;
        }
        for (; parts; parts--)
            splat(canvas, (fine_x += step_x) >> 4, (fine_y += step_y) >> 4, ink);
        x += dx;
        y += dy;
    }
}

static void put_image(uint8_t *image, const Phrase *phrase, Segment segment, const Window *window) {
    static const uint8_t shades[9] = {0, 1, 2, 4, 4, 6, 6, 8, 8};
    int32_t canvas[IMAGE_SIDE * IMAGE_SIDE] = {0};
    for (const Piece *piece = &phrase->pieces[segment.first]; segment.count--; piece++)
        draw_piece(canvas, window, phrase->points + piece->first, phrase->points + piece->last);
    UNROLLED
    for (uint32_t i = 0; i < IMAGE_SIDE * IMAGE_SIDE; i++)
        image[i] = shades[least(canvas[i], 8 << 5) >> 5];
}

/* The path
 * -------- */

static int32_t path_length(const Phrase *phrase, Segment segment) {
    const Piece *piece = &phrase->pieces[segment.first];
    Point at = phrase->points[piece->first];
    int32_t length = 0;
    for (; segment.count--; piece++)
        for (const Point *to = phrase->points + piece->first, *last = phrase->points + piece->last;
             to <= last; at = *to++)
            length += distance(point_x(*to) - point_x(at), point_y(*to) - point_y(at));
    return length;
}

/* Splits a move between the axis and the diagonal that it lies between. `scale` is times 2^12. */
static void put_direction(uint8_t bins[8], int32_t dx, int32_t dy, int32_t scale) {
    int32_t across = magnitude(dx), down = magnitude(dy), diagonal = least(across, down);
    for (uint32_t i = 0; i < 8; i++)
        bins[i] = 0;
    bins[across > down ? (dx > 0 ? 0 : 4) : (dy > 0 ? 2 : 6)] =
        level_of(scale * magnitude(across - down), 12);
    bins[dy > 0 ? (dx > 0 ? 1 : 3) : (dx > 0 ? 7 : 5)] =
        level_of(scale * (diagonal + diagonal * 3 / 8), 12);
}

/* Walks the path in equal steps, pen-up jumps included. Lengths here are times 16. */
static void put_path(SegmentFeatures *features, const Phrase *phrase, Segment segment,
                     const Window *window) {
    const Piece *piece = &phrase->pieces[segment.first], *last = piece + segment.count - 1;
    int32_t step = most(path_length(phrase, segment) * 16 / PATH_STEPS, 1);
    int32_t scale = (FULL_LEVEL << 12) / step;
    uint32_t next = piece->first;
    int32_t x = point_x(phrase->points[next]) * 16, y = point_y(phrase->points[next]) * 16;
    int32_t to_x = x, to_y = y, left = 0, pen_up = 0; /* the move under way */
    for (uint32_t i = 0; i < PATH_STEPS; i++) {
        int32_t from_x = x, from_y = y, needed = step, lifted = 0;
        while (left < needed && (next < piece->last || piece < last)) {
            needed -= left;
            lifted += pen_up ? left : 0;
            x = to_x;
            y = to_y;
            pen_up = next == piece->last;
            next = pen_up ? (++piece)->first : next + 1;
            to_x = point_x(phrase->points[next]) * 16;
            to_y = point_y(phrase->points[next]) * 16;
            left = distance((to_x - x) >> 4, (to_y - y) >> 4) * 16;
        }
        needed = least(needed, left);
        int32_t share = (int32_t)(((uint32_t)needed << 6) / (uint32_t)most(left, 1));
        x += times_small(to_x - x, share) / 64;
        y += times_small(to_y - y, share) / 64;
        left -= needed;
        put_direction(features->directions[i], x - from_x, y - from_y, scale);
        features->directions[i][8] = level_of(scale * (lifted + (pen_up ? needed : 0)), 12);
        features->positions[i][0] = (uint8_t)(window_x(window, (x + from_x) >> 5) * 5 >> 7);
        features->positions[i][1] = (uint8_t)(window_y(window, (y + from_y) >> 5) * 5 >> 7);
    }
}

void segment_detail(const Phrase *phrase, Segment segment, SegmentFeatures *features) {
    Box box;
    Window window;
    segment_box(phrase, segment, &box);
    fit_window(&window, &box);
    put_image((uint8_t *)features->image, phrase, segment, &window);
    put_path(features, phrase, segment, &window);
}
