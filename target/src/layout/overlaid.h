/* Letters written one on top of another. Nothing but the order of writing tells them apart, so each
 * stroke is a piece, and the classifier and the language choose where a letter ends. */
#ifndef INKROM_LAYOUT_OVERLAID_H
#define INKROM_LAYOUT_OVERLAID_H

#include "layout/layout.h"

/* Chooses as many strokes from `first` on as a phrase holds, which may be none. Sets
 * `lines.next_stroke` to the first that is left, and `ends_line` if there is none. */
void overlaid_choose(Layout *layout, const inkrom_ink *ink, const int32_t *settings,
                     uint32_t first);

/* Fills in the phrase, which has strokes. */
void overlaid_shape(Layout *layout);

/* Shortens the phrase: the strokes from this piece on are left for the next. */
void overlaid_leave(Layout *layout, uint32_t piece);

#endif
