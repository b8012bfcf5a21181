#include "search/history.h"

void insert_ending(Ending *endings, uint32_t count, Ending ending) {
    for (; count && endings[count - 1].cost > ending.cost; count--)
        endings[count] = endings[count - 1];
    endings[count] = ending;
}

void history_open(History *history, Arena *arena, uint32_t capacity) {
    history->capacity = capacity;
    history->records = ARENA_ARRAY(arena, Record, capacity);
    history->moved_to = ARENA_ARRAY(arena, uint16_t, capacity);
}

void history_clear(History *history) {
    history->count = 0;
    history_add(history, ROOT_RECORD, WORD_END, 0);
}

uint32_t history_add(History *history, uint32_t parent, uint32_t symbol, uint32_t piece) {
    history->records[history->count] =
        (Record){(uint16_t)parent, ROOT_RECORD, 0, (uint8_t)symbol, (uint8_t)piece, SURE_MARGIN, 0};
    return history->count++;
}

static void sweep(History *history, Beam *beams, uint32_t beam_count) {
    Record *records = history->records;
    records[ROOT_RECORD].alive = 1;
    for (const Beam *beam = beams; beam < beams + beam_count; beam++)
        for (uint32_t i = 0; i < beam->count; i++)
            records[beam->hypotheses[i].record].alive = 1;
    for (uint32_t i = history->count; i--;)
        if (records[i].alive)
            records[records[i].parent].alive = records[records[i].rival].alive = 1;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < history->count; i++)
        if (records[i].alive) {
            history->moved_to[i] = (uint16_t)kept;
            Record *record = &records[kept++];
            *record = records[i];
            record->parent = history->moved_to[record->parent];
            record->rival = history->moved_to[record->rival];
            record->alive = 0;
        }
    history->count = kept;
    for (Beam *beam = beams; beam < beams + beam_count; beam++)
        for (uint32_t i = 0; i < beam->count; i++)
            beam->hypotheses[i].record = history->moved_to[beam->hypotheses[i].record];
}

int history_make_room(History *history, Beam *beams, uint32_t beam_count, uint32_t needed) {
    for (uint32_t keep = 2 * MAX_BEAM; history->count + needed > history->capacity; keep /= 2) {
        if (!keep)
            return 0;
        for (Beam *beam = beams; beam < beams + beam_count; beam++)
            beam->count = beam->count < keep ? beam->count : keep;
        sweep(history, beams, beam_count);
    }
    return 1;
}
