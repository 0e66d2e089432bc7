/* The rows in which one thread solves a state's savings. */
#ifndef EMAX_CUSTOM_SAVINGS_H
#define EMAX_CUSTOM_SAVINGS_H

#include "core/crra.h"
#include "custom/kernel.h"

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

/* Neighbouring points whose levels are replaced by their mean. */
typedef struct pool {
    double weight, mean;
    int first;
} pool;

typedef struct ironing_rows {
    double *allowances, *marginals, *weights, *ironed;
    pool *pools;
} ironing_rows;

/* Changes consumption so that savings never jump, and the values to match. A slope is marginal utility times `price`. */
void KERNEL(iron_savings)(const emax_custom_budget *budget, const continuation *later, const ironing_rows *rows, double price);

#endif
