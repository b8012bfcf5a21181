/* Both engines at once: the segment classifier gives the frame net a second opinion. */
#ifndef INKROM_OPINIONS_H
#define INKROM_OPINIONS_H

#include "read/classifier.h"
#include "read/gate.h"

#define OPINIONS 4

/* The segment classifier's likeliest symbols for the ink around one piece. */
typedef struct {
    uint8_t symbols[OPINIONS], costs[OPINIONS];
} Opinion;

/* Asks the segment classifier about a phrase, and writes an opinion for each piece. */
void gather_opinions(Opinion *opinions, Classifier *classifier, Gate *gate, const Phrase *phrase);

/* Makes the offer's symbols dearer where the segment classifier saw none of them near a piece. */
void hear_opinions(const Opinion *opinions, Scores *scores, const Phrase *phrase, uint32_t piece);

#endif
