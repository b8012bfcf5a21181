#include "search/graph.h"

#include "base/hints.h"

/* The head's words. The last differs between tables and packed code. */
enum { GRAPH_CELL, GRAPH_ENTRY_COST, GRAPH_ROOT, GRAPH_LIMIT, GRAPH_LAYOUT, GRAPH_WORDS };
#define GRAPH_HEAD (4 * GRAPH_WORDS)
#define GRAPH_NO_ARC 255u
#define SWAPPED_CASE 256u /* added to a symbol that the arc has in the other case */

#define TABLE_FIRST(layout) ((layout) >> 16 & 255)
#define TABLE_SYMBOLS(layout) ((layout) >> 8 & 255)
#define TABLE_COLUMNS(layout) ((layout) & 255)

/* In packed code, an arc's first byte picks a form: a word that holds what the arc leaves out. */
#define FORM_LABEL(form) ((form) >> 24)
#define FORM_OTHER_CASE(form) ((form) >> 16 & 255)
#define FORM_COST(form) ((form) >> 8 & 248)
#define FORM_OPERAND(form) ((form) >> 6 & 31)
#define FORM_SIZE(form) ((form) & 7)
#define FORM_LAST 8u
#define FORM_POPULAR 16u
#define FORM_RELATIVE 32u
#define FORM_COST_FOLLOWS 248u
enum { LABEL_INDEX = 252, LABEL_END, LABEL_FOLLOWS };

#define PACKED_FORMS 1024u  /* bytes that a first byte can reach */
#define PACKED_POPULAR 512u /* bytes that a popular target's number can reach */
#define PACKED_OVERRUN 12u  /* bytes that an arc can reach */
#define INDEX_CELL 4u

int graph_open(Graph *graph, Bytes bytes) {
    const uint8_t *head = bytes.bytes;
    if (bytes.size < GRAPH_HEAD)
        return 0;
    uint32_t cell = word_at(head, GRAPH_CELL), limit = word_at(head, GRAPH_LIMIT);
    uint32_t layout = word_at(head, GRAPH_LAYOUT), start, size;
    if (cell > 3 || cell == 1 || limit > (cell ? 0xffff : STATE_NODE_MASK))
        return 0;
    if (cell) {
        graph->row_size = 1 + cell * TABLE_COLUMNS(layout);
        start = GRAPH_HEAD + 2u * TABLE_SYMBOLS(layout);
        size = start + limit * graph->row_size;
    } else {
        graph->row_size = 0;
        start = limit;
        size = limit + PACKED_OVERRUN;
        if (bytes.size < GRAPH_HEAD + PACKED_FORMS || layout > bytes.size - PACKED_POPULAR)
            return 0;
    }
    if (size > bytes.size)
        return 0;
    graph->head = head;
    graph->nodes = head + start;
    graph->limit = limit;
    graph->root = word_at(head, GRAPH_ROOT);
    graph->entry_cost = word_at(head, GRAPH_ENTRY_COST) & 0xffff;
    return 1;
}

/* Adds the move that reads `written` along an arc, if it is within the budget. */
static APART void walk_arc(Walk *walk, uint32_t written, uint32_t cost, uint32_t target) {
    uint32_t swapped = written >> 8;
    const Symbol *symbol = &walk->symbols[written &= 255];
    const uint8_t *casing = walk->case_row + 2 * symbol->kind + CASE_ROW / 2 * swapped;
    cost = ((cost + casing[0] + walk->paid) * walk->weight >> 4) + walk->offer->costs[written];
    if ((int32_t)cost > walk->budget || !walk->room)
        return;
    Move *move = walk->next++;
    walk->room--;
    move->state =
        walk->dictionary | (uint32_t)(casing[1] % CASE_STATES) << STATE_NODE_BITS | target;
    move->cost = (int32_t)cost;
    move->written = (uint8_t)written;
    move->spelled = (uint8_t)(swapped & walk->lexicon ? symbol->other_case : written);
}

static APART void table_moves(const uint8_t *head, const uint8_t *cells, Walk *walk) {
    const uint8_t *offered = walk->offer->symbols, *end = offered + walk->offer->count;
    const uint8_t *costs = walk->offer->costs;
    uint32_t layout = word_at(head, GRAPH_LAYOUT), wide = word_at(head, GRAPH_CELL) - 2;
    do {
        uint32_t symbol = *offered++, index = symbol - TABLE_FIRST(layout);
        int32_t slack = walk->slack - costs[symbol];
        if (slack < 0)
            return;
        if (index >= TABLE_SYMBOLS(layout))
            continue;
        const uint8_t *column = head + GRAPH_HEAD + 2 * index;
        if (column[0] >= TABLE_COLUMNS(layout))
            continue;
        const uint8_t *cell = cells + 2 * column[0] + (wide ? column[0] : 0);
        uint32_t cost = (uint32_t)cell[0] + column[1];
        if (cell[0] != GRAPH_NO_ARC && (int32_t)(cost * walk->weight >> 4) <= slack)
            walk_arc(walk, symbol, cost, wide ? (uint32_t)cell[1] << 8 | cell[2] : cell[1]);
    } while (offered < end);
}

/* A wide node's index has a cell for each label in a run, so the offer is scanned instead. */
static APART void index_moves(const uint8_t *index, Walk *walk) {
    const uint8_t *offered = walk->offer->symbols, *end = offered + walk->offer->count;
    uint32_t first = index[0], count = index[1];
    do {
        uint32_t symbol = *offered++, label = symbol, swapped = 0;
        int32_t slack = walk->slack - walk->offer->costs[symbol];
        if (slack < 0)
            return;
        for (;; swapped = SWAPPED_CASE) {
            const uint8_t *cell;
            if (label - first < count &&
                *(cell = index + 2 + INDEX_CELL * (label - first)) != GRAPH_NO_ARC) {
                uint32_t cost = walk->lexicon ? 0 : cell[0];
                if ((int32_t)(cost * walk->weight >> 4) <= slack)
                    walk_arc(walk, symbol | swapped, cost,
                             TAG(0, cell[1], cell[2], cell[3]) & STATE_NODE_MASK);
            }
            if (swapped || (label = walk->symbols[symbol].other_case) == symbol)
                break;
        }
    } while (offered < end);
}

/* Follows an arc whose label is offered in some case. `at` is past the label. */
static APART void packed_arc(const Graph *graph, const uint8_t *at, uint32_t form, Walk *walk) {
    const uint8_t *end = at + FORM_SIZE(form);
    uint32_t cost = FORM_COST(form), target = FORM_OPERAND(form);
    if (cost == FORM_COST_FOLLOWS)
        cost = *at++;
    if (walk->lexicon)
        cost = 0;
    while (at < end)
        target = target << 8 | *at++;
    if (form & FORM_RELATIVE) {
        target = (uint32_t)(graph->nodes - end) - target;
    } else if (form & FORM_POPULAR) {
        at = graph->head + word_at(graph->head, GRAPH_LAYOUT) + 2 * (target & 255);
        target = (uint32_t)at[0] << 8 | at[1];
    }
    target &= STATE_NODE_MASK;
    uint32_t label = FORM_LABEL(form), other = FORM_OTHER_CASE(form);
    if (walk->offer->costs[label] != UNWANTED)
        walk_arc(walk, label, cost, target);
    if (walk->offer->costs[other] != UNWANTED && other != label)
        walk_arc(walk, other | SWAPPED_CASE, cost, target);
}

static uint32_t packed_end_cost(const uint8_t *at, uint32_t form) {
    return FORM_COST(form) == FORM_COST_FOLLOWS ? *at : FORM_COST(form);
}

uint32_t graph_moves(const Graph *graph, uint32_t node, Walk *walk) {
    if (node >= graph->limit)
        return IMPOSSIBLE;
    if (graph->row_size) {
        const uint8_t *row = graph->nodes + node * graph->row_size;
        table_moves(graph->head, row + 1, walk);
        return *row == GRAPH_NO_ARC ? IMPOSSIBLE : *row;
    }
    const uint8_t *end = graph->nodes, *at = end - node;
    const uint8_t *forms = graph->head + GRAPH_HEAD, *costs = walk->offer->costs;
    uint32_t end_cost = IMPOSSIBLE, form;
    do {
        form = word_at(forms, *at++);
        uint32_t label = FORM_LABEL(form), other = FORM_OTHER_CASE(form);
        if (label >= LABEL_INDEX) {
            if (label == LABEL_END) {
                end_cost = packed_end_cost(at, form);
                continue;
            }
            if (label == LABEL_INDEX) {
                if (end - at < (int32_t)(INDEX_CELL * at[1]))
                    break;
                index_moves(at, walk);
                at += INDEX_CELL * at[1];
                continue;
            }
            if ((label = *at++) >= walk->symbol_count)
                break;
            other = walk->symbols[label].other_case;
            form = ((form & 0xffff) | label << 24 | other << 16) - 1; /* a byte less is left */
        }
        if ((costs[label] & costs[other]) != UNWANTED)
            packed_arc(graph, at, form, walk);
    } while (!(form & FORM_LAST) && (at += FORM_SIZE(form)) < end);
    return end_cost;
}

uint32_t graph_end_cost(const Graph *graph, uint32_t node) {
    if (node >= graph->limit)
        return IMPOSSIBLE;
    if (graph->row_size) {
        uint32_t cost = graph->nodes[node * graph->row_size];
        return cost == GRAPH_NO_ARC ? IMPOSSIBLE : cost;
    }
    const uint8_t *at = graph->nodes - node;
    uint32_t form = word_at(graph->head + GRAPH_HEAD, *at);
    return FORM_LABEL(form) == LABEL_END ? packed_end_cost(at + 1, form) : IMPOSSIBLE;
}
