/* Most inks that a small device reads are a few tidy rows. Their boxes show that, for far fewer
 * cycles than the net takes. The net is asked only about the strokes that are in doubt. */
#include "page/sheet.h"
#include "page/tuning.h"

/* The row so far. */
typedef struct {
    Box box;
    int32_t size, level;      /* of its letters, and of the last */
    int32_t first_gap;        /* the widest after what could be a bullet or a checkbox */
    int32_t strokes, spacing; /* the sum of all its gaps */
} Row;

/* A wide stroke is a t's bar, or a joined word that passes over nothing. */
static int has_letters_shape(const Row *row, const Footprint *stroke, int is_letter) {
    int32_t width = footprint_width(stroke), size = row->size;
    int32_t gap = stroke->left - row->box.right;
    int is_wide = width >= part(size, TIDY_WIDTH);
    if (gap < -size && is_letter && (is_wide || stroke->swings >= SCRIBBLE_SWINGS))
        return 0;
    if (is_letter)
        return footprint_height(stroke) < part(size, TIDY_HEIGHT) &&
               (!is_wide || width < part(size, TIDY_SWING) * (stroke->swings + 1));
    if (footprint_level(stroke) < row->level - part(size, BAR_RISE))
        return width < part(size, LONGEST_BAR);
    return width < (gap > 0 ? size : part(size, WIDEST_LETTER));
}

static int add_to_row(Row *row, Footprint *stroke, int is_letter) {
    int32_t gap = stroke->left - row->box.right, size = row->size;
    int32_t step = magnitude(footprint_level(stroke) - row->level);
    if (stroke->left < row->box.left - size ||
        step > part(size, is_letter ? TIDY_STEP : TIDY_MARK_STEP))
        return 0;
    stroke->is_in_doubt = gap > part(size, COLUMN_GAP) ||
                          !has_letters_shape(row, stroke, is_letter) ||
                          (!row->strokes && !is_letter);
    if (row->strokes++ <= MARKER_STROKES && box_width(&row->box) < part(size, WIDEST_MARKER))
        row->first_gap = most(row->first_gap, gap);
    row->spacing += most(gap, 0);
    row->level = is_letter ? footprint_level(stroke) : row->level;
    box_join(&row->box, &(Box){stroke->left, stroke->top, stroke->right, stroke->bottom});
    return 1;
}

static int end_row(const Row *row, Footprint *end) {
    int32_t marker_gap = part(row->size, MARKER_GAP) + row->spacing / row->strokes;
    end[-row->strokes].is_in_doubt |= row->first_gap >= marker_gap;
    return box_width(&row->box) >= TIDY_ASPECT * box_height(&row->box);
}

/* Sets `is_in_doubt` and `starts_row`. Returns 0 if the strokes do not lie in rows. */
static int find_rows(Sheet *sheet) {
    Footprint *first = sheet->footprints, *end = first + sheet->count;
    Row row = {.size = size_of_log(sheet->size)};
    for (Footprint *stroke = first; stroke < end; stroke++) {
        int32_t level = footprint_level(stroke);
        stroke->starts_row =
            stroke == first || (level > row.level + part(row.size, ROW_STEP) &&
                                stroke->left < row.box.left + part(row.size, COLUMN_GAP));
        if (stroke->starts_row) {
            if (stroke > first && !end_row(&row, stroke))
                return 0;
            row = (Row){{stroke->left, level, stroke->left, level}, row.size, level, 0, 0, 0};
        }
        if (!stroke->present || interrupted(sheet->monitor) ||
            !add_to_row(&row, stroke, is_letter_height(footprint_height(stroke), row.size)))
            return 0;
    }
    return end_row(&row, end);
}

int take_glance(Sheet *sheet, Net *net) {
    Footprint *strokes = sheet->footprints;
    uint32_t doubts = 0;
    if (sheet->count <= MARKER_STROKES || !find_rows(sheet))
        return 0;
    for (uint32_t i = 0; i < sheet->count; i++)
        doubts += strokes[i].is_in_doubt;
    if (doubts * DOUBT_RARITY > sheet->count)
        return 0;
    for (uint32_t i = 0; i < sheet->count; i++)
        if (strokes[i].is_in_doubt) {
            look_around_stroke(sheet, net, i);
            if (strokes[i].verdict < PLAIN_BELIEF)
                return 0;
        }
    for (Footprint *stroke = strokes; stroke < strokes + sheet->count; stroke++) {
        stroke->role = ROLE_TEXT;
        stroke->verdict = FULL_BELIEF;
        stroke->joins = !stroke->starts_row;
    }
    return 1;
}
