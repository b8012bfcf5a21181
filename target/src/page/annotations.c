/* What the writer did to the lines: put bullets and checkboxes before them, and struck words out.
 */
#include "page/sheet.h"
#include "page/tuning.h"

/* The line in the stroke's row that starts nearest after it, or that it stands in. */
static Line *line_in_row(const Sheet *sheet, const Footprint *stroke) {
    int32_t x = footprint_centre(stroke), y = (stroke->top + stroke->bottom) >> 1;
    int32_t best_fit = INT32_MAX;
    Line *best = NULL;
    for (uint32_t i = 0; i < sheet->line_count && !interrupted_at(sheet->monitor, 16 * i); i++) {
        Line *line = &sheet->lines[i];
        int32_t gap = most(line->left - stroke->right, 0), size = line->size;
        int32_t near_x = most(x, line->left);
        if (!line->letters || x > line->right || gap > part(size, BULLET_GAP) ||
            magnitude(y - line_level_at(line, near_x)) > 2 * size)
            continue;
        int32_t offset = magnitude(y - line_level_near(sheet, line, near_x));
        if (offset < part(size, BULLET_OFFSET) && offset + gap / 4 < best_fit) {
            best = line;
            best_fit = offset + gap / 4;
        }
    }
    return best;
}

/* In the middle of a line, what looks like a bullet is a dash, and a checkbox is a drawing. One
 * that touches the first word is a part of it. */
static void place_marker(Sheet *sheet, uint32_t stroke) {
    Footprint *marker = &sheet->footprints[stroke];
    Line *line = line_in_row(sheet, marker);
    int starts = line && footprint_centre(marker) < line->left + line->size / 4;
    int32_t least_gap = line && marker->role == ROLE_CHECKBOX ? part(line->size, CHECKBOX_GAP) : 0;
    if (starts && (marker->role == ROLE_TICK || marker->right + least_gap < line->left))
        add_to_line(sheet, stroke, line);
    else if (starts || (line && marker->role == ROLE_BULLET))
        place_mark(sheet, stroke);
    else
        marker->role = ROLE_DRAWING;
}

static int is_covered(const Footprint *stroke, const Footprint *strike, int32_t size) {
    int32_t play = part(size, STRIKE_PLAY);
    int32_t shared =
        least(stroke->right, strike->right + play) - most(stroke->left, strike->left - play);
    return shared * 8 >= footprint_width(stroke) * 5;
}

/* Takes out what was written under a strike before it, dots and bars included, if that has at least
 * so many swings. Returns whether it was. */
static int strike_out(Sheet *sheet, uint32_t stroke, const Line *line, uint32_t fewest) {
    Footprint *strike = &sheet->footprints[stroke];
    uint32_t covered = 0;
    for (int is_sure = 0; is_sure < 2 && (!is_sure || covered >= fewest); is_sure++)
        for (Footprint *other = &sheet->footprints[line->first]; other < strike; other++)
            if (other->present && other->role == ROLE_TEXT && other->line == line - sheet->lines &&
                is_covered(other, strike, line->size)) {
                covered += is_sure ? 0 : other->swings;
                other->role = is_sure ? ROLE_STRUCK : ROLE_TEXT;
            }
    return covered >= fewest;
}

/* The net may take a long strike for an underline, which would not run through the letters. Nor
 * does a long frame, which is as flat, but ends where it began and is taller than they are. */
static int runs_through(const Sheet *sheet, const Footprint *rule, const Line *line) {
    int32_t play = part(line->size, THROUGH_OFFSET);
    int is_frame = magnitude(rule->ends[0][0] - rule->ends[1][0]) < FRAME_ENDS &&
                   footprint_height(rule) > line->size;
    return !is_frame && rule->left > line->left - line->size &&
           rule->right < line->right + line->size &&
           magnitude(footprint_level(rule) - line_level_near(sheet, line, footprint_centre(rule))) <
               play;
}

static int try_strike(Sheet *sheet, uint32_t stroke) {
    Footprint *strike = &sheet->footprints[stroke];
    int is_rule = strike->role == ROLE_DRAWING;
    if (is_rule && footprint_width(strike) < RULE_FLATNESS * footprint_height(strike))
        return 0;
    const Line *line = line_in_row(sheet, strike);
    int strikes = line && (!is_rule || runs_through(sheet, strike, line)) &&
                  strike_out(sheet, stroke, line, is_rule ? RULED_SWINGS : 0);
    strike->role = strikes ? ROLE_STRUCK : ROLE_DRAWING;
    return strikes;
}

void apply_annotations(Sheet *sheet) {
    int struck = 0;
    for (uint32_t i = 0; i < sheet->count && !interrupted_at(sheet->monitor, 64 * i); i++) {
        const Footprint *stroke = &sheet->footprints[i];
        if (!stroke->present)
            continue;
        if (stroke->role == ROLE_STRIKE || stroke->role == ROLE_DRAWING)
            struck |= try_strike(sheet, i);
        else if (is_marker(stroke))
            place_marker(sheet, i);
    }
    for (Line *line = sheet->lines; struck && line < sheet->lines + sheet->line_count; line++) {
        if (line->letters)
            measure_line(sheet, line);
        /* A bullet or a full stop goes with the last of its line's words. */
        for (uint32_t i = line->first; !line->letters && i <= line->last; i++)
            if (sheet->footprints[i].present && sheet->footprints[i].line == line - sheet->lines)
                sheet->footprints[i].role = ROLE_STRUCK;
    }
}
