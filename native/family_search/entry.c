/* Checks the family-search calls. */
#include "family_search/kernel.h"

enum { MOST_POINTS = 1 << 20, MOST_JOBS = 1 << 14 };

size_t emax_family_workspace_bytes(int32_t job_count, int32_t stride, int32_t threads) {
    if (job_count < 2 || job_count > MOST_JOBS || stride < 1 || stride > MOST_POINTS || stride % EMAX_ROW_MULTIPLE != 0 ||
        threads < 0 || threads > MOST_THREADS) {
        return 0;
    }
    size_t jobs = (size_t)job_count, points = (size_t)stride;
    size_t table = threads == 0 ? 0 : arena_bytes(jobs * jobs * points);
    return table + (size_t)(threads + 1) * family_thread_bytes(jobs, points);
}

static bool has_buffers(const emax_family_spouse *spouse) { return spouse->incomes && spouse->events; }

static bool is_valid_spouse(const emax_family_spouse *spouse, int jobs) {
    bool valid = is_finite(spouse->leisure);
    for (int job = 0; valid && job < jobs; job++) {
        emax_family_events events = spouse->events[job];
        valid = is_between(spouse->incomes[job], 0, 1e100) && is_probability(events.offered) && is_probability(events.lose) &&
                is_probability(events.keep) && is_probability(events.search);
    }
    return valid;
}

static emax_status check(const emax_context *context, const emax_family_problem *problem, const emax_family_rules *rules,
                         bool solving) {
    if (!context || !problem || !rules || !rules->values || !rules->savings || !problem->wealth ||
        !has_buffers(&problem->husband) || !has_buffers(&problem->wife)) {
        return EMAX_NULL_POINTER;
    }
    size_t bytes = emax_family_workspace_bytes(problem->job_count, problem->stride, solving ? context->threads : 0);
    if (bytes == 0 || !is_between(problem->wealth_count, 1, problem->stride)) {
        return EMAX_BAD_SIZE;
    }
    bool valid = is_valid_spouse(&problem->husband, problem->job_count) && is_valid_spouse(&problem->wife, problem->job_count) &&
                 is_finite(problem->joint_leisure) && is_between(problem->gross_interest, 0.5, 2) &&
                 is_between(problem->discount, 1e-9, 1 - 1e-12) && is_between(problem->money_unit, 1e-9, 1e12) &&
                 is_between(problem->risk_aversion, problem->wealth_count == 1 ? 0 : 1e-9, 1e3);
    for (int i = 0; valid && i < problem->wealth_count; i++) {
        valid = is_between(problem->wealth[i], -1e100, 1e100) && (i == 0 || problem->wealth[i] > problem->wealth[i - 1]);
    }
    return valid ? check_context(context, bytes) : EMAX_BAD_VALUE;
}

emax_status emax_family_solve(const emax_context *context, const emax_family_problem *problem, const emax_family_rules *rules,
                              emax_family_iteration *iteration) {
    emax_status status = iteration ? check(context, problem, rules, true) : EMAX_NULL_POINTER;
    if (status == EMAX_OK && (iteration->most_rounds < 1 || iteration->passes < 0)) {
        status = EMAX_BAD_SIZE;
    }
    if (status == EMAX_OK) {
        PICK_KERNEL(family_solve, context->isa)(context, problem, *rules, iteration);
    }
    return status;
}

emax_status emax_family_move(const emax_context *context, const emax_family_problem *problem, const emax_family_rules *rules,
                             double *mass) {
    emax_status status = mass ? check(context, problem, rules, false) : EMAX_NULL_POINTER;
    if (status == EMAX_OK) {
        PICK_KERNEL(family_move, context->isa)(problem, *rules, mass, arena_at(context->workspace, 0));
    }
    return status;
}
