#include "base/alphabet.h"

#include "base/image.h"

#define ALPHABET_HEAD 12
#define LAST_CODE_POINT 0x10ffff
#define IS_SURROGATE(code) ((code) >> 11 == 0xd800 >> 11)

inkrom_status alphabet_open(Alphabet *alphabet, Bytes section) {
    if (section.size < ALPHABET_HEAD)
        return INKROM_BAD_IMAGE;
    alphabet->count = word_at(section.bytes, 0);
    alphabet->bases = word_at(section.bytes, 1);
    alphabet->marks = word_at(section.bytes, 2);
    alphabet->symbols = (const Symbol *)(section.bytes + ALPHABET_HEAD);
    alphabet->checksum = image_checksum(section.bytes, section.size);
    if (alphabet->count - 1 >= MAX_SYMBOLS || alphabet->bases > MAX_SYMBOLS ||
        alphabet->marks > MAX_SYMBOLS ||
        section.size != ALPHABET_HEAD + alphabet->count * sizeof(Symbol))
        return INKROM_BAD_IMAGE;
    for (uint32_t i = 0; i < alphabet->count; i++) {
        const Symbol *symbol = &alphabet->symbols[i];
        uint32_t code = word_at(symbol->code_point, 0);
        if (code <= ' ' || code > LAST_CODE_POINT || IS_SURROGATE(code) ||
            symbol->base >= alphabet->bases || symbol->mark >= alphabet->marks ||
            symbol->other_case >= alphabet->count || symbol->kind > KIND_DIGIT)
            return INKROM_BAD_IMAGE;
    }
    return INKROM_OK;
}

int alphabet_reads_list(const Alphabet *alphabet, Bytes model, Bytes list, uint32_t checksum) {
    /* Release 1's lists have only the checksum, so a model names the alphabets that it grew from.
     */
    Bytes past = image_section(model, TAG('P', 'A', 'S', 'T'));
    for (uint32_t i = 0; i < past.size / 4; i++)
        if (word_at(past.bytes, i) == checksum)
            return 1;
    Alphabet own;
    if (alphabet_open(&own, image_section(list, TAG('A', 'L', 'P', 'H'))))
        return checksum == alphabet->checksum;
    for (uint32_t i = 0; i < own.count; i++)
        if (i == alphabet->count ||
            word_at(own.symbols[i].code_point, 0) != word_at(alphabet->symbols[i].code_point, 0))
            return 0;
    return 1;
}

int32_t alphabet_parse(const Alphabet *alphabet, const char **text) {
    const uint8_t *at = (const uint8_t *)*text;
    uint32_t code = *at++;
    if (code >= 0xc0) {
        uint32_t more = code >= 0xf0 ? 3 : code >= 0xe0 ? 2 : 1;
        for (code &= 0x3fu >> more; more && (*at & 0xc0) == 0x80; more--)
            code = code << 6 | (*at++ & 0x3f);
    }
    *text = (const char *)at;
    for (uint32_t i = 0; i < alphabet->count; i++)
        if (word_at(alphabet->symbols[i].code_point, 0) == code)
            return (int32_t)i;
    return -1;
}

uint32_t alphabet_spell(const Alphabet *alphabet, uint32_t symbol, char utf8[4]) {
    uint32_t code = word_at(alphabet->symbols[symbol].code_point, 0);
    uint32_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    uint8_t *bytes = (uint8_t *)utf8;
    for (uint32_t i = size - 1; i; i--, code >>= 6)
        bytes[i] = (uint8_t)(0x80 | (code & 0x3f));
    bytes[0] = (uint8_t)(size == 1 ? code : code | 0xf00u >> size);
    return size;
}
