/* Runs a BiGrammar: dictionaries, each a graph, and scored links between them. */
#include "search/language.h"

#include "base/image.h"
#include "search/graph.h"

#define STATE_DICTIONARY_SHIFT 27
#define MAX_DICTIONARIES 32
#define NEVER_ENDS 0xffffu

/* LANG starts with the case model and a count of contexts; each context's entry follows. */
#define LANGUAGE_HEAD (CASE_STATES * CASE_ROW + 4)
enum { CONTEXT_NAME, CONTEXT_RECORDS, CONTEXT_RECORD_COUNT, CONTEXT_WORDS };
enum { RECORD_GRAPH, RECORD_COSTS, RECORD_LINKS, RECORD_WORDS };
enum { SOURCE_NONE, SOURCE_GRAMMARS, SOURCE_WORD_LISTS, SOURCE_USER };

typedef struct {
    Graph graph;
    const uint8_t *links; /* words of cost << 8 | dictionary, cheapest first */
    uint32_t end_cost;
    uint8_t cycle_cost, link_count;
    uint8_t first_case, first_kinds; /* a bit for each kind of symbol that can come first */
} Dictionary;

struct Language {
    const uint8_t *case_model;
    Walk *walk; /* scratch that keeps its settings between calls */
    uint32_t count;
    Dictionary *dictionaries; /* the first has no graph: its links start a word */
};

/* Whether `count` words at `offset` are aligned and inside. */
static int holds_words(Bytes section, uint32_t offset, uint32_t count) {
    return offset % 4 == 0 && offset <= section.size && count <= (section.size - offset) / 4;
}

static int context_is_named(Bytes section, uint32_t offset, const char *name) {
    for (; offset < section.size; offset++, name++) {
        uint32_t letter = (uint8_t)*name;
        if (section.bytes[offset] != (letter - 'A' < 26 ? letter - 'A' + 'a' : letter))
            return 0;
        if (!letter)
            return 1;
    }
    return 0;
}

/* The graph of a compiled word list, which follows its alphabet's checksum. */
static inkrom_status open_word_image(Bytes *graph, Bytes image, Bytes model,
                                     const Alphabet *alphabet) {
    inkrom_status status = image_check(image, IMAGE_WORDS);
    if (status)
        return status;
    Bytes section = image_section(image, TAG('W', 'O', 'R', 'D'));
    if (section.size < 4)
        return INKROM_BAD_IMAGE;
    graph->bytes = section.bytes + 4;
    graph->size = section.size - 4;
    return alphabet_reads_list(alphabet, model, image, word_at(section.bytes, 0))
               ? INKROM_OK
               : INKROM_OTHER_MODEL;
}

static int open_dictionary(Dictionary *dictionary, const uint8_t *record, Bytes section,
                           Bytes source, uint32_t count) {
    uint32_t offset = word_at(record, RECORD_GRAPH) & 0xffffff;
    uint32_t costs = word_at(record, RECORD_COSTS), links = word_at(record, RECORD_LINKS);
    dictionary->end_cost = costs >> 16 == NEVER_ENDS ? IMPOSSIBLE : costs >> 16;
    dictionary->cycle_cost = (uint8_t)(costs >> 8);
    dictionary->first_case = costs % CASE_STATES;
    dictionary->first_kinds = source.bytes ? costs >> 4 & 15 : 0;
    dictionary->link_count = (uint8_t)(links >> 24);
    links &= 0xffffff;
    if (!holds_words(section, links, dictionary->link_count))
        return 0;
    dictionary->links = section.bytes + links;
    for (uint32_t i = 0; i < dictionary->link_count; i++)
        if ((word_at(dictionary->links, i) & 0xff0000ff) >= count)
            return 0;
    dictionary->graph.limit = 0;
    if (!source.bytes)
        return 1;
    if (!holds_words(source, offset, 0))
        return 0;
    source.bytes += offset;
    source.size -= offset;
    return graph_open(&dictionary->graph, source);
}

inkrom_status language_open(Language **opened, Arena *arena, Bytes model, const Alphabet *alphabet,
                            const inkrom_options *options, uint32_t weight) {
    Bytes section = image_section(model, TAG('L', 'A', 'N', 'G')), sources[4];
    sources[SOURCE_GRAMMARS] = image_section(model, TAG('G', 'R', 'A', 'M'));
    sources[SOURCE_WORD_LISTS] = image_section(model, TAG('D', 'I', 'C', 'T'));
    sources[SOURCE_NONE].bytes = sources[SOURCE_USER].bytes = NULL;
    sources[SOURCE_NONE].size = sources[SOURCE_USER].size = 0;
    inkrom_status status = INKROM_OK;
    if (options->words.bytes)
        status = open_word_image(&sources[SOURCE_USER], options->words, model, alphabet);
    if (options->lexicon.bytes && !status)
        status = open_word_image(&sources[SOURCE_USER], options->lexicon, model, alphabet);
    if (status)
        return status;

    if (section.size < LANGUAGE_HEAD || weight > 64)
        return INKROM_BAD_IMAGE;
    uint32_t contexts = word_at(section.bytes, LANGUAGE_HEAD / 4 - 1), chosen = 1;
    if (contexts > 255 || !holds_words(section, LANGUAGE_HEAD, contexts * CONTEXT_WORDS))
        return INKROM_BAD_IMAGE;
    const uint8_t *entries = section.bytes + LANGUAGE_HEAD;
    for (;; chosen++) {
        if (chosen >= contexts)
            return INKROM_NO_CONTEXT;
        if (context_is_named(section, word_at(entries, chosen * CONTEXT_WORDS + CONTEXT_NAME),
                             options->context ? options->context : "general"))
            break;
    }
    /* The first context is nameless, and reads a lexicon. */
    const uint8_t *entry = entries + (options->lexicon.bytes ? 0 : 4 * CONTEXT_WORDS * chosen);
    uint32_t records = word_at(entry, CONTEXT_RECORDS);
    uint32_t count = word_at(entry, CONTEXT_RECORD_COUNT);
    if (count - 1 >= MAX_DICTIONARIES || !holds_words(section, records, count * RECORD_WORDS))
        return INKROM_BAD_IMAGE;

    Language *language = ARENA_ARRAY(arena, Language, 1);
    Dictionary *dictionaries = ARENA_ARRAY(arena, Dictionary, count);
    Walk *walk = ARENA_ARRAY(arena, Walk, 1);
    if (!language || !dictionaries || !walk)
        return INKROM_NO_ROOM;
    for (uint32_t i = 0; i < count; i++) {
        const uint8_t *record = section.bytes + records + 4 * RECORD_WORDS * i;
        if (!open_dictionary(&dictionaries[i], record, section, sources[i ? record[0] % 4 : 0],
                             count))
            return INKROM_BAD_IMAGE;
        if (options->lexicon.bytes)
            dictionaries[i].graph.entry_cost = 0;
    }
    language->case_model = section.bytes;
    language->walk = walk;
    walk->symbols = alphabet->symbols;
    walk->symbol_count = alphabet->count;
    walk->weight = weight;
    walk->lexicon = options->lexicon.bytes != NULL;
    language->count = count;
    language->dictionaries = dictionaries;
    *opened = language;
    return INKROM_OK;
}

/* Charges what precedes the arc, and returns what is left for an offer. */
static int32_t walk_pay(Walk *walk, uint32_t paid) {
    walk->paid = paid;
    return walk->slack = walk->budget - (int32_t)(paid * walk->weight >> 4);
}

/* Enters the dictionaries that follow `from`, which is left at a cost of `left`. */
static void follow_links(const Language *language, const Dictionary *from, uint32_t left,
                         Walk *walk) {
    const Offer *offer = walk->offer;
    const uint8_t *links = from->links, *end = links + 4 * from->link_count;
    int32_t slack = walk_pay(walk, left + (word_at(links, 0) >> 8));
    uint32_t kinds = 0; /* a bit for each kind of symbol within reach */
    for (uint32_t i = 0; i < offer->count && offer->costs[offer->symbols[i]] <= slack; i++)
        kinds |= 1u << walk->symbols[offer->symbols[i]].kind;
    for (; kinds && links < end; links += 4) {
        uint32_t link = word_at(links, 0);
        const Dictionary *to = &language->dictionaries[link & 255];
        if (!(kinds & to->first_kinds) ||
            walk_pay(walk, left + (link >> 8) + to->graph.entry_cost) < 0)
            continue;
        walk->dictionary = link << STATE_DICTIONARY_SHIFT;
        walk->case_row = language->case_model + to->first_case * CASE_ROW;
        graph_moves(&to->graph, to->graph.root, walk);
    }
}

uint32_t language_moves(const Language *language, uint32_t state, const Offer *offer,
                        int32_t budget, Move *moves, uint32_t capacity) {
    uint32_t number = state >> STATE_DICTIONARY_SHIFT, left = 0;
    if (!offer->count || number >= language->count || budget < 0)
        return 0;
    const Dictionary *from = &language->dictionaries[number];
    Walk *walk = language->walk;
    walk->offer = offer;
    walk->next = moves;
    walk->room = capacity;
    walk->budget = budget;
    if (number) {
        walk_pay(walk, from->cycle_cost);
        walk->dictionary = number << STATE_DICTIONARY_SHIFT;
        walk->case_row = language->case_model + (state >> STATE_NODE_BITS) % CASE_STATES * CASE_ROW;
        left = graph_moves(&from->graph, state & STATE_NODE_MASK, walk);
    }
    if (left != IMPOSSIBLE && from->link_count)
        follow_links(language, from, left, walk);
    return capacity - walk->room;
}

int32_t language_end_cost(const Language *language, uint32_t state) {
    uint32_t number = state >> STATE_DICTIONARY_SHIFT;
    if (number >= language->count)
        return IMPOSSIBLE;
    const Dictionary *last = &language->dictionaries[number];
    uint32_t cost = graph_end_cost(&last->graph, state & STATE_NODE_MASK) + last->end_cost;
    if (cost >= IMPOSSIBLE)
        return IMPOSSIBLE;
    return language->walk->lexicon ? 0 : (int32_t)(cost * language->walk->weight >> 4);
}
