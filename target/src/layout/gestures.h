/* Editing gestures: single strokes that are too long, or turn too often, to be letters. */
#ifndef INKROM_GESTURES_H
#define INKROM_GESTURES_H

#include "layout/strokes.h"

/* Which gesture, if any, the ink's last stroke is, among letters `size` high. `box` is that
 * stroke's. For a scratch-out, sets the byte in `erased` of each stroke that it covers. Among
 * `overlaid` letters, a gesture need not be clear of the ink. */
inkrom_gesture find_gesture(const inkrom_ink *ink, const Box *box, int32_t size, int overlaid,
                            uint8_t *erased, Monitor *monitor);

#endif
