/* Writing what the search read into the caller's result. */
#ifndef INKROM_TRANSCRIPT_H
#define INKROM_TRANSCRIPT_H

#include "layout/phrase.h"
#include "search/search.h"

typedef struct {
    const Search *search;
    const Alphabet *alphabet;

    /* The text, which may go on over several results. */
    uint32_t line;                /* in the result, where lines without words do not count */
    uint32_t layout_line;         /* of the last word */
    uint32_t block, layout_block; /* likewise */
    uint32_t confidence;          /* of the last word */
    int has_words;
    int is_in_word; /* the last one was cut where its phrase had to end */

    inkrom_result *result;
    uint32_t text_end; /* alternatives fill the text buffer from its end, down to here */
    int full;
} Transcript;

void transcript_open(Transcript *transcript, const Search *search, const Alphabet *alphabet);

void transcript_new_text(Transcript *transcript);

/* Empties a result, for the text to go on in. */
void transcript_begin(Transcript *transcript, inkrom_result *result, uint32_t stroke_count);

/* Adds the words of a phrase, the last of which ends at record `end` of the history. */
void transcript_add(Transcript *transcript, const Phrase *phrase, uint32_t end);

/* Adds a bullet or a checkbox: a word with this spelling, and all the strokes of the phrase. */
void transcript_add_marker(Transcript *transcript, const Phrase *phrase, const char *spelling,
                           uint32_t confidence);

#endif
