/* Compile-time switches. Define one as 0 to leave a part out. A call or a model that needs the part
 * then gets INKROM_LEFT_OUT. host/inkrom/rom/switches.py sets them for a ROM or an export. */
#ifndef INKROM_SWITCHES_H
#define INKROM_SWITCHES_H

#include "inkrom.h"

/* What a program may call. */
#ifndef INKROM_STREAMS
#define INKROM_STREAMS 1
#endif
#ifndef INKROM_GESTURES
#define INKROM_GESTURES 1
#endif
#ifndef INKROM_LEARNING
#define INKROM_LEARNING 1
#endif
#ifndef INKROM_WRITERS /* reading with a writer file */
#define INKROM_WRITERS 1
#endif

/* What a model may need. */
#ifndef INKROM_LONE /* lone characters, read without a language */
#define INKROM_LONE 1
#endif
#ifndef INKROM_TEXT /* all else: lines, the search and the language */
#define INKROM_TEXT 1
#endif
#ifndef INKROM_SEGMENTS /* text read by the segment classifier */
#define INKROM_SEGMENTS 1
#endif
#ifndef INKROM_FRAMES /* text read by a frame net */
#define INKROM_FRAMES 1
#endif
#ifndef INKROM_OPINIONS /* the classifier's second opinion on what a frame net reads */
#define INKROM_OPINIONS 1
#endif
#ifndef INKROM_GATE /* a net that spares the classifier most false segments */
#define INKROM_GATE 1
#endif
#ifndef INKROM_ROOMY /* memory for a model without the setting small_room */
#define INKROM_ROOMY 1
#endif
#ifndef INKROM_CHAINS /* a frame net with a chain of states for each letter */
#define INKROM_CHAINS 1
#endif
#ifndef INKROM_WIDE_BEAM /* more than 120 hypotheses, which takes 4 KB more stack */
#define INKROM_WIDE_BEAM 1
#endif

/* The length of an array that only the reading of text uses. */
#define TEXT_ROOM(count) (INKROM_TEXT ? (count) : 1)

/* INKROM_USED_SETTINGS is a string with a digit for each setting. Where that is 0, the setting is
 * compiled as the constant 0, and the code that it would switch on is left out. */
#ifdef INKROM_USED_SETTINGS
#define IS_USED(setting) (INKROM_USED_SETTINGS[setting] != '0')
#else
#define IS_USED(setting) 1
#endif

#endif
