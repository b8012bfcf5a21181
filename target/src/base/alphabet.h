/* The characters that a model reads. A symbol is a character's index; the space is not one. */
#ifndef INKROM_ALPHABET_H
#define INKROM_ALPHABET_H

#include "base/bytes.h"
#include "base/room.h"

#define MAX_SYMBOLS ROOM(250, SMALL_ROOM_SYMBOLS)

enum { KIND_OTHER, KIND_LOWER, KIND_UPPER, KIND_DIGIT };

typedef struct {
    uint8_t code_point[4];
    uint8_t base, mark; /* which of the net's bases and marks make it; mark 0 is none */
    uint8_t other_case; /* a symbol: itself if it has no other case */
    uint8_t kind;
} Symbol;

typedef struct {
    const Symbol *symbols;
    uint32_t count, bases, marks;
    uint32_t checksum; /* ties compiled word lists to this alphabet */
} Alphabet;

/* A net's outputs are the bases, then these, then the marks. */
static inline uint32_t none_output(const Alphabet *alphabet) {
    return alphabet->bases;
}

static inline uint32_t space_output(const Alphabet *alphabet) {
    return alphabet->bases + 1;
}

static inline uint32_t first_mark_output(const Alphabet *alphabet) {
    return alphabet->bases + 2;
}

static inline uint32_t output_count(const Alphabet *alphabet) {
    return first_mark_output(alphabet) + alphabet->marks;
}

/* Validates the ALPH section: every field of every symbol is then in range. */
inkrom_status alphabet_open(Alphabet *alphabet, Bytes section);

/* Whether a checked word list's symbols are the model's: its alphabet, whose checksum is given, is
 * this one or the start of it. */
int alphabet_reads_list(const Alphabet *alphabet, Bytes model, Bytes list, uint32_t checksum);

/* The symbol of the UTF-8 character at *text, which is stepped past it; -1 if there is none. */
int32_t alphabet_parse(const Alphabet *alphabet, const char **text);

/* Writes a symbol as UTF-8, and returns its size. */
uint32_t alphabet_spell(const Alphabet *alphabet, uint32_t symbol, char utf8[4]);

#endif
