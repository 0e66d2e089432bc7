/* What the entry point and the kernels of custom models agree on. */
#ifndef EMAX_CUSTOM_KERNEL_H
#define EMAX_CUSTOM_KERNEL_H

#include "core/arena.h"
#include "core/platform.h"

/* Stands for minus infinity, and gives zero when it is multiplied by a chance of zero. */
#define HOPELESS (-1e200)

#define LOG_OF_TWO 0.6931471805599453

/* Below this, utility counts as linear. */
#define LEAST_RISK_AVERSION 1e-3

/* Less is dropped, before it becomes a subnormal number, on which arithmetic is slow. */
#define LEAST_MASS 1e-250

/* The rows that one thread takes for savings, and the vectors that it takes for each node of the choices. */
enum { SAVINGS_ROWS = 17, VECTORS_PER_MENU = 6, VECTORS_PER_OFFER = 9, VECTORS_PER_PROSPECT = 2, CHOICE_ARRAYS = 4 };

/* A tangent takes the room of this many doubles. */
enum { DIRECTIONS = EMAX_CUSTOM_DIRECTIONS, TANGENT_SIZE = DIRECTIONS / 2 };

/* What tangents add to a thread's room: rows of numbers and of tangents, and for each node two tangents at each point. */
enum { EXTRA_ROWS = 3, TANGENT_ROWS = 5, POINTERS_PER_NODE = 4, TANGENT_ARRAYS = 9 };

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

typedef void custom_expect_tangents(const emax_context *context, const emax_custom_choices *choices,
                                    emax_custom_dual_curves lived, emax_custom_dual_curves entering);
typedef void custom_choose_tangents(const emax_context *context, const emax_custom_choices *choices,
                                    emax_custom_dual lived_values, emax_custom_dual entering_mass, emax_custom_dual lived_mass,
                                    emax_custom_dual flows);
typedef void custom_save_tangents(const emax_context *context, const emax_custom_budget *budgets, emax_custom_dual_curves next,
                                  emax_custom_dual_curves lived, emax_custom_dual savings);
typedef void custom_move_tangents(const emax_context *context, const emax_custom_budget *budgets, emax_custom_dual savings,
                                  emax_custom_dual lived_mass, emax_custom_dual next_mass, emax_custom_dual totals);
DECLARE_KERNELS(custom_expect_tangents, custom_expect_tangents);
DECLARE_KERNELS(custom_choose_tangents, custom_choose_tangents);
DECLARE_KERNELS(custom_save_tangents, custom_save_tangents);
DECLARE_KERNELS(custom_move_tangents, custom_move_tangents);

static inline size_t choice_thread_bytes(const emax_custom_choices *choices) {
    size_t vectors = VECTORS_PER_MENU * (size_t)choices->menu_count + VECTORS_PER_OFFER * (size_t)choices->offer_count +
                     VECTORS_PER_PROSPECT * (size_t)choices->prospect_count + (size_t)choices->lived_count;
    return CACHE_LINE + arena_bytes(vectors * EMAX_ROW_MULTIPLE) + CHOICE_ARRAYS * arena_bytes(EMAX_ROW_MULTIPLE);
}

static inline size_t savings_thread_bytes(int stride) { return CACHE_LINE + SAVINGS_ROWS * arena_bytes((size_t)stride); }

static inline size_t choice_tangent_thread_bytes(const emax_custom_choices *choices) {
    size_t node_count = (size_t)choices->menu_count + (size_t)choices->offer_count + (size_t)choices->prospect_count;
    size_t points = choices->stride == 1 ? 1 : EMAX_ROW_MULTIPLE;
    size_t of_inputs = (size_t)choices->utility_count + (size_t)choices->chance_count + (size_t)choices->offer_count;
    size_t doubles = TANGENT_SIZE * (2 * points * node_count + of_inputs) + POINTERS_PER_NODE * node_count;
    return CACHE_LINE + arena_bytes(doubles) + TANGENT_ARRAYS * arena_bytes(TANGENT_SIZE);
}

static inline size_t savings_tangent_thread_bytes(int stride) {
    return CACHE_LINE + EXTRA_ROWS * arena_bytes((size_t)stride) + TANGENT_ROWS * arena_bytes((size_t)stride * TANGENT_SIZE);
}

static inline size_t row_start(int stride, int state) { return (size_t)state * (size_t)stride; }

/* The padding repeats the top point. */
static inline void fill_wealth(emax_custom_grid grid, int points, int stride, double *wealth) {
    for (int i = 0; i < stride; i++) {
        double point = i < points ? i : points - 1;
        wealth[i] = grid.lowest + grid.step * point * point;
    }
}

#endif
