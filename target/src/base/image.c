#include "base/image.h"

enum { HEAD_KIND, HEAD_CHECKSUM, HEAD_VERSION, HEAD_SIZE, HEAD_SECTIONS, HEAD_WORDS };
enum { ENTRY_TAG, ENTRY_OFFSET, ENTRY_SIZE, ENTRY_WORDS };

#define MOST_SECTIONS 255
#define ADLER_PRIME 65521u
#define ADLER_RUN 4096u /* the sums cannot overflow in this many bytes */

/* 65536 is 15 modulo the prime, so no divide is needed. */
static uint32_t adler_reduce(uint32_t sum) {
    while (sum >> 16)
        sum = (sum & 0xffff) + 15 * (sum >> 16);
    return sum >= ADLER_PRIME ? sum - ADLER_PRIME : sum;
}

uint32_t extend_checksum(uint32_t checksum, const uint8_t *bytes, uint32_t size) {
    uint32_t low = checksum & 0xffff, high = checksum >> 16;
    while (size) {
        uint32_t run = size < ADLER_RUN ? size : ADLER_RUN;
        for (size -= run; run; run--) {
            low += *bytes++;
            high += low;
        }
        low = adler_reduce(low);
        high = adler_reduce(high);
    }
    return high << 16 | low;
}

uint32_t image_checksum(const uint8_t *bytes, uint32_t size) {
    return extend_checksum(EMPTY_CHECKSUM, bytes, size);
}

static const uint8_t *image_entry(Bytes image, uint32_t index) {
    return image.bytes + 4 * (HEAD_WORDS + ENTRY_WORDS * index);
}

inkrom_status image_check_table(Bytes image, uint32_t kind) {
    if (!image.bytes || (uintptr_t)image.bytes % 4 || image.size < 4 * HEAD_WORDS ||
        word_at(image.bytes, HEAD_KIND) != kind)
        return INKROM_BAD_IMAGE;
    if (word_at(image.bytes, HEAD_VERSION) > INKROM_IMAGE_VERSION)
        return INKROM_NEWER_IMAGE;
    uint32_t size = word_at(image.bytes, HEAD_SIZE), count = word_at(image.bytes, HEAD_SECTIONS);
    if (size > image.size || count > MOST_SECTIONS || size < 4 * (HEAD_WORDS + ENTRY_WORDS * count))
        return INKROM_BAD_IMAGE;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t offset = word_at(image_entry(image, i), ENTRY_OFFSET);
        if (offset % 4 || offset > size ||
            word_at(image_entry(image, i), ENTRY_SIZE) > size - offset)
            return INKROM_BAD_IMAGE;
    }
    return INKROM_OK;
}

inkrom_status image_check(Bytes image, uint32_t kind) {
    inkrom_status status = image_check_table(image, kind);
    if (status)
        return status;
    uint32_t unchecked = 4 * HEAD_VERSION, size = word_at(image.bytes, HEAD_SIZE);
    uint32_t checksum = image_checksum(image.bytes + unchecked, size - unchecked);
    return checksum == word_at(image.bytes, HEAD_CHECKSUM) ? INKROM_OK : INKROM_BAD_IMAGE;
}

Bytes image_section(Bytes image, uint32_t tag) {
    Bytes section = {NULL, 0};
    for (uint32_t i = 0; i < word_at(image.bytes, HEAD_SECTIONS); i++) {
        const uint8_t *entry = image_entry(image, i);
        if (word_at(entry, ENTRY_TAG) == tag) {
            section.bytes = image.bytes + word_at(entry, ENTRY_OFFSET);
            section.size = word_at(entry, ENTRY_SIZE);
        }
    }
    return section;
}
