/* The state and the steps of the backward pass. Vectors run across wealth points. */
#ifndef EMAX_JOB_BACKWARD_H
#define EMAX_JOB_BACKWARD_H

#include "core/crra.h"
#include "job_search/candidates.h"
#include "job_search/ironing.h"
#include "job_search/kernel.h"
#include "job_search/powers.h"

/* A function of wealth. Only the continuous method uses the slopes. */
typedef struct curve {
    double *values, *slopes;
} curve;

typedef struct backward {
    const emax_job_problem *problem;
    /* Null unless derivatives are carried along. */
    struct tangents *tangents;
    crra utility;
    int period_number;
    emax_job_period period;
    emax_job_grid now, next;
    double *wealth, *next_wealth;

    /* The expected value of a column is its row here, plus after_layoff if it is a job. */
    curve expected, after_layoff, nothing;

    /* Sums over the wage cells above the one in hand, of offer probability times value. */
    curve better_offers;
    double better_chance;

    /* Value rises with the wage, so from this point on, where a better job was refused, no job needs a value. */
    int open_points;

    /* Rows that the savings step works in. */
    candidates candidates;
    curve continuation;
    double *thresholds, *scratch;
    /* By wealth point: how far between two points of next period's grid the savings lie, how far apart those are, and the
     * continuation value there. */
    double *weights, *widths, *chosen;
    stretch flattened;
    ironing ironing;
    euler_rows euler;
    utility_rows felicity;
} backward;

/* The savings problem of one column. The values leave out the disutility of work, which no choice changes. */
typedef struct column {
    int number;
    double income;
    curve expected, addend, value;
    double *savings;
    /* Whether savings are wanted beyond the open points. */
    bool is_stored;
} column;

/* By the Euler equation, marginal utility is this times the slope of the continuation value. */
static inline double euler_weight(const emax_job_period *period) {
    return period->discount / (period->utility_weight * period->savings_price);
}

void KERNEL(choose_on_grid)(backward *pass, const column *c);
void KERNEL(prepare_continuous)(backward *pass);
void KERNEL(choose_continuously)(backward *pass, const column *c);
void KERNEL(choose_before_retirement)(const emax_job_problem *problem, const column *c);

/* The values of a wage cell and of its neighbours, which are null beyond the grid. */
typedef struct neighbourhood {
    curve below, job, above;
} neighbourhood;

/* Writes the expected value of a job, going down from the best. Leaves no open points if nobody would take it,
 * and reads no values once there are none. */
void KERNEL(expect_job)(backward *pass, int cell, neighbourhood values, curve idle, double *reservations);
void KERNEL(expect_unemployment)(backward *pass, curve idle);

/* The steps of the tangents. Those for savings follow the pass's own step, and those for expectations come before it. */
void KERNEL(begin_period_tangents)(const backward *pass);
void KERNEL(savings_tangents)(const backward *pass, const column *c);
void KERNEL(last_savings_tangents)(const backward *pass, const column *c);
void KERNEL(job_tangents)(const backward *pass, int cell, neighbourhood values, curve idle);
void KERNEL(unemployment_tangents)(const backward *pass, curve idle);

#endif
