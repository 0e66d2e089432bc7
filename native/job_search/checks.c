/* Checks a task before anything is written. */
#include "job_search/kernel.h"

enum { MOST_PERIODS = 1 << 16 };

static bool has_buffers(const emax_job_task *task) {
    const emax_job_problem *problem = &task->problem;
    const emax_job_marginals *out = &task->marginals;
    return problem->periods && problem->grids && problem->wages && problem->offers && task->policy.savings &&
           task->policy.reservations && task->policy.start_value &&
           (out->period_count == 0 || (out->initial_mass && out->wealth && out->wages && out->totals)) &&
           (out->longest_gap == 0 || (out->unemployed_again && out->same_job));
}

static bool has_valid_sizes(const emax_job_task *task) {
    const emax_job_problem *problem = &task->problem;
    bool valid = emax_job_workspace_bytes(problem->wage_count, problem->stride, 1) != 0 &&
                 is_between(problem->period_count, 1, MOST_PERIODS) &&
                 is_between(task->policy.period_count, 1, problem->period_count) &&
                 is_between(task->marginals.period_count, 0, task->policy.period_count) &&
                 is_between(task->marginals.longest_gap, 0, MOST_PERIODS);
    for (int p = 0; valid && p <= problem->period_count; p++) {
        valid = is_between(problem->grids[p].count, 2, problem->stride);
    }
    return valid;
}

static bool is_valid_period(const emax_job_period *period) {
    return is_positive(period->annuity) && is_positive(period->savings_price) && is_positive(period->utility_weight) &&
           is_positive(period->discount) && is_between(period->wage_factor, 0, 1e300) &&
           is_probability(period->offer_unemployed) && is_probability(period->offer_employed) && is_probability(period->layoff);
}

static bool has_valid_values(const emax_job_problem *problem) {
    bool valid = (problem->method == EMAX_JOB_GRID || problem->method == EMAX_JOB_CONTINUOUS) &&
                 is_positive(problem->transfers) && is_positive(problem->risk_aversion) && is_finite(problem->work_disutility) &&
                 is_positive(problem->money_unit) && is_positive(problem->retirement_annuity);
    for (int p = 0; valid && p <= problem->period_count; p++) {
        valid = is_finite(problem->grids[p].lowest) && is_positive(problem->grids[p].step) &&
                (p == problem->period_count || is_valid_period(&problem->periods[p]));
    }
    for (int cell = 0; valid && cell < problem->wage_count; cell++) {
        valid = is_probability(problem->offers[cell]) && is_positive(problem->wages[cell]) &&
                (cell == 0 || problem->wages[cell] >= problem->wages[cell - 1]);
    }
    return valid;
}

static emax_status check_task(const emax_job_task *task) {
    if (!has_buffers(task)) {
        return EMAX_NULL_POINTER;
    }
    if (!has_valid_sizes(task)) {
        return EMAX_BAD_SIZE;
    }
    return has_valid_values(&task->problem) ? EMAX_OK : EMAX_BAD_VALUE;
}

static emax_status check_cohort(const emax_job_cohort *cohort, int columns) {
    if (!cohort->weights || !cohort->masses) {
        return EMAX_NULL_POINTER;
    }
    if (!is_between(cohort->length, 1, MOST_PERIODS)) {
        return EMAX_BAD_SIZE;
    }
    for (int column = 0; column < columns; column++) {
        if (!is_between(cohort->weights[column], 0, 1e300)) {
            return EMAX_BAD_VALUE;
        }
    }
    return EMAX_OK;
}

static emax_status check_extras(const emax_job_task *task, const emax_job_extras *extras) {
    if (extras->cohort_count < 0) {
        return EMAX_BAD_SIZE;
    }
    if (extras->cohort_count > 0 && (!extras->cohorts || !extras->followed)) {
        return EMAX_NULL_POINTER;
    }
    emax_status status = is_probability(extras->employed_at_start) ? EMAX_OK : EMAX_BAD_VALUE;
    for (int c = 0; status == EMAX_OK && c < extras->cohort_count; c++) {
        status = check_cohort(&extras->cohorts[c], task->problem.wage_count + 1);
    }
    return status;
}

emax_status job_check(const emax_job_task *task, const emax_job_extras *extras) {
    emax_status status = check_task(task);
    return status == EMAX_OK ? check_extras(task, extras) : status;
}
