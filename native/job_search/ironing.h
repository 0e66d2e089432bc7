/* Makes consumption by the Euler equation into a rule under which savings rise with resources, without a jump.
 * Ironing.cs is the plain statement, and says why. */
#ifndef EMAX_JOB_IRONING_H
#define EMAX_JOB_IRONING_H

#include "core/crra.h"
#include "job_search/kernel.h"

/* Ironing.cs says what these bound. */
#define RAMP_SHARE_AT_LIMIT 0.75
#define RAMP_HALVING_POINT 40.0
#define FLATTENING_SWEEPS 3
#define FLATTENING_RATE 0.15
#define LEAST_CONSUMPTION_RATIO 1e-30

/* The points from first to last; none if last is below first. */
typedef struct stretch {
    int first, last;
} stretch;

static inline bool is_empty(stretch points) { return points.last < points.first; }

/* One pooling of the levels' falls. */
typedef struct pooling {
    double *weights, *ironed;
    /* Holds every pooled point. */
    stretch pooled;
} pooling;

/* Rows by the points of next period's grid. */
typedef struct ironing {
    int count;
    double risk_aversion;
    /* The wealth that each point stands for, and how far consumption may have fallen by then. */
    double *widths, *allowances;
    /* Consumption plus the allowance. */
    double *levels;
    /* The first pooling gives the last its weights. */
    pooling first, last;
} ironing;

static inline ironing take_ironing(arena *memory, size_t stride, double risk_aversion) {
    ironing rows = {.risk_aversion = risk_aversion};
    double **all[] = {&rows.widths,       &rows.allowances,   &rows.levels,     &rows.first.weights,
                      &rows.first.ironed, &rows.last.weights, &rows.last.ironed};
    for (size_t i = 0; i < sizeof all / sizeof(double **); i++) {
        *all[i] = arena_take(memory, stride);
    }
    return rows;
}

/* Needs next_wealth to repeat its end points. */
void KERNEL(prepare_ironing)(ironing *rows, const double *next_wealth, int count, double savings_price);

/* Lets slopes flow from each point to the one below it wherever they rise. Zeroes the padding, and returns a stretch of whole
 * vectors that holds every change. */
stretch KERNEL(flatten_rises)(double *slopes, int count);

/* One of its sweeps, over that stretch. */
void KERNEL(flatten_once)(double *slopes, stretch rises);

/* Pools the consumption at which each point is chosen, given the continuation value's slope there and the stretch that was
 * flattened. Returns a stretch that holds every pooled point. */
stretch KERNEL(iron)(ironing *rows, const double *slopes, const double *consumption, stretch rises);

INLINE vec ironed_consumption(const ironing *rows, const pooling *pools, const double *consumption, int m) {
    vec level = load(pools->ironed + m);
    return pick(differs(level, load(rows->levels + m)), level - load(rows->allowances + m), load(consumption + m));
}

#endif
