/* Tentative segmentation: every run of pieces that could be one character. */
#ifndef INKROM_SEGMENTS_H
#define INKROM_SEGMENTS_H

#include "layout/phrase.h"

#define LONGEST_SEGMENT 6 /* pieces */
#define MAX_SEGMENTS ROOM(400, SMALL_ROOM_SEGMENTS)

/* Segments with the same first piece form a batch. Segment j may follow segment i exactly when
 * i's forward delay and j's reverse delay add up to j - i. */
typedef struct {
    uint8_t first, count;  /* pieces */
    uint8_t forward_delay; /* to the start of the batch that follows it, or to the end */
    uint8_t reverse_delay; /* back to the start of its own batch */
} Segment;

/* Lists a phrase's segments batch by batch, shortest first, and returns how many. */
uint32_t segments_find(const Phrase *phrase, Segment segments[MAX_SEGMENTS]);

void segment_box(const Phrase *phrase, Segment segment, Box *box);

/* Features
 * --------
 * Small numbers, mostly zero and with few bits set, since the kernel's time goes by set bits. */

#define IMAGE_SIDE 14
#define PATH_STEPS 20
#define STROKE_COUNTS 5
#define SHAPE_FEATURES (2 + STROKE_COUNTS + 3)
#define CONTEXT_FEATURES 42

typedef struct {
    uint8_t shape[SHAPE_FEATURES];     /* aspect ratio; stroke count; how finely sampled */
    uint8_t context[CONTEXT_FEATURES]; /* its size and place among its neighbours */
    uint8_t image[IMAGE_SIDE][IMAGE_SIDE];
    uint8_t directions[PATH_STEPS][9]; /* eight directions, and the share with the pen up */
    uint8_t positions[PATH_STEPS][2];
} SegmentFeatures;

#define OUTLINE_FEATURES (SHAPE_FEATURES + CONTEXT_FEATURES)

/* Fills `shape` and `context`: enough for the gate. `alone` is null, or the ink of a character that
 * has no context. */
void segment_outline(const Phrase *phrase, Segment segment, const inkrom_ink *alone,
                     SegmentFeatures *features);

/* Fills the rest. */
void segment_detail(const Phrase *phrase, Segment segment, SegmentFeatures *features);

#endif
