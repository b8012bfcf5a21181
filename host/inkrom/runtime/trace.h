/* Writing down how an engine reads, for trace.py. */
#ifndef INKROM_TRACE_H
#define INKROM_TRACE_H

#include "inkrom.h"

/* An entry is its kind, the number of values, and the values. */
typedef enum {
    ENTRY_SEGMENT, /* first piece, piece count, then each output's cost */
    ENTRY_PEN,     /* x, y */
    ENTRY_FRAME,   /* piece, number of its ENTRY_PEN, then each output's cost */
    ENTRY_PIECE,   /* x and y of each point */
    ENTRY_PATH     /* symbol and piece of each record, last first. It ends a phrase. */
} EntryKind;

typedef struct {
    int32_t *values;
    uint32_t capacity;
    uint32_t size; /* counts on beyond the capacity, to say how much is needed */
    const inkrom_engine *engine;
} Trace;

/* The engine's readings are added to `trace` from now on. Null stops that. */
void trace_attach(inkrom_engine *engine, Trace *trace);

#endif
