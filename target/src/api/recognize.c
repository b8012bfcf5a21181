/* Ink to text, a phrase at a time. */
#include "api/engine.h"

void begin_text(Engine *engine) {
    engine->search.capitals = 0;
    transcript_new_text(&engine->transcript);
}

void begin_result(Engine *engine, inkrom_result *result, uint32_t stroke_count) {
    monitor_begin(&engine->monitor);
    transcript_begin(&engine->transcript, result, stroke_count);
}

inkrom_status end_result(Engine *engine) {
    monitor_report(&engine->monitor, engine->transcript.result);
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

/* A writer's prototypes have their say between the classifier and the search. */
static Beam *read_lone_character(Engine *engine, const Phrase *phrase) {
    const inkrom_ink *ink = engine->layout.lines.ink;
    SegmentReader *reader = &engine->reader.segments;
    Prototypes *prototypes = &engine->prototypes;
    const int32_t *logits =
        classify_segment(&reader->classifier, phrase, whole_phrase(phrase), ink);
    if (prototypes->favours) {
        sight_character(prototypes->sighting, &reader->classifier.net, phrase, ink->magnification);
        favour_prototypes(prototypes, engine->alphabet.count);
    }
    return read_character(reader, phrase, logits);
}

void transcribe_phrase(Engine *engine, const Phrase *phrase) {
    Scores *scores = &engine->reader.scores;
    digest_phrase(&engine->monitor, phrase);
    search_begin(&engine->search);
    Beam *beam = engine->expectation == EXPECT_CHARACTER ? read_lone_character(engine, phrase)
                                                         : read_phrase(&engine->reader, phrase);
    offer_anything(scores);
    uint32_t end = search_finish(&engine->search, beam, phrase->piece_count, &scores->offer);
    TRACE(&engine->monitor, TRACE_PHRASE, end, 0);
    transcript_add(&engine->transcript, phrase, end);
}

inkrom_status inkrom_recognize(inkrom_engine *engine, const inkrom_ink *ink,
                               inkrom_result *result) {
    if (!engine || !ink_is_valid(ink) || !result || !result->text)
        return INKROM_BAD_ARGUMENT;
    if (!result->text_capacity)
        return INKROM_RESULT_FULL;
    Transcript *transcript = &engine->transcript;
    engine->stream.points = NULL;
    begin_text(engine);
    begin_result(engine, result, ink->stroke_count);
    layout_begin(&engine->layout, ink, engine->expectation, engine->settings);
    for (const Phrase *phrase; !transcript->full && (phrase = layout_next(&engine->layout));)
        transcribe_phrase(engine, phrase);
    return end_result(engine);
}
