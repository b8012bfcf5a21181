/* Ink to phrases, in reading order. */
#ifndef INKROM_LAYOUT_H
#define INKROM_LAYOUT_H

#include "base/monitor.h"
#include "layout/lines.h"
#include "layout/phrase.h"

typedef enum { EXPECT_TEXT, EXPECT_WORD, EXPECT_CHARACTER } Expectation;

typedef struct {
    Monitor *monitor; /* its owner sets this */
    const int32_t *settings;
    Expectation expectation;
    uint32_t line;         /* in the batch */
    uint32_t lines_before; /* in earlier batches */
    int32_t done_x;        /* the line is read up to the stroke with this place and index */
    uint32_t done_stroke;
    uint32_t last_seen;     /* the last written of the strokes that decided where it ends */
    int moved_on;           /* and those strokes make most of another word */
    int ends_line;          /* the chosen phrase is all that is left of its line */
    const StrokeSet *given; /* the one line to read, if the page net found it */
    Lines lines;
    Phrase phrase;
} Layout;

/* The ink is valid. A word or a character is a single phrase, whatever its shape. */
void layout_begin(Layout *layout, const inkrom_ink *ink, Expectation expectation,
                  const int32_t *settings);

/* Instead, for one line whose strokes are known. Its phrases say what `phrase` is set to say of
 * their line, block and turn. */
void layout_begin_line(Layout *layout, const inkrom_ink *ink, const StrokeSet *strokes,
                       const int32_t *settings);

/* The next phrase, which has at least one piece; null after the last. */
const Phrase *layout_next(Layout *layout);

/* Takes the pieces from this one on out of the phrase, for the next to start with. Returns 0, and
 * changes nothing, if their strokes are mingled with the others'. */
int layout_leave(Layout *layout, uint32_t piece);

/* For ink that is still growing, the same in two steps. The first chooses the strokes of the first
 * phrase from `from_x` on, if any, of the line that was begun first, and returns how many strokes
 * of writing came after those that decided it; one more if the pen has moved on a word. The second
 * fills in that phrase, starting from the last one's posture. */
uint32_t layout_choose(Layout *layout, const inkrom_ink *ink, Expectation expectation,
                       const int32_t *settings, int32_t from_x);
void layout_shape(Layout *layout);

/* Whether layout_choose found the stroke in a line. */
int layout_is_writing(const Layout *layout, uint32_t stroke);

#endif
