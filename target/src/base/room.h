/* How much the engine holds at a time. A model with the setting small_room keeps to the lower
 * limits in every build, so it reads alike in all. A build without INKROM_ROOMY has memory for no
 * more. */
#ifndef INKROM_ROOM_H
#define INKROM_ROOM_H

#include "base/switches.h"

#define SMALL_ROOM_SYMBOLS 96 /* a larger alphabet needs INKROM_ROOMY */
#define SMALL_ROOM_STROKES 20
#define SMALL_ROOM_PIECES 32
#define SMALL_ROOM_POINTS 400
#define SMALL_ROOM_SEGMENTS 96
#define SMALL_ROOM_RUNS 3
#define SMALL_ROOM_MOVES 32
#define SMALL_ROOM_RECORDS 116 /* and one for each hypothesis of a beam */

/* The size of an array. */
#define ROOM(many, few) (INKROM_ROOMY ? (many) : (few))

/* How much of an array of that size may be used. */
static inline uint32_t usable(int is_small, uint32_t size, uint32_t few) {
    return is_small && few < size ? few : size;
}

#endif
