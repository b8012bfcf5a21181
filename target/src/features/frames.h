/* A phrase as a sequence of frames: features at even steps along the pen's path. */
#ifndef INKROM_FRAMES_H
#define INKROM_FRAMES_H

#include "layout/phrase.h"

#define GRID_COLUMNS 512

/* Signed values take two inputs, one of which is 0. */
typedef struct {
    uint8_t moves[2][4];  /* the frame's two half steps: right, left, down, up */
    uint8_t height[2];    /* below and above the middle of the small letters */
    uint8_t curvature[3]; /* the sine of the turn, signed, and 1 - its cosine */
    uint8_t bitmap[3][3]; /* the ink nearby, whenever it was written */
    uint8_t pen_up[2];
    uint8_t ink_above, ink_below; /* beyond the bitmap */
    uint8_t backtrack;            /* how far left of the rightmost point so far */
    uint8_t gap, relative_gap;    /* while the pen is up: the clear space that it crosses */
    uint8_t jump;                 /* and how far it goes */
    uint8_t smallness;            /* of a dot or a short stroke */
    uint8_t present;              /* tells ink from the zeros beyond its ends */
} FrameFeatures;

/* A net is tied to the version that it was trained on. The second gives dots and short jumps more
 * frames, so that each mark and space has one to be read in, and follows each frame by a column. */
enum { FIRST_FRAME_FEATURES, COLUMN_FRAME_FEATURES, FRAME_FEATURE_VERSIONS };

/* The ink above and below the pen at its height in the line, whenever it was written. */
typedef uint8_t FrameColumn[4][8];

static inline uint32_t frame_width(int32_t version) {
    return sizeof(FrameFeatures) + (version == FIRST_FRAME_FEATURES ? 0 : sizeof(FrameColumn));
}

typedef struct {
    int32_t version; /* set by the owner, once */
    const Phrase *phrase;
    int32_t step;
    uint32_t count;        /* of frames so far */
    uint32_t piece, point; /* the pen is on its way to this point */
    int32_t x, y;          /* times 16, as is the step */
    int32_t jump, jump_steps, steps_down;
    int32_t heading_x, heading_y;
    int32_t left, rightmost;
    uint32_t grid[GRID_COLUMNS]; /* a bit for each cell with ink */
} Frames;

/* `step` is a half step's length in sixty-fourths of UNIT. */
void frames_begin(Frames *frames, const Phrase *phrase, int32_t step);

/* Writes frame_width bytes. Returns 0, and writes nothing, after the last frame. */
int frames_next(Frames *frames, FrameFeatures *features);

#endif
