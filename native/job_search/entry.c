/* Checks the tasks and spreads them over threads. */
#include <stdatomic.h>

#include "job_search/kernel.h"

enum { MOST_POINTS = 1 << 24, MOST_WAGES = 1 << 20, MOST_PERIODS = 1 << 16, MOST_LEFT = 6 };

size_t emax_job_workspace_bytes(int32_t wage_count, int32_t stride, int32_t threads) {
    if (wage_count < 2 || wage_count > MOST_WAGES || stride < 1 || stride > MOST_POINTS || stride % EMAX_ROW_MULTIPLE != 0 ||
        threads < 1 || threads > MOST_THREADS) {
        return 0;
    }
    size_t table = arena_bytes((size_t)(wage_count + 1) * (size_t)stride);
    return (size_t)threads * (CACHE_LINE + JOB_TABLES * table + JOB_ROWS * arena_bytes(2 * (size_t)stride));
}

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

static emax_status check_task(const emax_context *context, const emax_job_task *task) {
    if (!has_buffers(task)) {
        return EMAX_NULL_POINTER;
    }
    if (!has_valid_sizes(task)) {
        return EMAX_BAD_SIZE;
    }
    if (!has_valid_values(&task->problem)) {
        return EMAX_BAD_VALUE;
    }
    return check_context(context, emax_job_workspace_bytes(task->problem.wage_count, task->problem.stride, context->threads));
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

static const emax_job_extras *extras_at(const emax_job_extras *all, int task) {
    static const emax_job_extras none = {0};
    return all ? &all[task] : &none;
}

static void run_forward(const emax_context *context, const emax_job_task *task, const emax_job_extras *extras, arena memory) {
    if (task->marginals.period_count > 0) {
        PICK_KERNEL(job_forward, context->isa)(task, extras, memory);
    }
}

/* Types take unequal times, so the last forward passes, which are short, are left to whichever thread runs out of work. */
static void run_tasks(const emax_context *context, const emax_job_task *tasks, const emax_job_extras *extras, int count) {
    const int threads = context->threads < count ? context->threads : count;
    const int left = threads == 1 ? 0 : count < MOST_LEFT ? count : MOST_LEFT, first_left = count - left;
    atomic_bool ready[MOST_LEFT] = {0};
#pragma omp parallel num_threads(threads)
    {
        arena memory = arena_at(context->workspace, context->workspace_bytes / (size_t)threads * (size_t)thread_number());
#pragma omp for schedule(dynamic) nowait
        for (int t = 0; t < count; t++) {
            if (tasks[t].solve) {
                PICK_KERNEL(job_backward, context->isa)(&tasks[t], extras_at(extras, t), memory);
            }
            if (t < first_left) {
                run_forward(context, &tasks[t], extras_at(extras, t), memory);
            } else {
                atomic_store(&ready[t - first_left], true);
            }
        }
        for (int t = count - 1; t >= first_left; t--) {
            if (atomic_exchange(&ready[t - first_left], false)) {
                run_forward(context, &tasks[t], extras_at(extras, t), memory);
            }
        }
    }
}

static emax_status check_and_run(const emax_context *context, const emax_job_task *tasks, const emax_job_extras *extras,
                                 int count) {
    if (!context || !tasks) {
        return EMAX_NULL_POINTER;
    }
    emax_status status = count < 1 ? EMAX_BAD_SIZE : EMAX_OK;
    for (int t = 0; status == EMAX_OK && t < count; t++) {
        status = check_task(context, &tasks[t]);
        status = status == EMAX_OK ? check_extras(&tasks[t], extras_at(extras, t)) : status;
    }
    if (status != EMAX_OK) {
        return status;
    }

    run_tasks(context, tasks, extras, count);
    return EMAX_OK;
}

emax_status emax_job_run(const emax_context *context, const emax_job_task *tasks, int32_t task_count) {
    return check_and_run(context, tasks, NULL, task_count);
}

emax_status emax_job_run_with(const emax_context *context, const emax_job_task *tasks, const emax_job_extras *extras,
                              int32_t task_count) {
    return extras ? check_and_run(context, tasks, extras, task_count) : EMAX_NULL_POINTER;
}
