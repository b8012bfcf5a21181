/* The ARM610's cycle model, as a hook that Unicorn calls before each instruction. It also stops the
 * program at whatever the real chip would do differently, or outside the memory that it was given.
 */
#ifndef INKROM_CYCLES_H
#define INKROM_CYCLES_H

#include <stdint.h>

#define CHIP_SLOT_BITS 26 /* the top bits of an address choose its region */
#define CHIP_SLOTS 64
#define CHIP_SETS 4
#define CHIP_WAYS 64
#define CHIP_HINTS 8192
#define CHIP_BUFFER_ADDRESSES 2
#define CHIP_BUFFER_WORDS 8

typedef enum {
    CHIP_RUNNING = 0,
    CHIP_READ_OUTSIDE = 1,
    CHIP_WRITE_OUTSIDE = 2,
    CHIP_WRITE_READ_ONLY = 3,
    CHIP_UNALIGNED = 4,
    CHIP_JUMP_OUTSIDE = 5,
    CHIP_BAD_INSTRUCTION = 6,
    CHIP_RUNAWAY = 7
} ChipFault;

typedef struct {
    uint32_t start, size, writable;
    uint32_t lowest, highest; /* of the offsets touched; `highest` is one past the last */
} ChipRegion;

typedef struct {
    uint64_t cycles, misses, runs;
} ChipTally;

typedef struct {
    /* Set by the caller. */
    int (*read_register)(void *unicorn, int name, void *value);
    int (*stop)(void *unicorn);
    int register_names[16], status_name;
    const uint8_t *code;
    uint32_t code_address, code_size, miss_cycles;
    uint64_t cycle_limit;
    ChipRegion regions[CHIP_SLOTS];
    ChipTally *tallies; /* one for each word of code; they add up from call to call */

    /* Results. */
    uint64_t cycles, misses;
    uint32_t pc, fault, fault_address;

    /* The cache, and when the write buffer's entries will have drained. */
    uint32_t random, lines[CHIP_SETS][CHIP_WAYS];
    uint8_t way_hints[CHIP_HINTS];
    uint64_t bus_free, address_free[CHIP_BUFFER_ADDRESSES], word_free[CHIP_BUFFER_WORDS];
    uint32_t addresses_written, words_written;
} Chip;

/* Clears the results, the marks of use, the cache and the write buffer. */
void chip_reset(Chip *chip);

/* A uc_cb_hookcode_t. */
void chip_hook(void *unicorn, uint64_t address, uint32_t size, Chip *chip);

#endif
