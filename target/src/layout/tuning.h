/* The numbers that the layout is tuned by. Unless it says otherwise, a length is in sixteenths of a
 * letter's height, a share in sixteenths, a cost or a logit in sixteenths of a nat, and a slope in
 * 256ths. The nets were trained with those from "Sampling" to "Pieces". */
#ifndef INKROM_LAYOUT_TUNING_H
#define INKROM_LAYOUT_TUNING_H

#include <stdint.h>

/* A tuned length among letters of this size, or a tuned share. */
static inline int32_t part(int32_t size, int32_t sixteenths) {
    return size * sixteenths >> 4;
}

/* Size and slope (strokes.c)
 * -------------------------- */

#define LETTER_FIFTHS 2 /* anything lower is a dot or a bar */
#define TREMOR 2        /* a smaller move is neither up nor down */
#define MOST_COUNTED_SWINGS 8
#define DRAWING_BINS 8     /* over the usual size; four bins are a doubling */
#define FLATTEST_WRITING 2 /* its height, as a share of its strokes' extent */
#define LARGER_STROKES 3   /* eighths of all, tried next if the smaller ones do not line up */
#define LINED_UP_STEPS 2   /* from a letter to one beside it, to show writing */
#define ADJOINING 48       /* the widest gap between such letters, or between runs */
#define LEVEL_PRIOR 192    /* as if so much level writing had been seen already */
#define STEEPEST 96        /* about 20 degrees */

/* Lines by rules (lines.c)
 * ------------------------ */

#define SURVEYED_STROKES 4096 /* tell the page's size, */
#define NEARBY_STROKES 8      /* and these a run's, */
#define NOTE_SIZE 10          /* if it is below this */
#define HEADING_SIZE 32       /* or above this */
#define SIMPLE_STROKES 2      /* so few, */
#define SIMPLE_SWINGS 6       /* with fewer than these, are a colon or a letter, not two lines */

/* Drawings. */
#define TALLEST_WRITING 80
#define STEEPEST_WORD 4 /* a share of its width, which its height is forgiven */
#define FLATNESS 5      /* a flat stroke is this many times wider than it climbs */
#define LONGEST_BAR 64
#define SHORTEST_UNDERLINE 40
#define UNDERLINE_DROP 6   /* below the middle of its line, */
#define UNDERLINE_REACH 32 /* and at most */
#define SHORTEST_FRAME 72
#define FRAME_CLIMB 36 /* the most, in sixteenths of its own height */

/* From a run's level to the nearest edge of a stroke that goes on with it. */
#define MARK_ABOVE 24
#define STROKE_BELOW 10
#define LETTER_OVERLAP 8 /* any further back, and these three hold */
#define BACK_ABOVE 6
#define BACK_BELOW 4
#define BACK_DROP 14 /* to its centre */

/* Runs. */
#define RUN_GAP 80
#define RUN_START 32    /* letters this near to its left end tell the level there */
#define SMALLEST_RUN 12 /* its letters, beside those around it */
#define LETTER_MEMORY 3 /* the level at an end is a mean of about so many letters, */
#define WORD_MEMORY 2   /* or joined words */
#define FEW_LETTERS 3   /* too few to show a line of their own */
#define STRAY_MARKS 3   /* likewise */
#define CROWDED 14      /* the share of the runs in use that ends a batch */

/* From a line's level to that of a run which joins it. */
#define INSIDE_LEEWAY 12
#define BESIDE_LEEWAY 20
#define MARK_LEEWAY 22
#define FOLLOWING_LEEWAY 24 /* if the pen went straight on, */
#define DRIFT 4             /* or this share of the gap */
#define RISE_SHARE 12       /* counts, of a mark's height over the line */
#define DISTANCE_MISFIT 1   /* likewise, of the gap */
#define WIDEST_DOT 8
#define STRAY_DOT 96 /* from any line */

/* Phrases (layout.c)
 * ------------------ */

/* The gap that ends one. */
#define ENDING_GAP 192     /* in 128ths, at first; */
#define STROKE_HASTE 3     /* less this for each stroke, */
#define INK_HASTE 7        /* and these 256ths of the inked width; */
#define SPACING_QUARTERS 7 /* plus these of the mean gap */
#define LEAST_GAP 5
#define LEAST_JOINED_GAP 3
#define LONGEST_PHRASE 384 /* of ink; then any gap will do */
#define LATENESS_SHIFT 7   /* a gap is preferred by so small a part of the width before it */
#define COMMA_HANDICAP 4

/* On a page. Joined writing counts twice in the ink, as its strokes are taller than its letters. */
#define SHORTEST_PAGE_PHRASE 80
#define PAGE_LOOKAHEAD 304 /* of ink, before the best gap is taken, */
#define SURE_SPACE 6       /* if it is this wide, beside that share of the mean gap; */
#define LONGEST_WORD 576   /* after so much, any will do */

#define WIDEST_LETTER 24 /* the rest of a wider stroke is joined writing */
#define JOINED_WORD 32
#define MOVED_ON 32      /* most of another word */
#define TALLEST_PHRASE 4 /* in whole letters */
#define WIDEST_STROKE 16 /* likewise */

/* Sampling (sample.c)
 * ------------------- */

#define FINEST_STEP 5       /* where a letter is SAMPLED_SIZE */
#define MOST_SIZES_WIDE 128 /* a phrase, in whole letters */
#define MOST_SIZES_HIGH 32
#define LONGEST_RETREAT 18 /* from a letter's start back to its end */
#define FINEST_GRID 14     /* steps to a letter: a finer grid needs no smoothing, */
#define COARSEST_GRID 3    /* and anything coarser is no grid */
#define STAIR_BLUR 48      /* one pass of smoothing for this much of a grid step's square */

/* Guides and slant (normalize.c), with slopes in 1024ths
 * ------------------------------------------------------ */

#define SMALLEST_SWING (SAMPLED_SIZE / 6)
#define LARGEST_SWING (4 * SAMPLED_SIZE)
#define TOPS_QUANTILE 9 /* in sixteenths: where each guide starts */
#define BOTTOMS_QUANTILE 8
#define WHOLE_REACH (64 * SAMPLED_SIZE) /* in the first round, every turn counts */
#define GUIDE_ROUNDS 3
#define SLOPE_PRIOR 90000 /* (scatter about a line / a usual slope) squared */
#define STEEPEST_GUIDE 512
#define SLANT_PRIOR (2 * SAMPLED_SIZE) /* as if so much upright ink had been seen already */
#define UPRIGHT_LEAN 14                /* the most, as a share of a move's rise */
#define BACKWARD_SLANT 1024
#define FORWARD_SLANT 1536
#define LEAST_CORE 3 /* the mean swing is at most so many times the guides' distance, */
#define MOST_CORE 20 /* which is at most this share of it */
#define CORE_SAY 4   /* of each in the unit, in eighths */
#define SWING_SAY 3
#define CARRIED_EVIDENCE 16 /* turns of the pen, from the phrase before */
#define LEAST_SCALE 32      /* in 256ths */
#define MOST_SCALE 2048

/* Pieces (pieces.c)
 * ----------------- */

#define DESCENT (UNIT * 3 / 10) /* the shortest downstroke that can make a letter */
#define LEAD_IN (UNIT * 3 / 4)  /* the narrowest that is cut off */
#define CUT_OVERLAP (UNIT / 8)  /* of the ink on the two sides of a cut */
#define CUT_LOOKAHEAD 20        /* points */
#define TALLEST_MARK (UNIT / 2)
#define ACCENT_RISE (UNIT / 2)      /* anything small that ends so high is a mark too */
#define BAR_ANCHOR 6                /* the share of a bar that lies left of its letter */
#define TRAILING_WEIGHT 2           /* on a mark's distance to the right of a letter, */
#define LEADING_WEIGHT 3            /* and to the left */
#define WIDTH_HANDICAP 4            /* a share of the letter's width */
#define EARLIER_HANDICAP (UNIT / 8) /* for any letter but the latest */
#define ORDER_PLAY (UNIT / 4)       /* the pen may go back so far without changing the order */
#define NARROW_QUANTILE 6           /* of the gaps, in sixteenths */
#define WIDE_QUANTILE 14

/* Gestures (gestures.c)
 * --------------------- */

#define SCRATCH_SWEEPS 5     /* an 8 or a B has four */
#define NARROWEST_GESTURE 12 /* a share of its height */
#define GESTURE_MARGIN 8     /* ink this near is under it */
#define GESTURE_WAVER 8      /* a straight one climbs no more than this beyond its height */
#define SHORTEST_RETURN 32
#define RETURN_FLATNESS 6 /* it is less than this many times as wide as high, */
#define DASH_FLATNESS 4   /* and a space or a delete at least this */
#define SHORTEST_DASH 40
#define SURE_DELETE 80 /* so long that it may pass over ink */

#endif
