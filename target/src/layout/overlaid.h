/* Letters written one on top of another. Nothing but the order of writing tells them apart, so each
 * stroke is a piece, and the classifier and the language choose where a letter ends. */
#ifndef INKROM_LAYOUT_OVERLAID_H
#define INKROM_LAYOUT_OVERLAID_H

#include "layout/phrase.h"

/* Fills the phrase with up to `limit` strokes from `first` on, leaving out empty ones. Returns the
 * stroke after them. The phrase may have none. */
uint32_t overlaid_phrase(Phrase *phrase, const inkrom_ink *ink, uint32_t first, uint32_t limit,
                         const int32_t *settings);

#endif
