/* Checks that the neighbours differ from the centre only in numbers that have derivatives. */
#include "job_tangents/kernel.h"

enum { MOST_TASKS = 1 << 10 };

static bool has_same_cohorts(const emax_job_extras *centre, const emax_job_extras *other) {
    bool same = other->cohort_count == centre->cohort_count;
    for (int c = 0; same && c < centre->cohort_count; c++) {
        same = other->cohorts[c].length == centre->cohorts[c].length;
    }
    return same;
}

static bool has_same_sizes(const emax_job_task *centre, const emax_job_task *other) {
    const emax_job_problem *a = &centre->problem, *b = &other->problem;
    bool same = a->period_count == b->period_count && a->wage_count == b->wage_count && a->stride == b->stride &&
                centre->policy.period_count == other->policy.period_count &&
                centre->marginals.period_count == other->marginals.period_count;
    for (int period = 0; same && period <= a->period_count; period++) {
        same = a->grids[period].count == b->grids[period].count;
    }
    return same;
}

static bool has_same_money(const emax_job_problem *centre, const emax_job_problem *other) {
    bool same = other->money_unit == centre->money_unit;
    for (int cell = 0; same && cell < centre->wage_count; cell++) {
        same = other->wages[cell] == centre->wages[cell];
    }
    return same;
}

static emax_status check_task(const emax_job_task *tasks, const emax_job_extras *extras, int number) {
    const emax_job_task *task = &tasks[number];
    const emax_status status = job_check(task, &extras[number]);
    if (status != EMAX_OK) {
        return status;
    }
    const bool has_plain_marginals = task->marginals.period_count > 0 && task->marginals.longest_gap == 0;
    if (!has_plain_marginals || !has_same_sizes(tasks, task) || !has_same_cohorts(extras, &extras[number])) {
        return EMAX_BAD_SIZE;
    }
    return task->problem.method == EMAX_JOB_CONTINUOUS && has_same_money(&tasks->problem, &task->problem) ? EMAX_OK
                                                                                                          : EMAX_BAD_VALUE;
}

/* The widest vectors take the most room, and narrower ones the most margins. */
size_t emax_job_tangent_workspace_bytes(const emax_job_task *centre, int32_t task_count) {
    if (!centre || !is_between(task_count, 1, MOST_TASKS) ||
        !is_between(centre->policy.period_count, 1, centre->problem.period_count)) {
        return 0;
    }
    const size_t passes = emax_job_workspace_bytes(centre->problem.wage_count, centre->problem.stride, 1);
    size_t most = 0;
    for (int isa = EMAX_ISA_BASELINE; passes > 0 && isa <= (int)emax_best_isa(); isa++) {
        const size_t bytes = passes + PICK_KERNEL(job_tangent_bytes, isa)(centre, task_count - 1);
        most = bytes > most ? bytes : most;
    }
    return most;
}

emax_status emax_job_run_tangents(const emax_context *context, const emax_job_task *tasks, const emax_job_extras *extras,
                                  int32_t task_count) {
    if (!context || !tasks || !extras) {
        return EMAX_NULL_POINTER;
    }
    emax_status status = is_between(task_count, 1, MOST_TASKS) ? EMAX_OK : EMAX_BAD_SIZE;
    for (int number = 0; status == EMAX_OK && number < task_count; number++) {
        status = check_task(tasks, extras, number);
    }
    status = status == EMAX_OK ? check_context(context, emax_job_tangent_workspace_bytes(tasks, task_count)) : status;
    if (status == EMAX_OK) {
        PICK_KERNEL(run_job_tangents, context->isa)(tasks, extras, task_count, arena_at(context->workspace, 0));
    }
    return status;
}
