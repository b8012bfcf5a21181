/* Writing what the search read into the caller's result. */
#ifndef INKROM_TRANSCRIPT_H
#define INKROM_TRANSCRIPT_H

#include "layout/phrase.h"

typedef struct {
    uint32_t line;        /* in the result, where lines without words do not count */
    uint32_t layout_line; /* of the last word */
    uint32_t text_end;    /* alternatives fill the text buffer from its end, down to here */
    int has_words, full;
} Transcript;

/* Empties the result. The text goes on from the transcript's earlier results; zero it for a new
 * one. */
void transcript_begin(Transcript *transcript, inkrom_result *result, uint32_t stroke_count);

/* Adds the words of a phrase, the last of which ends at record `end` of the history. */
void transcript_add(Transcript *transcript, inkrom_engine *engine, const Phrase *phrase,
                    uint32_t end);

#endif
