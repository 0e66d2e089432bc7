/* Makes consumption by the Euler equation into a rule under which savings rise with resources, without a jump.
 * Ironing.cs is the plain statement, and says why. */
#ifndef EMAX_JOB_IRONING_H
#define EMAX_JOB_IRONING_H

#include "core/crra.h"
#include "job_search/kernel.h"

/* Rows by the points of next period's grid. */
typedef struct ironing {
    int count;
    double risk_aversion;
    /* The wealth that each point stands for, and how far consumption may have fallen by then. */
    double *widths, *allowances;
    /* Consumption plus the allowance, before and after its falls are pooled. */
    double *levels, *ironed, *weights;
} ironing;

static inline ironing take_ironing(arena *memory, size_t stride, double risk_aversion) {
    ironing rows = {.risk_aversion = risk_aversion};
    rows.widths = arena_take(memory, stride);
    rows.allowances = arena_take(memory, stride);
    rows.levels = arena_take(memory, stride);
    rows.ironed = arena_take(memory, stride);
    rows.weights = arena_take(memory, stride);
    return rows;
}

/* Needs next_wealth to repeat its end points. */
void KERNEL(prepare_ironing)(ironing *rows, const double *next_wealth, int count, double savings_price);

/* Lets slopes flow from each point to the one below it wherever they rise. Zeroes the padding. */
void KERNEL(flatten_rises)(double *slopes, int count);

/* Changes the consumption at which each point is chosen, given the continuation value's slope there. */
void KERNEL(iron)(const ironing *rows, const double *slopes, double *consumption);

#endif
