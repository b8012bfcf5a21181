#include "cycles.h"

#include <string.h>

#define PC 15
#define LINE_BITS 4
#define NO_LINE 0xffffffffu
#define FILL_BUS_CYCLES 5 /* an address and four words */

static uint32_t bits(uint32_t word, uint32_t lowest, uint32_t count) {
    return word >> lowest & ((1u << count) - 1);
}

static uint64_t later(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static void fail(Chip *chip, ChipFault fault, uint32_t address) {
    chip->fault = fault;
    chip->fault_address = address;
}

/* Memory
 * ------ */

static void read_line(Chip *chip, uint32_t line) {
    uint32_t *ways = chip->lines[line % CHIP_SETS];
    uint8_t *hint = &chip->way_hints[(line ^ line >> 14) % CHIP_HINTS]; /* only saves the search */
    if (ways[*hint] == line)
        return;
    uint32_t found = 0;
    for (uint32_t way = 0; way < CHIP_WAYS; way++)
        found |= ways[way] == line ? way + 1 : 0;
    if (found) {
        *hint = (uint8_t)(found - 1);
        return;
    }
    chip->random = chip->random * 1664525 + 1013904223;
    *hint = (uint8_t)((chip->random >> 24) * CHIP_WAYS >> 8);
    ways[*hint] = line;
    chip->misses++;
    chip->cycles = later(chip->cycles, chip->bus_free) + chip->miss_cycles;
}

/* The core stalls only while the buffer has no room. A write fills no cache line. */
static void write_words(Chip *chip, uint32_t count) {
    uint32_t bus_cycle = (chip->miss_cycles + FILL_BUS_CYCLES - 1) / FILL_BUS_CYCLES;
    uint64_t *address = &chip->address_free[chip->addresses_written++ % CHIP_BUFFER_ADDRESSES];
    chip->cycles = later(chip->cycles, *address);
    chip->bus_free = later(chip->bus_free, chip->cycles) + bus_cycle;
    for (uint32_t i = 0; i < count; i++) {
        uint64_t *word = &chip->word_free[chip->words_written++ % CHIP_BUFFER_WORDS];
        chip->cycles = later(chip->cycles, *word) + 1;
        *word = chip->bus_free += bus_cycle;
    }
    *address = chip->bus_free;
}

/* A byte, or a run of words. Costs a cycle for each, and any stalls. */
static void transfer(Chip *chip, uint32_t address, uint32_t size, uint32_t loads) {
    ChipRegion *region = &chip->regions[address >> CHIP_SLOT_BITS];
    uint32_t offset = address - region->start, count = (size + 3) / 4;
    if (offset >= region->size || size > region->size - offset)
        fail(chip, loads ? CHIP_READ_OUTSIDE : CHIP_WRITE_OUTSIDE, address);
    else if (!loads && !region->writable)
        fail(chip, CHIP_WRITE_READ_ONLY, address);
    else if (size > 1 && address % 4)
        fail(chip, CHIP_UNALIGNED, address);
    if (offset < region->lowest)
        region->lowest = offset;
    if (offset + size > region->highest)
        region->highest = offset + size;
    if (!loads) {
        write_words(chip, count);
        return;
    }
    for (uint32_t line = address >> LINE_BITS; line <= (address + size - 1) >> LINE_BITS; line++)
        read_line(chip, line);
    chip->cycles += count;
}

/* Instructions
 * ------------ */

static uint32_t register_value(const Chip *chip, void *unicorn, uint32_t number) {
    uint32_t value = chip->pc + 8;
    if (number != PC)
        chip->read_register(unicorn, chip->register_names[number], &value);
    return value;
}

static uint32_t flags(const Chip *chip, void *unicorn) {
    uint32_t status = 0;
    chip->read_register(unicorn, chip->status_name, &status);
    return status >> 28;
}

static int passes(const Chip *chip, void *unicorn, uint32_t condition) {
    /* For EQ, CS, MI, VS, HI, GE and GT: bit NZCV is whether it holds. Odd conditions negate. */
    static const uint16_t holds[7] = {0xf0f0, 0xcccc, 0xff00, 0xaaaa, 0x0c0c, 0xaa55, 0x0a05};
    uint32_t held = condition >= 14 || (holds[condition / 2] >> flags(chip, unicorn) & 1);
    return held != condition % 2;
}

/* Booth's algorithm takes two bits of Rs a cycle, and stops when only zeros are left. */
static uint32_t multiply_cycles(uint32_t multiplier) {
    uint32_t cycles = 2;
    for (multiplier >>= 1; multiplier && cycles < 17; multiplier >>= 2)
        cycles++;
    return cycles;
}

static uint32_t shifted_offset(const Chip *chip, void *unicorn, uint32_t word) {
    uint32_t value = register_value(chip, unicorn, bits(word, 0, 4)), by = bits(word, 7, 5);
    switch (bits(word, 5, 2)) {
    case 0:
        return value << by;
    case 1:
        return by ? value >> by : 0;
    case 2:
        return (uint32_t)((int32_t)value >> (by ? by : 31));
    default:
        return by ? value >> by | value << (32 - by)
                  : value >> 1 | bits(flags(chip, unicorn), 1, 1) << 31;
    }
}

static void run_single_transfer(Chip *chip, void *unicorn, uint32_t word) {
    uint32_t address = register_value(chip, unicorn, bits(word, 16, 4)), loads = bits(word, 20, 1);
    if (bits(word, 24, 1)) {
        uint32_t offset =
            bits(word, 25, 1) ? shifted_offset(chip, unicorn, word) : bits(word, 0, 12);
        address += bits(word, 23, 1) ? offset : -offset;
    }
    chip->cycles++;
    transfer(chip, address, bits(word, 22, 1) ? 1 : 4, loads);
    if (loads)
        chip->cycles += bits(word, 12, 4) == PC ? 3 : 1;
}

static void run_block_transfer(Chip *chip, void *unicorn, uint32_t word) {
    uint32_t address = register_value(chip, unicorn, bits(word, 16, 4)), loads = bits(word, 20, 1);
    uint32_t size = 4 * (uint32_t)__builtin_popcount(bits(word, 0, 16)), up = bits(word, 23, 1);
    address += (up ? 0 : -size) + (bits(word, 24, 1) == up ? 4 : 0);
    chip->cycles++;
    transfer(chip, address, size, loads);
    if (loads)
        chip->cycles += bits(word, PC, 1) ? 3 : 1;
}

static void run_swap(Chip *chip, void *unicorn, uint32_t word) {
    uint32_t address = register_value(chip, unicorn, bits(word, 16, 4));
    transfer(chip, address, bits(word, 22, 1) ? 1 : 4, 1);
    transfer(chip, address, bits(word, 22, 1) ? 1 : 4, 0);
    chip->cycles += 2;
}

static void run(Chip *chip, void *unicorn, uint32_t word) {
    uint32_t kind = bits(word, 25, 3);
    if (!passes(chip, unicorn, word >> 28))
        chip->cycles += 1;
    else if (kind == 1 || (kind == 0 && (word & 0x90) != 0x90)) {
        /* Opcodes 8 to 11 are the comparisons, MRS and MSR. */
        int writes_pc = bits(word, 12, 4) == PC && bits(word, 23, 2) != 2;
        chip->cycles += 1 + (kind == 0 && bits(word, 4, 1)) + (writes_pc ? 2 : 0);
    } else if (kind == 2 || kind == 3)
        run_single_transfer(chip, unicorn, word);
    else if (kind == 4)
        run_block_transfer(chip, unicorn, word);
    else if (kind == 5)
        chip->cycles += 3;
    else if ((word & 0x0fc000f0) == 0x00000090)
        chip->cycles += multiply_cycles(register_value(chip, unicorn, bits(word, 8, 4)));
    else if ((word & 0x0fb00ff0) == 0x01000090)
        run_swap(chip, unicorn, word);
    else
        fail(chip, CHIP_BAD_INSTRUCTION, chip->pc);
}

void chip_hook(void *unicorn, uint64_t address, uint32_t size, Chip *chip) {
    uint32_t offset = (uint32_t)address - chip->code_address;
    if (offset / 4 >= chip->code_size / 4 || offset % 4 || size != 4)
        fail(chip, CHIP_JUMP_OUTSIDE, (uint32_t)address);
    if (!chip->fault) {
        const uint8_t *at = chip->code + offset;
        uint64_t cycles = chip->cycles, misses = chip->misses;
        chip->pc = (uint32_t)address;
        read_line(chip, chip->pc >> LINE_BITS);
        run(chip, unicorn, (uint32_t)at[0] << 24 | at[1] << 16 | at[2] << 8 | at[3]);
        ChipTally *tally = &chip->tallies[offset / 4];
        tally->cycles += chip->cycles - cycles;
        tally->misses += chip->misses - misses;
        tally->runs++;
        if (chip->cycles > chip->cycle_limit)
            fail(chip, CHIP_RUNAWAY, chip->pc);
    }
    if (chip->fault)
        chip->stop(unicorn);
}

void chip_reset(Chip *chip) {
    memset(&chip->cycles, 0, (size_t)((char *)(chip + 1) - (char *)&chip->cycles));
    for (uint32_t set = 0; set < CHIP_SETS; set++)
        for (uint32_t way = 0; way < CHIP_WAYS; way++)
            chip->lines[set][way] = NO_LINE;
    for (uint32_t slot = 0; slot < CHIP_SLOTS; slot++) {
        chip->regions[slot].lowest = chip->regions[slot].size;
        chip->regions[slot].highest = 0;
    }
}
