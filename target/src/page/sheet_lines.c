/* Strokes to lines, each with its own size and slope. The net says which strokes the pen wrote on
 * along a line; such runs are then joined by where they lie, and dots and bars come last. */
#include "page/sheet.h"
#include "page/tuning.h"

static uint32_t number_of(const Sheet *sheet, const Line *line) {
    return (uint32_t)(line - sheet->lines);
}

/* About how many letters a stroke holds: none if it is a dot or a bar. */
static int32_t letters_in(const Footprint *stroke) {
    int32_t size = size_of_log(stroke->nearby_size);
    if (stroke->role != ROLE_TEXT || footprint_height(stroke) < part(size, SHORTEST_LETTER))
        return 0;
    return 1 + stroke->swings / 3;
}

/* One with tall loops makes few swings of its own height, but it is wide. */
static int is_joined_word(const Footprint *stroke) {
    return stroke->swings > 1 &&
           footprint_width(stroke) > part(footprint_height(stroke), WORD_WIDTH);
}

static int32_t letters_of(const Sheet *sheet, const Line *line, uint32_t stroke) {
    const Footprint *one = &sheet->footprints[stroke];
    return one->present && one->line == number_of(sheet, line) ? letters_in(one) : 0;
}

/* Measuring a line
 * ---------------- */

typedef struct {
    int32_t mean, weight;
} Mean;

static void add_to_mean(Mean *mean, int32_t value, int32_t weight) {
    mean->weight += weight;
    mean->mean += ((value - mean->mean) * ratio(weight, mean->weight, 10) + 512) >> 10;
}

/* Through the middles of the line's two halves. A short line keeps the slope that it had. */
static void fit_line(const Sheet *sheet, Line *line) {
    Mean xs[2] = {{0, 0}, {0, 0}}, ys[2] = {{0, 0}, {0, 0}};
    int32_t middle = (line->left + line->right) >> 1;
    for (uint32_t i = line->first; i <= line->last && !interrupted_at(sheet->monitor, 8 * i); i++) {
        const Footprint *stroke = &sheet->footprints[i];
        int32_t letters = letters_of(sheet, line, i);
        for (int32_t side = 0; letters && side < 2; side++) {
            int32_t x = stroke->left + footprint_width(stroke) * (1 + 2 * side) / 4;
            int32_t y = stroke->top + (footprint_extent(stroke) * stroke->levels[side] >> 8);
            add_to_mean(&xs[x > middle], x, letters);
            add_to_mean(&ys[x > middle], y, letters);
        }
    }
    int32_t span = xs[0].weight && xs[1].weight ? xs[1].mean - xs[0].mean : 0;
    int32_t reach = least(ratio(span, part(line->size, SLOPE_SPAN), 4), 1024);
    int32_t slope = clamp(ratio(ys[1].mean - ys[0].mean, span, 8), -256, 256);
    line->slope += (slope - line->slope) * reach * reach / (reach * reach + 256);
    if (ys[1].weight) {
        add_to_mean(&xs[0], xs[1].mean, xs[1].weight);
        add_to_mean(&ys[0], ys[1].mean, ys[1].weight);
    }
    line->level = ys[0].mean + (line->slope * (middle - xs[0].mean) >> 8);
}

void measure_line(const Sheet *sheet, Line *line) {
    Mean height = {0, 0};
    line->left = INT16_MAX;
    line->right = INT16_MIN;
    for (uint32_t i = line->first; i <= line->last && !interrupted_at(sheet->monitor, 8 * i); i++) {
        const Footprint *stroke = &sheet->footprints[i];
        int32_t letters = letters_of(sheet, line, i), tall = footprint_height(stroke);
        if (!stroke->present || stroke->line != number_of(sheet, line) || stroke->role != ROLE_TEXT)
            continue;
        line->left = least(line->left, stroke->left);
        line->right = most(line->right, stroke->right);
        /* A slope makes a joined word look taller. */
        tall = most(tall - (magnitude(line->slope) * footprint_width(stroke) >> 9), tall / 2);
        if (letters)
            add_to_mean(&height, tall, letters);
    }
    line->letters = height.weight;
    if (line->letters) {
        add_to_mean(&height, size_of_log(sheet->footprints[line->first].nearby_size), 1);
        line->size = most(height.mean, 1);
        fit_line(sheet, line);
    }
}

int32_t line_level_near(const Sheet *sheet, const Line *line, int32_t x) {
    Mean offset = {0, 1};
    for (uint32_t i = line->first; i <= line->last && !interrupted_at(sheet->monitor, 8 * i); i++) {
        const Footprint *stroke = &sheet->footprints[i];
        int32_t letters = letters_of(sheet, line, i);
        if (letters && most(stroke->left - x, x - stroke->right) < part(line->size, LEVEL_REACH))
            add_to_mean(&offset,
                        footprint_level(stroke) - line_level_at(line, footprint_centre(stroke)),
                        letters);
    }
    return line_level_at(line, x) + offset.mean;
}

/* Runs
 * ---- */

void add_to_line(Sheet *sheet, uint32_t stroke, Line *line) {
    sheet->footprints[stroke].line = (uint16_t)number_of(sheet, line);
    line->first = (uint16_t)least(line->first, (int32_t)stroke);
    line->last = (uint16_t)most(line->last, (int32_t)stroke);
}

/* Makes a line of the strokes of writing from `first` up to `end`, unless they are all marks. */
static int add_run(Sheet *sheet, uint32_t first, uint32_t end, int32_t *slope) {
    int32_t letters = 0;
    for (uint32_t i = first; i < end; i++)
        letters += sheet->footprints[i].present ? letters_in(&sheet->footprints[i]) : 0;
    if (!letters || sheet->line_count == sheet->line_capacity)
        return !letters;
    Line *line = &sheet->lines[sheet->line_count++];
    *line = (Line){.slope = *slope, .first = NONE, .above = NONE, .below = NONE};
    for (uint32_t i = first; i < end; i++)
        if (sheet->footprints[i].present && sheet->footprints[i].role == ROLE_TEXT)
            add_to_line(sheet, i, line);
    measure_line(sheet, line);
    /* The next run probably lies as this one does. */
    *slope = line->slope * 3 / 4;
    return 1;
}

/* The net's word for it, within reason. */
static int goes_on(const Footprint *stroke, const Footprint *before) {
    int32_t size = size_of_log(stroke->nearby_size);
    int32_t rise = most(before->top - stroke->bottom, stroke->top - before->bottom);
    return stroke->joins && before->role == ROLE_TEXT &&
           footprint_gap(stroke, before) <= part(size, COLUMN_GAP) &&
           (rise < part(size, STEEPEST_STEP) || !letters_in(stroke) || !letters_in(before));
}

/* The pen went back, and down. The boxes of joined words overlap from row to row, which misleads
 * the net; their levels do not. */
static int starts_row(const Footprint *stroke, const Footprint *letter) {
    int32_t size = least(footprint_height(stroke), footprint_height(letter));
    return (is_joined_word(stroke) || is_joined_word(letter)) &&
           letter->right - stroke->left > part(size, ROW_RETURN) &&
           footprint_level(stroke) - footprint_level(letter) > part(size, ROW_DROP);
}

/* Returns the number of strokes whose runs there was room for. */
static uint32_t find_sheet_runs(Sheet *sheet) {
    const Footprint *before = NULL, *letter = NULL;
    uint32_t first = 0;
    int32_t slope = 0;
    for (uint32_t i = 0; i < sheet->count && !interrupted_at(sheet->monitor, 4 * i); i++) {
        Footprint *stroke = &sheet->footprints[i];
        if (!stroke->present)
            continue;
        stroke->line = NONE;
        int is_letter = letters_in(stroke) != 0;
        if (!before || !goes_on(stroke, before) ||
            (is_letter && letter && starts_row(stroke, letter))) {
            if (!add_run(sheet, first, i, &slope))
                return first;
            first = i;
            letter = NULL;
        }
        before = stroke;
        letter = is_letter ? stroke : letter;
    }
    return add_run(sheet, first, sheet->count, &slope) ? sheet->count : first;
}

/* Runs to lines
 * ------------- */

int line_follows(const Sheet *sheet, const Line *line, const Line *next) {
    for (uint32_t i = next->first; i-- && next->first - i < LOOK_BACK;) {
        const Footprint *stroke = &sheet->footprints[i];
        if (stroke->present && stroke->line != NONE && letters_in(stroke))
            return stroke->line == number_of(sheet, line);
    }
    return 0;
}

/* What the lines over and under a gap say of it: positive if they run across it, as in a paragraph,
 * and negative if they start where it ends, as in a column. */
static int32_t bridging_of(const Sheet *sheet, const Line *left, const Line *right, int32_t size) {
    int32_t level = line_level_at(right, right->left), bridging = 0;
    for (uint32_t i = 0; i < sheet->line_count && !interrupted_at(sheet->monitor, 2 * i); i++) {
        const Line *other = &sheet->lines[i];
        int32_t apart = magnitude(line_level_at(other, right->left) - level);
        if (!other->letters || apart < size || apart > part(size, PARAGRAPH_PITCH))
            continue;
        if (other->left < left->right && other->right > right->left)
            bridging += BRIDGE_SAY;
        else if (magnitude(other->left - right->left) < part(size, MARGIN_PLAY))
            bridging -= MARGIN_SAY;
    }
    return bridging;
}

/* Whether the side of a frame, a brace or a rule passes between two lines in a row. */
static int is_fenced(const Sheet *sheet, const Line *left, const Line *right) {
    int32_t level = line_level_at(right, right->left), play = right->size / 2;
    for (uint32_t i = 0; i < sheet->count && !interrupted_at(sheet->monitor, i); i++) {
        const Footprint *fence = &sheet->footprints[i];
        if (fence->present && fence->role == ROLE_DRAWING && fence->top < level &&
            level < fence->bottom && footprint_height(fence) > part(right->size, SHORTEST_FENCE) &&
            ((fence->left > left->right - play && fence->left < right->left) ||
             (fence->right > left->right && fence->right < right->left + play)))
            return 1;
    }
    return 0;
}

/* Whether two lines in a row are one. `thorough` is set once all that plainly are have been joined,
 * so that the starts of the rest mean something. */
static int reads_on(Sheet *sheet, Line *left, Line *right, int32_t size, int thorough) {
    int32_t gap = right->left - left->right;
    if (gap < part(size, LETTER_GAP))
        return 1;
    int follows = line_follows(sheet, left, right);
    int32_t bridging = thorough ? bridging_of(sheet, left, right, size) : -1;
    if (is_fenced(sheet, left, right))
        return follows && bridging > 0;
    if (follows)
        return gap < part(size, bridging < 0 ? WIDEST_SPACE : WIDEST_GAP);
    if (bridging < 0)
        return gap < part(size, left->letters < FEW_LETTERS ? COLUMN_GAP : NARROWEST_GUTTER);
    return gap < part(size, bridging ? WIDEST_SPACE : COLUMN_GAP);
}

static int has_joined_word(const Sheet *sheet, const Line *line) {
    int found = 0;
    for (uint32_t i = line->first; i <= line->last; i++)
        found |= letters_of(sheet, line, i) && is_joined_word(&sheet->footprints[i]);
    return found;
}

/* How badly `run` lies along `host`, which is no narrower; -1 if it does not at all. */
static int32_t run_misfit(Sheet *sheet, Line *run, Line *host, int thorough) {
    int is_slight =
        run->letters < (run->size < part(host->size, SLIGHT_SIZE) ? 2 : 1) * FEW_LETTERS &&
        !has_joined_word(sheet, run);
    int32_t size = is_slight ? host->size : (run->size + host->size) >> 1;
    int32_t gap = most(run->left - host->right, host->left - run->right);
    int32_t host_x = clamp((run->left + run->right) >> 1, host->left, host->right);
    int32_t x = clamp(host_x, run->left, run->right);
    if (gap > part(size, WIDEST_GAP) ||
        magnitude(line_level_at(run, x) - line_level_at(host, x)) > 2 * size)
        return -1;
    int32_t drop = line_level_near(sheet, run, x) - line_level_near(sheet, host, host_x) -
                   (host->slope * (x - host_x) >> 9);
    int32_t offset = is_slight && drop < 0 ? -drop * 3 / 4 : magnitude(drop);
    int is_accent = run->letters == 1 && drop < 0 && gap < 0 && host->letters >= FEW_LETTERS &&
                    run->size < size && run->right - run->left < part(size, WIDEST_ACCENT);
    if (is_accent)
        return offset < part(size, ACCENT_OFFSET) ? offset : -1;
    if (gap < -size / 2) {
        int32_t inside = part(least(run->size, host->size), INSIDE_OFFSET);
        return offset < (is_slight ? part(size, SLIGHT_OFFSET) : inside) ? offset : -1;
    }
    Line *left = run->left < host->left ? run : host, *right = left == run ? host : run;
    int32_t leeway = (!is_slight || drop > 0) && line_follows(sheet, left, right) ? FOLLOWING_OFFSET
                                                                                  : BESIDE_OFFSET;
    if (offset > part(size, leeway) || !reads_on(sheet, left, right, size, thorough))
        return -1;
    return offset + most(gap, 0) / 4;
}

static void join_lines(Sheet *sheet, Line *run, Line *host) {
    for (uint32_t i = run->first; i <= run->last; i++)
        if (sheet->footprints[i].present && sheet->footprints[i].line == number_of(sheet, run))
            add_to_line(sheet, i, host);
    run->letters = 0;
    measure_line(sheet, host);
}

/* Gives each line to the wider one that it fits best. Returns whether any was given. */
static int join_runs(Sheet *sheet, int thorough) {
    int joined = 0;
    for (Line *run = sheet->lines; run < sheet->lines + sheet->line_count; run++) {
        Line *best = NULL;
        uint32_t best_fit = UINT32_MAX;
        for (uint32_t i = 0; run->letters && i < sheet->line_count; i++) {
            Line *host = &sheet->lines[i];
            if (interrupted_at(sheet->monitor, 16 * i))
                return 0;
            if (host == run || !host->letters || host->right - host->left < run->right - run->left)
                continue;
            uint32_t fit = (uint32_t)run_misfit(sheet, run, host, thorough);
            best = fit < best_fit ? host : best;
            best_fit = fit < best_fit ? fit : best_fit;
        }
        if (best)
            join_lines(sheet, run, best);
        joined |= best != NULL;
    }
    return joined;
}

/* Marks
 * ----- */

void place_mark(Sheet *sheet, uint32_t stroke) {
    Footprint *mark = &sheet->footprints[stroke];
    int32_t x = footprint_centre(mark), y = footprint_level(mark), best_fit = INT32_MAX;
    Line *best = NULL;
    for (uint32_t i = 0; i < sheet->line_count && !interrupted_at(sheet->monitor, 16 * i); i++) {
        Line *line = &sheet->lines[i];
        int32_t beyond = most(most(mark->left - line->right, line->left - mark->right), 0);
        int32_t near_x = clamp(x, line->left, line->right), size = line->size;
        int follows = stroke && mark[-1].present && mark[-1].line == i;
        if (!line->letters || beyond > part(size, follows ? WIDEST_GAP : COLUMN_GAP) ||
            magnitude(y - line_level_at(line, near_x)) > 3 * size)
            continue;
        /* More marks stand over their letters than under them. */
        int32_t offset =
            magnitude(y - line_level_near(sheet, line, near_x) + part(size, MARK_RISE));
        int32_t fit = offset + beyond / 4 - (follows ? size / 4 : 0);
        if (offset < part(size, MARK_OFFSET) && fit < best_fit) {
            best = line;
            best_fit = fit;
        }
    }
    mark->role = best ? ROLE_TEXT : ROLE_DRAWING;
    if (best) {
        add_to_line(sheet, stroke, best);
        best->left = least(best->left, mark->left);
        best->right = most(best->right, mark->right);
    }
}

/* A short line that the net was not sure of is a part of a drawing, if there is one. One that is
 * small too is probably the quotes or accents of another. */
static void reconsider_line(Sheet *sheet, Line *line, int has_drawing) {
    int32_t support = 0, usual = size_of_log(sheet->footprints[line->first].nearby_size);
    for (uint32_t i = line->first; has_drawing && i <= line->last; i++)
        support +=
            letters_of(sheet, line, i) * (2 * sheet->footprints[i].verdict - SHORT_LINE_BELIEF);
    int has_word = 0;
    for (uint32_t i = line->first; i <= line->last; i++)
        has_word |= letters_of(sheet, line, i) > 1;
    if (support >= 0 && (has_word || line->size >= part(usual, MARKS_SIZE)))
        return;
    for (uint32_t i = line->first; i <= line->last; i++) {
        Footprint *stroke = &sheet->footprints[i];
        if (stroke->present && stroke->line == number_of(sheet, line)) {
            stroke->role = support < 0 ? ROLE_DRAWING : ROLE_TEXT;
            stroke->line = NONE;
        }
    }
    line->letters = 0;
}

void find_sheet_lines(Sheet *sheet, int may_shorten) {
    sheet->line_count = 0;
    uint32_t count = find_sheet_runs(sheet);
    sheet->count = may_shorten ? count : sheet->count;
    for (uint32_t i = count; i < sheet->count; i++)
        if (sheet->footprints[i].present)
            sheet->footprints[i].line = NONE;
    for (int thorough = 0; thorough < 2; thorough++)
        for (int round = 0; round < JOINING_ROUNDS && join_runs(sheet, thorough);)
            round++;
    int has_drawing = 0;
    for (uint32_t i = 0; i < sheet->count; i++)
        has_drawing |= sheet->footprints[i].role == ROLE_DRAWING;
    for (Line *line = sheet->lines; line < sheet->lines + sheet->line_count; line++)
        if (line->letters && line->letters < SURE_LETTERS && !interrupted(sheet->monitor))
            reconsider_line(sheet, line, has_drawing);
    for (uint32_t i = 0; i < sheet->count; i++) {
        const Footprint *stroke = &sheet->footprints[i];
        if (stroke->present && stroke->role == ROLE_TEXT && stroke->line == NONE &&
            !interrupted(sheet->monitor))
            place_mark(sheet, i);
    }
}
