/* Spreads the tasks over threads. */
#include <stdatomic.h>

#include "job_search/kernel.h"

enum { MOST_POINTS = 1 << 24, MOST_WAGES = 1 << 20, MOST_LEFT = 6 };

size_t emax_job_workspace_bytes(int32_t wage_count, int32_t stride, int32_t threads) {
    if (wage_count < 2 || wage_count > MOST_WAGES || stride < 1 || stride > MOST_POINTS || stride % EMAX_ROW_MULTIPLE != 0 ||
        threads < 1 || threads > MOST_THREADS) {
        return 0;
    }
    size_t table = arena_bytes((size_t)(wage_count + 1) * (size_t)stride);
    size_t rows = JOB_ROWS * arena_bytes(2 * (size_t)stride) + JOB_CELL_ROWS * arena_bytes((size_t)wage_count);
    return (size_t)threads * (CACHE_LINE + JOB_TABLES * table + rows);
}

static const emax_job_extras *extras_at(const emax_job_extras *all, int task) {
    static const emax_job_extras none = {0};
    return all ? &all[task] : &none;
}

static void run_forward(const emax_context *context, const emax_job_task *task, const emax_job_extras *extras, arena memory) {
    if (task->marginals.period_count > 0) {
        PICK_KERNEL(job_forward, context->isa)(task, extras, NULL, memory);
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
                PICK_KERNEL(job_backward, context->isa)(&tasks[t], extras_at(extras, t), NULL, memory);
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
        const emax_job_problem *problem = &tasks[t].problem;
        const size_t bytes = emax_job_workspace_bytes(problem->wage_count, problem->stride, context->threads);
        status = job_check(&tasks[t], extras_at(extras, t));
        status = status == EMAX_OK ? check_context(context, bytes) : status;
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
