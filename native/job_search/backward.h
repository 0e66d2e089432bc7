/* The state and the steps of the backward pass. Vectors run across wealth points. */
#ifndef EMAX_JOB_BACKWARD_H
#define EMAX_JOB_BACKWARD_H

#include "core/crra.h"
#include "job_search/candidates.h"
#include "job_search/ironing.h"
#include "job_search/kernel.h"

/* A function of wealth. Only the continuous method uses the slopes. */
typedef struct curve {
    double *values, *slopes;
} curve;

typedef struct backward {
    const emax_job_problem *problem;
    crra utility;
    emax_job_period period;
    emax_job_grid now, next;
    double *wealth, *next_wealth;

    /* The expected value of a column is its row here, plus after_layoff if it is a job. */
    curve expected, after_layoff, nothing;

    /* Sums over the wage cells above the one in hand, of offer probability times value. */
    curve better_offers;
    double better_chance;

    /* Rows that the savings step works in. */
    candidates candidates;
    curve continuation;
    double *thresholds, *scratch;
    ironing ironing;
} backward;

/* The savings problem of one column. The values leave out the disutility of work, which no choice changes. */
typedef struct column {
    double income;
    curve expected, addend, value;
    double *savings;
} column;

void KERNEL(choose_on_grid)(backward *pass, const column *c);
void KERNEL(prepare_continuous)(backward *pass);
void KERNEL(choose_continuously)(backward *pass, const column *c);
void KERNEL(choose_before_retirement)(backward *pass, const column *c);

/* The values of a wage cell and of its neighbours, which are null beyond the grid. */
typedef struct neighbourhood {
    curve below, job, above;
} neighbourhood;

/* Writes the expected value of a job, going down from the best. Says whether anyone would take it. */
bool KERNEL(expect_job)(backward *pass, int cell, neighbourhood values, curve idle, double *reservations);
void KERNEL(expect_refused_jobs)(backward *pass, int cells, curve idle, double *reservations);
void KERNEL(expect_unemployment)(backward *pass, curve idle);

#endif
