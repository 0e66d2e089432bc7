/* Hands out rows of the caller's workspace. */
#ifndef EMAX_ARENA_H
#define EMAX_ARENA_H

#include <stdint.h>
#include <string.h>

/* Each row has a margin on both sides, so that vector code may read a little past its ends. */
enum { CACHE_LINE = 64, MARGIN_BEFORE = CACHE_LINE, MARGIN_AFTER = 4 * CACHE_LINE };

typedef struct arena {
    char *next;
} arena;

static inline arena arena_at(void *workspace, size_t offset) {
    char *start = (char *)workspace + offset;
    return (arena){start + (-(uintptr_t)start & (CACHE_LINE - 1))};
}

static inline size_t arena_bytes(size_t doubles) {
    return MARGIN_BEFORE + (doubles * sizeof(double) + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE + MARGIN_AFTER;
}

/* Room for that many doubles, with whatever it held before. */
static inline void *arena_take_dirty(arena *from, size_t doubles) {
    char *start = from->next;
    from->next += arena_bytes(doubles);
    return start + MARGIN_BEFORE;
}

/* The same, zeroed along with its margins. */
static inline void *arena_take(arena *from, size_t doubles) {
    memset(from->next, 0, arena_bytes(doubles));
    return arena_take_dirty(from, doubles);
}

#endif
