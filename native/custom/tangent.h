/* A tangent is the change of one number towards each neighbour. The directions lie across the lanes of vectors, so a step's
 * coefficients are found once for all of them, and each direction gets the same bits whatever the others hold. */
#ifndef EMAX_CUSTOM_TANGENT_H
#define EMAX_CUSTOM_TANGENT_H

#include "core/simd_float.h"
#include "custom/kernel.h"

/* Inlined under the sanitizers, these functions would take several times as long to compile. */
#ifdef __SANITIZE_ADDRESS__
#define ARITHMETIC static __attribute__((noinline, unused))
#else
#define ARITHMETIC INLINE
#endif

/* A number of this size stands for infinity, and has no derivative. */
#define BOUNDLESS 1e100

enum { PARTS = DIRECTIONS / FLOAT_LANES };

typedef struct tangent {
    floats parts[PARTS];
} tangent;

/* A coefficient for each lane of one of the centre's vectors. */
typedef float factors __attribute__((vector_size(4 * LANES)));

ARITHMETIC factors narrowed(vec value) { return CONVERT(value, factors); }

/* For numbers that may be hopeless, and would then turn a change of zero into NaN. */
ARITHMETIC factors bounded(vec value) { return narrowed(pick(less(max_of(value, -value), splat(BOUNDLESS)), value, splat(0))); }

ARITHMETIC tangent no_change(void) {
    tangent none;
    for (int part = 0; part < PARTS; part++) {
        none.parts[part] = all(0);
    }
    return none;
}

ARITHMETIC tangent times(float factor, tangent term) {
    for (int part = 0; part < PARTS; part++) {
        term.parts[part] *= factor;
    }
    return term;
}

ARITHMETIC void add(tangent *sum, float factor, tangent term) {
    for (int part = 0; part < PARTS; part++) {
        sum->parts[part] += factor * term.parts[part];
    }
}

ARITHMETIC tangent plus(tangent first, tangent second) {
    add(&first, 1, second);
    return first;
}

ARITHMETIC tangent minus(tangent first, tangent second) {
    add(&first, -1, second);
    return first;
}

/* Stores whole vectors. An assignment may be split into smaller moves, on which the next load would stall. */
ARITHMETIC void put(tangent *to, tangent value) {
    for (int part = 0; part < PARTS; part++) {
        to->parts[part] = value.parts[part];
    }
}

/* Two floats that are zero make a double that is. */
ARITHMETIC bool is_change(tangent value) {
    bool changes = false;
    for (int part = 0; part < PARTS; part++) {
        changes |= any(differs((vec)value.parts[part], splat(0)));
    }
    return changes;
}

static inline void set_direction(tangent *to, int direction, double change) { ((float *)to)[direction] = (float)change; }

static inline void clear_tangents(tangent *tangents, int count) {
    for (int at = 0; at < count; at++) {
        put(&tangents[at], no_change());
    }
}

static inline tangent *tangents_of(emax_custom_dual table) { return (tangent *)table.tangents; }

static inline tangent *take_tangents(arena *memory, size_t count) { return arena_take_dirty(memory, count * TANGENT_SIZE); }

/* The workspace holds what every thread needs for the centre, and then what each needs for tangents. */
static inline arena tangent_arena(const emax_context *context, size_t centre_bytes, size_t tangent_bytes) {
    return arena_at(context->workspace, (size_t)context->threads * centre_bytes + (size_t)thread_number() * tangent_bytes);
}

/* Every wealth on a grid changes by the shift, and by the stretch times itself. Every width changes by that share of itself. */
typedef struct grid_change {
    tangent shift, stretch;
} grid_change;

static inline void set_grid_direction(grid_change *change, int direction, emax_custom_grid centre, emax_custom_grid nearby) {
    const double stretch = (nearby.step - centre.step) / centre.step;
    set_direction(&change->stretch, direction, stretch);
    set_direction(&change->shift, direction, nearby.lowest - centre.lowest - stretch * centre.lowest);
}

ARITHMETIC tangent wealth_change(const grid_change *grid, float wealth) {
    tangent change = grid->shift;
    add(&change, wealth, grid->stretch);
    return change;
}

/* The changes of a period's budget. That of a log is the change as a share of the number. */
typedef struct budget_change {
    grid_change now, next;
    tangent log_interest, risk_aversion, log_money_unit;
} budget_change;

static inline budget_change change_of_budget(const emax_custom_budget *centre) {
    budget_change change;
    for (int d = 0; d < DIRECTIONS; d++) {
        const emax_custom_budget *nearby = centre + 1 + d;
        set_grid_direction(&change.now, d, centre->now, nearby->now);
        set_grid_direction(&change.next, d, centre->next, nearby->next);
        set_direction(&change.log_interest, d, (nearby->gross_interest - centre->gross_interest) / centre->gross_interest);
        set_direction(&change.risk_aversion, d, nearby->risk_aversion - centre->risk_aversion);
        set_direction(&change.log_money_unit, d, (nearby->money_unit - centre->money_unit) / centre->money_unit);
    }
    return change;
}

#endif
