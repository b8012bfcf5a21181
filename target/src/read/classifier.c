#include "read/classifier.h"

inkrom_status classifier_open(Classifier *classifier, Arena *arena, Bytes model, uint32_t kernel) {
    return net_open(&classifier->net, arena, classifier_section(model), kernel,
                    sizeof(SegmentFeatures), output_count(classifier->scores->alphabet));
}

const int32_t *classify_segment(Classifier *classifier, const Phrase *phrase, Segment segment,
                                const inkrom_ink *alone) {
    const Alphabet *alphabet = classifier->scores->alphabet;
    Monitor *monitor = classifier->net.monitor;
    SegmentFeatures *features = (SegmentFeatures *)classifier->net.tensors[0].values;
    segment_outline(phrase, segment, alone, features);
    segment_detail(phrase, segment, features);
    digest_bytes(monitor, INKROM_STAGE_FEATURES, (const uint8_t *)features, sizeof *features);
    const int32_t *logits = net_run(&classifier->net);
    if (interrupted(monitor))
        return NULL;
    digest_words(monitor, INKROM_STAGE_NET, logits, output_count(alphabet));
    monitor->net_passes++;
    costs_from_logits(classifier->scores, logits, none_output(alphabet) + 1);
    return logits;
}
