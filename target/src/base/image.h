/* The container of every image: models, compiled word lists and writer files. */
#ifndef INKROM_IMAGE_H
#define INKROM_IMAGE_H

#include "base/bytes.h"

#define IMAGE_MODEL TAG('I', 'N', 'K', 'M')
#define IMAGE_WORDS TAG('I', 'N', 'K', 'D')
#define IMAGE_WRITER TAG('I', 'N', 'K', 'W')

/* Checks the kind, the version, the checksum, and that every section is aligned and inside. */
inkrom_status image_check(Bytes image, uint32_t kind);

/* The same without the checksum, which guards against damage. No bytes can do harm either way. */
inkrom_status image_check_table(Bytes image, uint32_t kind);

/* A section of a checked image; null and empty if it has none with that tag. */
Bytes image_section(Bytes image, uint32_t tag);

/* Adler-32. */
uint32_t image_checksum(const uint8_t *bytes, uint32_t size);

/* The same, a part at a time. */
#define EMPTY_CHECKSUM 1
uint32_t extend_checksum(uint32_t checksum, const uint8_t *bytes, uint32_t size);

#endif
