/* Line finding for the smallest ROMs, in a tenth of the code: lines are written one after another,
 * from the top down, and everything is writing. */
#include "layout/lines.h"

#define LINE_DROP 10 /* sixteenths of a letter's height, from a line's middle to the next's top */
#define MARK_DROP 20 /* the same for a flat stroke, which may as well be an underline */

static int starts_line(const Run *run, const Box *box) {
    int32_t along = ratio(most(box->left - run->left, 0), run->right - run->left, 8);
    int32_t drop = box->top - run->left_y - ((run->right_y - run->left_y) * least(along, 256) >> 8);
    if (box->left > run->right ||
        drop <= part(run->size, is_letter(box, run->size) ? LINE_DROP : MARK_DROP))
        return 0;
    /* The parts of a colon or an equals sign are far apart for their height. */
    return run->letters > 2 || drop < 3 * least(box_height(box), run->size);
}

static void extend_line(Run *run, const Box *box) {
    run->left = (int16_t)least(run->left, box->left);
    run->right = (int16_t)most(run->right, box->right);
    if (!is_letter(box, run->size))
        return;
    /* What came before a far taller stroke was only marks. */
    run->letters = is_letter_height(run->size, box_height(box)) ? run->letters : 0;
    int32_t share = least(++run->letters, 4);
    run->letters = (uint8_t)least(run->letters, 5);
    run->size = (uint16_t)(run->size + (box_height(box) - run->size) / share);
    run->right_y += (box_centre_y(box) - run->right_y) / share;
    run->left_y = run->letters < 5 ? run->right_y : run->left_y;
}

int lines_next_plainly(Lines *lines) {
    Run *run = NULL;
    lines->run_count = 0;
    for (; lines->next_stroke < lines->ink->stroke_count; lines->next_stroke++) {
        uint32_t stroke = lines->next_stroke;
        if (interrupted(lines->monitor) || stroke_is_empty(lines->ink, stroke))
            continue;
        Box box;
        stroke_box(lines->ink, stroke, &box);
        if (!run || starts_line(run, &box)) {
            if (lines->run_count == SMALL_ROOM_RUNS)
                break;
            run = &lines->runs[lines->run_count];
            *run = (Run){.first = stroke, .left = INT16_MAX, .right = INT16_MIN};
            run->line = (uint8_t)lines->run_count++;
        }
        run->end = stroke + 1;
        extend_line(run, &box);
    }
    lines->line_count = lines->run_count;
    return run != NULL;
}
