/* Reading while the pen writes. At each pen-up the held ink is laid out as if it were the whole
 * ink; its first phrase is read and dropped once the pen has moved on from it.
 *
 * The held points need no RAM of their own. They lie in the search's memory until a phrase has been
 * sampled, and those that remain wait in the line finder's while the search runs. */
#include "engine.h"
#include "gestures.h"

#define CHARACTER_POINTS 512
#define PRINT_POINTS 1536
#define CURSIVE_POINTS 4096
#define FEWEST_POINTS (4 * INKROM_STREAM_STROKES) /* thinning leaves two points a stroke */

/* How many more strokes a phrase waits for. The bars of an I can pass for a new line. */
#define STROKES_TO_END_PHRASE 1
#define STROKES_TO_END_LINE 4

static void begin_text(Engine *engine) {
    Stream *stream = &engine->stream;
    stream->line_is_begun = stream->settled.bottom = 0;
    stream->transcript = (Transcript){0};
}

inkrom_status inkrom_stream_reset(inkrom_engine *engine, const inkrom_stream_options *options) {
    static const inkrom_stream_options no_options;
    options = options ? options : &no_options;
    if (!engine || options->points >> 24 || options->letter_height >> 16)
        return INKROM_BAD_ARGUMENT;
    Stream *stream = &engine->stream;
    uint32_t capacity = PRINT_POINTS;
#if INKROM_FRAMES
    capacity = engine->frame_net.layer_count ? CURSIVE_POINTS : capacity;
#endif
    /* A lone character's own points are looked at during the search. */
    capacity = engine->expectation == EXPECT_CHARACTER ? CHARACTER_POINTS : capacity;
    int borrows = capacity == PRINT_POINTS && !options->points;
    if (options->points)
        capacity = (uint32_t)most((int32_t)options->points, FEWEST_POINTS);
    Arena idle = stream->idle, spare = engine->spare;
    stream->points = borrows ? ARENA_ARRAY(&idle, inkrom_point, capacity) : NULL;
    if (!stream->points)
        stream->points = ARENA_ARRAY(&spare, inkrom_point, capacity);
    stream->capacity = capacity;
    stream->kept_capacity = borrows ? sizeof engine->layout.lines.runs / (sizeof(inkrom_point)) : 0;
    stream->ink = (inkrom_ink){stream->points, stream->stroke_ends, 0, options->magnification};
    stream->point_count = stream->first_stroke = stream->line = 0;
    stream->gestures = options->gestures != 0;
    stream->size = stream->least_size = (int32_t)options->letter_height;
    begin_text(engine);
    return stream->points ? INKROM_OK : INKROM_NO_ROOM;
}

/* The held points
 * --------------- */

/* Closes up the points, less those of the strokes marked in `dropped`, and those inside a stroke
 * that are nearer than `spacing` to the one before. */
static void sift_points(Stream *stream, const uint8_t *dropped, int32_t spacing) {
    inkrom_point *points = stream->points;
    uint32_t from = 0, count = 0;
    for (uint32_t stroke = 0; stroke <= stream->ink.stroke_count; stroke++) {
        int finished = stroke < stream->ink.stroke_count;
        uint32_t start = count, end = finished ? stream->stroke_ends[stroke] : stream->point_count;
        if (finished && dropped && dropped[stroke])
            from = end;
        for (; from < end; from++)
            if (!spacing || count == start || from + 1 == end ||
                distance(points[from].x - points[count - 1].x,
                         points[from].y - points[count - 1].y) >= spacing)
                points[count++] = points[from];
        if (finished)
            stream->stroke_ends[stroke] = count;
    }
    stream->point_count = count;
}

/* Gives up the finest detail, evenly over all the held ink, rather than any stroke. */
static void thin_points(Stream *stream, uint32_t count) {
    for (int32_t spacing = 1; stream->point_count > count; spacing += spacing / 2 + 1)
        sift_points(stream, NULL, spacing);
}

inkrom_status inkrom_stream_add(inkrom_engine *engine, const inkrom_point *points, uint32_t count) {
    if (!engine || !engine->stream.points || (count && !points))
        return INKROM_BAD_ARGUMENT;
    Stream *stream = &engine->stream;
    while (count--) {
        if (stream->point_count == stream->capacity)
            thin_points(stream, stream->capacity - stream->capacity / 4);
        stream->points[stream->point_count++] = *points++;
    }
    return INKROM_OK;
}

static void forget_dropped_strokes(Stream *stream) {
    uint32_t gone = 0;
    while (gone < stream->ink.stroke_count && !stream->stroke_ends[gone])
        gone++;
    stream->first_stroke += gone;
    stream->ink.stroke_count -= gone;
    for (uint32_t i = 0; i < stream->ink.stroke_count; i++)
        stream->stroke_ends[i] = stream->stroke_ends[i + gone];
}

static void copy_points(void *to, const void *from, uint32_t count) {
    for (uint32_t i = 0; i < count * sizeof(inkrom_point); i++)
        ((uint8_t *)to)[i] = ((const uint8_t *)from)[i];
}

/* Settling
 * -------- */

/* Reads the phrase that the layout chose, and drops it with the drawings and stray touches that
 * came before its end. */
static void settle_phrase(Engine *engine) {
    Stream *stream = &engine->stream;
    Layout *layout = &engine->layout;
    Phrase *phrase = &layout->phrase;
    uint8_t dropped[INKROM_STREAM_STROKES] = {0};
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
    uint32_t kept = 0;
    if (stream->kept_capacity) {
        sift_points(stream, dropped, 0);
        thin_points(stream, stream->kept_capacity);
        kept = stream->point_count;
    }
    copy_points(layout->lines.runs, stream->points, kept);
    transcribe_phrase(engine, &stream->transcript, phrase);
    copy_points(stream->points, layout->lines.runs, kept);
    sift_points(stream, dropped, 0);
}

/* Reads every phrase that the pen has left behind, or with `all`, every phrase. */
static void settle(Engine *engine, int all) {
    Stream *stream = &engine->stream;
    Layout *layout = &engine->layout;
    while (stream->point_count) {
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
        if (layout->phrase.stroke_count) {
            settle_phrase(engine);
            continue;
        }
        stream->point_count = 0; /* none of it is writing */
        for (uint32_t i = 0; i < stream->ink.stroke_count; i++)
            stream->stroke_ends[i] = 0;
    }
}

/* Pen-up
 * ------ */

/* A mean of the latest strokes' heights, which dots and bars hardly move. */
static void learn_size(Stream *stream, const Box *box) {
    int32_t height = box_height(box), size = stream->size;
    if (size)
        size += (height - size) * ratio(least(height, size), size, 8) >> (height > size ? 9 : 10);
    else if (height * 4 > box_width(box))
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
    if (stream->point_count == stroke_start(&stream->ink, stroke))
        return;
    stream->stroke_ends[stream->ink.stroke_count++] = stream->point_count;
    Box box;
    stroke_box(&stream->ink, stroke, &box);
    if (!stroke && box.top > stream->settled.bottom) /* the rest of the line was scratched out */
        stream->line_is_begun = 0;
    uint8_t dropped[INKROM_STREAM_STROKES] = {0};
    if (stream->gestures && stream->size)
        update->gesture = find_gesture(&stream->ink, &box, stream->size, dropped);
    update->left = box.left;
    update->top = box.top;
    update->right = box.right;
    update->bottom = box.bottom;
    if (update->gesture || is_late_mark(stream, &box)) {
        dropped[stroke] = 1;
        sift_points(stream, dropped, 0);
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
    engine->result = result;
    transcript_begin(&stream->transcript, result, INKROM_STREAM_STROKES);
    end_stroke(stream, &found);
    finishing |= found.gesture > INKROM_GESTURE_SCRATCH_OUT;
    settle(engine, finishing);
    int full = stream->transcript.full;
    if (finishing)
        begin_text(engine);
    if (update)
        *update = found;
    return full ? INKROM_RESULT_FULL : INKROM_OK;
}

inkrom_status inkrom_stream_lift(inkrom_engine *engine, inkrom_result *result,
                                 inkrom_update *update) {
    return lift_pen(engine, result, update, 0);
}

inkrom_status inkrom_stream_finish(inkrom_engine *engine, inkrom_result *result,
                                   inkrom_update *update) {
    return lift_pen(engine, result, update, 1);
}
