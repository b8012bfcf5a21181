/* A doubtful word of a lexicon is read twice more, with its frames further apart and then closer.
 * The net errs differently each time, so the mean of the three costs errs less. */
#ifndef INKROM_REREAD_H
#define INKROM_REREAD_H

#include "read/read_frames.h"

#if INKROM_FRAMES
/* Takes the beam that read_frames gave for a single word, and returns it or a surer one. */
Beam *reread_if_doubtful(FrameReader *reader, const Phrase *phrase, Beam *beam);
#endif

#endif
