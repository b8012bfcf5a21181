/* The reading stage: the two engines, and which of them reads. */
#ifndef INKROM_READER_H
#define INKROM_READER_H

#include "layout/layout.h"
#include "read/read_frames.h"
#include "read/read_segments.h"

typedef struct {
    SegmentReader segments;
#if INKROM_FRAMES
    FrameReader frames;
#endif
    Scores scores;
} Reader;

/* Joins up the parts, once `scores` is open, and opens only the nets that it takes to read what is
 * expected. `search` need not be open yet. */
inkrom_status reader_open(Reader *reader, Arena *arena, Bytes model, uint32_t kernel,
                          Expectation expectation, Search *search, Monitor *monitor);

static inline int reads_frames(const Reader *reader) {
#if INKROM_FRAMES
    return reader->frames.net.layer_count != 0;
#else
    return (void)reader, 0;
#endif
}

/* The net that the model reads text with. It has no layers, or is null, where it is not open. */
Net *text_net(Reader *reader);

/* Searches a phrase of text, or a word, and returns the beam at its end. */
Beam *read_phrase(Reader *reader, const Phrase *phrase);

#endif
