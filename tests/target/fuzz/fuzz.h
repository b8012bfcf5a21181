/* A seeded fuzzer for the public calls. A case depends on its number alone, so any can be rerun. */
#ifndef INKROM_FUZZ_H
#define INKROM_FUZZ_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/arithmetic.h"
#include "base/image.h"

#define REQUIRE(truth) ((truth) ? (void)0 : fail(#truth))
#define COUNT(array) (sizeof(array) / sizeof *(array))
#define ANY_OF(array) ((array)[below(COUNT(array))])

/* The case (main.c)
 * ----------------- */

void fail(const char *what);
uint32_t below(uint32_t limit); /* 0 stands for 2^32 */

static inline int one_in(uint32_t count) {
    return !below(count);
}

static inline int32_t between(int32_t low, int32_t high) {
    return low + (int32_t)below((uint32_t)(high - low) + 1);
}

/* From 1 to 2^bits, each octave equally likely. */
static inline uint32_t any_size(uint32_t bits) {
    return 1 + below(1u << below(bits + 1));
}

/* Exactly `size` bytes of rubbish, which are freed when the case ends. */
void *allocate(size_t size);

static inline void *copy_of(const void *bytes, size_t size) {
    void *copy = allocate(size);
    return size ? memcpy(copy, bytes, size) : copy;
}

/* Its inputs (images.c, inks.c)
 * -----------------------------
 * A kit is an image whose sections are valid inputs that belong together; test_fuzz.py lists
 * them. */

/* A copy of a valid image, damaged; mostly with the checksum made right again. */
Bytes damaged(Bytes image);

/* The kit's writing, or scribbles; at times with invalid stroke ends. */
inkrom_ink any_ink(Bytes kit);

/* Calling the library (calls.c)
 * ----------------------------- */

typedef struct {
    uint64_t cases, opened, read, words, learned, streamed, peeked, cancelled;
} Tally;

void run_case(Bytes kit, Tally *tally);

#endif
