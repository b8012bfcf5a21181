/* What the page net is told of a stroke, and what it answers. Lengths are in letter heights, and
 * a pair holds a signed number as two inputs, one of which is 0. */
#ifndef INKROM_STROKE_FEATURES_H
#define INKROM_STROKE_FEATURES_H

#include "page/sheet.h"

#define SAMPLES 7 /* points along the stroke */
#define ZONES 5   /* across, and down */

typedef struct {
    /* Its size. */
    uint8_t width, height, sheet_extent, nearby_size[2], aspect[2];
    /* Its shape. */
    uint8_t length, chord, travel[2], headings[8], turning, winding[2], bends, straightness;
    uint8_t area, corners[4], samples[SAMPLES][2];
    /* The way from the stroke before it. */
    uint8_t across[2], down[2], gap[2], top[2], bottom[2], jump, from_its_end, to_its_box;
    /* The ink around it. */
    uint8_t writing[ZONES][ZONES], beside[2];
    uint8_t crosses_earlier, crosses_later, crossing_height[2];
    uint8_t encloses, overlaps, in_small_frame, in_large_frame, touches_drawing, near_drawing;
    uint8_t ends_meet[2], at_long_end, twins_in_row, twins_in_column;
    /* The sheet. */
    uint8_t fewness, belief, doubt, present;
} StrokeFeatures;

/* Roles exclude one another, and so do turns, which count from the sheet's. */
enum { TURN_OUTPUTS = NET_ROLES, JOINS_OUTPUT = TURN_OUTPUTS + TURNS, PAGE_OUTPUTS };

/* `before` is the last stroke before it that is present, or itself. */
void stroke_features(const Sheet *sheet, uint32_t stroke, uint32_t before,
                     StrokeFeatures *features);

#endif
