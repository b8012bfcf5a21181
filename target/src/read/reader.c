#include "read/reader.h"

#include "read/reread.h"

static inkrom_status open_segments(SegmentReader *reader, Arena *arena, Bytes model,
                                   uint32_t kernel, Expectation expectation) {
    inkrom_status status = classifier_open(&reader->classifier, arena, model, kernel);
    if (status || expectation == EXPECT_CHARACTER)
        return status;
    if (!INKROM_SEGMENTS)
        return INKROM_LEFT_OUT;
    reader->geometry = geometry_open(image_section(model, TAG('G', 'E', 'O', 'M')),
                                     reader->scores->alphabet->count);
    return gate_open(&reader->gate, arena, model, kernel, reader->classifier.net.tensors[0].values);
}

inkrom_status reader_open(Reader *reader, Arena *arena, Bytes model, uint32_t kernel,
                          Expectation expectation, Search *search, Monitor *monitor) {
    Scores *scores = &reader->scores;
    const int32_t *settings = scores->settings;
    int letters_apart = expectation == EXPECT_CHARACTER || SETTING(settings, SET_OVERLAID);
    int32_t engine = letters_apart ? ENGINE_SEGMENTS : SETTING(settings, SET_ENGINE);
    reader->segments = (SegmentReader){.settings = settings,
                                       .scores = scores,
                                       .search = search,
                                       .classifier = {.scores = scores, .net.monitor = monitor},
                                       .gate = {.settings = settings, .net.monitor = monitor}};
    inkrom_status status = INKROM_OK;
    if (engine != ENGINE_FRAMES)
        status = open_segments(&reader->segments, arena, model, kernel, expectation);
#if INKROM_FRAMES
    reader->frames = (FrameReader){
        .settings = settings, .scores = scores, .search = search, .net.monitor = monitor};
    if (status || engine == ENGINE_SEGMENTS)
        return status;
    if (engine != ENGINE_FRAMES) {
        if (!INKROM_OPINIONS)
            return INKROM_LEFT_OUT;
        reader->frames.opinions = ARENA_ARRAY(arena, Opinion, MAX_PIECES);
    }
    return frame_reader_open(&reader->frames, arena, model, kernel);
#else
    return engine == ENGINE_SEGMENTS ? status : INKROM_LEFT_OUT;
#endif
}

Net *text_net(Reader *reader) {
    if (SETTING(reader->scores.settings, SET_ENGINE) == ENGINE_SEGMENTS)
        return &reader->segments.classifier.net;
#if INKROM_FRAMES
    return &reader->frames.net;
#else
    return NULL;
#endif
}

Beam *read_phrase(Reader *reader, const Phrase *phrase) {
#if INKROM_FRAMES
    FrameReader *frames = &reader->frames;
    if (reads_frames(reader)) {
        if (INKROM_OPINIONS && frames->opinions)
            gather_opinions(frames->opinions, &reader->segments.classifier, &reader->segments.gate,
                            phrase);
        Beam *beam = read_frames(frames, phrase, SETTING(frames->settings, SET_FRAME_STEP));
        int may_reread = frames->search->one_word && SETTING(frames->settings, SET_REREAD_MARGIN);
        return may_reread ? reread_if_doubtful(frames, phrase, beam) : beam;
    }
#endif
    return INKROM_SEGMENTS ? read_segments(&reader->segments, phrase) : NULL;
}
