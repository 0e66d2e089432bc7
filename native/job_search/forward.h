/* The state and the steps of the forward pass. Vectors run across wealth points. */
#ifndef EMAX_JOB_FORWARD_H
#define EMAX_JOB_FORWARD_H

#include "core/simd.h"
#include "job_search/kernel.h"

/* Mass by column and wealth point. Jobs below first_cell are empty, and their rows may hold anything. */
typedef struct population {
    double *mass;
    int first_cell;
    /* Whether these are people of an earlier period, and not everyone. */
    bool is_followed;
} population;

typedef struct forward {
    const emax_job_task *task;
    const emax_job_problem *problem;
    /* Null unless derivatives are carried along. */
    struct tangents *tangents;

    /* By wage cell: the chance of a better offer; and the end of the points at which it is acceptable in the period in hand. */
    double *better_chances;
    int32_t *held_points;

    /* By this period's wealth: those who held a job last period, and those of them who no longer want it. */
    double *employed, *discontented;
    /* The chance that an offer is acceptable; and those who have an offer, and would take one in the cell in hand. */
    double *acceptable_offers, *bidders;

    /* Where a column's savings lie: twice the point below them, and the weight of the next. */
    int32_t *lower;
    double *weights;
    double *wealth, *marginal_mass, *marginal_savings, *lotteries, *bins;
    /* The table of whoever is being followed from an earlier period. */
    double *followed;
} forward;

INLINE vec acceptable(int cell, vec reservation) { return clamp(cell + 1 - reservation, 0, 1); }

static inline const double *reservations_of(const forward *pass, int period) {
    return job_row(pass->problem, pass->task->policy.reservations, period);
}

static inline void clear(const forward *pass, double *row) { memset(row, 0, (size_t)pass->problem->stride * sizeof(double)); }

/* Needs the held points of the period. */
static inline int points_with_people(const forward *pass, int period, int column) {
    return column == 0 ? pass->problem->grids[period].count : pass->held_points[column - 1];
}

/* The mass that the bins hold for a vector of points. */
INLINE vec arriving_at(const double *bins, int i) {
    return load_every_second(bins + (ptrdiff_t)2 * i) + load_every_second(bins + (ptrdiff_t)2 * i - 1);
}

/* The cell in which a reservation wage lies, or the nearest. */
static inline int reservation_cell(const emax_job_problem *problem, double reservation) {
    return reservation >= problem->wage_count ? problem->wage_count - 1 : reservation > 0 ? (int)reservation : 0;
}

/* The cell that a reservation wage cuts in two, or -1. */
static inline int marginal_cell(const forward *pass, population people, double reservation) {
    bool inside = reservation > people.first_cell && reservation < pass->problem->wage_count;
    return inside && reservation != (int)reservation ? (int)reservation : -1;
}

/* Sets held_points for a period, and returns the first cell that anyone accepts. */
int KERNEL(find_held_points)(const forward *pass, int period);

/* Moves everyone to next period's wealth. Jobs keep only those who still want them. */
void KERNEL(save)(const forward *pass, population people, int period);

/* Offers, layoffs and quits. With hiring at 0, whoever leaves a job drops out, which follows those who keep theirs. Unless
 * totals is null, it gets the moves. */
void KERNEL(choose_jobs)(const forward *pass, population *people, int period, double hiring, double *totals);

/* Puts a share of everyone into a job that they would accept, in place of their search in the first period. */
void KERNEL(start_in_jobs)(const forward *pass, population people, double employed);

/* The steps of the tangents. Each comes before the pass changes the masses that it names. */
void KERNEL(begin_saving_tangents)(const forward *pass, population people, int period);
void KERNEL(saving_tangents)(const forward *pass, population people, int period, int column);
void KERNEL(marginal_worker_tangents)(const forward *pass, population people, int period);
void KERNEL(jobless_tangents)(const forward *pass, population people, int period, int first_cell);
void KERNEL(filling_tangents)(const forward *pass, population people, int period, int cell, double hiring);
void KERNEL(first_job_tangents)(const forward *pass, population people, double employed);
void KERNEL(cohort_tangents)(const forward *pass, population cohort, const double *weights);

/* These write the neighbours' changes. */
void KERNEL(record_tangents)(const forward *pass, population people, int period);
void KERNEL(record_move_tangents)(const forward *pass, int period);
void KERNEL(record_cohort_tangents)(const forward *pass, population cohort, int number, int period, int gap);

#endif
