#include "search/beam.h"

void pool_open(Pool *pool, Arena *arena, uint32_t width, int32_t margin) {
    pool->width = width;
    pool->margin = margin;
    pool->sums = 0;
    for (pool->slot_mask = 7; pool->slot_mask < 3 * width;)
        pool->slot_mask = 2 * pool->slot_mask + 1;
    pool->hypotheses = ARENA_ARRAY(arena, Hypothesis, 2 * width);
    pool->slots = ARENA_ARRAY(arena, Slot, pool->slot_mask + 1);
}

static void clear_slots(Pool *pool) {
    Slot *slots = pool->slots;
    UNROLLED
    for (uint32_t i = 0, count = pool->slot_mask + 1; i < count; i++)
        slots[i] = 0;
}

void pool_clear(Pool *pool) {
    pool->count = 0;
    pool->limit = IMPOSSIBLE - 1;
    clear_slots(pool);
}

/* The slot of the hypothesis that has the same future, or an empty one. */
static Slot *slot_of(const Pool *pool, const Hypothesis *hypothesis) {
    uint32_t key = hypothesis->spelling ^ hypothesis->state ^ hypothesis->state >> 22;
    for (;; key++) {
        Slot *slot = &pool->slots[key & pool->slot_mask];
        if (!*slot)
            return slot;
        const Hypothesis *other = &pool->hypotheses[*slot - 1];
        if (other->spelling == hypothesis->spelling && other->state == hypothesis->state &&
            other->written == hypothesis->written)
            return slot;
    }
}

static uint32_t count_within(const Pool *pool, int32_t limit) {
    uint32_t count = 0;
    UNROLLED
    for (uint32_t i = 0; i < pool->count; i++)
        count += pool->hypotheses[i].cost <= limit;
    return count;
}

/* Lowers the limit until about `width` are within it, and copies those to `kept`. */
static uint32_t keep_best(Pool *pool, Hypothesis *kept) {
    uint32_t within = count_within(pool, pool->limit), count = 0;
    /* Bisection, to the lowest limit that still fills the beam. */
    for (int32_t step = pool->margin; within > pool->width && step;) {
        uint32_t fewer = count_within(pool, pool->limit - step);
        if (fewer >= pool->width) {
            pool->limit -= step;
            within = fewer;
        } else {
            step /= 2;
        }
    }
    uint32_t surplus = within > pool->width ? within - pool->width : 0; /* all tied at the limit */
    for (const Hypothesis *from = pool->hypotheses; from < pool->hypotheses + pool->count; from++)
        if (from->cost == pool->limit && surplus)
            surplus--;
        else if (from->cost <= pool->limit)
            kept[count++] = *from;
    return count;
}

static void merge(const Pool *pool, Hypothesis *into, const Hypothesis *other) {
#if INKROM_FRAMES
    if (pool->sums && into->earlier == other->earlier) {
        Hypothesis sum = into->cost <= other->cost ? *into : *other;
        sum.cost = either_cost(into->cost, other->cost);
        for (uint32_t i = 0; i < 3; i++)
            sum.parts[i] = either_cost(into->parts[i], other->parts[i]);
        *into = sum;
        return;
    }
#endif
    (void)pool;
    if (other->cost < into->cost)
        *into = *other;
}

void pool_add(Pool *pool, const Hypothesis *hypothesis) {
    if (hypothesis->cost > pool->limit)
        return;
    pool->limit = least(pool->limit, hypothesis->cost + pool->margin);
    Slot *slot = slot_of(pool, hypothesis);
    if (*slot) {
        merge(pool, &pool->hypotheses[*slot - 1], hypothesis);
        return;
    }
    pool->hypotheses[pool->count++] = *hypothesis;
    *slot = (Slot)pool->count;
    if (pool->count == 2 * pool->width) {
        pool->count = keep_best(pool, pool->hypotheses);
        clear_slots(pool);
        for (uint32_t i = 0; i < pool->count; i++)
            *slot_of(pool, &pool->hypotheses[i]) = (Slot)(i + 1);
    }
}

void pool_take(Pool *pool, Beam *beam) {
    Hypothesis *kept = beam->hypotheses, *best = kept;
    beam->count = keep_best(pool, kept);
    for (uint32_t i = 1; i < beam->count; i++)
        best = kept[i].cost < best->cost ? &kept[i] : best;
    if (best != kept) { /* extending the best first sets a tight limit for the rest */
        Hypothesis first = *kept;
        *kept = *best;
        *best = first;
    }
}
