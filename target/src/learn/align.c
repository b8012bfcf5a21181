#include "learn/align.h"

#define ALIGNER_ROWS 8 /* more than LONGEST_SEGMENT */
#define ALIGNER_PIECES 65536

static int32_t *aligner_row(const Aligner *aligner, uint32_t node) {
    return aligner->costs + node % ALIGNER_ROWS * (aligner->length + 1);
}

static void clear_row(const Aligner *aligner, uint32_t node) {
    for (uint32_t k = 0; k <= aligner->length; k++)
        aligner_row(aligner, node)[k] = NO_PATH;
}

uint32_t aligner_capacity(const Arena *arena, uint32_t length) {
    size_t room = arena_room(arena);
    int32_t rows = ratio(room >> 29 ? 1 << 29 : (int32_t)room, (int32_t)length + 1, 0);
    /* Less the costs, the first node, and the arena's rounding. */
    return (uint32_t)clamp(rows - 4 * ALIGNER_ROWS - 1 - 8, 0, ALIGNER_PIECES);
}

int aligner_begin(Aligner *aligner, Arena *arena, uint32_t length, uint32_t pieces) {
    if (length > ALIGNER_LONGEST || pieces > ALIGNER_PIECES)
        return 0;
    aligner->length = length;
    aligner->reached = 0;
    aligner->costs = ARENA_ARRAY(arena, int32_t, ALIGNER_ROWS *(length + 1));
    aligner->counts = ARENA_ARRAY(arena, uint8_t, (pieces + 1) * (length + 1));
    if (!aligner->costs || !aligner->counts)
        return 0;
    clear_row(aligner, 0);
    aligner->costs[0] = 0;
    return 1;
}

/* A step over some pieces that spends one character, or none. */
static void aligner_step(Aligner *aligner, uint32_t first, uint32_t count, uint32_t spent,
                         const int32_t *costs) {
    while (aligner->reached < first + count)
        clear_row(aligner, ++aligner->reached);
    const int32_t *from = aligner_row(aligner, first);
    int32_t *to = aligner_row(aligner, first + count) + spent;
    uint8_t *counts = aligner->counts + (first + count) * (aligner->length + 1) + spent;
    for (uint32_t k = 0; k + spent <= aligner->length; k++)
        if (from[k] + costs[k] < to[k] && from[k] < NO_PATH && costs[k] < NO_PATH) {
            to[k] = from[k] + costs[k];
            counts[k] = (uint8_t)(spent ? count : 0);
        }
}

void aligner_add(Aligner *aligner, uint32_t first, uint32_t count, const int32_t *costs) {
    aligner_step(aligner, first, count, 1, costs);
}

void aligner_skip(Aligner *aligner, uint32_t piece, const int32_t *costs) {
    aligner_step(aligner, piece, 1, 0, costs);
}

int32_t aligner_finish(const Aligner *aligner, uint8_t *counts, uint32_t *starts) {
    uint32_t node = aligner->reached;
    int32_t cost = aligner_row(aligner, node)[aligner->length];
    for (uint32_t k = aligner->length; k && cost < NO_PATH;) {
        uint8_t count = aligner->counts[node * (aligner->length + 1) + k];
        node -= count ? count : 1;
        if (!count)
            continue;
        counts[--k] = count;
        if (starts)
            starts[k] = node;
    }
    return cost;
}
