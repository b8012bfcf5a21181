#include "layout/lines.h"

void lines_begin(Lines *lines, const inkrom_ink *ink, Monitor *monitor) {
    lines->ink = ink;
    lines->monitor = monitor;
    lines->next_stroke = lines->run_count = lines->line_count = 0;
}

void lines_survey(Lines *lines) {
    Writing *page = &lines->page;
    /* A slope makes joined words look taller, so the second look is the better one. */
    measure_writing(page, lines->ink, 0, SURVEYED_STROKES, 0, lines->monitor);
    measure_writing(page, lines->ink, 0, SURVEYED_STROKES, page->slope, lines->monitor);
}

/* Strokes to runs
 * --------------- */

static int32_t run_width(const Run *run) {
    return run->right - run->left;
}

static int32_t run_y(const Run *run, int32_t x) {
    int32_t along = ratio(clamp(x, run->left, run->right) - run->left, run_width(run), 8);
    return run->left_y + ((run->right_y - run->left_y) * along >> 8);
}

/* Whether a flat stroke lies under the nearest writing, where a crossbar would lie over it. */
static int is_underline(const Lines *lines, const Box *box) {
    int32_t x = box_centre_x(box), nearest = -part(lines->page.size, UNDERLINE_REACH);
    for (const Run *run = lines->runs; run < lines->runs + lines->run_count; run++) {
        int32_t drop = box_centre_y(box) - run_y(run, x);
        if (run->letters && x > run->left && x < run->right && magnitude(drop) < magnitude(nearest))
            nearest = drop;
    }
    return nearest > part(lines->page.size, UNDERLINE_DROP);
}

static int is_drawing(const Lines *lines, uint32_t stroke, const Box *box) {
    int32_t size = lines->page.size, width = box_width(box), height = box_height(box);
    if (height - part(width, STEEPEST_WORD) > part(size, TALLEST_WRITING))
        return 1;
    if (width < part(size, SHORTEST_UNDERLINE) || lines->ink->stroke_count == 1)
        return 0;
    int32_t climb = stroke_climb(lines->ink, stroke, part(size, TREMOR));
    if (climb * FLATNESS > width) /* a frame or an arrow turns too seldom to be so long a word */
        return width > part(size, SHORTEST_FRAME) && climb < part(height, FRAME_CLIMB);
    return width > part(size, LONGEST_BAR) || is_underline(lines, box);
}

static int continues_run(const Run *run, const Box *box) {
    int32_t size = most(run->size, part(run->scale, SMALLEST_RUN)),
            y = run_y(run, box_centre_x(box));
    int32_t above = y - box->bottom, below = box->top - y;
    if (box->left > run->right + part(size, RUN_GAP) || box->right < run->left - size)
        return 0;
    if (!run->letters || !is_letter(box, run->scale))
        return above < part(size, MARK_ABOVE) && below < part(size, STROKE_BELOW);
    if (box->left > run->right - part(size, LETTER_OVERLAP))
        return above < size && below < part(size, STROKE_BELOW);
    /* The pen went back: to finish a letter, or to start another line. */
    return above < part(size, BACK_ABOVE) && below < part(size, BACK_BELOW) &&
           box_centre_y(box) - y < part(size, BACK_DROP);
}

static void extend_run(Run *run, const Box *box) {
    if (is_letter(box, run->scale)) {
        /* A mean of the first few letters, then of the latest; a joined word counts for more. */
        int32_t y = box_centre_y(box), wide = box_width(box) > 2 * box_height(box);
        int32_t share = least(run->letters + 1, wide ? WORD_MEMORY : LETTER_MEMORY);
        if (box->right > run->right || !run->letters)
            run->right_y += (y - run->right_y) / share;
        if (box->left < run->left + part(run->size, RUN_START) || !run->letters)
            run->left_y += (y - run->left_y) / share;
        run->size = (uint16_t)(run->size + (box_height(box) - run->size) / (share + 1));
        run->letters = (uint8_t)least(run->letters + 1 + 2 * wide, 255);
    }
    run->tallest = (uint16_t)most(run->tallest, box_height(box));
    run->left = (int16_t)least(run->left, box->left);
    run->right = (int16_t)most(run->right, box->right);
}

/* The page's size, unless the next strokes are plainly a heading or a smaller note. */
static int32_t nearby_size(const Lines *lines, uint32_t stroke) {
    Writing nearby;
    int32_t size = lines->page.size;
    measure_writing(&nearby, lines->ink, stroke, NEARBY_STROKES, lines->page.slope, lines->monitor);
    int differs = nearby.size * 16 < size * NOTE_SIZE || nearby.size > part(size, HEADING_SIZE);
    return differs && nearby.steps >= LINED_UP_STEPS ? nearby.size : size;
}

/* Adds runs until the ink or the room ends. */
static void find_runs(Lines *lines) {
    Run *run = NULL;
    for (; lines->next_stroke < lines->ink->stroke_count; lines->next_stroke++) {
        uint32_t stroke = lines->next_stroke;
        if (interrupted(lines->monitor) || stroke_is_empty(lines->ink, stroke))
            continue;
        Box box;
        stroke_levelled_box(lines->ink, stroke, lines->page.slope, &box);
        if (is_drawing(lines, stroke, &box))
            continue;
        if (!run || run->end != stroke || !continues_run(run, &box)) {
            if (lines->run_count == MAX_RUNS)
                return;
            run = &lines->runs[lines->run_count++];
            run->first = stroke;
            run->left = run->right = (int16_t)box.left;
            run->left_y = run->right_y = box_centre_y(&box);
            run->size = run->scale = (uint16_t)nearby_size(lines, stroke);
            run->letters = 0;
            run->tallest = 0;
        }
        run->end = stroke + 1;
        extend_run(run, &box);
    }
}

/* Runs to lines
 * ------------- */

/* Whether the pen went straight on from one run to the other. */
static int leads_to(const Run *run, const Run *next, int32_t size) {
    return run->end == next->first && next->left > run->right - size;
}

/* Whether `run` lies along the same line as `host`: how badly it does, or -1 if not at all. */
static int32_t misfit(const Run *run, const Run *host, int *adjoins) {
    int32_t size = most(host->size, part(host->scale, SMALLEST_RUN));
    int32_t middle = (run->left + run->right) >> 1, host_x = clamp(middle, host->left, host->right);
    int32_t run_x = clamp(host_x, run->left, run->right), apart = magnitude(run_x - host_x);
    int32_t drop = run_y(run, run_x) - run_y(host, host_x);
    int marks = !run->letters || (run->letters < FEW_LETTERS && run->tallest * 2 < host->tallest);
    int beside = host_x != middle;
    int32_t offset = drop < 0 && marks ? part(-drop, RISE_SHARE) : magnitude(drop);
    int32_t leeway = beside                       ? part(size, BESIDE_LEEWAY)
                     : run->letters < FEW_LETTERS ? size
                                                  : part(size, INSIDE_LEEWAY);
    if (beside && (leads_to(host, run, size) || leads_to(run, host, size)))
        leeway = most(part(size, FOLLOWING_LEEWAY), part(apart, DRIFT));
    if (marks) {
        int is_dot = !run->letters && run_width(run) < part(size, WIDEST_DOT);
        leeway = apart < part(size, ADJOINING)             ? part(size, MARK_LEEWAY)
                 : is_dot && apart > part(size, STRAY_DOT) ? 0
                                                           : size;
    }
    *adjoins = !marks && beside && apart < part(size, ADJOINING) && offset < size;
    return offset < leeway ? offset + part(apart, DISTANCE_MISFIT) : -1;
}

/* Whether a line has words right above or below this run's, so that it cannot take those too. */
static int is_stacked(const Lines *lines, const Run *run, uint32_t line) {
    for (const Run *host = lines->runs; host < lines->runs + lines->run_count; host++) {
        int adjoins;
        if (host->line == line && least(run->letters, host->letters) >= FEW_LETTERS &&
            least(run->right, host->right) - most(run->left, host->left) > host->size &&
            misfit(run, host, &adjoins) < 0)
            return 1;
    }
    return 0;
}

static uint32_t nearest_line(const Lines *lines, const Run *run) {
    uint32_t line = NO_LINE, best = UINT32_MAX;
    for (const Run *host = lines->runs; host < lines->runs + lines->run_count; host++) {
        int adjoins;
        uint32_t fit = host->line == NO_LINE ? best : (uint32_t)misfit(run, host, &adjoins);
        if (fit < best && !interrupted(lines->monitor) && !is_stacked(lines, run, host->line)) {
            line = host->line;
            best = fit;
        }
    }
    return line;
}

/* Runs are placed by rank. A wide one shows best where a line lies, and marks come last; but first
 * of all, a line grows along the runs that adjoin it. */
enum { HAS_LETTERS = 1 << 16, ADJOINS = 1 << 17, PLACED = -1 };

/* `founders` gets the run that began each line. */
static void group_runs(Lines *lines, uint8_t *founders) {
    int32_t ranks[MAX_RUNS];
    for (uint32_t i = 0; i < lines->run_count; i++) {
        ranks[i] = run_width(&lines->runs[i]) | (lines->runs[i].letters ? HAS_LETTERS : 0);
        lines->runs[i].line = NO_LINE;
    }
    lines->line_count = 0;
    for (uint32_t turn = 0; turn < lines->run_count && !interrupted(lines->monitor); turn++) {
        uint32_t next = 0;
        for (uint32_t i = 0; i < lines->run_count; i++)
            next = ranks[i] > ranks[next] ? i : next;
        ranks[next] = PLACED;
        Run *run = &lines->runs[next];
        run->line = (uint8_t)nearest_line(lines, run);
        int is_writing = run->end - run->first > STRAY_MARKS && run_width(run) > lines->page.size;
        is_writing |= is_letter_height(run->tallest, lines->page.size);
        if (run->line == NO_LINE && (is_writing || !lines->line_count)) {
            founders[lines->line_count] = (uint8_t)next;
            run->line = (uint8_t)lines->line_count++;
        }
        for (uint32_t i = 0; run->letters && i < lines->run_count; i++) {
            int adjoins;
            if (ranks[i] != PLACED && misfit(&lines->runs[i], run, &adjoins) >= 0 && adjoins)
                ranks[i] |= ADJOINS;
        }
    }
}

/* Makes room, by joining the runs of a line that were written one after another. */
static void merge_runs(Lines *lines) {
    Run *kept = lines->runs;
    for (const Run *run = kept + 1; run < lines->runs + lines->run_count; run++) {
        if (run->line != kept->line || run->first != kept->end || run->line == NO_LINE) {
            *++kept = *run;
            continue;
        }
        Run lesser = *run;
        uint32_t first = kept->first;
        if (run->letters > kept->letters) {
            lesser = *kept;
            *kept = *run;
        }
        if (lesser.left < kept->left) {
            kept->left = lesser.left;
            kept->left_y = lesser.letters ? lesser.left_y : kept->left_y;
        }
        if (lesser.right > kept->right) {
            kept->right = lesser.right;
            kept->right_y = lesser.letters ? lesser.right_y : kept->right_y;
        }
        kept->first = first;
        kept->end = run->end;
    }
    lines->run_count = (uint32_t)(kept + 1 - lines->runs);
}

static void order_lines(Lines *lines, const uint8_t *founders) {
    uint8_t rank[MAX_RUNS] = {0};
    for (uint32_t i = 0; i < lines->line_count && !interrupted(lines->monitor); i++)
        for (uint32_t j = 0; j < i; j++) {
            const Run *one = &lines->runs[founders[i]], *other = &lines->runs[founders[j]];
            rank[one->left_y + one->right_y >= other->left_y + other->right_y ? i : j]++;
        }
    for (Run *run = lines->runs; run < lines->runs + lines->run_count; run++)
        if (run->line != NO_LINE)
            run->line = rank[run->line];
}

int lines_next_batch(Lines *lines) {
    uint8_t founders[MAX_RUNS];
    lines->run_count = 0;
    for (int crowded = 0;;) {
        if (crowded) /* the last line may go on, so it is left whole for the next batch */
            lines->next_stroke = lines->runs[--lines->run_count].first;
        else
            find_runs(lines);
        group_runs(lines, founders);
        if (crowded || lines->next_stroke == lines->ink->stroke_count)
            break;
        merge_runs(lines);
        crowded = (int32_t)lines->run_count > part(MAX_RUNS, CROWDED);
    }
    order_lines(lines, founders);
    return lines->run_count > 0;
}
