#include "read/classifier.h"

#define LOOKS 3
#define STEEPEST_TILT 32

inkrom_status classifier_open(Classifier *classifier, Arena *arena, Bytes model, uint32_t kernel) {
    return net_open(&classifier->net, arena, classifier_section(model), kernel,
                    sizeof(SegmentFeatures), output_count(classifier->scores->alphabet));
}

static int32_t *find_logits(Classifier *classifier, const Phrase *phrase, Segment segment,
                            const inkrom_ink *alone) {
    Monitor *monitor = classifier->net.monitor;
    SegmentFeatures *features = (SegmentFeatures *)classifier->net.tensors[0].values;
    segment_outline(phrase, segment, alone, features);
    segment_detail(phrase, segment, features);
    digest_bytes(monitor, INKROM_STAGE_FEATURES, (const uint8_t *)features, sizeof *features);
    int32_t *logits = net_run(&classifier->net);
    if (interrupted(monitor))
        return NULL;
    digest_words(monitor, INKROM_STAGE_NET, logits, output_count(classifier->scores->alphabet));
    monitor->net_passes++;
    return logits;
}

const int32_t *classify_segment(Classifier *classifier, const Phrase *phrase, Segment segment,
                                const inkrom_ink *alone) {
    const int32_t *logits = find_logits(classifier, phrase, segment, alone);
    if (logits)
        costs_from_logits(classifier->scores, logits,
                          none_output(classifier->scores->alphabet) + 1);
    return logits;
}

/* Turns the points by two shears. With a `sign` of -1 it takes them back, exactly. */
static void tilt_phrase(Phrase *phrase, int32_t tilt, int32_t sign) {
    for (Point *point = phrase->points; point < phrase->points + phrase->point_count; point++) {
        int32_t x = point_x(*point), y = point_y(*point);
        y += sign < 0 ? (x * tilt + 32) >> 6 : 0;
        x += sign * ((y * tilt + 32) >> 6);
        y -= sign > 0 ? (x * tilt + 32) >> 6 : 0;
        *point = point_at(x, y);
    }
    phrase_cut(phrase, INT32_MAX);
}

const int32_t *classify_character(Classifier *classifier, Phrase *phrase, const inkrom_ink *ink) {
    Scores *scores = classifier->scores;
    int32_t tilt = clamp(SETTING(scores->settings, SET_CHARACTER_TILT), 0, STEEPEST_TILT);
    if (!tilt)
        return classify_segment(classifier, phrase, whole_phrase(phrase), ink);
    /* Upright comes last, as a writer's prototypes are compared with what the net saw last. */
    const int32_t tilts[LOOKS] = {tilt, -tilt, 0};
    int32_t *logits = NULL, *sums = scores->costs;
    for (int32_t look = 0; look < LOOKS; look++) {
        tilt_phrase(phrase, tilts[look], 1);
        logits = find_logits(classifier, phrase, whole_phrase(phrase), ink);
        tilt_phrase(phrase, tilts[look], -1);
        if (!logits)
            return NULL;
        for (uint32_t i = 0; i < output_count(scores->alphabet); i++) {
            sums[i] = logits[i] + (look ? sums[i] : 0);
            logits[i] = sums[i] / LOOKS;
        }
    }
    costs_from_logits(scores, logits, none_output(scores->alphabet) + 1);
    return logits;
}
