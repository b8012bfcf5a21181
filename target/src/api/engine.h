/* An open model, and the parts that read a phrase with it. */
#ifndef INKROM_ENGINE_H
#define INKROM_ENGINE_H

#include "api/stream.h"
#include "features/frames.h"
#include "features/geometry.h"
#include "features/segments.h"
#include "layout/layout.h"
#include "net/net.h"
#include "read/tracing.h"
#include "search/search.h"

#define WIDEST_OFFER 64
#define OPINIONS 4

/* The segment classifier's likeliest symbols for the ink around one piece. */
typedef struct {
    uint8_t symbols[OPINIONS], costs[OPINIONS];
} Opinion;

typedef struct Sighting Sighting;

struct inkrom_engine {
    int32_t settings[SETTING_COUNT];
    Alphabet alphabet;
    /* The charset's symbols, in a chain for each base that ends with NO_SYMBOL. */
    uint8_t first_with_base[MAX_SYMBOLS], next_with_base[MAX_SYMBOLS];
    uint32_t offer_count; /* how much of a net's opinion the search hears */
    int32_t offer_margin;
    Expectation expectation;
    int digesting;
    inkrom_result *result;

    Layout layout;
    Search search;
    Offer offer;
    int32_t *costs; /* of the last pass's outputs */

    Net classifier, gate; /* without layers where they are not in use */
    const Geometry *geometry;
    Segment *segments;
    int8_t *kept; /* for each segment: whether it passed the gate */
#if INKROM_FRAMES
    Net frame_net;
    Frames *frames;
    Opinion *opinions;
#endif
#ifdef INKROM_TRACING
    Tracer *tracer; /* null unless the host is watching */
    void *trace;
#endif
    Stream stream;
    Bytes prototypes;   /* of a writer file, for single characters */
    Sighting *sighting; /* the character that they are compared with */
    int32_t *favours;   /* what that takes off each symbol's cost; null without them */
    Arena idle;  /* the search's memory, which must hold nothing from one phrase to the next */
    Arena spare; /* what is left of the caller's */
};

typedef inkrom_engine Engine;

/* A net's outputs are the bases, then these, then the marks. */
static inline uint32_t none_output(const Engine *engine) {
    return engine->alphabet.bases;
}

static inline uint32_t space_output(const Engine *engine) {
    return engine->alphabet.bases + 1;
}

static inline uint32_t first_mark_output(const Engine *engine) {
    return engine->alphabet.bases + 2;
}

/* A setting's weight on a cost. */
static inline int32_t weighted(const Engine *engine, uint32_t setting, int32_t cost) {
    return cost * engine->settings[setting] >> 4;
}

/* Adds to a stage's digest, if the caller asked for digests. */
void digest_bytes(Engine *engine, inkrom_stage stage, const uint8_t *bytes, uint32_t count);
void digest_words(Engine *engine, inkrom_stage stage, const int32_t *words, uint32_t count);

/* Sets `costs` from logits. The first `rivals` outputs exclude one another, and so do the marks. */
void costs_from_logits(Engine *engine, const int32_t *logits, uint32_t rivals);

/* Sets `offer` from `costs`, and returns its first symbol's cost, which the others are counted
 * from. Offers nothing that costs more than `limit`. */
int32_t make_offer(Engine *engine, int32_t limit);

/* Offers every allowed symbol, free. */
void offer_anything(Engine *engine);

/* Sets `segments` and `kept` for a phrase, and returns the number of segments. */
uint32_t gate_segments(Engine *engine, const Phrase *phrase);

/* Runs the classifier on a segment, sets `costs`, and returns the logits. */
const int32_t *classify_segment(Engine *engine, const Phrase *phrase, Segment segment);

/* Reads a phrase into the engine's result. */
void transcribe_phrase(Engine *engine, Transcript *transcript, const Phrase *phrase);

/* Each searches a phrase, and returns the beam at its end. */
Beam *read_segments(Engine *engine, const Phrase *phrase);
Beam *read_frames(Engine *engine, const Phrase *phrase, int32_t frame_step);

/* Takes the beam that read_frames gave for a single word, and returns it or a surer one. */
Beam *reread_if_doubtful(Engine *engine, const Phrase *phrase, Beam *beam);

/* In a frame net with three states a letter, the output of a symbol's first. */
uint32_t first_state_output(const Alphabet *alphabet, uint32_t symbol);

/* Asks the segment classifier about a phrase, for the frame net to hear. */
void gather_opinions(Engine *engine, const Phrase *phrase);

/* Makes the offer's symbols dearer where the segment classifier saw none of them near a piece. */
void hear_opinions(Engine *engine, const Phrase *phrase, uint32_t piece);

#endif
