/* Reading a whole ink: a line at a time, in the order that the page net or the rules find. */
#include "api/engine.h"
#include "page/page.h"
#include "page/stroke_features.h"
#include "page/tuning.h"

static uint32_t sheet_strokes(const Engine *engine) {
    return (uint32_t)most(SETTING(engine->settings, SET_PAGE_STROKES), SMALLEST_SHEET);
}

inkrom_status open_page_net(Engine *engine, Arena *arena, Bytes model, uint32_t kernel) {
    if (!(engine->page_net = ARENA_ARRAY(arena, Net, 1)))
        return INKROM_NO_ROOM;
    engine->page_net->monitor = &engine->monitor;
    inkrom_status status =
        net_open(engine->page_net, arena, image_section(model, TAG('P', 'N', 'E', 'T')), kernel,
                 sizeof(StrokeFeatures), PAGE_OUTPUTS);
    /* The page is left in the spare room, which a stream or a learner uses instead. */
    return !status && arena_room(arena) < page_size(sheet_strokes(engine)) ? INKROM_NO_ROOM
                                                                           : status;
}

static void transcribe_marker(Engine *engine, const inkrom_ink *ink, const PageLine *line) {
    static const char spellings[][4] = {
        [MARKER_BULLET] = "-", [MARKER_UNCHECKED] = "[ ]", [MARKER_CHECKED] = "[x]"};
    const StrokeSet *strokes = &line->marker_strokes;
    Phrase *phrase = &engine->layout.phrase;
    phrase->stroke_count = (uint32_t)least((int32_t)strokes->count, (int32_t)stroke_room(phrase));
    for (uint32_t i = 0; i < phrase->stroke_count; i++) {
        phrase->strokes[i].index = strokes->first + strokes->members[i];
        stroke_box(ink, phrase->strokes[i].index, &phrase->strokes[i].box);
    }
    transcript_add_marker(&engine->transcript, phrase, spellings[line->marker],
                          line->marker_confidence);
}

/* Digits stand alone most often, and signs least. The character that was read already, if any, has
 * a say, though not in its case. */
static void weigh_symbols(Engine *engine, const char *text) {
    const Alphabet *alphabet = &engine->alphabet;
    int32_t *costs = engine->reader.scores.costs,
            read = *text ? alphabet_parse(alphabet, &text) : -1;
    for (uint32_t i = 0; i < alphabet->count; i++) {
        const Symbol *symbol = &alphabet->symbols[i];
        char utf8[4];
        if (symbol->mark || symbol->kind == KIND_DIGIT)
            continue;
        costs[symbol->base] += symbol->kind == KIND_OTHER ? LONE_SIGN_COST : LONE_LETTER_COST;
        costs[symbol->base] += alphabet_spell(alphabet, i, utf8) > 1 ? LONE_FOREIGN_COST : 0;
    }
    if (read < 0 || *text)
        return;
    const Symbol *symbol = &alphabet->symbols[read];
    costs[symbol->base] -= LONE_READING_SAY;
    if (symbol->other_case != read)
        costs[alphabet->symbols[symbol->other_case].base] -= LONE_READING_SAY;
}

/* The engines judge a letter's size by its neighbours, and the language prefers words. So where a
 * few strokes gave little or nothing, the classifier reads them as it would a box of a form. */
static void reread_as_character(Engine *engine, const inkrom_ink *ink, uint32_t strokes_read) {
    Transcript *transcript = &engine->transcript;
    inkrom_result *result = transcript->result;
    uint32_t length = 0;
    for (const char *byte = result->text; *byte; byte++)
        length += (uint8_t)*byte > ' ' && (*byte & 0xc0) != 0x80;
    if (length > 2 || transcript->full)
        return;
    layout_begin(&engine->layout, ink, EXPECT_CHARACTER, engine->settings);
    const Phrase *phrase = layout_next(&engine->layout);
    if (!phrase || (length && strokes_read < phrase->stroke_count) || !classify_lone(engine))
        return;
    inkrom_word word = {0};
    Box box;
    weigh_symbols(engine, result->text);
    rank_symbols(engine, &word);
    segment_box(phrase, whole_phrase(phrase), &box);
    if (length == 2 && (box_width(&box) > part(box_height(&box), LONE_WIDTH) ||
                        word.confidence < transcript->confidence))
        return;
    begin_text(engine);
    empty_result(engine, result, ink->stroke_count);
    transcribe_ranked(engine, phrase, word);
}

static void transcribe_lines(Engine *engine, const inkrom_ink *ink) {
    layout_begin(&engine->layout, ink, engine->expectation, engine->settings);
    for (const Phrase *phrase; !engine->transcript.full && (phrase = layout_next(&engine->layout));)
        if (!transcribe_phrase(engine, phrase))
            return;
}

static void transcribe_page(Engine *engine, const inkrom_ink *ink) {
    Transcript *transcript = &engine->transcript;
    Layout *layout = &engine->layout;
    Page *page = page_begin(engine->spare, sheet_strokes(engine), engine->page_net,
                            &engine->monitor, ink, transcript->result->stroke_roles);
    page->glances = SETTING(engine->settings, SET_PAGE_GLANCE);
    const PageLine *line;
    uint32_t strokes_read = 0;
    for (uint32_t number = 0; !transcript->full && (line = page_next(page)); number++) {
        layout_begin_line(layout, ink, &line->writing, engine->settings);
        strokes_read += line->writing.count + line->marker_strokes.count;
        layout->phrase.line = number;
        layout->phrase.block = line->block;
        layout->phrase.turn = line->turn;
        if (line->marker && engine->is_unconfined)
            transcribe_marker(engine, ink, line);
        for (const Phrase *phrase; !transcript->full && (phrase = layout_next(layout));)
            if (!transcribe_phrase(engine, phrase))
                return;
    }
    if (tries_characters(engine) && ink->stroke_count <= CHARACTER_STROKES &&
        !interrupted(&engine->monitor))
        reread_as_character(engine, ink, strokes_read);
}

static void transcribe_overlaid(Engine *engine, const inkrom_ink *ink) {
    Layout *layout = &engine->layout;
    for (uint32_t first = 0; !engine->transcript.full; first = layout->lines.next_stroke) {
        overlaid_choose(layout, ink, engine->settings, first);
        if (!layout->phrase.stroke_count)
            return;
        overlaid_shape(layout);
        if (!transcribe_phrase(engine, &layout->phrase) || engine->search.one_word)
            return;
    }
}

inkrom_status inkrom_recognize(inkrom_engine *engine, const inkrom_ink *ink,
                               inkrom_result *result) {
    if (!engine || !ink_is_valid(ink) || !result || !result->text)
        return INKROM_BAD_ARGUMENT;
    if (!result->text_capacity)
        return INKROM_RESULT_FULL;
    engine->stream.is_open = 0;
    begin_text(engine);
    begin_result(engine, result, ink->stroke_count);
    if (reads_overlaid(engine))
        transcribe_overlaid(engine, ink);
    else if (reads_pages(engine) && !is_better_ruled(ink, sheet_strokes(engine), &engine->monitor))
        transcribe_page(engine, ink);
    else
        transcribe_lines(engine, ink);
    return end_result(engine);
}
