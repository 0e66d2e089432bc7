/* What the entry point and the kernels of custom models agree on. */
#ifndef EMAX_CUSTOM_KERNEL_H
#define EMAX_CUSTOM_KERNEL_H

#include "core/arena.h"
#include "core/platform.h"

/* Stands for minus infinity, and gives zero when it is multiplied by a chance of zero. */
#define HOPELESS (-1e200)

/* The rows that one thread takes for savings, and the vectors that it takes for each node of the choices. */
enum { SAVINGS_ROWS = 16, VECTORS_PER_MENU = 6, VECTORS_PER_OFFER = 9, VECTORS_PER_PROSPECT = 2, CHOICE_ARRAYS = 4 };

typedef void custom_expect(const emax_context *context, const emax_custom_choices *choices, emax_custom_curves lived,
                           emax_custom_curves entering);
typedef void custom_choose(const emax_context *context, const emax_custom_choices *choices, const double *lived_values,
                           const double *entering_mass, double *lived_mass, double *flows);
typedef void custom_save(const emax_context *context, const emax_custom_budget *budget, emax_custom_curves next,
                         emax_custom_curves lived, double *savings);
typedef void custom_move(const emax_context *context, const emax_custom_budget *budget, const double *savings,
                         const double *lived_mass, double *next_mass, emax_custom_totals *totals);
DECLARE_KERNELS(custom_expect, custom_expect);
DECLARE_KERNELS(custom_choose, custom_choose);
DECLARE_KERNELS(custom_save, custom_save);
DECLARE_KERNELS(custom_move, custom_move);

static inline size_t choice_thread_bytes(const emax_custom_choices *choices) {
    size_t vectors = VECTORS_PER_MENU * (size_t)choices->menu_count + VECTORS_PER_OFFER * (size_t)choices->offer_count +
                     VECTORS_PER_PROSPECT * (size_t)choices->prospect_count + (size_t)choices->lived_count;
    return CACHE_LINE + arena_bytes(vectors * EMAX_ROW_MULTIPLE) + CHOICE_ARRAYS * arena_bytes(EMAX_ROW_MULTIPLE);
}

static inline size_t savings_thread_bytes(int stride) { return CACHE_LINE + SAVINGS_ROWS * arena_bytes((size_t)stride); }

static inline size_t row_start(int stride, int state) { return (size_t)state * (size_t)stride; }

/* The padding repeats the top point. */
static inline void fill_wealth(emax_custom_grid grid, int points, int stride, double *wealth) {
    for (int i = 0; i < stride; i++) {
        double point = i < points ? i : points - 1;
        wealth[i] = grid.lowest + grid.step * point * point;
    }
}

#endif
