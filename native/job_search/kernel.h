/* What the entry point and the job-search kernels agree on. */
#ifndef EMAX_JOB_KERNEL_H
#define EMAX_JOB_KERNEL_H

#include "core/arena.h"
#include "core/platform.h"

/* The most that either pass takes from its arena: tables of all columns, rows of two strides, and rows by wage cell. */
enum { JOB_TABLES = 2, JOB_ROWS = 48, JOB_CELL_ROWS = 2 };

/* Derivatives that a pass carries along, unless it is given null. They are in native/job_tangents. */
struct tangents;

typedef void job_pass(const emax_job_task *task, const emax_job_extras *extras, struct tangents *tangents, arena memory);
DECLARE_KERNELS(job_pass, job_backward);
DECLARE_KERNELS(job_pass, job_forward);

emax_status job_check(const emax_job_task *task, const emax_job_extras *extras);

static inline size_t job_table_length(const emax_job_problem *problem) {
    return (size_t)(problem->wage_count + 1) * (size_t)problem->stride;
}

static inline double *job_row(const emax_job_problem *problem, double *table, int row) {
    return table + (size_t)row * (size_t)problem->stride;
}

static inline double *job_savings(const emax_job_task *task, int period, int column) {
    return job_row(&task->problem, task->policy.savings + (size_t)period * job_table_length(&task->problem), column);
}

static inline double job_income(const emax_job_problem *problem, int period, int column) {
    return column == 0 ? problem->transfers : problem->wages[column - 1] * problem->periods[period].wage_factor;
}

/* The part of a wage cell that lies above a reservation wage. */
static inline double job_acceptable(int cell, double reservation) {
    double part = cell + 1 - reservation;
    return part > 1 ? 1 : part > 0 ? part : 0;
}

/* The chance that an offer is acceptable, or zero where it is too small to divide by. */
static inline double job_acceptable_offers(const emax_job_problem *problem, double reservation) {
    const double least = 1e-9;
    double chance = 0;
    for (int cell = 0; cell < problem->wage_count; cell++) {
        chance += problem->offers[cell] * job_acceptable(cell, reservation);
    }
    return chance > least ? chance : 0;
}

/* The padding repeats the top point. */
static inline void job_fill_wealth(const emax_job_problem *problem, int period, double *wealth) {
    const emax_job_grid grid = problem->grids[period];
    for (int i = 0; i < grid.count; i++) {
        wealth[i] = grid.lowest + grid.step * i * (problem->method == EMAX_JOB_GRID ? 1 : i);
    }
    for (int i = grid.count; i <= problem->stride; i++) {
        wealth[i] = wealth[grid.count - 1];
    }
}

#endif
