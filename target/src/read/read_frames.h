/* The cursive engine: a net scores every frame, and the search follows the scores through time. */
#ifndef INKROM_READ_FRAMES_H
#define INKROM_READ_FRAMES_H

#include "features/frames.h"
#include "read/opinions.h"
#include "search/search.h"

#if INKROM_FRAMES

#define LETTER_STATES 3 /* the SET_STATES of a net that has no blank */

typedef struct {
    const int32_t *settings;
    Scores *scores;
    Search *search;
    Net net; /* without layers unless it is open */
    Frames *frames;
    Opinion *opinions; /* of the phrase, by piece; null unless both engines read */
} FrameReader;

static inline int has_states(const FrameReader *reader) {
    return INKROM_CHAINS && SETTING(reader->settings, SET_STATES) == LETTER_STATES;
}

inkrom_status frame_reader_open(FrameReader *reader, Arena *arena, Bytes model, uint32_t kernel);

/* Searches a phrase, and returns the beam at its end. */
Beam *read_frames(FrameReader *reader, const Phrase *phrase, int32_t frame_step);

#endif

#endif
