#include "layout/layout.h"

#include "base/settings.h"

static int expects_text(const Layout *layout) {
    return INKROM_TEXT && layout->expectation == EXPECT_TEXT;
}

static int is_small(const Layout *layout) {
    return !INKROM_ROOMY || SETTING(layout->settings, SET_SMALL_ROOM);
}

static int find_lines(Layout *layout) {
    return expects_text(layout) &&
           (is_small(layout) ? lines_next_plainly : lines_next_batch)(&layout->lines);
}

static void begin_line(Layout *layout, uint32_t line) {
    layout->line = line;
    layout->done_x = INT32_MIN;
    layout->done_stroke = 0;
    layout->phrase.posture = (Posture){0, 0, 0, 0};
    layout->phrase.ends_in_word = 0;
    layout->phrase.monitor = layout->monitor;
    layout->phrase.is_small = is_small(layout);
}

void layout_begin(Layout *layout, const inkrom_ink *ink, Expectation expectation,
                  const int32_t *settings) {
    Lines *lines = &layout->lines;
    layout->settings = settings;
    layout->expectation = expectation;
    layout->lines_before = layout->phrase.block = layout->phrase.turn = 0;
    layout->given = NULL;
    begin_line(layout, 0);
    lines_begin(lines, ink, layout->monitor);
    int surveys = expects_text(layout) && !is_small(layout);
    if (surveys)
        lines_survey(lines);
    if (!expects_text(layout) ||
        (surveys && ink->stroke_count <= SIMPLE_STROKES && lines->page.swings < SIMPLE_SWINGS)) {
        lines->runs[0] = (Run){.end = ink->stroke_count};
        lines->run_count = lines->line_count = 1;
        lines->next_stroke = ink->stroke_count;
    }
}

void layout_begin_line(Layout *layout, const inkrom_ink *ink, const StrokeSet *strokes,
                       const int32_t *settings) {
    layout->settings = settings;
    layout->expectation = EXPECT_TEXT;
    layout->given = strokes;
    layout->lines.ink = ink;
    begin_line(layout, 0);
}

static const StrokeSet *given_line(const Layout *layout) {
    return INKROM_TEXT && SETTING(layout->settings, SET_PAGE_STROKES) ? layout->given : NULL;
}

/* Null if the line is read as it lies. */
static const View *line_view(const Layout *layout) {
    const StrokeSet *line = given_line(layout);
    return line && (line->view.sin || line->view.cos < 0) ? &line->view : NULL;
}

/* Where a stroke stands in its line. Its ends tell that without a pass over its points. */
static int32_t stroke_place(const Layout *layout, uint32_t stroke) {
    const inkrom_ink *ink = layout->lines.ink;
    const inkrom_point *first = &ink->points[stroke_start(ink, stroke)];
    const inkrom_point *last = &ink->points[ink->stroke_ends[stroke] - 1];
    const View *view = line_view(layout);
    return view ? least(view_x(view, first), view_x(view, last)) : least(first->x, last->x);
}

static void box_strokes(Layout *layout, const View *view) {
    Phrase *phrase = &layout->phrase;
    for (Stroke *stroke = phrase->strokes; stroke < phrase->strokes + phrase->stroke_count;
         stroke++) {
        interrupted(layout->monitor);
        if (view)
            stroke_viewed_box(layout->lines.ink, stroke->index, view, &stroke->box);
        else
            stroke_box(layout->lines.ink, stroke->index, &stroke->box);
    }
}

/* Keeps a stroke in the phrase if it is among the leftmost. Returns whether it is still unread. */
static uint32_t gather_stroke(Layout *layout, int32_t places[MAX_STROKES], uint32_t stroke) {
    Phrase *phrase = &layout->phrase;
    int32_t x = stroke_place(layout, stroke);
    if (x < layout->done_x || (x == layout->done_x && stroke <= layout->done_stroke))
        return 0;
    uint32_t room = stroke_room(phrase);
    if (phrase->stroke_count == room && x >= places[room - 1])
        return 1;
    phrase->stroke_count += phrase->stroke_count < room;
    uint32_t at = phrase->stroke_count - 1;
    for (; at && places[at - 1] > x; at--) {
        places[at] = places[at - 1];
        phrase->strokes[at].index = phrase->strokes[at - 1].index;
    }
    places[at] = x;
    phrase->strokes[at].index = stroke;
    return 1;
}

/* Fills the phrase with the leftmost unread strokes of the line, from left to right. Returns
 * whether that is all of them. */
static int gather_strokes(Layout *layout) {
    const Lines *lines = &layout->lines;
    const StrokeSet *given = given_line(layout);
    int32_t places[MAX_STROKES];
    uint32_t unread = layout->phrase.stroke_count = 0;
    for (uint32_t i = 0; given && i < given->count && !interrupted_at(layout->monitor, 8 * ~i); i++)
        unread += gather_stroke(layout, places, given->first + given->members[i]);
    for (const Run *run = lines->runs; !given && run < lines->runs + lines->run_count; run++)
        for (uint32_t i = run->first; run->line == layout->line && i < run->end; i++)
            if (!interrupted_at(layout->monitor, 8 * ~i) && !stroke_is_empty(lines->ink, i))
                unread += gather_stroke(layout, places, i);
    box_strokes(layout, line_view(layout));
    return unread == layout->phrase.stroke_count;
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
static uint32_t end_before(Layout *layout, uint32_t stroke, const Box *latest, int32_t size,
                           int is_space) {
    layout->phrase.ends_in_word = given_line(layout) && !is_space;
    layout->moved_on =
        latest->right - layout->phrase.strokes[stroke].box.left > part(size, MOVED_ON);
    return stroke;
}

/* How many of the gathered strokes make the phrase. It ends at the best gap so far, as soon as that
 * is wide enough; and the more ink there is, the less will do, since some gap in it must lie
 * between words. Nothing further on counts, so that a stream comes to the same end. */
static uint32_t phrase_length(Layout *layout, int whole_line) {
    Phrase *phrase = &layout->phrase;
    const Stroke *strokes = phrase->strokes;
    MeanHeight height = {0, 0};
    int32_t right = INT32_MIN, inked = 0, joined = 0, middle = 0;
    int32_t best_merit = INT32_MIN, best_gap = 0;
    int32_t haste = clamp(SETTING(layout->settings, SET_JOINED_HASTE), 0, 16);
    uint32_t best = 0;
    int is_space = 1;
    layout->last_seen = strokes[0].index;
    for (int32_t i = 1; i < (int32_t)phrase->stroke_count; i++) {
        const Box *last = &strokes[i - 1].box, *next = &strokes[i].box;
        layout->last_seen = (uint32_t)most((int32_t)layout->last_seen, (int32_t)strokes[i].index);
        add_height(&height, last);
        inked += most(last->right - most(right, last->left), 0);
        right = most(right, last->right);
        int32_t size = most(height.mean, 1), gap = next->left - right;
        int32_t width = right - strokes[0].box.left;
        joined += most(box_width(last) - part(size, WIDEST_LETTER), 0);
        /* Widely spaced letters need a wider gap between words, and joined ones a narrower. */
        int32_t spacing = (width - inked) * SPACING_QUARTERS / (4 * i);
        int32_t enough = (size * (ENDING_GAP - STROKE_HASTE * i) >> 7) + spacing -
                         (inked * INK_HASTE >> 8) - (joined * haste >> 4);
        int32_t least_gap = part(size, haste ? LEAST_JOINED_GAP : LEAST_GAP);
        int32_t longest = part(size, LONGEST_PHRASE);
        int32_t shortest = size * SETTING(layout->settings, SET_PHRASE_WIDTH);
        if (given_line(layout)) {
            /* Nobody is waiting, so it looks several words ahead, and keeps a long word whole. */
            enough = inked + joined > part(size, PAGE_LOOKAHEAD) ? INT32_MIN : INT32_MAX;
            least_gap = part(size, SURE_SPACE) + spacing;
            shortest = part(size, SHORTEST_PAGE_PHRASE);
            longest = part(size, LONGEST_WORD) - joined;
        }
        is_space = best_gap > least_gap;
        if (best && ((is_space && best_merit > enough) || inked > longest))
            return end_before(layout, best, next, size, is_space);
        middle = box_height(last) * 2 >= size ? box_centre_y(last) : middle;
        int starts_word = box_height(next) * 2 > size && next->top < middle; /* not a comma */
        int32_t merit =
            gap + (width >> LATENESS_SHIFT) - (starts_word ? 0 : part(size, COMMA_HANDICAP));
        if (width > shortest && merit >= best_merit) {
            best = (uint32_t)i;
            best_merit = merit;
            best_gap = gap;
            /* A whole word in one stroke leaves no better gap to wait for. */
            if (haste && box_width(next) > part(size, JOINED_WORD) && gap > least_gap &&
                merit > enough)
                return end_before(layout, best, next, size, 1);
        }
    }
    phrase->ends_in_word = given_line(layout) && !whole_line && !is_space;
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
    if (!INKROM_TEXT || layout->expectation == EXPECT_CHARACTER) {
        phrase_sample(phrase, layout->lines.ink, NULL, most(box_width(&box), box_height(&box)),
                      layout->settings);
        phrase_cut(phrase, INT32_MAX);
        return;
    }
    /* Dots and dashes alone have no height to go by. */
    int32_t size =
        most(most(height.mean, box_height(&box) / TALLEST_PHRASE), phrase->posture.unit / 16);
    size = most(size, box_width(&box) / (WIDEST_STROKE * (int32_t)phrase->stroke_count));
    int goes_on = phrase->posture.evidence != 0;
    int32_t narrow_gap = goes_on ? phrase->narrow_gap : 0,
            wide_gap = goes_on ? phrase->wide_gap : 0;
    phrase_normalize(phrase, phrase_sample(phrase, layout->lines.ink, line_view(layout), size,
                                           layout->settings));
    interrupted(layout->monitor);
    if (line_view(layout))
        box_strokes(layout, NULL);
    phrase_cut(phrase, SETTING(layout->settings, SET_CUT_WIDTH));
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
    phrase->starts_in_word = phrase->ends_in_word;
    phrase->ends_in_word = 0;
    layout->done_x = INT32_MAX;
    layout->moved_on = 0;
    layout->last_seen = layout->lines.ink->stroke_count;
    if (expects_text(layout)) {
        phrase->stroke_count = phrase_length(layout, whole_line);
        layout->done_stroke = phrase->strokes[phrase->stroke_count - 1].index;
        layout->done_x = stroke_place(layout, layout->done_stroke);
    }
    layout->ends_line = whole_line && phrase->stroke_count == gathered;
    sort_as_written(phrase);
    return 1;
}

const Phrase *layout_next(Layout *layout) {
    if (given_line(layout)) {
        if (!choose_strokes(layout))
            return NULL;
        layout_shape(layout);
        return &layout->phrase;
    }
    for (;; begin_line(layout, layout->line + 1)) {
        if (layout->line >= layout->lines.line_count) {
            layout->lines_before += layout->lines.line_count;
            begin_line(layout, 0);
            if (!find_lines(layout))
                return NULL;
        }
        if (choose_strokes(layout)) {
            layout->phrase.line = layout->lines_before + layout->line;
            layout_shape(layout);
            return &layout->phrase;
        }
    }
}

int layout_leave(Layout *layout, uint32_t piece) {
    Phrase *phrase = &layout->phrase;
    int32_t last_kept = INT32_MIN, first_left = INT32_MAX;
    for (uint32_t i = 0; i < phrase->piece_count; i++) {
        int32_t x = stroke_place(layout, phrase->strokes[phrase->pieces[i].stroke].index);
        last_kept = i < piece ? most(last_kept, x) : last_kept;
        first_left = i < piece ? first_left : least(first_left, x);
    }
    if (!piece || piece >= phrase->piece_count || last_kept >= first_left)
        return 0;
    layout->done_x = last_kept;
    layout->done_stroke = UINT32_MAX;
    phrase->piece_count = piece;
    phrase->ends_in_word = 0;
    return 1;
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
        find_lines(layout);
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
