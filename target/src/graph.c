#include "graph.h"

/* The head's words. The last differs between tables and packed code. */
enum { GRAPH_CELL, GRAPH_ENTRY_COST, GRAPH_ROOT, GRAPH_LIMIT, GRAPH_LAYOUT, GRAPH_WORDS };
#define GRAPH_HEAD (4 * GRAPH_WORDS)
#define GRAPH_NO_ARC 255u

/* A table's layout word, byte by byte. */
enum { TABLE_FIRST = 4 * GRAPH_LAYOUT + 1, TABLE_SYMBOLS, TABLE_COLUMNS };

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
#define PACKED_OVERRUN 8u   /* bytes that an arc can reach */
#define INDEX_CELL 4u

int graph_open(Graph *graph, Bytes bytes) {
    const uint8_t *head = bytes.bytes;
    if (bytes.size < GRAPH_HEAD)
        return 0;
    uint32_t cell = word_at(head, GRAPH_CELL), limit = word_at(head, GRAPH_LIMIT);
    uint32_t start, size;
    if (cell > 3 || cell == 1 || limit > STATE_NODE_MASK)
        return 0;
    if (cell) {
        graph->row_size = 1 + cell * head[TABLE_COLUMNS];
        start = GRAPH_HEAD + 2u * head[TABLE_SYMBOLS];
        size = start + (limit & 0xffff) * graph->row_size;
        if (limit >> 16)
            return 0;
    } else {
        graph->row_size = 0;
        start = limit;
        size = limit + PACKED_OVERRUN;
        if (bytes.size < GRAPH_HEAD + PACKED_FORMS ||
            word_at(head, GRAPH_LAYOUT) > bytes.size - PACKED_POPULAR)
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
static void walk_arc(Walk *walk, uint32_t written, uint32_t label, uint32_t cost, uint32_t target) {
    const uint8_t *casing = walk->case_row + 2 * walk->symbols[written].kind;
    uint32_t spelled = written;
    if (written != label)
        casing += CASE_ROW / 2;
    if (walk->lexicon) {
        spelled = written == label ? written : walk->symbols[written].other_case;
        cost = 0;
    }
    cost = ((cost + casing[0] + walk->paid) * walk->weight >> 4) + walk->offer->costs[written];
    Move *move = walk->next;
    if ((int32_t)cost > walk->budget || move == walk->end)
        return;
    walk->next = move + 1;
    move->state = walk->dictionary | (uint32_t)(casing[1] % CASE_STATES) << STATE_NODE_BITS |
                  (target & STATE_NODE_MASK);
    move->cost = (int32_t)cost;
    move->written = (uint8_t)written;
    move->spelled = (uint8_t)spelled;
}

static void table_moves(const Graph *graph, uint32_t node, Walk *walk) {
    const Offer *offer = walk->offer;
    const uint8_t *head = graph->head;
    uint32_t first = head[TABLE_FIRST], symbols = head[TABLE_SYMBOLS];
    for (uint32_t i = 0; i < offer->count; i++) {
        uint32_t symbol = offer->symbols[i];
        if (symbol - first >= symbols)
            continue;
        if (offer->costs[symbol] > walk->slack)
            return;
        const uint8_t *column = head + GRAPH_HEAD + 2 * (symbol - first);
        if (column[0] >= head[TABLE_COLUMNS])
            continue;
        uint32_t cell_size = word_at(head, GRAPH_CELL);
        const uint8_t *cell = graph->nodes + node * graph->row_size + 1 + column[0] * cell_size;
        if (cell[0] != GRAPH_NO_ARC)
            walk_arc(walk, symbol, symbol, (uint32_t)cell[0] + column[1],
                     cell_size == 2 ? cell[1] : (uint32_t)cell[1] << 8 | cell[2]);
    }
}

/* A wide node's index has a cell for each label from `first`, so the offer is scanned instead. */
static void index_moves(const uint8_t *cells, uint32_t first, uint32_t count, Walk *walk) {
    const Offer *offer = walk->offer;
    for (uint32_t i = 0; i < offer->count; i++) {
        uint32_t symbol = offer->symbols[i], label = symbol;
        if (offer->costs[symbol] > walk->slack)
            return;
        for (uint32_t other = walk->symbols[symbol].other_case;; label = other) {
            if (label - first < count) {
                const uint8_t *cell = cells + INDEX_CELL * (label - first);
                if (cell[0] != GRAPH_NO_ARC)
                    walk_arc(walk, symbol, label, cell[0], TAG(0, cell[1], cell[2], cell[3]));
            }
            if (label == other)
                break;
        }
    }
}

/* Follows an arc whose label is offered in some case, or is spelled out. */
static void packed_arc(const Graph *graph, const uint8_t *at, uint32_t form, Walk *walk) {
    const uint8_t *costs = walk->offer->costs, *end = at + FORM_SIZE(form);
    uint32_t label = FORM_LABEL(form), other = FORM_OTHER_CASE(form);
    if (label == LABEL_FOLLOWS) {
        label = *at++;
        other = label < walk->symbol_count ? walk->symbols[label].other_case : label;
        if ((costs[label] & costs[other]) == UNWANTED)
            return;
    }
    uint32_t cost = FORM_COST(form), target = FORM_OPERAND(form);
    if (cost == FORM_COST_FOLLOWS)
        cost = *at++;
    while (at < end)
        target = target << 8 | *at++;
    if (form & FORM_RELATIVE) {
        target = (uint32_t)(graph->nodes - end) - target;
    } else if (form & FORM_POPULAR) {
        at = graph->head + word_at(graph->head, GRAPH_LAYOUT) + 2 * (target & 255);
        target = (uint32_t)at[0] << 8 | at[1];
    }
    if (costs[label] != UNWANTED)
        walk_arc(walk, label, label, cost, target);
    if (costs[other] != UNWANTED && other != label)
        walk_arc(walk, other, label, cost, target);
}

static void packed_moves(const Graph *graph, uint32_t node, Walk *walk) {
    const uint8_t *end = graph->nodes, *at = end - node;
    const uint8_t *forms = graph->head + GRAPH_HEAD, *costs = walk->offer->costs;
    for (uint32_t form = 0; !(form & FORM_LAST) && at < end; at += FORM_SIZE(form)) {
        form = word_at(forms, *at++);
        uint32_t label = FORM_LABEL(form);
        if (label < LABEL_INDEX) {
            if ((costs[label] & costs[FORM_OTHER_CASE(form)]) == UNWANTED)
                continue;
        } else if (label == LABEL_END) {
            continue;
        } else if (label == LABEL_INDEX) {
            uint32_t size = INDEX_CELL * at[1];
            if (size > (uint32_t)(end - at))
                return;
            index_moves(at + 2, at[0], at[1], walk);
            at += size;
            continue;
        }
        packed_arc(graph, at, form, walk);
    }
}

void graph_moves(const Graph *graph, uint32_t node, Walk *walk) {
    if (node >= graph->limit)
        return;
    if (graph->row_size)
        table_moves(graph, node, walk);
    else
        packed_moves(graph, node, walk);
}

uint32_t graph_end_cost(const Graph *graph, uint32_t node) {
    if (node >= graph->limit)
        return IMPOSSIBLE;
    if (graph->row_size) {
        uint32_t cost = graph->nodes[node * graph->row_size];
        return cost == GRAPH_NO_ARC ? IMPOSSIBLE : cost;
    }
    const uint8_t *at = graph->nodes - node;
    uint32_t form = word_at(graph->head + GRAPH_HEAD, at[0]);
    if (FORM_LABEL(form) != LABEL_END)
        return IMPOSSIBLE;
    return FORM_COST(form) == FORM_COST_FOLLOWS ? at[1] : FORM_COST(form);
}
