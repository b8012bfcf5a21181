/* Lines to columns, and the order to read them in. A column is any stack of lines that is read from
 * top to bottom: a page's main text, a margin note, a label, a table's cell. Where the ink's place
 * leaves a choice, the order of writing decides. A block is a column, or a paragraph of one. */
#include "page/sheet.h"
#include "page/tuning.h"

static int32_t start_level(const Line *line) {
    return line_level_at(line, line->left);
}

/* How far one line lies under the other, where they are nearest. */
static int32_t pitch_between(const Line *upper, const Line *lower) {
    int32_t x = (most(upper->left, lower->left) + least(upper->right, lower->right)) >> 1;
    return line_level_at(lower, clamp(x, lower->left, lower->right)) -
           line_level_at(upper, clamp(x, upper->left, upper->right));
}

/* Stacking
 * -------- */

/* Short lines that the pen wrote side by side are a table's row, and no part of a column. */
static void find_cells(Sheet *sheet) {
    Line *before = NULL;
    for (Line *line = sheet->lines; line < sheet->lines + sheet->line_count; line++) {
        if (!line->letters)
            continue;
        if (before && line->left > before->right &&
            magnitude(pitch_between(before, line)) < line->size &&
            least(before->letters, line->letters) < CELL_LETTERS)
            before->is_cell = line->is_cell = 1;
        before = line;
    }
}

/* How badly `lower` goes on from `upper`, in sixteenths of a letter; -1 if it does not at all. */
static int32_t stacking_cost(const Sheet *sheet, const Line *upper, const Line *lower) {
    int32_t size = (upper->size + lower->size) >> 1;
    int32_t gap = most(lower->left - upper->right, upper->left - lower->right);
    if (gap > part(size, COLUMN_GAP))
        return -1;
    int32_t pitch = pitch_between(upper, lower);
    if (pitch < size / 2 || pitch > part(size, FOLLOWING_PITCH))
        return -1;
    int follows = line_follows(sheet, upper, lower);
    if (!follows && (gap > 0 || upper->is_cell || lower->is_cell))
        return -1;
    int32_t indent = least(magnitude(lower->left - upper->left), part(size, DEEPEST_INDENT));
    int32_t cost = ratio(pitch + indent / 4 + 2 * magnitude(upper->size - lower->size), size, 4);
    if (follows)
        return cost / 2;
    return cost < STACKING_COST ? cost + ORDER_COST : -1;
}

/* The free line that goes best under a line or, with `upward`, over it. */
static Line *best_neighbour(const Sheet *sheet, const Line *line, int upward) {
    Line *best = NULL;
    uint32_t best_cost = UINT32_MAX;
    for (uint32_t i = 0; i < sheet->line_count && !interrupted_at(sheet->monitor, 8 * i); i++) {
        Line *other = &sheet->lines[i];
        if (!other->letters || other == line || (upward ? other->below : other->above) != NONE)
            continue;
        uint32_t cost =
            (uint32_t)stacking_cost(sheet, upward ? other : line, upward ? line : other);
        best = cost < best_cost ? other : best;
        best_cost = cost < best_cost ? cost : best_cost;
    }
    return best;
}

static const Line *top_of_column(const Sheet *sheet, const Line *line) {
    while (line->above != NONE)
        line = &sheet->lines[line->above];
    return line;
}

static void link_lines(Sheet *sheet, Line *upper, Line *lower) {
    upper->below = (uint16_t)(lower - sheet->lines);
    lower->above = (uint16_t)(upper - sheet->lines);
}

/* Lines that were added later, between two others, are read between them. */
static void insert_lines(Sheet *sheet, Line *first) {
    Line *last = first;
    while (last->below != NONE)
        last = &sheet->lines[last->below];
    for (uint32_t i = 0; i < sheet->line_count && !interrupted_at(sheet->monitor, 8 * i); i++) {
        Line *upper = &sheet->lines[i];
        Line *lower = upper->below == NONE ? NULL : &sheet->lines[upper->below];
        if (lower && first->left < upper->right && first->right > upper->left &&
            first->left - upper->left < part(upper->size, INSERTED_INDENT) &&
            pitch_between(upper, first) > first->size / 2 &&
            pitch_between(last, lower) > last->size / 2 && top_of_column(sheet, upper) != first) {
            link_lines(sheet, upper, first);
            link_lines(sheet, last, lower);
            return;
        }
    }
}

/* Links the lines that are each other's best. */
static void stack_lines(Sheet *sheet) {
    Line *end = sheet->lines + sheet->line_count;
    for (int round = 0; round < STACKING_ROUNDS; round++)
        for (Line *upper = sheet->lines; upper < end; upper++) {
            if (!upper->letters || upper->below != NONE)
                continue;
            Line *lower = best_neighbour(sheet, upper, 0);
            if (lower && best_neighbour(sheet, lower, 1) == upper &&
                top_of_column(sheet, upper) != lower)
                link_lines(sheet, upper, lower);
        }
    for (Line *line = sheet->lines; line < end; line++)
        if (line->letters && line->above == NONE)
            insert_lines(sheet, line);
}

/* Ordering
 * -------- */

static int is_unread_column(const Line *line) {
    return line->letters && line->above == NONE && !line->is_read;
}

/* A column that has a line over another's start, or beside it and to its left. */
static int comes_before(const Sheet *sheet, const Line *column, const Line *other) {
    for (const Line *one = column;; one = &sheet->lines[one->below]) {
        if (one->left < other->right && other->left < one->right)
            return pitch_between(one, other) > 0;
        if (one->left < other->left && magnitude(start_level(other) - start_level(one)) <
                                           part(most(one->size, other->size), ROW_PLAY))
            return 1;
        if (one->below == NONE || interrupted_at(sheet->monitor, 8u * one->below))
            return 0;
    }
}

/* Makes the columns that come after one wait for it, or with -1, stop waiting. */
static void hold_columns(Sheet *sheet, const Line *column, int32_t change) {
    for (uint32_t i = 0; i < sheet->line_count && !interrupted_at(sheet->monitor, 4 * i); i++) {
        Line *other = &sheet->lines[i];
        if (other != column && is_unread_column(other) && comes_before(sheet, column, other))
            other->waits = (uint16_t)(other->waits + change);
    }
}

void find_columns(Sheet *sheet) {
    find_cells(sheet);
    stack_lines(sheet);
    for (const Line *line = sheet->lines; line < sheet->lines + sheet->line_count; line++)
        if (is_unread_column(line))
            hold_columns(sheet, line, 1);
}

Line *next_line(Sheet *sheet, const Line *last) {
    if (last && last->below != NONE)
        return &sheet->lines[last->below];
    Line *next = NULL;
    for (Line *line = sheet->lines; line < sheet->lines + sheet->line_count; line++)
        if (is_unread_column(line) && (!next || line->waits < next->waits))
            next = line;
    if (next) {
        next->is_read = 1;
        hold_columns(sheet, next, -1);
    }
    return next;
}

int starts_block(const Sheet *sheet, const Line *line) {
    if (line->above == NONE)
        return 1;
    /* A paragraph's gap is wide beside the pitch of the lines next to it. */
    const Line *upper = &sheet->lines[line->above];
    int32_t usual = part(most(upper->size, line->size), PARAGRAPH_PITCH);
    if (upper->above != NONE)
        usual = least(usual, pitch_between(&sheet->lines[upper->above], upper));
    if (line->below != NONE)
        usual = least(usual, pitch_between(line, &sheet->lines[line->below]));
    return pitch_between(upper, line) > part(most(usual, 2 * line->size), PARAGRAPH_STRETCH);
}
