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

static void put_costs(Trace *trace, EntryKind kind, int32_t first, int32_t second) {
    const Engine *engine = trace->engine;
    const Alphabet *alphabet = &engine->alphabet;
    uint32_t count = output_count(alphabet);
    int letters_only = kind == ENTRY_FRAME && has_states(&engine->reader.frames);
    put_pair(trace, kind, 2 + (int32_t)count);
    put_pair(trace, first, second);
    for (uint32_t i = 0; i < count; i++) {
        int unset = letters_only && (i == none_output(alphabet) || i == space_output(alphabet));
        put(trace, unset ? IMPOSSIBLE : engine->reader.scores.costs[i]);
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

static void note(void *notes, TraceEvent event, int32_t first, int32_t second) {
    Trace *trace = notes;
    switch (event) {
    case TRACE_SEGMENT:
        put_costs(trace, ENTRY_SEGMENT, first, second);
        break;
    case TRACE_PEN:
        put_pair(trace, ENTRY_PEN, 2);
        put_pair(trace, first / 16, second / 16);
        break;
    case TRACE_FRAME:
        put_costs(trace, ENTRY_FRAME, first, second);
        break;
    case TRACE_PHRASE:
        put_pieces(trace, &trace->engine->layout.phrase);
        put_path(trace, trace->engine->search.history.records, first);
        break;
    }
}

void trace_attach(inkrom_engine *engine, Trace *trace) {
    engine->monitor.tracer = trace ? note : NULL;
    engine->monitor.trace = trace;
    if (trace)
        trace->engine = engine;
}
