#include "trace.h"

#include "api/engine.h"

static void put(Trace *trace, int32_t value) {
    if (trace->size < trace->capacity)
        trace->values[trace->size] = value;
    trace->size++;
}

static void put_pair(Trace *trace, int32_t first, int32_t second) {
    put(trace, first);
    put(trace, second);
}

static void put_costs(const Engine *engine, EntryKind kind, int32_t first, int32_t second) {
    uint32_t count = first_mark_output(engine) + engine->alphabet.marks;
    int letters_only = kind == ENTRY_FRAME && engine->settings[SET_STATES] == 3;
    put_pair(engine->trace, kind, 2 + (int32_t)count);
    put_pair(engine->trace, first, second);
    for (uint32_t i = 0; i < count; i++) {
        int unset = letters_only && (i == none_output(engine) || i == space_output(engine));
        put(engine->trace, unset ? IMPOSSIBLE : engine->costs[i]);
    }
}

static void put_pieces(Trace *trace, const Phrase *phrase) {
    for (const Piece *piece = phrase->pieces; piece < phrase->pieces + phrase->piece_count;
         piece++) {
        put_pair(trace, ENTRY_PIECE, 2 * (piece->last - piece->first + 1));
        for (uint32_t i = piece->first; i <= piece->last; i++)
            put_pair(trace, point_x(phrase->points[i]), point_y(phrase->points[i]));
    }
}

static void put_path(Trace *trace, const Record *records, int32_t end) {
    int32_t length = 0;
    for (int32_t at = end; at != ROOT_RECORD; at = records[at].parent)
        length++;
    put_pair(trace, ENTRY_PATH, 2 * length);
    for (int32_t at = end; at != ROOT_RECORD; at = records[at].parent)
        put_pair(trace, records[at].symbol, records[at].piece);
}

static void note(const Engine *engine, const Phrase *phrase, TraceEvent event, int32_t first,
                 int32_t second) {
    switch (event) {
    case TRACE_SEGMENT:
        put_costs(engine, ENTRY_SEGMENT, first, second);
        break;
    case TRACE_PEN:
        put_pair(engine->trace, ENTRY_PEN, 2);
        put_pair(engine->trace, first / 16, second / 16);
        break;
    case TRACE_FRAME:
        put_costs(engine, ENTRY_FRAME, first, second);
        break;
    case TRACE_PHRASE:
        put_pieces(engine->trace, phrase);
        put_path(engine->trace, engine->search.history.records, first);
        break;
    }
}

void trace_attach(inkrom_engine *engine, Trace *trace) {
    engine->tracer = trace ? note : NULL;
    engine->trace = trace;
}
