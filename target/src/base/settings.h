/* The numbers that a recipe sets: the SETS section, a word each. host/inkrom/rom/settings.py
 * describes them. The list only grows, and a setting that an older image lacks is 0. */
#ifndef INKROM_SETTINGS_H
#define INKROM_SETTINGS_H

#include "base/bytes.h"
#include "base/switches.h"

#define SETTING_LIMIT 4096 /* of any setting's magnitude */

enum { ENGINE_SEGMENTS, ENGINE_FRAMES, ENGINE_BOTH };

enum {
    SET_ENGINE,
    SET_PHRASE_WIDTH,
    SET_CUT_WIDTH,
    SET_FRAME_STEP,
    SET_STATES,
    SET_GATE,
    SET_SIGMOID_OUTPUTS,
    SET_BEAM,
    SET_BEAM_COST,
    SET_OFFERS,
    SET_OFFER_COST,
    SET_LEXICON_BEAM,
    SET_LEXICON_BEAM_COST,
    SET_LANGUAGE_WEIGHT,
    SET_CHARACTER_BONUS,
    SET_WORD_BONUS,
    SET_NONE_WEIGHT,
    SET_SKIP_COST,
    SET_MARK_COST,
    SET_SPACE_WEIGHT,
    SET_GAP_WEIGHT,
    SET_HEIGHT_WEIGHT,
    SET_PAIR_WEIGHT,
    SET_SECOND_OPINION_WEIGHT,
    SET_CONFIDENCE_BIAS,
    SET_CONFIDENCE_MARGIN,
    SET_CONFIDENCE_SPLIT,
    SET_CONFIDENCE_COST,
    SET_CAPITALS_COST,
    SET_REREAD_MARGIN,
    SET_JOINED_HASTE,
    SET_FRAME_FEATURES,
    SET_OVERLAID,
    SET_PAGE_STROKES,
    SET_SMOOTH_STAIRS,
    SET_CONTEXT_WEIGHT,
    SET_SENTENCE_CASE,
    SET_TITLE_CASE,
    SET_RIVALS,
    SET_FAINT_MARK_COST,
    SET_CONFIDENCE_LENGTH,
    SET_GATE_WEIGHT,
    SET_SMALL_ROOM,
    SET_LEXICON_DISCOUNT,
    SET_PAGE_GLANCE,
    SET_CHARACTER_TILT,
    SETTING_COUNT
};

#define SETTING(settings, name) (IS_USED(name) ? (settings)[name] : 0)

/* A setting's weight, in sixteenths, on a cost. */
#define WEIGHTED(settings, name, cost) ((cost) * SETTING(settings, name) >> 4)

/* Validates and copies the SETS section. */
inkrom_status settings_open(int32_t settings[SETTING_COUNT], Bytes section);

#endif
