/* A phrase to words, for a whole ink or for a stream. */
#include "api/engine.h"

void begin_text(Engine *engine) {
    engine->search.sequel = (Sequel){0};
    transcript_new_text(&engine->transcript);
}

void empty_result(Engine *engine, inkrom_result *result, uint32_t stroke_count) {
    transcript_begin(&engine->transcript, result, stroke_count);
    for (uint32_t i = 0; result->stroke_roles && i < stroke_count; i++)
        result->stroke_roles[i] = 0;
}

void begin_result(Engine *engine, inkrom_result *result, uint32_t stroke_count) {
    monitor_begin(&engine->monitor);
    empty_result(engine, result, stroke_count);
}

inkrom_status end_result(Engine *engine) {
    monitor_report(&engine->monitor, engine->transcript.result);
    if (engine->monitor.cancelled)
        return INKROM_CANCELLED;
    return engine->transcript.full ? INKROM_RESULT_FULL : INKROM_OK;
}

static void digest_phrase(Monitor *monitor, const Phrase *phrase) {
    for (uint32_t i = 0; monitor->digesting && i < phrase->piece_count; i++) {
        const Piece *piece = &phrase->pieces[i];
        digest_words(monitor, INKROM_STAGE_LAYOUT, phrase->points + piece->first,
                     piece->last - piece->first + 1u);
        digest_words(monitor, INKROM_STAGE_LAYOUT, &piece->gap, 1);
    }
}

static Beam *read_lone_character(Engine *engine, const Phrase *phrase) {
    const int32_t *logits = classify_lone(engine);
    return logits ? read_character(&engine->reader.segments, phrase, logits) : NULL;
}

/* A full phrase may stop inside a word, and in overlaid ink inside a letter. Its last word is left
 * to be read again. Returns the end of the others. */
static uint32_t leave_last_word(Engine *engine, uint32_t end) {
    const Record *records = engine->search.history.records;
    uint32_t before = records[end].parent;
    while (records[before].symbol != WORD_END)
        before = records[before].parent;
    if (before == ROOT_RECORD)
        return end;
    if (reads_overlaid(engine))
        overlaid_leave(&engine->layout, records[before].piece);
    else if (!layout_leave(&engine->layout, records[before].piece))
        return end;
    return before;
}

int transcribe_phrase(Engine *engine, const Phrase *phrase) {
    Scores *scores = &engine->reader.scores;
    if (interrupted(&engine->monitor))
        return 0;
    digest_phrase(&engine->monitor, phrase);
    if (is_lone(engine))
        return transcribe_lone(engine, phrase);
    search_enter_line(&engine->search, phrase->line);
    search_begin(&engine->search);
    Beam *beam = engine->expectation == EXPECT_CHARACTER ? read_lone_character(engine, phrase)
                                                         : read_phrase(&engine->reader, phrase);
    if (interrupted(&engine->monitor))
        return 0;
    offer_anything(scores);
    uint32_t end = search_finish(&engine->search, beam, phrase->piece_count, &scores->offer);
    if (interrupted(&engine->monitor))
        return 0;
    int is_cut =
        SETTING(engine->settings, SET_PAGE_STROKES) && phrase->ends_in_word && end != ROOT_RECORD;
    if (is_cut || (reads_overlaid(engine) && !engine->layout.ends_line))
        end = leave_last_word(engine, end);
    search_go_on_from(&engine->search, end);
    TRACE(&engine->monitor, TRACE_PHRASE, end, 0);
    transcript_add(&engine->transcript, phrase, end);
    return 1;
}
