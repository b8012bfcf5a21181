#include "search/transcript.h"

#define SURE 1000 /* confidence */
#define LONG_WORD 8
#define LONGEST_USUAL_WORD 20 /* bytes */
#define CLOSE_PUNCTUATION (2 * NAT)

void transcript_open(Transcript *transcript, const Search *search, const Alphabet *alphabet) {
    transcript->search = search;
    transcript->alphabet = alphabet;
}

void transcript_new_text(Transcript *transcript) {
    transcript->line = transcript->block = 0;
    transcript->has_words = transcript->is_in_word = 0;
}

void transcript_begin(Transcript *transcript, inkrom_result *result, uint32_t stroke_count) {
    transcript->result = result;
    transcript->text_end = result->text_capacity;
    transcript->full = 0;
    result->text[0] = 0;
    result->text_size = result->word_count = 0;
    for (uint32_t i = 0; result->stroke_words && i < stroke_count; i++)
        result->stroke_words[i] = INKROM_NO_WORD;
}

static const Record *record_before(const Transcript *transcript, const Record *record) {
    return &transcript->search->history.records[record->parent];
}

/* The end of the word before the one that ends at `end`; the root before the first. */
static const Record *previous_end(const Transcript *transcript, const Record *end) {
    do
        end = record_before(transcript, end);
    while (end->symbol != WORD_END);
    return end;
}

/* Writes the word that ends at `end` so that it ends at `into`, if that is not null. Returns its
 * size in bytes. */
static uint32_t spell_word(const Transcript *transcript, const Record *end, char *into) {
    uint32_t size = 0;
    while ((end = record_before(transcript, end))->symbol != WORD_END) {
        char utf8[4];
        for (uint32_t i = alphabet_spell(transcript->alphabet, end->symbol, utf8); i--; size++)
            if (into)
                *--into = utf8[i];
    }
    return size;
}

/* A hash of a word's letters and digits; of all its symbols if it has none. */
static uint32_t letters_of(const Transcript *transcript, const Record *end) {
    uint32_t letters = 0, symbols = 0;
    while ((end = record_before(transcript, end))->symbol != WORD_END) {
        symbols = hash_step(symbols, end->symbol);
        if (transcript->alphabet->symbols[end->symbol].kind != KIND_OTHER)
            letters = hash_step(letters, end->symbol);
    }
    return letters ? letters : symbols;
}

/* A word that is already listed comes again with other punctuation only if that is nearly as
 * likely, or if the ink must be one of a list. */
static void add_alternatives(Transcript *transcript, inkrom_word *word, const Record *end) {
    const Record *best = end;
    uint32_t listed[INKROM_READINGS] = {letters_of(transcript, end)};
    while (end->rival != ROOT_RECORD && word->reading_count < INKROM_READINGS) {
        end = &transcript->search->history.records[end->rival];
        uint32_t first = 0, size = spell_word(transcript, end, NULL);
        listed[word->reading_count] = letters_of(transcript, end);
        while (listed[first] != listed[word->reading_count])
            first++;
        if (first < word->reading_count && cost_since(best, end) > CLOSE_PUNCTUATION &&
            !transcript->search->one_word)
            continue;
        if (size >= transcript->text_end - transcript->result->text_size) {
            transcript->full = 1;
            return;
        }
        spell_word(transcript, end, transcript->result->text + transcript->text_end);
        transcript->text_end -= size;
        word->readings[word->reading_count++] = (inkrom_reading){
            transcript->text_end, size, word->readings[0].cost + cost_since(best, end)};
    }
}

/* The word's lead over all its other spellings together. */
static int32_t margin_of(const Transcript *transcript, const Record *best) {
    int32_t margin = SURE_MARGIN;
    for (const Record *end = best; end->rival != ROOT_RECORD;) {
        end = &transcript->search->history.records[end->rival];
        margin = either_cost(margin, cost_since(best, end));
    }
    return margin;
}

/* `split_margin` is the smaller of the word's own and the next word's, since either may show that
 * the break between them is in doubt. */
static uint32_t confidence_of(const Transcript *transcript, const inkrom_reading *best,
                              int32_t margin, int32_t split_margin) {
    const int32_t *settings = transcript->search->settings;
    int32_t size = (int32_t)best->size;
    int32_t logit = SETTING(settings, SET_CONFIDENCE_BIAS) +
                    WEIGHTED(settings, SET_CONFIDENCE_MARGIN, margin) +
                    WEIGHTED(settings, SET_CONFIDENCE_SPLIT, split_margin) +
                    WEIGHTED(settings, SET_CONFIDENCE_COST, best->cost / (size + 1)) +
                    SETTING(settings, SET_CONFIDENCE_LENGTH) * least(size, LONG_WORD);
    int32_t odds = (int32_t)probability_of(magnitude(logit)), doubt = SURE * odds / (65536 + odds);
    return (uint32_t)(logit < 0 ? doubt : SURE - doubt);
}

static void set_box(inkrom_word *word, const Box *box) {
    word->left = box->left;
    word->top = box->top;
    word->right = box->right;
    word->bottom = box->bottom;
}

/* Gives a word the strokes of its pieces, and their box. It has at least one piece. */
static void claim_strokes(inkrom_result *result, inkrom_word *word, const Phrase *phrase,
                          uint32_t first, uint32_t end) {
    first = (uint32_t)least((int32_t)first, (int32_t)phrase->piece_count - 1);
    Box box = phrase->strokes[phrase->pieces[first].stroke].box;
    for (uint32_t i = first; i == first || i < end; i++) {
        const Stroke *stroke = &phrase->strokes[phrase->pieces[i].stroke];
        box_join(&box, &stroke->box);
        if (!result->stroke_words)
            continue;
        uint32_t *owner = &result->stroke_words[stroke->index];
        if (*owner == INKROM_NO_WORD)
            *owner = result->word_count;
        else if (*owner != result->word_count && !word->shared_stroke)
            word->shared_stroke = 1 + stroke->index;
    }
    set_box(word, &box);
}

/* Makes room in the text for a word of `size` bytes, after its space or newline, and says where it
 * stands. Returns 0 if the result is full. */
static int begin_word(Transcript *transcript, const Phrase *phrase, uint32_t size,
                      inkrom_word *word) {
    inkrom_result *result = transcript->result;
    if (size + 2 > transcript->text_end - result->text_size ||
        (result->words && result->word_count == result->word_capacity)) {
        transcript->full = 1;
        return 0;
    }
    if (transcript->has_words) {
        int new_line = phrase->line != transcript->layout_line;
        transcript->line += (uint32_t)new_line;
        transcript->block += phrase->block != transcript->layout_block;
        result->text[result->text_size++] = new_line ? '\n' : ' ';
    }
    transcript->has_words = 1;
    transcript->layout_line = phrase->line;
    transcript->layout_block = phrase->block;
    *word = (inkrom_word){.line = transcript->line,
                          .reading_count = 1,
                          .readings = {{result->text_size, size, 0}},
                          .block = transcript->block,
                          .turn = 90 * (int32_t)phrase->turn};
    result->text_size += size;
    return 1;
}

/* Makes one word of the last and the `rest` of it. Neither's alternatives are the whole's. */
static void mend_word(inkrom_word *word, const inkrom_word *rest) {
    Box box = {word->left, word->top, word->right, word->bottom};
    box_join(&box, &(Box){rest->left, rest->top, rest->right, rest->bottom});
    set_box(word, &box);
    word->confidence = word->confidence * rest->confidence / SURE;
    word->reading_count = 1;
    word->readings[0].size += rest->readings[0].size;
    word->readings[0].cost += rest->readings[0].cost;
}

/* `next` ends the word after this one; it is null for a phrase's last. */
static void add_word(Transcript *transcript, const Phrase *phrase, const Record *end,
                     const Record *next) {
    inkrom_result *result = transcript->result;
    const Record *start = previous_end(transcript, end);
    uint32_t size = spell_word(transcript, end, NULL);
    int reads_pages = SETTING(transcript->search->settings, SET_PAGE_STROKES) != 0;
    int goes_on = reads_pages && transcript->is_in_word && phrase->starts_in_word;
    inkrom_word word;
    if (goes_on) {
        transcript->has_words = 0;
        result->word_count--;
    }
    if (!begin_word(transcript, phrase, size, &word)) {
        result->word_count += (uint32_t)goes_on;
        return;
    }
    transcript->is_in_word =
        reads_pages && !next && phrase->ends_in_word && size > LONGEST_USUAL_WORD;
    word.readings[0].cost = cost_since(start, end);
    spell_word(transcript, end, result->text + result->text_size);
    result->text[result->text_size] = 0;
    digest_bytes(transcript->search->monitor, INKROM_STAGE_SEARCH,
                 (uint8_t *)result->text + word.readings[0].start, size);
    digest_words(transcript->search->monitor, INKROM_STAGE_SEARCH, &word.readings[0].cost, 1);
    claim_strokes(result, &word, phrase, start->piece, next ? end->piece : phrase->piece_count);
    transcript->confidence = word.confidence =
        confidence_of(transcript, word.readings, margin_of(transcript, end),
                      least(end->split_margin, next ? next->split_margin : SURE_MARGIN));
    if (result->words) {
        add_alternatives(transcript, &word, end);
        if (goes_on)
            mend_word(&result->words[result->word_count], &word);
        else
            result->words[result->word_count] = word;
    }
    result->word_count++;
}

void transcript_add(Transcript *transcript, const Phrase *phrase, uint32_t end) {
    const Record *root = transcript->search->history.records, *last = root + end;
    /* The history leads backwards, so each word is found from the last. */
    for (const Record *done = root; done != last && !transcript->full;) {
        const Record *word = last, *next = NULL;
        for (; previous_end(transcript, word) != done; word = previous_end(transcript, word))
            next = word;
        add_word(transcript, phrase, word, next);
        done = word;
    }
}

void transcript_add_marker(Transcript *transcript, const Phrase *phrase, const char *spelling,
                           uint32_t confidence) {
    inkrom_result *result = transcript->result;
    uint32_t size = 0;
    while (spelling[size])
        size++;
    inkrom_word word;
    if (!begin_word(transcript, phrase, size, &word))
        return;
    for (uint32_t i = 0; i <= size; i++)
        result->text[word.readings[0].start + i] = spelling[i];
    Box box = phrase->strokes[0].box;
    for (uint32_t i = 0; i < phrase->stroke_count; i++) {
        box_join(&box, &phrase->strokes[i].box);
        if (result->stroke_words)
            result->stroke_words[phrase->strokes[i].index] = result->word_count;
    }
    set_box(&word, &box);
    transcript->confidence = word.confidence = confidence;
    if (result->words)
        result->words[result->word_count] = word;
    result->word_count++;
}
