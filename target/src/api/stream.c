/* Reading while the pen writes. At each pen-up the held ink is laid out as if it were the whole
 * ink; its first phrase is read and dropped once the pen has moved on from it.
 *
 * The held points need no RAM of their own. They lie in the search's memory until a phrase has been
 * sampled, and wait in the line finder's while the search runs. */
#include "api/engine.h"
#include "layout/gestures.h"

#define CHARACTER_POINTS 512
#define PRINT_POINTS 1792
#define CURSIVE_POINTS 4096
#define KEPT_POINTS (MAX_RUNS * sizeof(Run) / sizeof(inkrom_point))

/* How many more strokes a phrase waits for, in case the pen comes back to it. */
#define STROKES_TO_END_PHRASE 1
#define STROKES_TO_END_LINE 3

/* How far the letters' size moves towards a stroke's height, as shifts of a share in 256ths. */
#define GROWING_SHIFT 9    /* half way */
#define SHRINKING_SHIFT 10 /* a quarter, since many strokes are only part of a letter */
#define FLATTEST_LETTER 4  /* its width in heights */

#define MOST_HELD_POINTS 0xffffff
#define TALLEST_LETTER 0xffff

inkrom_status inkrom_stream_reset(inkrom_engine *engine, const inkrom_stream_options *options) {
    static const inkrom_stream_options no_options;
    options = options ? options : &no_options;
    if (!engine || options->points > MOST_HELD_POINTS || options->letter_height > TALLEST_LETTER)
        return INKROM_BAD_ARGUMENT;
    if (!INKROM_STREAMS || (options->gestures && !INKROM_GESTURES))
        return INKROM_LEFT_OUT;
    Stream *stream = &engine->stream;
    Held *held = &stream->held;
    *stream = (Stream){.spare = engine->spare, .gestures = options->gestures};
    begin_text(engine);
    /* A lone character's own points are looked at during the search, so they cannot borrow; and a
     * small room has too little to lend. */
    uint32_t capacity = CHARACTER_POINTS;
    if (engine->expectation != EXPECT_CHARACTER && !SETTING(engine->settings, SET_SMALL_ROOM))
        capacity = reads_frames(&engine->reader) ? CURSIVE_POINTS : PRINT_POINTS;
    stream->borrows = capacity == PRINT_POINTS && !options->points;
    if (options->points)
        capacity = (uint32_t)most((int32_t)options->points, FEWEST_POINTS);
    if (stream->borrows && capacity * sizeof(inkrom_point) <= arena_room(&engine->idle))
        held->points = (inkrom_point *)(void *)engine->idle.next;
    else if (!(held->points = ARENA_ARRAY(&stream->spare, inkrom_point, capacity)))
        return INKROM_NO_ROOM;
    held->ink = (inkrom_ink){held->points, held->stroke_ends, 0, options->magnification};
    held->capacity = capacity;
    held->monitor = &engine->monitor;
    stream->size = stream->least_size = (int32_t)options->letter_height;
    stream->is_open = 1;
    return INKROM_OK;
}

static int is_streaming(const Engine *engine) {
    return engine && engine->stream.is_open;
}

inkrom_status inkrom_stream_add(inkrom_engine *engine, const inkrom_point *points, uint32_t count) {
    if (!INKROM_STREAMS || !is_streaming(engine) || (count && !points))
        return INKROM_BAD_ARGUMENT;
    engine->monitor.cancelled = 0;
    held_add(&engine->stream.held, points, count);
    return INKROM_OK;
}

/* Settling
 * -------- */

/* All that the stages carry from one phrase to the next. Putting it back undoes a reading. */
typedef struct {
    Posture posture;
    int32_t narrow_gap, wide_gap;
    Sequel sequel;
} Carried;

static Carried carried_by(const Engine *engine) {
    const Phrase *phrase = &engine->layout.phrase;
    return (Carried){phrase->posture, phrase->narrow_gap, phrase->wide_gap, engine->search.sequel};
}

static void put_back(Engine *engine, const Carried *carried) {
    Phrase *phrase = &engine->layout.phrase;
    phrase->posture = carried->posture;
    phrase->narrow_gap = carried->narrow_gap;
    phrase->wide_gap = carried->wide_gap;
    engine->search.sequel = carried->sequel;
}

/* Marks the phrase that the layout chose, with the drawings and stray touches that came before its
 * end, and returns its box. */
static Box mark_phrase(Held *held, const Layout *layout) {
    const Phrase *phrase = &layout->phrase;
    for (uint32_t i = 0; i < phrase->strokes[phrase->stroke_count - 1].index; i++)
        held->marked[i] = !layout_is_writing(layout, i);
    Box box = phrase->strokes[0].box;
    for (uint32_t i = 0; i < phrase->stroke_count; i++) {
        held->marked[phrase->strokes[i].index] = 1;
        box_join(&box, &phrase->strokes[i].box);
    }
    return box;
}

/* Reads that phrase, and drops it. If the call is cancelled first, it stays to be read again. */
static void settle_phrase(Engine *engine) {
    Stream *stream = &engine->stream;
    Held *held = &stream->held;
    Layout *layout = &engine->layout;
    Carried carried = carried_by(engine);
    Box box = mark_phrase(held, layout);
    layout->phrase.line = stream->line + !stream->line_is_begun;
    if (!stream->line_is_begun)
        layout->phrase.posture = (Posture){0, 0, 0, 0};
    (reads_overlaid(engine) ? overlaid_shape : layout_shape)(layout);
    if (INKROM_TEXT && stream->borrows) {
        held_thin(held, KEPT_POINTS);
        held_copy(held, layout->lines.runs, held->points);
    }
    int is_read = transcribe_phrase(engine, &layout->phrase);
    if (INKROM_TEXT && stream->borrows)
        held_copy(held, held->points, layout->lines.runs);
    if (!is_read) {
        put_back(engine, &carried);
        held_unmark(held);
        return;
    }
    if (reads_overlaid(engine)) /* the last word may have been left */
        for (uint32_t i = layout->lines.next_stroke; i < held->ink.stroke_count; i++)
            held->marked[i] = 0;
    held_drop_marked(held);
    stream->line = layout->phrase.line;
    stream->line_is_begun = !layout->ends_line;
    stream->settled = box;
}

/* As layout_choose. Overlaid strokes wait until there are more than a phrase holds. */
static uint32_t choose_phrase(Engine *engine) {
    Stream *stream = &engine->stream;
    Layout *layout = &engine->layout;
    if (!reads_overlaid(engine))
        return layout_choose(layout, &stream->held.ink, engine->expectation, engine->settings,
                             stream->line_is_begun ? stream->settled.left : INT32_MIN);
    overlaid_choose(layout, &stream->held.ink, engine->settings, 0);
    return !layout->ends_line;
}

/* Reads every phrase that the pen has left behind, or with `all`, every phrase. */
static void settle(Engine *engine, int all) {
    Stream *stream = &engine->stream;
    Held *held = &stream->held;
    Layout *layout = &engine->layout;
    Monitor *monitor = &engine->monitor;
    while (held_count(held)) {
        /* The next stroke must find room, even if the caller has other things to do. */
        monitor->insists = held_is_full(held) && *held->stroke_ends && !stream->peeks;
        uint32_t ahead = choose_phrase(engine);
        if (interrupted(monitor))
            return;
        if (!layout->phrase.stroke_count && stream->line_is_begun) {
            stream->line_is_begun = 0;
            continue;
        }
        if (!all && !monitor->insists &&
            ahead < (layout->ends_line ? STROKES_TO_END_LINE : STROKES_TO_END_PHRASE))
            return;
        if (layout->phrase.stroke_count)
            settle_phrase(engine);
        else /* none of it is writing */
            for (uint32_t i = 0; i <= held->ink.stroke_count; i++)
                held->stroke_ends[i] = 0;
    }
}

/* Pen-up
 * ------ */

/* A mean of the latest strokes' heights, which dots and bars hardly move. */
static void learn_size(Stream *stream, const Box *box) {
    int32_t height = box_height(box), size = stream->size;
    if (size)
        size += (height - size) * ratio(least(height, size), size, 8) >>
                (height > size ? GROWING_SHIFT : SHRINKING_SHIFT);
    else if (height * FLATTEST_LETTER > box_width(box))
        size = height;
    stream->size = most(size, stream->least_size);
}

/* A dot or a bar for a word that has been read already. */
static int is_late_mark(const Stream *stream, const Box *box) {
    return stream->line_is_begun && box_height(box) * 2 < stream->size &&
           box->right < stream->settled.right && box->top < stream->settled.bottom;
}

/* Ends the stroke under way, and drops it at once unless it is to be read. */
static void end_stroke(Engine *engine, inkrom_update *update) {
    Stream *stream = &engine->stream;
    int overlaid = reads_overlaid(engine);
    Held *held = &stream->held;
    uint32_t stroke = held->ink.stroke_count;
    if (stroke_is_empty(&held->ink, stroke))
        return;
    held->stroke_ends[++held->ink.stroke_count] = held->stroke_ends[stroke];
    Box box;
    stroke_box(&held->ink, stroke, &box);
    if (!stroke && box.top > stream->settled.bottom) /* the rest of the line was scratched out */
        stream->line_is_begun = 0;
    if (INKROM_GESTURES && stream->gestures && stream->size)
        update->gesture =
            find_gesture(&held->ink, &box, stream->size, overlaid, held->marked, held->monitor);
    update->left = box.left;
    update->top = box.top;
    update->right = box.right;
    update->bottom = box.bottom;
    if (update->gesture || (!overlaid && is_late_mark(stream, &box))) {
        held->marked[stroke] = 1;
        held_drop_marked(held);
    } else {
        learn_size(stream, &box);
    }
}

static inkrom_status lift_pen(Engine *engine, inkrom_result *result, inkrom_update *update,
                              int finishing) {
    if (!INKROM_STREAMS || !is_streaming(engine) || !result || !result->text)
        return INKROM_BAD_ARGUMENT;
    if (!result->text_capacity)
        return INKROM_RESULT_FULL;
    Stream *stream = &engine->stream;
    held_forget(&stream->held);
    inkrom_update found = {.first_stroke = stream->held.first_stroke};
    begin_result(engine, result, INKROM_STREAM_STROKES);
    end_stroke(engine, &found);
    finishing |= found.gesture > INKROM_GESTURE_SCRATCH_OUT;
    settle(engine, finishing);
    if (finishing && !held_count(&stream->held)) {
        stream->line_is_begun = 0;
        begin_text(engine);
    }
    if (update)
        *update = found;
    return end_result(engine);
}

inkrom_status inkrom_stream_lift(inkrom_engine *engine, inkrom_result *result,
                                 inkrom_update *update) {
    return lift_pen(engine, result, update, 0);
}

inkrom_status inkrom_stream_finish(inkrom_engine *engine, inkrom_result *result,
                                   inkrom_update *update) {
    return lift_pen(engine, result, update, 1);
}

/* Peeking
 * ------- */

typedef struct {
    Stream stream;
    Carried carried;
    Transcript transcript;
    inkrom_point points[];
} Bookmark;

/* Finishes the stream, then puts it back as it was. */
inkrom_status inkrom_stream_peek(inkrom_engine *engine, inkrom_result *result) {
    if (!INKROM_STREAMS || !is_streaming(engine) || !result || !result->text)
        return INKROM_BAD_ARGUMENT;
    if (!result->text_capacity)
        return INKROM_RESULT_FULL;
    Stream *stream = &engine->stream;
    Arena arena = stream->spare;
    uint32_t count = held_count(&stream->held);
    Bookmark *bookmark = arena_take(&arena, sizeof(Bookmark) + count * sizeof(inkrom_point));
    if (!bookmark)
        return INKROM_NO_ROOM;
    bookmark->stream = *stream;
    bookmark->carried = carried_by(engine);
    bookmark->transcript = engine->transcript;

    begin_result(engine, result, INKROM_STREAM_STROKES);
    held_copy(&stream->held, bookmark->points, stream->held.points);
    stream->peeks = 1;
    inkrom_update unused = {0};
    if (held_is_full(&stream->held)) /* the stroke under way has no number yet */
        stream->held.stroke_ends[INKROM_STREAM_STROKES] =
            stream->held.stroke_ends[INKROM_STREAM_STROKES - 1];
    end_stroke(engine, &unused);
    settle(engine, 1);

    *stream = bookmark->stream;
    held_copy(&stream->held, stream->held.points, bookmark->points);
    inkrom_status status = end_result(engine);
    put_back(engine, &bookmark->carried);
    engine->transcript = bookmark->transcript;
    return status;
}
