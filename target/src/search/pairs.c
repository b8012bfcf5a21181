#include "search/pairs.h"

enum { PAIRS_CLASSES, PAIRS_BLOCKS, PAIRS_SEED, PAIRS_WORDS };
#define PAIRS_HEAD (4 * PAIRS_WORDS)
#define BLOCK_CELLS 16
#define COST_LEVELS 32
#define LEVEL_COST(level) (36 - 5 * (int32_t)(level))

int pairs_open(Pairs *pairs, Bytes section) {
    pairs->classes = 0;
    if (section.size < PAIRS_HEAD)
        return !section.size;
    uint32_t classes = word_at(section.bytes, PAIRS_CLASSES);
    uint32_t blocks = word_at(section.bytes, PAIRS_BLOCKS);
    if (classes - 1 > 255 || blocks - 1 >= 0xffff ||
        section.size != PAIRS_HEAD + classes * classes + 3 * 2 * BLOCK_CELLS * blocks)
        return 0;
    const uint8_t *costs = section.bytes + PAIRS_HEAD;
    *pairs = (Pairs){costs, costs + classes * classes, classes, blocks,
                     word_at(section.bytes, PAIRS_SEED)};
    return 1;
}

static uint32_t scramble(uint32_t key) {
    key = (key ^ key >> 15) * 0x2c1b3c6du;
    return key ^ key >> 13;
}

/* A key picks a cell in each third of the table. With the key, they XOR to its value if it has one,
 * and otherwise to 16 random bits, which are seldom small enough to pass for a value. */
static uint32_t value_of(const Pairs *pairs, uint32_t key) {
    uint32_t hash = key + pairs->seed, blocks = pairs->blocks;
    for (uint32_t third = 0; third < 3 * blocks; third += blocks) {
        hash = scramble(hash);
        uint32_t block = third + ((hash >> 16) * blocks >> 16);
        const uint8_t *cell = pairs->cells + 2 * (block * BLOCK_CELLS + hash % BLOCK_CELLS);
        key ^= (uint32_t)cell[0] << 8 | cell[1];
    }
    return key & 0xffff;
}

int pairs_find(const Pairs *pairs, uint32_t key, Token *token) {
    uint32_t word_class = pairs->classes ? value_of(pairs, key) : 0;
    if (word_class >= pairs->classes)
        return 0;
    uint32_t level = value_of(pairs, scramble(key));
    token->key = key;
    token->word_class = (uint8_t)word_class;
    token->backoff = (int8_t)(level < COST_LEVELS ? LEVEL_COST(level) : 0);
    return 1;
}

int32_t pairs_cost(const Pairs *pairs, const Token *first, const Token *second) {
    if (!first->key || !second->key)
        return 0;
    uint32_t level = value_of(pairs, scramble(first->key) + second->key);
    if (level < COST_LEVELS)
        return LEVEL_COST(level);
    int32_t cost = pairs->class_costs[first->word_class * pairs->classes + second->word_class];
    return (cost ^ 128) - 128 + first->backoff;
}
