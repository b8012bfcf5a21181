/* A page to its lines of writing, in reading order, with the help of the page net. */
#ifndef INKROM_PAGE_H
#define INKROM_PAGE_H

#include "page/sheet.h"

typedef enum { MARKER_NONE, MARKER_BULLET, MARKER_UNCHECKED, MARKER_CHECKED } Marker;

typedef struct {
    StrokeSet writing;
    StrokeSet marker_strokes; /* the bullet or checkbox before it */
    Marker marker;
    uint32_t marker_confidence; /* in thousandths */
    uint32_t block, turn;
    uint32_t belief; /* that it is writing, up to FULL_BELIEF */
} PageLine;

typedef struct {
    Net *net;
    uint8_t *roles; /* if not null, gets an inkrom_role for each stroke that is not empty */
    int glances;    /* tidy rows are spared the net; its owner may set this */
    uint32_t capacity;
    uint32_t turns_left; /* a bit for each turn of the sheet that is still to be read */
    uint32_t block_count;
    uint16_t *members;
    const Line *last;
    Sheet sheet;
    PageLine line;
} Page;

/* The memory that a page of up to `strokes` at a time takes. */
uint32_t page_size(uint32_t strokes);

/* Whether the ink is longer than a sheet of so many strokes, and was written in such an order that
 * sheets would cut it up worse than the rules of layout/lines.c. */
int is_better_ruled(const inkrom_ink *ink, uint32_t strokes, Monitor *monitor);

/* Works in a copy of the arena, which has page_size(strokes) to spare. The ink is valid. */
Page *page_begin(Arena arena, uint32_t strokes, Net *net, Monitor *monitor, const inkrom_ink *ink,
                 uint8_t *roles);

/* Null after the last. */
const PageLine *page_next(Page *page);

#endif
