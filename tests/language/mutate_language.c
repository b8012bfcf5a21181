/* Damages a language's sections at random and walks what still opens. Built with sanitizers.
 *
 * Each section is an allocation of its exact size, so that a read past it is caught. That takes
 * stand-ins for image.c: an "image" here is an array of sections, and has no checksum. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/image.h"
#include "search/language.h"

enum { ALPH, LANG, GRAM, DICT, WORD, SECTIONS };
static const char *const tags[SECTIONS] = {"ALPH", "LANG", "GRAM", "DICT", "WORD"};
static const char *const contexts[] = {"general", "general", "date", "char"};

inkrom_status image_check(Bytes image, uint32_t kind) {
    return image.bytes && kind ? INKROM_OK : INKROM_BAD_IMAGE;
}

Bytes image_section(Bytes image, uint32_t tag) {
    for (uint32_t i = 0; i < sizeof tags / sizeof *tags; i++)
        if (TAG(tags[i][0], tags[i][1], tags[i][2], tags[i][3]) == tag)
            return ((const Bytes *)(const void *)image.bytes)[i];
    return (Bytes){NULL, 0};
}

static uint32_t checksum;

uint32_t image_checksum(const uint8_t *bytes, uint32_t size) {
    return bytes && size ? checksum : 0;
}

static uint32_t below(uint32_t limit) {
    static uint64_t seed = 1;
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(seed >> 32) % limit;
}

static Bytes load(const char *name) {
    uint8_t *bytes = malloc(1 << 20);
    FILE *file = fopen(name, "rb");
    Bytes whole = {bytes, (uint32_t)fread(bytes, 1, 1 << 20, file)};
    fclose(file);
    return whole;
}

static Bytes damaged(Bytes whole, int damage) {
    uint32_t size =
        damage && !below(8) ? whole.size - below(below(2) ? 16 : whole.size) : whole.size;
    uint8_t *bytes = memcpy(malloc(size), whole.bytes, size);
    /* Heads are small, and matter most. */
    uint32_t reach = below(3) || size < 32 ? size : 32;
    for (uint32_t hits = damage ? 1u << below(reach > 1500 ? 10 : 3) : 0; hits; hits--)
        bytes[below(reach)] = (uint8_t)(below(2) ? below(256) : 250 + below(12));
    return (Bytes){bytes, size};
}

static uint32_t wander(const Language *language, const Alphabet *alphabet) {
    static Offer offer;
    uint32_t state = WORD_START, total = 0;
    for (int step = 0; step < 150; step++) {
        memset(offer.costs, UNWANTED, sizeof offer.costs);
        offer.count = 0;
        for (uint32_t symbol = below(8); symbol < alphabet->count; symbol += 1 + below(6))
            offer.costs[offer.symbols[offer.count++] = (uint8_t)symbol] = (uint8_t)symbol;
        uint32_t capacity = below(40);
        Move *moves = malloc(capacity * sizeof(Move));
        uint32_t count = language_moves(language, state, &offer, 9999, moves, capacity);
        if (count > capacity || language_end_cost(language, state) < 0)
            abort();
        for (const Move *move = moves; move < moves + count; move++)
            if (move->state == WORD_START || move->cost < 0 || move->cost > 9999 ||
                offer.costs[move->written] == UNWANTED || move->spelled >= alphabet->count)
                abort();
        state = count ? moves[below(count)].state : WORD_START;
        if (!below(8))
            state = below(12) << 27 | below(16) << 23 | below(1u << below(18));
        total += count;
        free(moves);
    }
    return total;
}

int main(void) {
    static Bytes whole[SECTIONS], sections[SECTIONS];
    static uint64_t memory[512];
    unsigned long opened = 0, refused = 0, moves = 0;
    for (int i = 0; i < SECTIONS; i++)
        whole[i] = load(tags[i]);
    checksum = word_at(whole[WORD].bytes, 0);
    for (int round = 0; round < 12000; round++) {
        int victim = LANG + (int)below(SECTIONS - LANG);
        for (int i = 0; i < SECTIONS; i++)
            sections[i] = damaged(whole[i], i == victim);
        Bytes image = {(const uint8_t *)sections, sizeof sections};
        inkrom_options options = {.context = contexts[below(4)], .words = image};
        if (victim == WORD || !below(8))
            options.lexicon = image;
        Arena arena = {memset(memory, 0xa5, sizeof memory), (uint8_t *)(memory + 512), 0};
        Alphabet alphabet;
        Language *language;
        if (alphabet_open(&alphabet, sections[ALPH]) ||
            language_open(&language, &arena, image, &alphabet, &options, below(65))) {
            refused++;
        } else {
            opened++;
            moves += wander(language, &alphabet);
        }
        for (int i = 0; i < SECTIONS; i++)
            free((void *)sections[i].bytes);
    }
    printf("%lu %lu %lu\n", opened, refused, moves);
    return 0;
}
