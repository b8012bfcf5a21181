/* The print engine: each tentative segment is classified, and the search picks a path of them. */
#ifndef INKROM_READ_SEGMENTS_H
#define INKROM_READ_SEGMENTS_H

#include "features/geometry.h"
#include "read/classifier.h"
#include "read/gate.h"
#include "search/search.h"

typedef struct {
    const int32_t *settings;
    Scores *scores;
    Search *search;
    const Geometry *geometry; /* null if the model has none, and for a lone character */
    Classifier classifier;
    Gate gate;
} SegmentReader;

/* Each searches a phrase, and returns the beam at its end. The second takes the phrase for one
 * character, which the classifier has just scored with these logits. */
Beam *read_segments(SegmentReader *reader, const Phrase *phrase);
Beam *read_character(SegmentReader *reader, const Phrase *phrase, const int32_t *logits);

#endif
