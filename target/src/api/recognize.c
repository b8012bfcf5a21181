/* Ink to text, a phrase at a time. */
#include "api/engine.h"

void digest_bytes(Engine *engine, inkrom_stage stage, const uint8_t *bytes, uint32_t count) {
    for (uint32_t i = 0; engine->digesting && i < count; i++)
        engine->result->digests[stage] = hash_step(engine->result->digests[stage], bytes[i]);
}

void digest_words(Engine *engine, inkrom_stage stage, const int32_t *words, uint32_t count) {
    for (uint32_t i = 0; engine->digesting && i < count; i++)
        engine->result->digests[stage] =
            hash_step(engine->result->digests[stage], (uint32_t)words[i]);
}

static void digest_phrase(Engine *engine, const Phrase *phrase) {
    for (uint32_t i = 0; engine->digesting && i < phrase->piece_count; i++) {
        const Piece *piece = &phrase->pieces[i];
        digest_words(engine, INKROM_STAGE_LAYOUT, phrase->points + piece->first,
                     piece->last - piece->first + 1u);
        digest_words(engine, INKROM_STAGE_LAYOUT, &piece->gap, 1);
    }
}

static Beam *read_phrase(Engine *engine, const Phrase *phrase) {
    search_begin(&engine->search);
#if INKROM_FRAMES
    if (engine->frame_net.layer_count) {
        Beam *beam = read_frames(engine, phrase, engine->settings[SET_FRAME_STEP]);
        int may_reread = engine->search.one_word && engine->settings[SET_REREAD_MARGIN];
        return may_reread ? reread_if_doubtful(engine, phrase, beam) : beam;
    }
#endif
    return read_segments(engine, phrase);
}

void transcribe_phrase(Engine *engine, Transcript *transcript, const Phrase *phrase) {
    digest_phrase(engine, phrase);
    Beam *beam = read_phrase(engine, phrase);
    offer_anything(engine);
    uint32_t end = search_finish(&engine->search, beam, phrase->piece_count, &engine->offer);
    TRACE(engine, phrase, TRACE_PHRASE, end, 0);
    transcript_add(transcript, engine, phrase, end);
}

inkrom_status inkrom_recognize(inkrom_engine *engine, const inkrom_ink *ink,
                               inkrom_result *result) {
    if (!engine || !ink_is_valid(ink) || !result || !result->text)
        return INKROM_BAD_ARGUMENT;
    if (!result->text_capacity)
        return INKROM_RESULT_FULL;
    Transcript transcript = {0};
    engine->stream.points = NULL;
    engine->result = result;
    engine->search.capitals = 0;
    transcript_begin(&transcript, result, ink->stroke_count);
    layout_begin(&engine->layout, ink, engine->expectation, engine->settings);
    for (const Phrase *phrase; !transcript.full && (phrase = layout_next(&engine->layout));)
        transcribe_phrase(engine, &transcript, phrase);
    return transcript.full ? INKROM_RESULT_FULL : INKROM_OK;
}
