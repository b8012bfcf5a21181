/* Included before every source file: puts a poisoned gap after each block of the arena, so that the
 * address sanitizer sees an overrun that stays inside it. */
#include <sanitizer/asan_interface.h>

#define arena_take unfenced_arena_take
#include "base/arena.h"
#undef arena_take

#define ARENA_FENCE 64

static inline void *arena_take(Arena *arena, uint32_t size) {
    uint8_t *taken = unfenced_arena_take(arena, size);
    if (taken) {
        arena->next += arena->end - arena->next < ARENA_FENCE ? 0 : ARENA_FENCE;
        ASAN_POISON_MEMORY_REGION(taken, (size_t)(arena->next - taken));
        ASAN_UNPOISON_MEMORY_REGION(taken, size);
    }
    return taken;
}
