/* The page net's features, from the target's own code. */
#ifndef INKROM_SHEETS_H
#define INKROM_SHEETS_H

#include "inkrom.h"

uint32_t train_stroke_width(void);

/* Writes a row for each stroke, and returns the number of rows. Without a net's section they are
 * the first look's; with one, the second's, turn by turn. `margin` rows are passed over after each
 * turn. `seen` gets two numbers a row: the stroke, and the turn that was taken out of it. */
uint32_t train_strokes(const inkrom_ink *ink, const char *section, uint32_t section_size,
                       uint32_t margin, uint8_t *features, int32_t *seen);

#endif
