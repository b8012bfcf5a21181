/* A sheet: as many consecutive strokes of a page as there is room to remember, seen one way up.
 * The steps of page.c fill it in, in the order of this file. */
#ifndef INKROM_SHEET_H
#define INKROM_SHEET_H

#include "layout/strokes.h"
#include "net/net.h"

#define TURNS 4       /* quarter turns, clockwise */
#define FULL_BELIEF 8 /* the highest belief */
#define NONE 0xffff   /* no stroke, or no line */

typedef enum {
    ROLE_TEXT,
    ROLE_DRAWING,
    ROLE_BULLET,
    ROLE_CHECKBOX,
    ROLE_TICK,   /* or cross, in a checkbox */
    ROLE_STRIKE, /* a line or a scribble over words */
    NET_ROLES,
    ROLE_STRUCK = NET_ROLES
} Role;

/* What is remembered of a stroke, with the sheet turned upright. */
typedef struct {
    int16_t left, top, right, bottom;
    uint16_t line;
    uint8_t ends[2][2];  /* x and y of its first and last points, in 255ths of its longer side */
    uint8_t levels[2];   /* likewise, the mean y of its left half and of its right */
    uint8_t swings;      /* how often it goes up or down; from 1 */
    uint8_t own_size;    /* as a logarithm: the height of its letters, if it is writing */
    uint8_t nearby_size; /* and that of the writing around it */
    uint8_t alike;   /* how many of the strokes before and after it stand beside it like letters */
    uint8_t present; /* it has points, and is not written another way up */
    uint8_t belief;  /* that it is writing, from the look before this one */
    uint8_t verdict; /* and from this one */
    uint8_t role, turn;
    uint8_t joins;                   /* it goes on the line of the stroke before it */
    uint8_t is_in_doubt, starts_row; /* at a glance */
} Footprint;

typedef struct {
    int32_t left, right;
    int32_t level, slope;  /* y halfway along; in 256ths */
    int32_t size;          /* of its letters */
    int32_t letters;       /* about how many; 0 if the line is not in use */
    uint16_t first, last;  /* strokes, between which those of other lines may lie */
    uint16_t above, below; /* the lines before and after it in its column */
    uint16_t waits;        /* for a column's first line: how many columns come before it */
    uint8_t is_cell;       /* written as part of a table's row */
    uint8_t is_read;
} Line;

typedef struct {
    const inkrom_ink *ink;
    Monitor *monitor;
    uint32_t first, count; /* strokes of the ink; the rest of the sheet numbers them from 0 */
    uint32_t turn;
    uint32_t size;   /* of its writing, as a logarithm */
    int knows_roles; /* whether beliefs come from an earlier look */
    Footprint *footprints;
    Line *lines;
    uint32_t line_count, line_capacity;
} Sheet;

/* Footprints (footprints.c)
 * ------------------------- */

#define OCTAVE 8 /* of a logarithm of size */

uint32_t log_of_size(int32_t size);

static inline int32_t size_of_log(uint32_t log) {
    return (int32_t)((OCTAVE + log % OCTAVE) << log / OCTAVE) / OCTAVE;
}

static inline int32_t footprint_width(const Footprint *stroke) {
    return stroke->right - stroke->left;
}

static inline int32_t footprint_height(const Footprint *stroke) {
    return stroke->bottom - stroke->top;
}

static inline int32_t footprint_extent(const Footprint *stroke) {
    return most(footprint_width(stroke), footprint_height(stroke));
}

static inline int32_t footprint_centre(const Footprint *stroke) {
    return (stroke->left + stroke->right) >> 1;
}

/* The mean y of its ink. */
static inline int32_t footprint_level(const Footprint *stroke) {
    return stroke->top + (footprint_extent(stroke) * (stroke->levels[0] + stroke->levels[1]) >> 9);
}

/* Between two boxes, along the axis on which they are further apart; negative if they overlap. */
int32_t footprint_gap(const Footprint *one, const Footprint *other);

/* A stroke in about equal steps, with its box's corner at 0 and its longer side PATH_SPAN. */
#define PATH_SPAN 255
#define PATH_POINTS 128
typedef struct {
    uint32_t count;
    int32_t width, height;
    uint8_t x[PATH_POINTS], y[PATH_POINTS];
} Path;

void trace_path(const Sheet *sheet, uint32_t stroke, Path *path);

/* Measures the strokes that are present, as `turn` shows them. */
void measure_footprints(Sheet *sheet);

/* Sets the sizes of the writing, hearing each stroke as far as it is believed to be some. */
void measure_sizes(Sheet *sheet);

/* Roles (roles.c)
 * --------------- */

/* Makes every stroke present as it lies, and believed to be writing. */
void prepare_first_look(Sheet *sheet);

/* Sets each stroke's `role`, `joins`, `turn` and `belief`. Returns whether they are all plainly
 * upright writing, which needs no second look. */
int take_first_look(Sheet *sheet, Net *net);

/* A part of that: sets `role`, `joins` and `verdict` for a stroke and a few on either side. */
void look_around_stroke(Sheet *sheet, Net *net, uint32_t stroke);

/* Makes the strokes of one turn present, and upright. */
void prepare_second_look(Sheet *sheet, uint32_t turn);

/* Sets their `role`, `joins` and `verdict` again. */
void take_second_look(Sheet *sheet, Net *net);

/* Instead of both looks (glance.c), if the sheet is tidy rows of writing. Returns whether it is. */
int take_glance(Sheet *sheet, Net *net);

/* Lines (sheet_lines.c)
 * --------------------- */

/* Gives each stroke of writing a line, or calls it a drawing. If the lines do not fit, the sheet
 * ends sooner if it may; else the rest of its writing joins the lines that do. */
void find_sheet_lines(Sheet *sheet, int may_shorten);

/* Where the line's letters are centred, near x. */
int32_t line_level_near(const Sheet *sheet, const Line *line, int32_t x);

static inline int32_t line_level_at(const Line *line, int32_t x) {
    return line->level + (line->slope * (x - ((line->left + line->right) >> 1)) >> 8);
}

/* Fits a line to its strokes, after they have changed. */
void measure_line(const Sheet *sheet, Line *line);

/* Puts a dot, a bar or a comma on the line that it is nearest to, if it is near to any. */
void place_mark(Sheet *sheet, uint32_t stroke);

void add_to_line(Sheet *sheet, uint32_t stroke, Line *line);

/* Whether the pen went from one line to the other with no writing between. */
int line_follows(const Sheet *sheet, const Line *line, const Line *next);

/* Lists and corrections (annotations.c)
 * ------------------------------------- */

static inline int is_marker(const Footprint *stroke) {
    return stroke->role >= ROLE_BULLET && stroke->role <= ROLE_TICK;
}

/* Gives bullets and checkboxes the line that they start, and takes struck words out of theirs. */
void apply_annotations(Sheet *sheet);

/* Blocks (blocks.c)
 * ----------------- */

/* Stacks the lines in columns. */
void find_columns(Sheet *sheet);

/* The line to read after `last`, which is null at first; null when all are read. */
Line *next_line(Sheet *sheet, const Line *last);

/* Whether a line starts a column, or a paragraph in one. */
int starts_block(const Sheet *sheet, const Line *line);

#endif
