/* A writer file: what has been learned of one hand. It holds an output layer for the net that reads
 * text, and prototypes for single characters. docs/guides/personalization.md has the bytes. */
#ifndef INKROM_WRITER_H
#define INKROM_WRITER_H

#include "learn/prototypes.h"
#include "read/reader.h"

#define WRITER_NETS TAG('N', 'E', 'T', 'S')
#define WRITER_LAYER TAG('L', 'A', 'Y', 'R')
#define WRITER_PROTOTYPES TAG('P', 'R', 'O', 'T')

/* Tells a model's nets and alphabet from any other's. */
uint32_t nets_fingerprint(const Reader *reader, Bytes model);

/* Validates a writer file, and makes an open reader read text with it, in place. Sets `all` and
 * `width` of the prototypes, if the reader's classifier is open. */
inkrom_status writer_open(Reader *reader, Prototypes *prototypes, Bytes model, Bytes writer);

#endif
