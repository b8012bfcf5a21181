/* An ink as one character: the classifier's verdict, with no search. A model without a language
 * reads every ink so. */
#include "api/engine.h"

#define SURE 1000 /* confidence */

static inkrom_status allow_charset(uint8_t *allowed, const Alphabet *alphabet,
                                   const char *charset) {
    inkrom_status status = charset ? INKROM_BAD_CHARSET : INKROM_OK;
    for (uint32_t i = 0; i < alphabet->count; i++)
        allowed[i] = !charset;
    while (charset && *charset) {
        int is_space = *charset == ' ';
        int32_t symbol = alphabet_parse(alphabet, &charset);
        if (symbol >= 0) {
            allowed[symbol] = 1;
            status = INKROM_OK;
        } else if (!is_space) {
            return INKROM_BAD_CHARSET;
        }
    }
    return status;
}

inkrom_status open_lone(Engine *engine, Arena *arena, Bytes model, const inkrom_options *options) {
    if (options->lexicon.bytes || options->writer.bytes)
        return INKROM_OTHER_MODEL;
    if (options->context && !is_context(options, "char"))
        return INKROM_NO_CONTEXT;
    const Alphabet *alphabet = &engine->alphabet;
    Scores *scores = &engine->reader.scores;
    Classifier *classifier = &engine->reader.segments.classifier;
    engine->expectation = EXPECT_CHARACTER;
    engine->prototypes.favours = NULL;
    *classifier = (Classifier){.scores = scores, .net.monitor = &engine->monitor};
    *scores = (Scores){.alphabet = alphabet, .settings = engine->settings};
    scores->costs = ARENA_ARRAY(arena, int32_t, output_count(alphabet));
    if (!(engine->allowed = ARENA_ARRAY(arena, uint8_t, alphabet->count)))
        return INKROM_NO_ROOM;
    inkrom_status status = allow_charset(engine->allowed, alphabet, options->charset);
    return status ? status : classifier_open(classifier, arena, model, options->kernel);
}

const int32_t *classify_lone(Engine *engine) {
    Phrase *phrase = &engine->layout.phrase;
    const inkrom_ink *ink = engine->layout.lines.ink;
    Classifier *classifier = &engine->reader.segments.classifier;
    Prototypes *prototypes = &engine->prototypes;
    const int32_t *logits = classify_character(classifier, phrase, ink);
    if (INKROM_WRITERS && logits && prototypes->favours) {
        sight_character(prototypes->sighting, &classifier->net, phrase, ink->magnification);
        favour_prototypes(prototypes, engine->alphabet.count, &engine->monitor);
    }
    return logits;
}

static int is_allowed(const Engine *engine, uint32_t symbol) {
    return !is_lone(engine) || engine->allowed[symbol];
}

static int32_t lone_cost(const Engine *engine, uint32_t symbol) {
    const int32_t *favours = INKROM_WRITERS ? engine->prototypes.favours : NULL;
    return symbol_cost(&engine->reader.scores, symbol) - (favours ? favours[symbol] : 0);
}

/* The confidence is the first's share of the allowed symbols' probability. */
void rank_symbols(const Engine *engine, inkrom_word *word) {
    inkrom_reading *readings = word->readings;
    for (uint32_t symbol = 0; symbol < engine->alphabet.count; symbol++) {
        if (!is_allowed(engine, symbol))
            continue;
        inkrom_reading reading = {symbol, 0, lone_cost(engine, symbol)};
        uint32_t at = word->reading_count;
        word->reading_count += at < INKROM_READINGS;
        for (; at && readings[at - 1].cost > reading.cost; at--)
            if (at < INKROM_READINGS)
                readings[at] = readings[at - 1];
        if (at < INKROM_READINGS)
            readings[at] = reading;
    }
    uint32_t total = 0;
    for (uint32_t symbol = 0; symbol < engine->alphabet.count; symbol++)
        if (is_allowed(engine, symbol))
            total += probability_of(lone_cost(engine, symbol) - readings->cost);
    word->confidence = SURE * probability_of(0) / total;
}

/* The first goes on the text, and the others at the buffer's end. Returns 0 if it does not fit. */
static int spell_reading(Engine *engine, inkrom_reading *reading, int is_first) {
    Transcript *transcript = &engine->transcript;
    inkrom_result *result = transcript->result;
    char utf8[4];
    reading->size = alphabet_spell(&engine->alphabet, reading->start, utf8);
    if ((transcript->full = reading->size + 2 > transcript->text_end - result->text_size))
        return 0;
    if (is_first) {
        if (transcript->has_words)
            result->text[result->text_size++] = ' ';
        reading->start = result->text_size;
        result->text[result->text_size += reading->size] = 0;
    } else {
        reading->start = transcript->text_end -= reading->size;
    }
    for (uint32_t i = 0; i < reading->size; i++)
        result->text[reading->start + i] = utf8[i];
    return 1;
}

void transcribe_ranked(Engine *engine, const Phrase *phrase, inkrom_word word) {
    Transcript *transcript = &engine->transcript;
    inkrom_result *result = transcript->result;
    transcript->full |= result->words && result->word_count == result->word_capacity;
    if (transcript->full || !spell_reading(engine, word.readings, 1))
        return;
    transcript->has_words = 1;
    for (uint32_t i = 1; result->words && i < word.reading_count; i++)
        if (!spell_reading(engine, &word.readings[i], 0))
            word.reading_count = i;
    Box box = phrase->strokes[0].box;
    for (uint32_t i = 0; i < phrase->stroke_count; i++) {
        box_join(&box, &phrase->strokes[i].box);
        if (result->stroke_words)
            result->stroke_words[phrase->strokes[i].index] = result->word_count;
    }
    word.left = box.left;
    word.top = box.top;
    word.right = box.right;
    word.bottom = box.bottom;
    if (result->words)
        result->words[result->word_count] = word;
    result->word_count++;
}

int transcribe_lone(Engine *engine, const Phrase *phrase) {
    inkrom_word word = {0};
    if (!classify_lone(engine))
        return 0;
    rank_symbols(engine, &word);
    transcribe_ranked(engine, phrase, word);
    return 1;
}
