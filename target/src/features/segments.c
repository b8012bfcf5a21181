#include "features/segments.h"

#define WIDEST_CHARACTER (UNIT * 7 / 2)
#define WIDEST_INNER_GAP (UNIT * 7 / 8)

void segment_box(const Phrase *phrase, Segment segment, Box *box) {
    *box = phrase->pieces[segment.first].box;
    for (uint32_t i = 1; i < segment.count; i++)
        box_join(box, &phrase->pieces[segment.first + i].box);
}

uint32_t segments_find(const Phrase *phrase, Segment segments[MAX_SEGMENTS]) {
    uint16_t batches[MAX_PIECES + 1];
    uint32_t found = 0, pieces = phrase->piece_count;
    uint32_t room = usable(phrase->is_small, MAX_SEGMENTS, SMALL_ROOM_SEGMENTS);
    for (uint32_t first = 0; first < pieces; first++) {
        Box box = phrase->pieces[first].box;
        batches[first] = (uint16_t)found;
        for (uint32_t count = 1; count <= LONGEST_SEGMENT && first + count <= pieces; count++) {
            const Piece *last = &phrase->pieces[first + count - 1];
            box_join(&box, &last->box);
            if (count > 1 && (box_width(&box) > WIDEST_CHARACTER || last->gap > WIDEST_INNER_GAP ||
                              found + pieces - first > room))
                break;
            segments[found++] = (Segment){(uint8_t)first, (uint8_t)count, 0, (uint8_t)(count - 1)};
        }
    }
    batches[pieces] = (uint16_t)found;
    for (uint32_t i = 0; i < found; i++)
        segments[i].forward_delay = (uint8_t)(batches[segments[i].first + segments[i].count] - i);
    return found;
}
