/* What the tangents of the backward pass share. */
#ifndef EMAX_JOB_TANGENTS_BACKWARD_H
#define EMAX_JOB_TANGENTS_BACKWARD_H

#include "job_search/backward.h"
#include "job_tangents/tangents.h"

/* The value of a column, while it is among the last three that were solved. */
static inline tangent_curve value_tangents(const bundle *b, int number) {
    return number == 0 ? b->idle : b->jobs[(number - 1) % 3];
}

/* A column's expected value, less after_layoff if it is a job. */
static inline tangent_curve expected_tangents(const backward *pass, const bundle *b, int number) {
    return (tangent_curve){tangent_row(pass->problem, b->expected.values, number),
                           tangent_row(pass->problem, b->expected.slopes, number)};
}

/* The relative change of the distance between any two points of next period's grid. */
static inline tangent relative_width(const backward *pass, const bundle *b) {
    return times(1 / pass->next.step, b->grids[pass->period_number + 1].step);
}

static inline tangent relative_price(const backward *pass, const bundle *b) {
    return times(1 / pass->period.savings_price, b->periods[pass->period_number].savings_price);
}

/* The first row of each kind of factor that a column's savings need. */
enum {
    EULER_FACTORS = 0,
    RISES = EULER_FACTORS + 3,
    FIRST_POOL_FACTORS = RISES + FLATTENING_SWEEPS,
    LAST_POOL_FACTORS = FIRST_POOL_FACTORS + 5,
    CHOICE_FACTORS = LAST_POOL_FACTORS + 5,
    PREFERENCE_FACTORS = CHOICE_FACTORS + 12,
    END_OF_FACTORS = PREFERENCE_FACTORS + 5
};
_Static_assert(END_OF_FACTORS <= (int)FACTOR_ROWS, "The factors need more rows.");

#define ASSERT_FITS(factors, first_row, end_row) \
    _Static_assert(sizeof(factors) <= ((end_row) - (first_row)) * sizeof(factor), "The factors need more rows.")

static inline void *factors_of(const backward *pass, int row) { return factor_row(pass->problem, pass->tangents, row); }

/* Each step first finds its factors, and is then taken for one bundle after another. These fill or change the nodes. */
void KERNEL(find_node_factors)(const backward *pass, const column *c);
void KERNEL(node_tangents)(const backward *pass, const bundle *b, int number);

void KERNEL(find_flattening_factors)(const backward *pass, const column *c);
void KERNEL(flattening_tangents)(const backward *pass);

void KERNEL(find_ironing_factors)(const backward *pass);
void KERNEL(ironing_tangents)(const backward *pass, const bundle *b);

#endif
