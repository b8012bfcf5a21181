#include "align.h"

#define ALIGNER_ROWS 8 /* more than LONGEST_SEGMENT */

static int32_t *aligner_row(const Aligner *aligner, uint32_t node) {
    return aligner->costs + node % ALIGNER_ROWS * (aligner->length + 1);
}

static void clear_row(const Aligner *aligner, uint32_t node) {
    for (uint32_t k = 0; k <= aligner->length; k++)
        aligner_row(aligner, node)[k] = UNALIGNED;
}

int aligner_begin(Aligner *aligner, Arena *arena, uint32_t length, uint32_t pieces) {
    if (length > 4096 || pieces > 65536)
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

void aligner_add(Aligner *aligner, uint32_t first, uint32_t count, const int32_t *costs) {
    while (aligner->reached < first + count)
        clear_row(aligner, ++aligner->reached);
    const int32_t *from = aligner_row(aligner, first);
    int32_t *to = aligner_row(aligner, first + count);
    uint8_t *counts = aligner->counts + (first + count) * (aligner->length + 1);
    for (uint32_t k = 0; k < aligner->length; k++)
        if (from[k] + costs[k] < to[k + 1] && from[k] < UNALIGNED) {
            to[k + 1] = from[k] + costs[k];
            counts[k + 1] = (uint8_t)count;
        }
}

int32_t aligner_finish(const Aligner *aligner, uint8_t *counts) {
    uint32_t node = aligner->reached;
    int32_t cost = aligner_row(aligner, node)[aligner->length];
    for (uint32_t k = aligner->length; k && cost < UNALIGNED; k--)
        node -= counts[k - 1] = aligner->counts[node * (aligner->length + 1) + k];
    return cost;
}
