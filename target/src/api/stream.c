/* Reading while the pen writes. At each pen-up the held ink is laid out as if it were the whole
 * ink; its first phrase is read and dropped once the pen has moved on from it.
 *
 * The held points need no RAM of their own. They lie in the search's memory until a phrase has been
 * sampled, and those that remain wait in the line finder's while the search runs. */
#include "api/engine.h"
#include "layout/gestures.h"

#define CHARACTER_POINTS 512
#define PRINT_POINTS 1792
#define CURSIVE_POINTS 4096
#define KEPT_POINTS (MAX_RUNS * sizeof(Run) / sizeof(inkrom_point))
#define FEWEST_POINTS (4 * INKROM_STREAM_STROKES) /* thinning leaves two points a stroke */

/* How many more strokes a phrase waits for, in case the pen comes back to it. */
#define STROKES_TO_END_PHRASE 1
#define STROKES_TO_END_LINE 3

/* How far the letters' size moves towards a stroke's height, as shifts of a share in 256ths. */
#define GROWING_SHIFT 9    /* half way */
#define SHRINKING_SHIFT 10 /* a quarter, since many strokes are only part of a letter */
#define FLATTEST_LETTER 4  /* its width in heights */

#define MOST_HELD_POINTS 0xffffff
#define TALLEST_LETTER 0xffff

static int arena_holds(const Arena *arena, uint32_t size) {
    return size <= (size_t)(arena->end - arena->next);
}

inkrom_status inkrom_stream_reset(inkrom_engine *engine, const inkrom_stream_options *options) {
    static const inkrom_stream_options no_options;
    options = options ? options : &no_options;
    if (!engine || options->points > MOST_HELD_POINTS || options->letter_height > TALLEST_LETTER)
        return INKROM_BAD_ARGUMENT;
    Stream *stream = &engine->stream;
    *stream = (Stream){0};
    begin_text(engine);
    uint32_t capacity = reads_frames(&engine->reader) ? CURSIVE_POINTS : PRINT_POINTS;
    /* A lone character's own points are looked at during the search. */
    capacity = engine->expectation == EXPECT_CHARACTER ? CHARACTER_POINTS : capacity;
    stream->borrows = capacity == PRINT_POINTS && !options->points;
    if (options->points)
        capacity = (uint32_t)most((int32_t)options->points, FEWEST_POINTS);
    uint32_t size = capacity * sizeof(inkrom_point);
    const Arena *room =
        stream->borrows && arena_holds(&engine->idle, size) ? &engine->idle : &engine->spare;
    if (!arena_holds(room, size))
        return INKROM_NO_ROOM;
    stream->ink.points = stream->points = (inkrom_point *)(void *)room->next;
    stream->ink.stroke_ends = stream->stroke_ends;
    stream->ink.magnification = options->magnification;
    stream->capacity = capacity;
    stream->gestures = options->gestures;
    stream->size = stream->least_size = (int32_t)options->letter_height;
    return INKROM_OK;
}

/* The held points
 * --------------- */

static uint32_t *held_count(Stream *stream) {
    return &stream->stroke_ends[stream->ink.stroke_count];
}

static void copy_points(void *to, const void *from, uint32_t count) {
    for (uint32_t i = 0; i < count * sizeof(inkrom_point); i++)
        ((uint8_t *)to)[i] = ((const uint8_t *)from)[i];
}

/* Closes up the points, less those of the dropped strokes. If more than `limit` remain, gives up
 * the finest detail of all the strokes alike, rather than any one of them. */
static void sift_points(Stream *stream, uint32_t limit) {
    inkrom_point *points = stream->points;
    for (int32_t spacing = 0;; spacing += spacing / 2 + 1) {
        uint32_t from = 0, count = 0;
        int32_t x = 0, y = 0;
        for (uint32_t stroke = 0; stroke <= stream->ink.stroke_count; stroke++) {
            uint32_t start = count, end = stream->stroke_ends[stroke];
            for (from = stream->dropped[stroke] ? end : from; from < end; from++) {
                inkrom_point point = points[from];
                if (count > start && from + 1 < end &&
                    magnitude(point.x - x) + magnitude(point.y - y) < spacing)
                    continue;
                x = point.x;
                y = point.y;
                points[count++] = point;
            }
            stream->dropped[stroke] = 0;
            stream->stroke_ends[stroke] = count;
        }
        if (count <= limit)
            return;
    }
}

inkrom_status inkrom_stream_add(inkrom_engine *engine, const inkrom_point *points, uint32_t count) {
    if (!engine || !engine->stream.points || (count && !points))
        return INKROM_BAD_ARGUMENT;
    Stream *stream = &engine->stream;
    uint32_t *held = held_count(stream);
    while (count--) {
        if (*held == stream->capacity)
            sift_points(stream, *held - *held / 4);
        copy_points(stream->points + (*held)++, points++, 1);
    }
    return INKROM_OK;
}

static void forget_dropped_strokes(Stream *stream) {
    for (; stream->ink.stroke_count && !stream->stroke_ends[0]; stream->first_stroke++) {
        for (uint32_t i = 0; i < stream->ink.stroke_count; i++)
            stream->stroke_ends[i] = stream->stroke_ends[i + 1];
        stream->ink.stroke_count--;
    }
}

/* Settling
 * -------- */

/* Reads the phrase that the layout chose, and drops it with the drawings and stray touches that
 * came before its end. */
static void settle_phrase(Engine *engine) {
    Stream *stream = &engine->stream;
    Layout *layout = &engine->layout;
    Phrase *phrase = &layout->phrase;
    uint8_t *dropped = stream->dropped;
    for (uint32_t i = 0; i < phrase->strokes[phrase->stroke_count - 1].index; i++)
        dropped[i] = !layout_is_writing(layout, i);
    stream->settled = phrase->strokes[0].box;
    for (uint32_t i = 0; i < phrase->stroke_count; i++) {
        dropped[phrase->strokes[i].index] = 1;
        box_join(&stream->settled, &phrase->strokes[i].box);
    }
    if (!stream->line_is_begun) {
        stream->line++;
        phrase->posture = (Posture){0, 0, 0, 0};
    }
    stream->line_is_begun = !layout->ends_line;
    phrase->line = stream->line;
    layout_shape(layout);
    if (stream->borrows) {
        sift_points(stream, KEPT_POINTS);
        copy_points(layout->lines.runs, stream->points, *held_count(stream));
    }
    transcribe_phrase(engine, phrase);
    if (stream->borrows)
        copy_points(stream->points, layout->lines.runs, *held_count(stream));
    else
        sift_points(stream, stream->capacity);
}

/* Reads every phrase that the pen has left behind, or with `all`, every phrase. */
static void settle(Engine *engine, int all) {
    Stream *stream = &engine->stream;
    Layout *layout = &engine->layout;
    while (*held_count(stream)) {
        int now =
            all || (stream->ink.stroke_count == INKROM_STREAM_STROKES && *stream->stroke_ends);
        uint32_t ahead = layout_choose(layout, &stream->ink, engine->expectation, engine->settings,
                                       stream->line_is_begun ? stream->settled.left : INT32_MIN);
        if (!layout->phrase.stroke_count && stream->line_is_begun) {
            stream->line_is_begun = 0;
            continue;
        }
        if (!now && ahead < (layout->ends_line ? STROKES_TO_END_LINE : STROKES_TO_END_PHRASE))
            return;
        if (layout->phrase.stroke_count)
            settle_phrase(engine);
        else /* none of it is writing */
            for (uint32_t i = 0; i <= stream->ink.stroke_count; i++)
                stream->stroke_ends[i] = 0;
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
static void end_stroke(Stream *stream, inkrom_update *update) {
    uint32_t stroke = stream->ink.stroke_count;
    if (stroke_is_empty(&stream->ink, stroke))
        return;
    stream->stroke_ends[++stream->ink.stroke_count] = stream->stroke_ends[stroke];
    Box box;
    stroke_box(&stream->ink, stroke, &box);
    if (!stroke && box.top > stream->settled.bottom) /* the rest of the line was scratched out */
        stream->line_is_begun = 0;
    if (stream->gestures && stream->size)
        update->gesture = find_gesture(&stream->ink, &box, stream->size, stream->dropped);
    update->left = box.left;
    update->top = box.top;
    update->right = box.right;
    update->bottom = box.bottom;
    if (update->gesture || is_late_mark(stream, &box)) {
        stream->dropped[stroke] = 1;
        sift_points(stream, stream->capacity);
    } else {
        learn_size(stream, &box);
    }
}

static inkrom_status lift_pen(Engine *engine, inkrom_result *result, inkrom_update *update,
                              int finishing) {
    if (!engine || !engine->stream.points || !result || !result->text)
        return INKROM_BAD_ARGUMENT;
    if (!result->text_capacity)
        return INKROM_RESULT_FULL;
    Stream *stream = &engine->stream;
    forget_dropped_strokes(stream);
    inkrom_update found = {.first_stroke = stream->first_stroke};
    begin_result(engine, result, INKROM_STREAM_STROKES);
    end_stroke(stream, &found);
    finishing |= found.gesture > INKROM_GESTURE_SCRATCH_OUT;
    settle(engine, finishing);
    if (finishing) {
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
