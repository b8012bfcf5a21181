#include "layout/layout.h"

#include "base/settings.h"

static void begin_line(Layout *layout, uint32_t line) {
    layout->line = line;
    layout->done_x = INT32_MIN;
    layout->done_stroke = 0;
    layout->phrase.posture = (Posture){0, 0, 0, 0};
}

void layout_begin(Layout *layout, const inkrom_ink *ink, Expectation expectation,
                  const int32_t *settings) {
    Lines *lines = &layout->lines;
    layout->settings = settings;
    layout->expectation = expectation;
    layout->lines_before = 0;
    begin_line(layout, 0);
    lines_begin(lines, ink);
    /* Two simple strokes are more likely a colon or a letter than two lines. */
    if (expectation != EXPECT_TEXT || (ink->stroke_count <= 2 && lines->page.swings < 6)) {
        lines->runs[0] = (Run){.end = ink->stroke_count};
        lines->run_count = lines->line_count = 1;
        lines->next_stroke = ink->stroke_count;
    }
}

/* Where a stroke stands in its line. Its ends tell that without a pass over its points. */
static int32_t stroke_place(const inkrom_ink *ink, uint32_t stroke) {
    return least(ink->points[stroke_start(ink, stroke)].x,
                 ink->points[ink->stroke_ends[stroke] - 1].x);
}

/* Fills the phrase with the leftmost unread strokes of the line, from left to right. Returns
 * whether that is all of them. */
static int gather_strokes(Layout *layout) {
    const Lines *lines = &layout->lines;
    Stroke *strokes = layout->phrase.strokes;
    int32_t places[MAX_STROKES];
    uint32_t count = 0, unread = 0;
    for (const Run *run = lines->runs; run < lines->runs + lines->run_count; run++)
        for (uint32_t i = run->first; run->line == layout->line && i < run->end; i++) {
            if (stroke_is_empty(lines->ink, i))
                continue;
            int32_t x = stroke_place(lines->ink, i);
            if (x < layout->done_x || (x == layout->done_x && i <= layout->done_stroke))
                continue;
            unread++;
            if (count == MAX_STROKES && x >= places[count - 1])
                continue;
            count += count < MAX_STROKES;
            uint32_t at = count - 1;
            for (; at && places[at - 1] > x; at--) {
                places[at] = places[at - 1];
                strokes[at].index = strokes[at - 1].index;
            }
            places[at] = x;
            strokes[at].index = i;
        }
    for (uint32_t i = 0; i < count; i++)
        stroke_box(lines->ink, strokes[i].index, &strokes[i].box);
    layout->phrase.stroke_count = count;
    return unread == count;
}

/* The mean height of strokes, weighted by height so that dots and bars do not count. */
typedef struct {
    int32_t mean, weight;
} MeanHeight;

static void add_height(MeanHeight *height, const Box *box) {
    height->weight += box_height(box);
    height->mean +=
        (box_height(box) - height->mean) * ratio(box_height(box), height->weight, 10) >> 10;
}

/* Notes whether the ink from the phrase's end up to `latest` is most of another word. */
static uint32_t end_before(Layout *layout, uint32_t stroke, const Box *latest, int32_t size) {
    layout->moved_on = latest->right - layout->phrase.strokes[stroke].box.left > 2 * size;
    return stroke;
}

/* How many of the gathered strokes make the phrase. It ends at the best gap so far, as soon as that
 * is wide enough; and the more ink there is, the less will do, since some gap in it must lie
 * between words. Nothing further on counts, so that a stream comes to the same end. */
static uint32_t phrase_length(Layout *layout, int whole_line) {
    const Phrase *phrase = &layout->phrase;
    const Stroke *strokes = phrase->strokes;
    MeanHeight height = {0, 0};
    int32_t right = INT32_MIN, inked = 0, joined = 0, middle = 0;
    int32_t best_merit = INT32_MIN, best_gap = 0;
    int32_t haste = clamp(layout->settings[SET_JOINED_HASTE], 0, 16);
    uint32_t best = 0;
    layout->last_seen = strokes[0].index;
    for (int32_t i = 1; i < (int32_t)phrase->stroke_count; i++) {
        const Box *last = &strokes[i - 1].box, *next = &strokes[i].box;
        layout->last_seen = (uint32_t)most((int32_t)layout->last_seen, (int32_t)strokes[i].index);
        add_height(&height, last);
        inked += most(last->right - most(right, last->left), 0);
        right = most(right, last->right);
        int32_t size = most(height.mean, 1), gap = next->left - right;
        int32_t width = right - strokes[0].box.left;
        joined += most(box_width(last) - (size * 3 >> 1), 0);
        /* Widely spaced letters need a wider gap between words, and joined ones a narrower. */
        int32_t enough = (size * (192 - 3 * i) >> 7) + (width - inked) * 7 / (4 * i) -
                         (inked * 7 >> 8) - (joined * haste >> 4);
        int32_t least_gap = size * (haste ? 3 : 5) >> 4;
        if (best && ((best_gap > least_gap && best_merit > enough) || inked > 24 * size))
            return end_before(layout, best, next, size);
        middle = box_height(last) * 2 >= size ? box_centre_y(last) : middle;
        int starts_word = box_height(next) * 2 > size && next->top < middle; /* not a comma */
        int32_t merit = gap + (width >> 7) - (starts_word ? 0 : size >> 2);
        if (width > size * layout->settings[SET_PHRASE_WIDTH] && merit >= best_merit) {
            best = (uint32_t)i;
            best_merit = merit;
            best_gap = gap;
            /* A whole word in one stroke leaves no better gap to wait for. */
            if (haste && box_width(next) > 2 * size && gap > least_gap && merit > enough)
                return end_before(layout, best, next, size);
        }
    }
    return whole_line || !best ? phrase->stroke_count : best;
}

static void sort_as_written(Phrase *phrase) {
    for (uint32_t i = 1; i < phrase->stroke_count; i++) {
        Stroke stroke = phrase->strokes[i];
        uint32_t at = i;
        for (; at && phrase->strokes[at - 1].index > stroke.index; at--)
            phrase->strokes[at] = phrase->strokes[at - 1];
        phrase->strokes[at] = stroke;
    }
}

void layout_shape(Layout *layout) {
    Phrase *phrase = &layout->phrase;
    MeanHeight height = {0, 0};
    Box box = phrase->strokes[0].box;
    for (uint32_t i = 0; i < phrase->stroke_count; i++) {
        add_height(&height, &phrase->strokes[i].box);
        box_join(&box, &phrase->strokes[i].box);
    }
    if (!box_width(&box) && !box_height(&box)) /* any number of taps in one place make one dot */
        phrase->stroke_count = 1;
    if (layout->expectation == EXPECT_CHARACTER) {
        phrase_sample(phrase, layout->lines.ink, most(box_width(&box), box_height(&box)));
        phrase_cut(phrase, INT32_MAX);
        return;
    }
    /* Dots and dashes alone have no height to go by. */
    int32_t size = most(most(height.mean, box_height(&box) / 4), phrase->posture.unit / 16);
    size = most(size, box_width(&box) / (16 * (int32_t)phrase->stroke_count));
    int goes_on = phrase->posture.evidence != 0;
    int32_t narrow_gap = goes_on ? phrase->narrow_gap : 0,
            wide_gap = goes_on ? phrase->wide_gap : 0;
    phrase_normalize(phrase, phrase_sample(phrase, layout->lines.ink, size));
    phrase_cut(phrase, layout->settings[SET_CUT_WIDTH]);
    /* A lone word has no wide gap to judge its own by. */
    if (goes_on) {
        phrase->narrow_gap = (phrase->narrow_gap + narrow_gap) >> 1;
        phrase->wide_gap = most(phrase->wide_gap, wide_gap);
    }
}

/* Chooses the strokes of the line's next phrase. Returns 0 if none are left. */
static int choose_strokes(Layout *layout) {
    Phrase *phrase = &layout->phrase;
    int whole_line = gather_strokes(layout);
    uint32_t gathered = phrase->stroke_count;
    if (!gathered)
        return 0;
    layout->done_x = INT32_MAX;
    layout->moved_on = 0;
    layout->last_seen = layout->lines.ink->stroke_count;
    if (layout->expectation == EXPECT_TEXT) {
        phrase->stroke_count = phrase_length(layout, whole_line);
        layout->done_stroke = phrase->strokes[phrase->stroke_count - 1].index;
        layout->done_x = stroke_place(layout->lines.ink, layout->done_stroke);
    }
    layout->ends_line = whole_line && phrase->stroke_count == gathered;
    sort_as_written(phrase);
    return 1;
}

const Phrase *layout_next(Layout *layout) {
    for (;; begin_line(layout, layout->line + 1)) {
        if (layout->line >= layout->lines.line_count) {
            layout->lines_before += layout->lines.line_count;
            begin_line(layout, 0);
            if (!lines_next_batch(&layout->lines))
                return NULL;
        }
        if (choose_strokes(layout)) {
            layout->phrase.line = layout->lines_before + layout->line;
            layout_shape(layout);
            return &layout->phrase;
        }
    }
}

/* Ink that is still growing
 * ------------------------- */

static uint32_t line_of_stroke(const Lines *lines, uint32_t stroke) {
    for (const Run *run = lines->runs; run < lines->runs + lines->run_count; run++)
        if (stroke >= run->first && stroke < run->end && !stroke_is_empty(lines->ink, stroke))
            return run->line;
    return NO_LINE;
}

int layout_is_writing(const Layout *layout, uint32_t stroke) {
    return line_of_stroke(&layout->lines, stroke) != NO_LINE;
}

uint32_t layout_choose(Layout *layout, const inkrom_ink *ink, Expectation expectation,
                       const int32_t *settings, int32_t from_x) {
    Phrase *phrase = &layout->phrase;
    Posture posture = phrase->posture;
    layout_begin(layout, ink, expectation, settings);
    phrase->posture = posture;
    phrase->stroke_count = 0;
    layout->done_x = from_x;
    if (!layout->lines.line_count)
        lines_next_batch(&layout->lines);
    layout->line = NO_LINE;
    for (uint32_t i = 0; i < ink->stroke_count && layout->line == NO_LINE; i++)
        layout->line = line_of_stroke(&layout->lines, i);
    if (layout->line == NO_LINE || !choose_strokes(layout))
        return 0;
    /* A few strokes are easily mistaken for two lines, so the next must really lie lower. */
    int32_t bottom = INT32_MIN;
    for (uint32_t i = 0; layout->ends_line && i < phrase->stroke_count; i++)
        bottom = most(bottom, phrase->strokes[i].box.bottom);
    uint32_t ahead = (uint32_t)layout->moved_on;
    for (uint32_t i = layout->last_seen; ++i < ink->stroke_count;)
        ahead += layout_is_writing(layout, i) && ink->points[stroke_start(ink, i)].y > bottom;
    return ahead;
}
