/* The segment classifier: a net that says which character some pieces are, if any. */
#ifndef INKROM_CLASSIFIER_H
#define INKROM_CLASSIFIER_H

#include "base/image.h"
#include "features/segments.h"
#include "net/net.h"
#include "read/scores.h"

typedef struct {
    Net net; /* without layers unless it is open */
    Scores *scores;
} Classifier;

static inline Bytes classifier_section(Bytes model) {
    return image_section(model, TAG('S', 'N', 'E', 'T'));
}

inkrom_status classifier_open(Classifier *classifier, Arena *arena, Bytes model, uint32_t kernel);

/* Sets the scores, and returns the logits; null if the call is cancelled. `alone` is null, or the
 * ink of a character that has no context. */
const int32_t *classify_segment(Classifier *classifier, const Phrase *phrase, Segment segment,
                                const inkrom_ink *alone);

/* The same for a character that stands alone. With SET_CHARACTER_TILT, the logits are the mean of
 * three looks at it: tilted each way, and upright. */
const int32_t *classify_character(Classifier *classifier, Phrase *phrase, const inkrom_ink *ink);

static inline Segment whole_phrase(const Phrase *phrase) {
    return (Segment){0, (uint8_t)phrase->piece_count, 0, 0};
}

#endif
