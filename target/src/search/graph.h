/* Deterministic graphs of symbols, read in place. docs/reference/language.md has the bytes. */
#ifndef INKROM_GRAPH_H
#define INKROM_GRAPH_H

#include "search/language.h"

/* A state is a dictionary's number, a state of the case model and a node, from the top bit down. */
#define STATE_NODE_BITS 23
#define STATE_NODE_MASK ((1u << STATE_NODE_BITS) - 1)
#define CASE_STATES 16

/* A row of the case model: a cost and a next state for each kind of written symbol, then the same
 * for symbols whose case differs from the graph's. */
#define CASE_ROW 16

typedef struct {
    const uint8_t *head;
    const uint8_t *nodes; /* a table's first row, or the end of packed code */
    uint32_t limit;       /* every node is below this; 0 for a graph without words */
    uint32_t root;
    uint32_t entry_cost; /* to be added to every word */
    uint32_t row_size;   /* 0 for packed code */
} Graph;

/* One call of language_moves, on its way through the graphs. */
typedef struct {
    const Offer *offer;
    const Symbol *symbols;
    Move *next;
    uint32_t room; /* for more moves */
    int32_t budget;
    uint32_t weight;
    uint32_t symbol_count;
    uint32_t lexicon; /* 1: ignore the graph's costs, and print its spelling */

    /* Set anew for each graph. */
    uint32_t paid;       /* unweighted cost before the arc */
    int32_t slack;       /* the budget less that cost, weighted: the most that an offer may cost */
    uint32_t dictionary; /* the top bits of the moves' states */
    const uint8_t *case_row;
} Walk;

/* `bytes` is aligned to 4 and may run past the graph. Zero if the graph does not fit in it. Arcs
 * are checked as they are read, so opening takes no longer for more words. */
int graph_open(Graph *graph, Bytes bytes);

/* Adds the moves from any `node`, even one that the graph lacks, and returns its end cost. The
 * offer is not empty. */
uint32_t graph_moves(const Graph *graph, uint32_t node, Walk *walk);

/* Unweighted; IMPOSSIBLE if no word ends at `node`. */
uint32_t graph_end_cost(const Graph *graph, uint32_t node);

#endif
