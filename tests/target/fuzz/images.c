/* Damage that gets past the container's checks, to the code behind them. */
#include "fuzz.h"

#define GROWTH 70000 /* a section may be repeated up to this size, which fills a writer file */

enum { CHECKSUM_WORD = 1, SIZE_WORD = 3, COUNT_WORD, TABLE_WORD };

static void put_word(uint8_t *bytes, uint32_t index, uint32_t value) {
    for (uint32_t i = 0; i < 4; i++)
        bytes[4 * index + i] = (uint8_t)(value >> (24 - 8 * i));
}

static uint32_t awkward_word(uint32_t old, uint32_t size) {
    uint32_t power = 1u << below(32), nudge = (uint32_t)between(-2, 2);
    uint32_t choices[] = {nudge,    old + nudge,  old + 4 * nudge,   old + 16 * nudge,
                          old * 2,  old / 2,      old ^ power,       power + nudge,
                          -power,   below(300),   size - below(600), below(size + 1) & ~3u,
                          below(0), any_size(12), -any_size(12),     size + nudge};
    return ANY_OF(choices);
}

/* Headers come first, so early places are likelier. */
static void damage_bytes(uint8_t *bytes, uint32_t size) {
    static const uint8_t awkward[] = {0, 1, 2, 3, 127, 128, 248, 250, 251, 252, 253, 254, 255};
    if (size < 4)
        return;
    uint32_t at = one_in(2) ? below(size - 3) : (any_size(12) - 1) % (size - 3);
    uint32_t count = (uint32_t)least((int32_t)any_size(11), (int32_t)(size - at));
    switch (below(10)) {
    case 0:
        bytes[at] ^= (uint8_t)(1 << below(8));
        break;
    case 1:
        bytes[at] = ANY_OF(awkward);
        break;
    case 2:
        memset(bytes + at, ANY_OF(awkward), count);
        break;
    case 3:
        memmove(bytes + at, bytes + below(size - count + 1), count);
        break;
    case 4:
        for (uint32_t gap = any_size(5); at < size && count--; at += gap)
            bytes[at] = (uint8_t)below(256);
        break;
    default:
        put_word(bytes, at / 4, awkward_word(word_at(bytes, at / 4), size));
    }
}

/* Any value that the library accepts, not only those that a recipe can give. */
static void damage_settings(uint8_t *bytes, uint32_t size) {
    for (uint32_t count = any_size(5); size >= 4 && count--;) {
        int32_t choices[] = {-4096, 4096, between(-1, 3), between(-256, 256), between(0, 4096)};
        put_word(bytes, below(size / 4), (uint32_t)ANY_OF(choices));
    }
}

/* The damaged section is moved to the very end, where the sanitizer sees a read past it. */
static uint32_t damage_section(uint8_t *bytes, uint32_t end) {
    uint32_t index = one_in(4) ? 0 : below(word_at(bytes, COUNT_WORD));
    uint8_t *entry = bytes + 4 * (TABLE_WORD + 3 * index);
    uint32_t size = word_at(entry, 2), start = (end + 3) & ~3u;
    size = one_in(12) ? size - (any_size(20) % (size + 1)) : size;
    memcpy(bytes + start, bytes + word_at(entry, 1), size);
    for (uint32_t grown = one_in(8) ? GROWTH : 0; size && 2 * size < grown; size *= 2)
        memcpy(bytes + start + size, bytes + start, size);
    put_word(entry, 1, start);
    put_word(entry, 2, size);
    if (word_at(entry, 0) == TAG('S', 'E', 'T', 'S'))
        damage_settings(bytes + start, size);
    else
        for (uint32_t count = any_size(3) - one_in(8); count--;)
            damage_bytes(bytes + start, size);
    return start + size;
}

Bytes damaged(Bytes image) {
    uint8_t *bytes = memcpy(allocate(3 * image.size + 2 * GROWTH + 8), image.bytes, image.size);
    uint32_t size = damage_section(bytes, image.size);
    size = one_in(3) ? damage_section(bytes, size) : size;
    put_word(bytes, SIZE_WORD, size);
    if (one_in(20))
        damage_bytes(bytes, 4 * (TABLE_WORD + 3 * word_at(bytes, COUNT_WORD)));
    uint32_t claimed = word_at(bytes, SIZE_WORD);
    if (claimed >= 8 && claimed <= size && !one_in(100))
        put_word(bytes, CHECKSUM_WORD, image_checksum(bytes + 8, claimed - 8));
    size = one_in(50) ? any_size(20) % size : size;
    uint32_t misalignment = one_in(100) ? below(4) : 0;
    return (Bytes){memcpy((uint8_t *)allocate(size + misalignment) + misalignment, bytes, size),
                   size};
}
