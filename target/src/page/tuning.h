/* The numbers that a page's layout is tuned by, in the units of layout/tuning.h. */
#ifndef INKROM_PAGE_TUNING_H
#define INKROM_PAGE_TUNING_H

#include "layout/tuning.h"

#define SMALLEST_SHEET 64   /* strokes */
#define RULED_STROKES 2048  /* about the most that the rules keep in order */
#define RETURNING_STROKES 4 /* to an earlier sheet's part of the page, of no account */
#define STROKES_A_LINE 4    /* a sheet with more lines than this allows takes fewer strokes */
#define CHARACTER_STROKES 6 /* so few may be one character */

/* Lone characters. */
#define LONE_SIGN_COST 24    /* for any but a letter or a digit */
#define LONE_LETTER_COST 8   /* each is rarer alone than each digit, */
#define LONE_FOREIGN_COST 24 /* and one beyond ASCII rarer still */
#define LONE_READING_SAY 28  /* for the character that the line was read as */
#define LONE_WIDTH 20        /* anything wider that was read as two characters is two */

/* Sizes. The net was trained with these. */
#define FEW_STROKES 8  /* so few that dots may outnumber the letters */
#define SIZE_STROKES 8 /* on either side of a stroke tell the size of the writing around it, */
#define SIZE_REACH 4   /* up to a jump of this many letters */
#define SHEET_SAY 200  /* of the sheet's size in that; a letter in a word has about 600 */

/* A tidy row. */
#define DOUBT_RARITY 7    /* strokes, at the least, for each that the net is asked about */
#define DOUBT_CONTEXT 3   /* strokes on either side of that one */
#define TIDY_ASPECT 2     /* it is at least so many times wider than high */
#define TIDY_HEIGHT 56    /* of any stroke */
#define TIDY_WIDTH 36     /* of any but a joined word */
#define SCRIBBLE_SWINGS 6 /* a stroke over other ink with so many is no letter */
#define BAR_RISE 4        /* of a t's bar over the last letter's level */
#define TIDY_SWING 28     /* of a wide stroke's width, for each time that it goes up or down */
#define ROW_STEP 24       /* down, to the start of another */
#define TIDY_STEP 32      /* from the last letter's level to a letter's, */
#define TIDY_MARK_STEP 40 /* and to a dot's or a bar's */
#define MARKER_STROKES 4  /* so few at its start, */
#define WIDEST_MARKER 32  /* so narrow, */
#define MARKER_GAP 5      /* and this much further off than the mean gap, may be a marker */

/* Roles and turns. */
#define TEXT_FAVOUR 12        /* losing a letter is worse than reading a drawing's stroke */
#define WORD_FAVOUR 80        /* and losing a word far worse */
#define WORD_SWINGS 3         /* the fewest of a joined word */
#define JOIN_LOGIT 8          /* a wrong break can be mended, and a wrong join cannot */
#define PLAIN_BELIEF 6        /* in every stroke saves the second look */
#define TURNED_COST 96        /* of ink that starts turned */
#define TURN_COST 128         /* of another turn from one line to the next, */
#define TURN_IN_LINE_COST 256 /* and within a line */
#define MOST_TURN_EVIDENCE 48 /* of one letter */

/* Lines. */
#define SHORTEST_LETTER 6 /* anything lower is a dot or a bar */
#define STEEPEST_STEP 8   /* from a letter's bottom to the next one's top, or the reverse */
#define ROW_RETURN 20     /* back from a letter's right edge, */
#define ROW_DROP 9        /* and down from its level, to the start of another row */
#define WORD_WIDTH 22     /* a wider stroke that swings is a joined word */
#define SLOPE_SPAN 48     /* between a line's halves, for its own slope to count half */
#define SLIGHT_SLOPE 36   /* any steeper, and the line is turned level before it is read */
#define LEVEL_REACH 48    /* letters this near to a place tell the line's level there */
#define LOOK_BACK 32      /* strokes of drawing that the pen may make between two lines */
#define JOINING_ROUNDS 8

/* Gaps in a row. */
#define LETTER_GAP 8        /* a narrower one never ends a line, */
#define COLUMN_GAP 48       /* and a wider one does, */
#define WIDEST_SPACE 80     /* unless the pen went straight on, or other lines run across it; */
#define WIDEST_GAP 192      /* and if the pen went on and no column starts there, this */
#define NARROWEST_GUTTER 24 /* between columns with no line drawn between them */
#define MARGIN_PLAY 24      /* between the starts of a column's lines */
#define BRIDGE_SAY 2        /* of a line that runs across the gap, */
#define MARGIN_SAY 3        /* and of one that starts where it ends */
#define SHORTEST_FENCE 56   /* a lower frame is around a word, and parts no columns */

/* From a line's level. */
#define INSIDE_OFFSET 10    /* of words that were put into it, */
#define SLIGHT_OFFSET 14    /* of a letter or two, */
#define ACCENT_OFFSET 22    /* of a tall dot or an accent, */
#define BESIDE_OFFSET 12    /* of words beside it, */
#define FOLLOWING_OFFSET 22 /* and of those that the pen went straight on to */
#define MARK_RISE 4         /* of the middle of all dots, bars and commas, over that level */
#define MARK_OFFSET 24      /* from there */

/* Short lines. */
#define WIDEST_ACCENT 8
#define SLIGHT_SIZE 11       /* twice FEW_LETTERS are still few, if they are so small */
#define SURE_LETTERS 6       /* a line with fewer is dropped, */
#define SHORT_LINE_BELIEF 14 /* unless the belief in them is this many sixteenths; */
#define MARKS_SIZE 12        /* and is only marks, if they are so small */

/* Lists and corrections. */
#define BULLET_GAP 80
#define BULLET_OFFSET 18
#define CHECKBOX_GAP 4    /* any nearer, it is the first letter */
#define SUREST_MARKER 900 /* thousandths */
#define STRIKE_PLAY 4     /* a strike may fall short of a word's ends */
#define RULE_FLATNESS 6   /* a drawing so many times wider than high is a strike too, */
#define THROUGH_OFFSET 4  /* if it is this near to a line's level, */
#define RULED_SWINGS 6    /* and goes through about three letters */
#define FRAME_ENDS 128    /* 255ths of a frame's width, at the most, lie between its ends */

/* Blocks. */
#define CELL_LETTERS 12      /* lines side by side with more are columns of prose */
#define PARAGRAPH_PITCH 72   /* the widest between the lines of one */
#define PARAGRAPH_STRETCH 26 /* sixteenths of the usual pitch make a new one */
#define FOLLOWING_PITCH 96   /* the widest in a column */
#define DEEPEST_INDENT 96
#define INSERTED_INDENT 160 /* of lines between two others */
#define STACKING_COST 96    /* the most, as a length, for lines that were not written in order, */
#define ORDER_COST 8        /* which pay this too */
#define STACKING_ROUNDS 2
#define ROW_PLAY 16 /* between the first lines of columns that stand side by side */

#endif
