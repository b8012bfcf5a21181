/* What the caller sees of a call under way: its progress, its net passes and its digests. */
#ifndef INKROM_MONITOR_H
#define INKROM_MONITOR_H

#include "base/tracing.h"
#include "inkrom.h"

typedef struct {
    int (*on_progress)(void *user); /* may be null */
    void *user;
    int cancelled; /* until the next call begins */
    int insists;   /* the work goes on for now, even so */
    int digesting;
    uint32_t net_passes, digests[INKROM_STAGES];
#ifdef INKROM_TRACING
    Tracer *tracer; /* null unless the host is watching */
    void *trace;
#endif
} Monitor;

/* A call begins. */
void monitor_begin(Monitor *monitor);

/* Gives the caller a turn, and returns whether the call is cancelled. Every loop that could run for
 * 200,000 cycles of the ARM610 asks. A stage that hears yes only has to get out safely: all that
 * follow it hear yes too, and nothing that it leaves is used. `monitor` may be null. */
int interrupted(Monitor *monitor);

/* Adds to a stage's digest, if the caller asked for digests. */
void digest_bytes(Monitor *monitor, inkrom_stage stage, const uint8_t *bytes, uint32_t count);
void digest_words(Monitor *monitor, inkrom_stage stage, const int32_t *words, uint32_t count);

/* Hands the counts and the digests over. */
void monitor_report(const Monitor *monitor, inkrom_result *result);

#endif
