/* The rows in which one thread solves a state's savings. */
#ifndef EMAX_CUSTOM_SAVINGS_H
#define EMAX_CUSTOM_SAVINGS_H

#include "core/crra.h"
#include "core/segment.h"
#include "custom/kernel.h"

#define LARGEST 1e150
#define SMALLEST 1e-150
#define STEEPEST_SECANT 1.25
#define ROUNDING 1e-13
#define FAR_BEYOND 1e3
#define RAMP_POINTS 4

/* By the wealths that can be chosen. Entry -1 is the limit, and entry `count` repeats the top. */
typedef struct continuation {
    int count;
    const double *wealth;
    double *values, *slopes;
    /* At which the Euler equation makes each wealth the choice. */
    double *consumption;
} continuation;

/* The wealth that each point stands for. */
INLINE vec widths_at(const continuation *later, int j) {
    vec below = j > 0 ? load(later->wealth + j - 1) : lanes_moved_up(load(later->wealth));
    return (load(later->wealth + j + 1) - below) / 2;
}

static inline double half_below(const continuation *later, int j) {
    return j > 0 ? (later->wealth[j] - later->wealth[j - 1]) / 2 : 0;
}

static inline double width_at(const continuation *later, int j) {
    return half_below(later, j) + (later->wealth[j + 1] - later->wealth[j]) / 2;
}

/* Neighbouring points whose levels are replaced by their mean. */
typedef struct pool {
    double weight, mean;
    int first;
} pool;

typedef struct ironing_rows {
    double *allowances, *marginals, *weights, *ironed;
    pool *pools;
} ironing_rows;

/* The least rise of resources per dollar saved, and the ends of the fall of consumption that sets it. */
typedef struct ramp {
    double share;
    int peak, trough;
} ramp;

/* What ironing did. Without pools it did nothing. */
typedef struct ironing {
    ramp ramp;
    int pool_count;
} ironing;

typedef struct saver {
    const emax_custom_budget *budget;
    crra utility;
    double *wealth, *next_wealth, *choices, *resources;
    /* Of the last step's consumption in money units, to base 2. Those of chosen consumption are times the power of utility. */
    double *logs;
    int32_t *from, *leader;
    continuation later;
    ironing_rows ironing;
} saver;

/* One state's rows of the caller's tables. */
typedef struct state_rows {
    const double *next_values, *next_slopes;
    double *values, *slopes, *savings;
} state_rows;

/* Marginal utility today over the slope of next period's value. */
static inline double patience_of(const saver *s, emax_custom_state state) {
    return state.discount * s->budget->gross_interest / state.consumption_weight;
}

/* From the most debt that can be taken on to the top of the grid. */
static inline double wealth_span(const saver *s) {
    return s->wealth[s->budget->points - 1] - s->budget->next.lowest / s->budget->gross_interest;
}

static inline double most_consumption(const saver *s, emax_custom_state state) {
    return FAR_BEYOND * (fabs(wealth_span(s)) + fabs(state.income));
}

/* The endogenous points on either side of a vector of wealth points, once their segments are found. */
INLINE segment segments_at(const saver *s, int i) {
    const int32_t *index = s->leader + i;
    return (segment){gather_rising_pairs(s->resources - 1, index), gather_rising_pairs(s->choices - 1, index),
                     gather_rising_pairs(s->later.values - 1, index), gather_rising_pairs(s->later.slopes - 1, index)};
}

saver KERNEL(thread_saver)(const emax_context *context, const emax_custom_budget *budget);

/* The first step where utility is not linear. It leaves the rises that the slopes missed in the row of ironing's weights. */
void KERNEL(find_endogenous_points)(saver *s, emax_custom_state state, state_rows own);

/* The second changes consumption so that savings never jump, and the values to match. It leaves the slopes' gains in that row. */
ironing KERNEL(iron_savings)(const saver *s, emax_custom_state state);

/* The third fills the state's rows. */
void KERNEL(choose_savings)(const saver *s, emax_custom_state state, state_rows own);

#endif
