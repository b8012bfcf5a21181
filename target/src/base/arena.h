/* The caller's memory, handed out like a stack. */
#ifndef INKROM_ARENA_H
#define INKROM_ARENA_H

#include "inkrom.h"

typedef struct {
    uint8_t *next, *end;
    uint32_t exhausted; /* set by the first request that did not fit */
} Arena;

static inline size_t arena_room(const Arena *arena) {
    return (size_t)(arena->end - arena->next);
}

/* Uninitialized memory, aligned like a pointer; null if it does not fit. */
static inline void *arena_take(Arena *arena, uint32_t size) {
    uint8_t *taken = arena->next;
    size_t rounded = ((size_t)size + sizeof(void *) - 1) & ~(sizeof(void *) - 1);
    if (rounded < size || rounded > arena_room(arena)) {
        arena->exhausted = 1;
        return NULL;
    }
    arena->next += rounded;
    return taken;
}

#define ARENA_ARRAY(arena, type, count) ((type *)arena_take(arena, (count) * sizeof(type)))

#endif
