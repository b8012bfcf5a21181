/* The learner's public calls. */
#include "api/engine.h"
#include "learn/learner.h"

inkrom_status inkrom_learn_open(inkrom_learner **opened, void *memory, uint32_t size,
                                const inkrom_image *model, const inkrom_options *options) {
    if (!opened)
        return INKROM_BAD_ARGUMENT;
    *opened = NULL;
    if (!INKROM_LEARNING)
        return INKROM_LEFT_OUT;
    inkrom_options plain = {.kernel = options ? options->kernel : 0,
                            .trusted = options && options->trusted};
    Engine *engine;
    inkrom_status status = open_engine(&engine, memory, size, model, &plain, 0);
    if (status)
        return status;
    engine->settings[SET_MARK_COST] = 0; /* the net is taught, not the search */
    return learner_open(opened, engine->spare, &engine->reader, &engine->layout, *model,
                        plain.kernel, options ? options->writer : plain.writer);
}

inkrom_status inkrom_learn_on_progress(inkrom_learner *learner, int (*callback)(void *user),
                                       void *user) {
    if (!INKROM_LEARNING || !learner)
        return INKROM_BAD_ARGUMENT;
    learner->monitor->on_progress = callback;
    learner->monitor->user = user;
    return INKROM_OK;
}

static inkrom_status learn_sample(Learner *learner, const inkrom_ink *ink, const char *text) {
    const Reader *reader = learner->reader;
    const char *rest = text;
    int32_t symbol = *text ? alphabet_parse(reader->scores.alphabet, &rest) : -1;
    if (symbol < 0 || *rest || !reader->segments.classifier.net.layer_count)
        return learn_text(learner, ink, text);
    inkrom_status status = learn_character(learner, ink, (uint32_t)symbol);
    if (!status) /* it may be too odd to fit as text, and is a prototype all the same */
        learn_text(learner, ink, text);
    return status;
}

inkrom_status inkrom_learn(inkrom_learner *learner, const inkrom_ink *ink, const char *text) {
    if (!INKROM_LEARNING || !learner || !ink_is_valid(ink) || !text)
        return INKROM_BAD_ARGUMENT;
    monitor_begin(learner->monitor);
    inkrom_status status = learn_sample(learner, ink, text);
    return learner->monitor->cancelled ? INKROM_CANCELLED : status;
}

inkrom_status inkrom_learn_file(inkrom_learner *learner, inkrom_image *writer) {
    if (!INKROM_LEARNING || !learner || !writer)
        return INKROM_BAD_ARGUMENT;
    monitor_begin(learner->monitor);
    learner->monitor->insists = 1;
    *writer = learner_file(learner);
    return INKROM_OK;
}
