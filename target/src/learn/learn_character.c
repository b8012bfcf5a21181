/* Learning a single character: it joins a prototype that it resembles, or starts one. */
#include "learn/learner.h"

#define MOST_STROKES 10
#define JOINING_LIKENESS (6 * NAT)
#define MOST_SAMPLES 8      /* beyond these, older samples fade */
#define ONLY_ONE_WORTH 256u /* more than any count of samples */

static Prototype *prototype_at(const Learner *learner, uint32_t offset) {
    return (Prototype *)(learner->prototype_bytes + offset);
}

/* The least used of the prototypes whose symbol has another; failing that, of them all. */
static Prototype *spare_prototype(const Learner *learner, uint32_t stride) {
    uint32_t size = learner->prototypes.all.size, lowest = UINT32_MAX, spare = 0;
    for (uint32_t at = 0; at < size; at += stride) {
        uint32_t kin = 0;
        if (interrupted(learner->monitor))
            break;
        for (uint32_t other = 0; other < size; other += stride)
            kin += prototype_at(learner, other)->symbol == prototype_at(learner, at)->symbol;
        uint32_t worth = prototype_at(learner, at)->samples + (kin == 1 ? ONLY_ONE_WORTH : 0);
        if (worth < lowest) {
            lowest = worth;
            spare = at;
        }
    }
    return prototype_at(learner, spare);
}

static Prototype *choose_prototype(Learner *learner, uint32_t symbol) {
    Prototypes *prototypes = &learner->prototypes;
    uint32_t stride = prototype_stride(prototypes), *size = &prototypes->all.size;
    Prototype *chosen = NULL;
    int32_t best = JOINING_LIKENESS, like;
    for (uint32_t at = 0; at < *size; at += stride) {
        Prototype *prototype = prototype_at(learner, at);
        if (interrupted(learner->monitor))
            return NULL;
        if (prototype->symbol == symbol && (like = likeness(prototypes, prototype)) > best) {
            best = like;
            chosen = prototype;
        }
    }
    if (chosen)
        return chosen;
    if (*size + stride <= learner->prototype_room) {
        chosen = prototype_at(learner, *size);
        *size += stride;
    } else {
        chosen = spare_prototype(learner, stride);
        if (interrupted(learner->monitor))
            return NULL;
    }
    for (uint32_t i = 0; i < stride; i++)
        ((uint8_t *)chosen)[i] = 0;
    chosen->symbol = (uint8_t)symbol;
    return chosen;
}

static void join_prototype(Prototype *prototype, Sighting *sighting, uint32_t width) {
    int32_t earlier = least(prototype->samples, MOST_SAMPLES - 1);
    prototype->samples = (uint8_t)(earlier + 1);
    for (uint32_t axis = 0; axis < 2; axis++) {
        int32_t size =
            ratio(earlier * prototype_size(prototype, axis) + sighting->size[axis], earlier + 1, 0);
        prototype->size[axis][0] = (uint8_t)(size >> 8);
        prototype->size[axis][1] = (uint8_t)size;
    }
    for (uint32_t i = 0; i < width; i++)
        sighting->pattern[i] += earlier * prototype->pattern[i];
    standardize_pattern(sighting->pattern, width);
    for (uint32_t i = 0; i < width; i++)
        prototype->pattern[i] = (int8_t)sighting->pattern[i];
}

inkrom_status learn_character(Learner *learner, const inkrom_ink *ink, uint32_t symbol) {
    Classifier *classifier = &learner->reader->segments.classifier;
    Prototypes *prototypes = &learner->prototypes;
    layout_begin(learner->layout, ink, EXPECT_CHARACTER, classifier->scores->settings);
    const Phrase *phrase = layout_next(learner->layout);
    if (interrupted(learner->monitor) || !phrase || phrase->stroke_count > MOST_STROKES ||
        !classify_segment(classifier, phrase, whole_phrase(phrase), ink))
        return INKROM_NO_ALIGNMENT;
    sight_character(prototypes->sighting, &classifier->net, phrase, ink->magnification);
    Prototype *chosen = choose_prototype(learner, symbol);
    if (chosen)
        join_prototype(chosen, prototypes->sighting, prototypes->width);
    return INKROM_OK;
}
