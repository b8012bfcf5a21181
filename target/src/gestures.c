#include "gestures.h"

#define SCRATCH_SWEEPS 5 /* an 8 or a B has four */

/* How often the pen crossed `reach` sideways, turning back each time. */
static uint32_t count_sweeps(const inkrom_point *point, const inkrom_point *last, int32_t reach) {
    int32_t left = point->x, right = left, heading = 0;
    uint32_t sweeps = 0;
    for (; point <= last; point++) {
        int32_t x = point->x;
        left = least(left, x);
        right = most(right, x);
        int32_t turned = heading <= 0 && x - left > reach    ? 1
                         : heading >= 0 && right - x > reach ? -1
                                                             : 0;
        if (turned) {
            heading = turned;
            left = right = x;
            sweeps++;
        }
    }
    return sweeps;
}

/* Down the right side of the box and along its bottom, never far from both. */
static int is_return_arrow(const inkrom_point *point, const inkrom_point *last, const Box *box) {
    if (point->y > box_centre_y(box) || last->x > box_centre_x(box))
        return 0;
    for (; point <= last; point++)
        if (point->x < box->right - box_width(box) / 4 && point->y < box_centre_y(box))
            return 0;
    return 1;
}

/* How many earlier strokes come within `margin` of the box. With `erased`, marks those whose centre
 * is inside it. */
static uint32_t strokes_near(const inkrom_ink *ink, const Box *box, int32_t margin,
                             uint8_t *erased) {
    uint32_t count = 0;
    for (uint32_t i = 0; i + 1 < ink->stroke_count; i++) {
        if (stroke_is_empty(ink, i))
            continue;
        Box other;
        stroke_box(ink, i, &other);
        if (other.right < box->left || other.left > box->right ||
            other.bottom < box->top - margin || other.top > box->bottom + margin)
            continue;
        count++;
        if (erased)
            erased[i] = box_centre_x(&other) >= box->left && box_centre_x(&other) <= box->right;
    }
    return count;
}

inkrom_gesture find_gesture(const inkrom_ink *ink, const Box *box, int32_t size, uint8_t *erased) {
    uint32_t stroke = ink->stroke_count - 1;
    const inkrom_point *first = ink->points + stroke_start(ink, stroke);
    const inkrom_point *last = ink->points + ink->stroke_ends[stroke] - 1;
    int32_t width = box_width(box), height = box_height(box);
    if (width < size * 3 / 4 || width < height * 3 / 4)
        return INKROM_GESTURE_NONE;
    uint32_t sweeps = count_sweeps(first, last, width / 2);
    if (sweeps >= SCRATCH_SWEEPS) {
        strokes_near(ink, box, size / 2, erased);
        return INKROM_GESTURE_SCRATCH_OUT;
    }
    /* A joined word is as long, but goes up and down. */
    if (sweeps != 1 || width < 2 * size || stroke_climb(ink, stroke, size / 8) > height + size / 2)
        return INKROM_GESTURE_NONE;
    if (height * 2 > size && height * 6 > width && is_return_arrow(first, last, box))
        return INKROM_GESTURE_NEW_LINE;
    if (height * 4 > width)
        return INKROM_GESTURE_NONE;
    if (last->x < first->x)
        return INKROM_GESTURE_DELETE;
    /* Over ink, it crosses a t or underlines a word. */
    return strokes_near(ink, box, size / 2, NULL) ? INKROM_GESTURE_NONE : INKROM_GESTURE_SPACE;
}
