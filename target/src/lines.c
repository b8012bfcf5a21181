#include "lines.h"

/* The size of the writing
 * ----------------------- */

#define SIZE_BINS 64 /* four to an octave */

static uint32_t size_bin(int32_t size) {
    uint32_t bin = 0;
    for (; size >= 8; size >>= 1)
        bin += 4;
    return bin + (uint32_t)size;
}

static int32_t bin_size(uint32_t bin) {
    return (int32_t)(bin < 8 ? bin : (9 + 2 * (bin & 3)) << (bin / 4 - 2));
}

static uint32_t bin_at(const uint32_t *weights, uint32_t bins, uint32_t eighths) {
    uint32_t total = 0, bin = 0;
    for (uint32_t i = 0; i < bins; i++)
        total += weights[i];
    for (uint32_t sum = weights[0]; bin + 1 < bins && sum * 8 <= total * eighths;)
        sum += weights[++bin];
    return bin;
}

/* The median height, weighted by height so that dots and bars do not count, of the strokes not
 * far larger than most, so that drawings do not. A joined word counts as its several letters. */
static int32_t letter_size(const inkrom_ink *ink) {
    uint32_t extents[SIZE_BINS] = {0}, heights[SIZE_BINS] = {0};
    for (uint32_t i = 0; i < ink->stroke_count && i < 4096; i++) {
        if (stroke_is_empty(ink, i))
            continue;
        Box box;
        stroke_box(ink, i, &box);
        int32_t height = box_height(&box), extent = most(box_width(&box), height), letters = 1;
        if (extent > height)
            letters = clamp(stroke_climb(ink, i, height / 8) / (height + 1), 1, 8);
        extents[size_bin(extent)] += (uint32_t)letters;
        heights[size_bin(height)] += (uint32_t)height;
    }
    uint32_t usual = bin_at(extents, SIZE_BINS, 6);
    uint32_t bins = (uint32_t)least((int32_t)usual + 7, SIZE_BINS);
    uint32_t median = bin_at(heights, bins, 4);
    return most(most(heights[median] ? bin_size(median) : 0, bin_size(usual) / 8), 1);
}

void lines_begin(Lines *lines, const inkrom_ink *ink) {
    lines->ink = ink;
    lines->size = letter_size(ink);
    lines->next_stroke = lines->run_count = lines->line_count = 0;
}

/* Strokes to runs
 * --------------- */

static int32_t run_width(const Run *run) {
    return run->right - run->left;
}

/* Times 256, and nearer to level for a run too short to tell. */
static int32_t run_slope(const Run *run) {
    return clamp(ratio(run->right_y - run->left_y, run_width(run) + run->size, 8), -96, 96);
}

static int32_t run_y(const Run *run, int32_t x) {
    int32_t along = ratio(clamp(x, run->left, run->right) - run->left, run_width(run), 8);
    return run->left_y + ((run->right_y - run->left_y) * along >> 8);
}

static int is_letter(const Lines *lines, const Box *box) {
    return box_height(box) * 5 >= lines->size * 2;
}

static int is_drawing(const Lines *lines, uint32_t stroke, const Box *box, const Run *run) {
    int32_t size = lines->size, width = box_width(box), height = box_height(box);
    if (height - width / 4 > 5 * size)
        return 1;
    if (width < 5 * size / 2 || lines->ink->stroke_count <= 2)
        return 0;
    int32_t climb = stroke_climb(lines->ink, stroke, size / 8);
    if (climb * 5 > width)
        return height > 2 * size && width > 5 * size && climb < 5 * height / 2; /* a frame */
    int underlines = run && box_centre_x(box) < run->right && box->right > run->left &&
                     box_centre_y(box) > run_y(run, box_centre_x(box)) + size / 3;
    return underlines || width > 4 * size;
}

static int continues_run(const Lines *lines, const Run *run, const Box *box) {
    int32_t size = most(run->size, lines->size * 3 / 4), y = run_y(run, box_centre_x(box));
    int32_t above = y - box->bottom, below = box->top - y;
    if (box->left > run->right + 5 * size || box->right < run->left - size)
        return 0;
    if (!run->letters || !is_letter(lines, box))
        return above < size * 5 / 4 && below < size * 3 / 4;
    if (box->left > run->right - size / 2)
        return above < size && below < size * 5 / 8;
    /* The pen went back: to finish a letter, or to start another line. */
    return above < size / 2 && below < size / 4 && box_centre_y(box) - y < size * 7 / 8;
}

static void extend_run(const Lines *lines, Run *run, const Box *box) {
    if (is_letter(lines, box)) {
        /* A mean of the first few letters, then of the latest; a joined word counts for more. */
        int32_t y = box_centre_y(box), wide = box_width(box) > 2 * box_height(box);
        int32_t share = least(run->letters + 1, wide ? 2 : 3);
        if (box->right > run->right || !run->letters)
            run->right_y = (int16_t)(run->right_y + (y - run->right_y) / share);
        if (box->left < run->left + 2 * run->size || !run->letters)
            run->left_y = (int16_t)(run->left_y + (y - run->left_y) / share);
        run->size = (uint16_t)(run->size + (box_height(box) - run->size) / (share + 1));
        run->letters += run->letters < 255;
    }
    run->tallest = (uint16_t)most(run->tallest, box_height(box));
    run->left = (int16_t)least(run->left, box->left);
    run->right = (int16_t)most(run->right, box->right);
}

static void find_runs(Lines *lines) {
    Run *run = NULL;
    for (lines->run_count = 0; lines->next_stroke < lines->ink->stroke_count;
         lines->next_stroke++) {
        uint32_t stroke = lines->next_stroke;
        if (stroke_is_empty(lines->ink, stroke))
            continue;
        Box box;
        stroke_box(lines->ink, stroke, &box);
        if (is_drawing(lines, stroke, &box, run)) {
            run = run && run->end == stroke ? run : NULL;
            continue;
        }
        if (!run || run->end != stroke || !continues_run(lines, run, &box)) {
            if (lines->run_count == MAX_RUNS)
                return;
            run = &lines->runs[lines->run_count++];
            run->first = stroke;
            run->left = run->right = (int16_t)box.left;
            run->left_y = run->right_y = (int16_t)box_centre_y(&box);
            run->size = (uint16_t)least(lines->size, 0xffff);
            run->letters = 0;
            run->tallest = 0;
            run->line = NO_LINE;
        }
        run->end = stroke + 1;
        extend_run(lines, run, &box);
    }
}

/* Runs to lines
 * ------------- */

/* Whether `run` lies along the same line as `host`: how badly it does, or -1 if not at all. */
static int32_t misfit(const Lines *lines, const Run *run, const Run *host, int *adjoins) {
    int32_t size = most(host->size, lines->size * 3 / 4);
    int32_t host_x = clamp((run->left + run->right) >> 1, host->left, host->right);
    int32_t run_x = clamp(host_x, run->left, run->right), apart = magnitude(run_x - host_x);
    int32_t drop =
        run_y(run, run_x) - run_y(host, host_x) - ((run_x - host_x) * run_slope(host) >> 8);
    int marks = !run->letters || (run->letters < 4 && run->tallest * 2 < host->tallest);
    int beside = run->left > host->right - size || run->right < host->left + size;
    int32_t offset = drop < 0 && marks ? -drop * 3 / 4 : magnitude(drop);
    int32_t leeway = beside ? size * 5 / 4 : run->letters < 3 ? size : size * 3 / 4;
    if (marks) {
        int is_dot = !run->letters && run_width(run) < size / 2;
        leeway = apart < size * 3 ? size * 3 / 2 : is_dot && apart > size * 6 ? 0 : size;
    }
    *adjoins = !marks && beside && apart < size * 3 && offset < size;
    return offset < leeway ? offset + apart / 16 : -1;
}

static uint32_t nearest_line(const Lines *lines, const Run *run) {
    uint32_t line = NO_LINE, best = UINT32_MAX;
    for (const Run *host = lines->runs; host < lines->runs + lines->run_count; host++) {
        int adjoins;
        uint32_t fit = host->line == NO_LINE ? best : (uint32_t)misfit(lines, run, host, &adjoins);
        line = fit < best ? host->line : line;
        best = fit < best ? fit : best;
    }
    return line;
}

/* Runs are placed by rank. A wide one shows best where a line lies, and marks come last; but first
 * of all, a line grows along the runs that adjoin it. */
enum { HAS_LETTERS = 1 << 16, ADJOINS = 1 << 17, PLACED = -1 };

/* `founders` gets the run that began each line. */
static void group_runs(Lines *lines, uint8_t *founders) {
    int32_t ranks[MAX_RUNS];
    for (uint32_t i = 0; i < lines->run_count; i++)
        ranks[i] = run_width(&lines->runs[i]) | (lines->runs[i].letters ? HAS_LETTERS : 0);
    lines->line_count = 0;
    for (uint32_t turn = 0; turn < lines->run_count; turn++) {
        uint32_t next = 0;
        for (uint32_t i = 0; i < lines->run_count; i++)
            next = ranks[i] > ranks[next] ? i : next;
        ranks[next] = PLACED;
        Run *run = &lines->runs[next];
        run->line = (uint8_t)nearest_line(lines, run);
        int small_writing = run->end - run->first > 3 && run_width(run) > lines->size;
        if (run->line == NO_LINE && (run->letters || small_writing || !lines->line_count)) {
            founders[lines->line_count] = (uint8_t)next;
            run->line = (uint8_t)lines->line_count++;
        }
        for (uint32_t i = 0; run->letters && i < lines->run_count; i++) {
            int adjoins;
            if (ranks[i] != PLACED && misfit(lines, &lines->runs[i], run, &adjoins) >= 0 && adjoins)
                ranks[i] |= ADJOINS;
        }
    }
}

/* Twice a run's height on the page, measured across the page's slope. */
static int32_t run_level(const Run *run, int32_t slope) {
    return run->left_y + run->right_y - ((run->left + run->right) * slope >> 8);
}

static void order_lines(Lines *lines, const uint8_t *founders) {
    uint8_t rank[MAX_RUNS] = {0};
    int32_t slope = run_slope(&lines->runs[founders[0]]);
    for (uint32_t i = 0; i < lines->line_count; i++)
        for (uint32_t j = 0; j < i; j++) {
            int lower = run_level(&lines->runs[founders[i]], slope) >=
                        run_level(&lines->runs[founders[j]], slope);
            rank[lower ? i : j]++;
        }
    for (Run *run = lines->runs; run < lines->runs + lines->run_count; run++)
        if (run->line != NO_LINE)
            run->line = rank[run->line];
}

int lines_next_batch(Lines *lines) {
    uint8_t founders[MAX_RUNS] = {0};
    find_runs(lines);
    group_runs(lines, founders);
    if (lines->run_count)
        order_lines(lines, founders);
    return lines->run_count > 0;
}
