/* The two powers of the continuous method. Wage cells are narrow, so each wealth point takes them from those of the
 * column that was solved before, unless that lies too far off. */
#ifndef EMAX_JOB_POWERS_H
#define EMAX_JOB_POWERS_H

#include "core/arena.h"
#include "core/crra.h"
#include "core/near_power.h"

/* By point of next period's grid: the continuation value's slope, and the consumption at which that point is chosen. */
typedef struct euler_rows {
    near_power series;
    double *slopes, *consumption;
} euler_rows;

/* By wealth point: consumption, and its utility. */
typedef struct utility_rows {
    near_power series;
    double *consumption, *utility;
} utility_rows;

static inline euler_rows take_euler_rows(arena *memory, size_t stride, crra utility) {
    euler_rows rows = {.series = near_power_of(utility.euler_power)};
    rows.slopes = arena_take(memory, stride);
    rows.consumption = arena_take(memory, stride);
    return rows;
}

static inline utility_rows take_utility_rows(arena *memory, size_t stride, crra utility) {
    utility_rows rows = {.series = near_power_of(utility.power)};
    rows.consumption = arena_take(memory, stride);
    rows.utility = arena_take(memory, stride);
    return rows;
}

/* As crra_consumption. The weight must be the same until the rows' slopes are cleared. */
INLINE void update_consumption(const euler_rows *rows, int m, crra utility, double weight, vec slope) {
    vec gap = gap_between(slope, load(rows->slopes + m)), consumption = load(rows->consumption + m);
    if (is_within_reach(&rows->series, gap)) {
        consumption += utility.euler_power * consumption * growth_over_power(&rows->series, gap);
    } else {
        consumption = crra_consumption(utility, weight, slope);
    }
    store(rows->slopes + m, slope);
    store(rows->consumption + m, consumption);
}

/* As crra_at. */
INLINE utility_and_marginal update_utility(const utility_rows *rows, int i, crra utility, vec consumption) {
    vec gap = gap_between(consumption, load(rows->consumption + i)), over_consumption = 1 / consumption;
    utility_and_marginal now;
    if (is_within_reach(&rows->series, gap)) {
        vec before = load(rows->utility + i);
        now.utility = before + (utility.shift + utility.power * before) * growth_over_power(&rows->series, gap);
        now.marginal = (utility.shift + utility.power * now.utility) * over_consumption;
    } else {
        now = crra_at(utility, consumption);
        consumption = max_of(consumption, splat(0));
    }
    store(rows->consumption + i, consumption);
    store(rows->utility + i, now.utility);
    return now;
}

#endif
