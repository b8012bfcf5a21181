/* Lets the host watch a reading. Without INKROM_TRACING, none of this is in the code. */
#ifndef INKROM_TRACING_H
#define INKROM_TRACING_H

#include <stdint.h>

#ifdef INKROM_TRACING

/* Each comes with two values. */
typedef enum {
    TRACE_SEGMENT, /* first piece, piece count; the reader's scores are the segment's */
    TRACE_PEN,     /* x, y, times 16: the frame net has been given the ink up to here */
    TRACE_FRAME,   /* piece, number of its TRACE_PEN; the reader's scores are the frame's */
    TRACE_PHRASE   /* the record that ends the best reading, 0 */
} TraceEvent;

typedef void Tracer(void *trace, TraceEvent event, int32_t first, int32_t second);

#define TRACE(monitor, event, first, second)                                                       \
    ((monitor)->tracer                                                                             \
         ? (monitor)->tracer((monitor)->trace, event, (int32_t)(first), (int32_t)(second))         \
         : (void)0)
#else
#define TRACE(monitor, event, first, second) ((void)0)
#endif

#endif
