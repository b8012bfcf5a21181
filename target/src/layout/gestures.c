#include "layout/gestures.h"

typedef struct {
    uint32_t sweeps; /* how often the pen crossed half the width, turning back each time */
    int32_t heading; /* of the last sweep: 1 to the right, -1 to the left */
    int upper_left;  /* whether the pen was ever there */
} Course;

static void follow_pen(Course *course, const inkrom_ink *ink, uint32_t stroke, const Box *box,
                       Monitor *monitor) {
    int32_t left = box->right, right = box->left, reach = box_width(box) >> 1;
    for (uint32_t i = stroke_start(ink, stroke); i < ink->stroke_ends[stroke]; i++) {
        int32_t x = ink->points[i].x, y = ink->points[i].y;
        interrupted_at(monitor, i);
        course->upper_left |= x < box->right - (reach >> 1) && y < box_centre_y(box);
        left = least(left, x);
        right = most(right, x);
        int32_t heading = x - left > reach ? 1 : right - x > reach ? -1 : 0;
        if (heading) {
            course->sweeps += heading != course->heading;
            course->heading = heading;
        }
        /* Only the far end of the sweep under way matters. */
        left = course->heading > 0 ? x : left;
        right = course->heading < 0 ? x : right;
    }
}

/* How many earlier strokes come within `margin` of the box. With `erased`, marks those whose centre
 * is inside it. */
static uint32_t strokes_near(const inkrom_ink *ink, const Box *box, int32_t margin, uint8_t *erased,
                             Monitor *monitor) {
    uint32_t count = 0;
    for (uint32_t i = 0; i + 1 < ink->stroke_count; i++) {
        if (stroke_is_empty(ink, i))
            continue;
        Box other;
        interrupted(monitor);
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

inkrom_gesture find_gesture(const inkrom_ink *ink, const Box *box, int32_t size, int overlaid,
                            uint8_t *erased, Monitor *monitor) {
    uint32_t stroke = ink->stroke_count - 1;
    int32_t width = box_width(box), height = box_height(box);
    if (width < size || width < part(height, NARROWEST_GESTURE))
        return INKROM_GESTURE_NONE;
    Course course = {0, 0, 0};
    follow_pen(&course, ink, stroke, box, monitor);
    if (course.sweeps >= SCRATCH_SWEEPS) {
        strokes_near(ink, box, part(size, GESTURE_MARGIN), erased, monitor);
        return INKROM_GESTURE_SCRATCH_OUT;
    }
    /* A joined word is as long, but goes up and down. */
    if (course.sweeps != 1 || width < part(size, SHORTEST_RETURN) ||
        stroke_climb(ink, stroke, part(size, TREMOR)) > height + part(size, GESTURE_WAVER))
        return INKROM_GESTURE_NONE;
    if (height * 2 > size && height * RETURN_FLATNESS > width && course.heading < 0 &&
        !course.upper_left)
        return INKROM_GESTURE_NEW_LINE;
    if (height * DASH_FLATNESS > width || width * 16 < size * SHORTEST_DASH)
        return INKROM_GESTURE_NONE;
    /* Over ink, it crosses a t or underlines a word, unless it is far too long and goes back. */
    if (!overlaid && (course.heading > 0 || width < part(size, SURE_DELETE)) &&
        strokes_near(ink, box, part(size, GESTURE_MARGIN), NULL, monitor))
        return INKROM_GESTURE_NONE;
    return course.heading < 0 ? INKROM_GESTURE_DELETE : INKROM_GESTURE_SPACE;
}
