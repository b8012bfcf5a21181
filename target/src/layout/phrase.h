/* A phrase is a few words of a line, upright and at a standard size: all that the engines see.
 * Reading a phrase at a time bounds RAM, and follows a line that drifts or changes size. */
#ifndef INKROM_PHRASE_H
#define INKROM_PHRASE_H

#include "base/room.h"
#include "layout/strokes.h"

#define UNIT 64 /* about the height of a small letter. y is 0 halfway up it */
#if INKROM_TEXT
#define MAX_STROKES ROOM(56, SMALL_ROOM_STROKES)
#define MAX_PIECES ROOM(104, SMALL_ROOM_PIECES)
#define MAX_POINTS ROOM(1280, SMALL_ROOM_POINTS)
#else /* ample for one character */
#define MAX_STROKES 16
#define MAX_PIECES 16
#define MAX_POINTS 320
#endif

/* 20 bits of x and 12 of y: one load on a processor without halfwords. */
typedef int32_t Point;

static inline Point point_at(int32_t x, int32_t y) {
    return clamp(x, -0x7ffff, 0x7ffff) * 4096 + clamp(y, -2048, 2047) + 2048;
}

static inline int32_t point_x(Point point) {
    return point >> 12;
}

static inline int32_t point_y(Point point) {
    return (point & 4095) - 2048;
}

typedef struct {
    uint32_t index; /* in the caller's ink */
    Box box;        /* in the caller's coordinates */
} Stroke;

/* A stroke, or a fragment of one that may hold several letters. Fragments share the cut point. */
typedef struct {
    Box box;
    uint16_t first, last; /* points */
    uint8_t stroke;
    uint8_t cut_before, cut_after;
    int32_t gap; /* between all the ink before it and all the ink from it on */
} Piece;

/* How the writing lay, which the next phrase of the line starts from. */
typedef struct {
    int32_t unit;         /* in sixteenths of the caller's unit */
    int32_t slope, slant; /* times 1024 */
    int32_t evidence;     /* how many turns of the pen told this */
} Posture;

typedef struct {
    Monitor *monitor;
    int is_small; /* see base/room.h */
    uint32_t line, block;
    uint32_t turn; /* of its writing, in quarters clockwise */
    /* It had to start, or to end, at a gap that is no space. */
    uint8_t starts_in_word, ends_in_word;
    uint32_t stroke_count, point_count, piece_count;
    int32_t narrow_gap, wide_gap; /* this writer's usual gaps, to judge the others by */
    Posture posture;
    Stroke strokes[MAX_STROKES]; /* in the order written */
    uint16_t stroke_ends[MAX_STROKES];
    Piece pieces[MAX_PIECES]; /* in reading order */
    Point points[MAX_POINTS];
} Phrase;

static inline uint32_t stroke_room(const Phrase *phrase) {
    return usable(phrase->is_small, MAX_STROKES, SMALL_ROOM_STROKES);
}

/* Fills `points` from the strokes: evenly spaced and smoothed, with `size` made SAMPLED_SIZE.
 * Returns the size that it used, which is larger for ink that would not fit. With a `view`, the
 * strokes' boxes are those in it. */
#define SAMPLED_SIZE 96
int32_t phrase_sample(Phrase *phrase, const inkrom_ink *ink, const View *view, int32_t size,
                      const int32_t *settings);

/* Levels the points, stands them upright and scales them to UNIT. Updates the posture. */
void phrase_normalize(Phrase *phrase, int32_t size);

/* Fills `pieces`, cutting the strokes that are wider than `cut_width`. */
void phrase_cut(Phrase *phrase, int32_t cut_width);

#endif
