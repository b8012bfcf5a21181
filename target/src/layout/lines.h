/* Line finding: which strokes are writing, and which line each belongs to.
 *
 * Nothing is stored for a stroke. Strokes written one after another along a line make a run, and
 * runs make lines, so a page takes a few bytes a line. */
#ifndef INKROM_LINES_H
#define INKROM_LINES_H

#include "base/room.h"
#include "layout/strokes.h"

#define MAX_RUNS ROOM(112, SMALL_ROOM_RUNS)
#define NO_LINE 255

typedef struct {
    uint32_t first, end; /* strokes */
    int16_t left, right;
    int32_t left_y, right_y; /* the middle of the writing at each end, with the page levelled */
    uint16_t scale;          /* the size of the writing around it */
    uint16_t size, tallest;  /* of its letters */
    uint8_t letters;         /* strokes tall enough to tell where the line is, up to 255 */
    uint8_t line;            /* in reading order; NO_LINE for a stray touch */
} Run;

typedef struct {
    const inkrom_ink *ink;
    Monitor *monitor;
    Writing page;
    uint32_t next_stroke; /* the first that no batch has taken */
    uint32_t run_count, line_count;
    Run runs[TEXT_ROOM(MAX_RUNS)];
} Lines;

void lines_begin(Lines *lines, const inkrom_ink *ink, Monitor *monitor);

/* Measures the writing, which lines_next_batch needs. */
void lines_survey(Lines *lines);

/* Finds the lines of as many further strokes as fill the runs. Returns 0 when none are left. */
int lines_next_batch(Lines *lines);

/* The same for a model with small_room. It needs no survey. */
int lines_next_plainly(Lines *lines);

#endif
