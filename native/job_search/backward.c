/* The Bellman recursion of Rendon (2006), appendix A2. Each period is one sweep down the wage cells, so that a
 * column is solved, compared and averaged while it is in the first-level cache. */
#include "job_search/backward.h"

typedef struct sweep {
    curve idle, jobs[3];
    double *unstored_savings, *unstored_reservations;
} sweep;

static curve take_curve(arena *memory, size_t length) {
    double *values = arena_take(memory, length);
    return (curve){values, arena_take(memory, length)};
}

static backward begin(const emax_job_problem *problem, arena *memory) {
    size_t stride = (size_t)problem->stride;
    backward pass = {.problem = problem, .utility = crra_of(problem->risk_aversion, problem->money_unit)};
    pass.expected = take_curve(memory, job_table_length(problem));
    curve *curves[] = {&pass.after_layoff, &pass.nothing, &pass.better_offers, &pass.continuation};
    for (size_t i = 0; i < sizeof curves / sizeof(curve *); i++) {
        *curves[i] = take_curve(memory, stride);
    }
    double **rows[] = {&pass.wealth,  &pass.next_wealth, &pass.thresholds, &pass.scratch,
                       &pass.weights, &pass.widths,      &pass.chosen};
    for (size_t i = 0; i < sizeof rows / sizeof(double **); i++) {
        *rows[i] = arena_take(memory, stride);
    }
    pass.candidates = take_candidates(memory, stride);
    pass.ironing = take_ironing(memory, stride, problem->risk_aversion);
    pass.euler = take_euler_rows(memory, stride, pass.utility);
    pass.felicity = take_utility_rows(memory, stride, pass.utility);
    return pass;
}

static void retire(backward *pass) {
    const emax_job_problem *problem = pass->problem;
    job_fill_wealth(problem, problem->period_count, pass->wealth);
    for (int i = 0; i < problem->stride; i += LANES) {
        vec consumption = load(pass->wealth + i) / problem->retirement_annuity;
        vec value = problem->retirement_annuity * crra_at(pass->utility, consumption).utility;
        store(pass->expected.values + i, value);
        store(pass->after_layoff.values + i, value);
    }
}

static void enter_period(backward *pass, int period) {
    const emax_job_problem *problem = pass->problem;
    double *wealth = pass->next_wealth;
    pass->next_wealth = pass->wealth;
    pass->wealth = wealth;
    job_fill_wealth(problem, period, wealth);
    pass->period_number = period;
    pass->period = problem->periods[period];
    pass->now = problem->grids[period];
    pass->next = problem->grids[period + 1];
    pass->better_chance = 0;
    pass->open_points = pass->now.count;
    memset(pass->better_offers.values, 0, (size_t)problem->stride * sizeof(double));
    memset(pass->better_offers.slopes, 0, (size_t)problem->stride * sizeof(double));
    if (problem->method == EMAX_JOB_CONTINUOUS) {
        KERNEL(prepare_continuous)(pass);
    }
    if (pass->tangents) {
        KERNEL(begin_period_tangents)(pass);
    }
}

static void choose_savings(backward *pass, const emax_job_task *task, const sweep *rows, int period, int number) {
    const emax_job_problem *problem = pass->problem;
    column c = {
        .number = number,
        .income = job_income(problem, period, number),
        .expected = {job_row(problem, pass->expected.values, number), job_row(problem, pass->expected.slopes, number)},
        .addend = number == 0 ? pass->nothing : pass->after_layoff,
        .value = number == 0 ? rows->idle : rows->jobs[(number - 1) % 3],
        .savings = period < task->policy.period_count ? job_savings(task, period, number) : rows->unstored_savings,
        .is_stored = period < task->policy.period_count,
    };
    /* The stored rules outgrow the cache, so the next column's row is fetched while this one is solved. */
    for (int i = 0; number > 1 && c.is_stored && i < problem->stride; i += EMAX_ROW_MULTIPLE) {
        __builtin_prefetch(c.savings - problem->stride + i, 1);
    }
    if (problem->method == EMAX_JOB_GRID) {
        KERNEL(choose_on_grid)(pass, &c);
    } else if (period + 1 == problem->period_count) {
        KERNEL(choose_before_retirement)(problem, &c);
    } else {
        KERNEL(choose_continuously)(pass, &c);
    }
    if (pass->tangents) {
        (period + 1 == problem->period_count ? KERNEL(last_savings_tangents) : KERNEL(savings_tangents))(pass, &c);
    }
}

static void expect_job(backward *pass, const sweep *rows, int cell, double *reservations) {
    neighbourhood values = {.job = rows->jobs[cell % 3]};
    if (cell > 0) {
        values.below = rows->jobs[(cell - 1) % 3];
    }
    if (cell + 1 < pass->problem->wage_count) {
        values.above = rows->jobs[(cell + 1) % 3];
    }
    if (pass->tangents) {
        KERNEL(job_tangents)(pass, cell, values, rows->idle);
    }
    KERNEL(expect_job)(pass, cell, values, rows->idle, reservations);
}

static void solve_period(backward *pass, const emax_job_task *task, const sweep *rows, int period) {
    const emax_job_problem *problem = pass->problem;
    bool stored = period < task->policy.period_count, every_column = stored && task->policy.every_column;
    double *reservations = stored ? job_row(problem, task->policy.reservations, period) : rows->unstored_reservations;
    memset(reservations, 0, (size_t)problem->stride * sizeof(double));

    choose_savings(pass, task, rows, period, 0);
    choose_savings(pass, task, rows, period, problem->wage_count);
    for (int cell = problem->wage_count - 1; cell >= 0; cell--) {
        /* The job below a cell has the cell's number as its column. Once nobody takes a job, those below need no solution. */
        if (cell > 0 && (pass->open_points > 0 || every_column)) {
            choose_savings(pass, task, rows, period, cell);
        }
        expect_job(pass, rows, cell, reservations);
    }
    if (pass->tangents) {
        KERNEL(unemployment_tangents)(pass, rows->idle);
    }
    KERNEL(expect_unemployment)(pass, rows->idle);
}

/* An offer's gain over unemployment comes only from the acceptable ones, so dividing by their chance gives a job's gain. */
static void add_value_of_first_jobs(const backward *pass, const emax_job_task *task, const double *idle, double employed) {
    double *start_value = task->policy.start_value;
    for (int i = 0; i < pass->now.count; i++) {
        double acceptable = job_acceptable_offers(pass->problem, task->policy.reservations[i]);
        if (acceptable > 0) {
            double in_job = idle[i] + (pass->better_offers.values[i] - idle[i]) / acceptable;
            start_value[i] += employed * (in_job - start_value[i]);
        }
    }
}

void KERNEL(job_backward)(const emax_job_task *task, const emax_job_extras *extras, struct tangents *tangents, arena memory) {
    size_t stride = (size_t)task->problem.stride;
    backward pass = begin(&task->problem, &memory);
    pass.tangents = tangents;
    sweep rows = {.idle = take_curve(&memory, stride)};
    for (int i = 0; i < 3; i++) {
        rows.jobs[i] = take_curve(&memory, stride);
    }
    rows.unstored_savings = arena_take(&memory, stride);
    rows.unstored_reservations = arena_take(&memory, stride);

    retire(&pass);
    for (int period = task->problem.period_count - 1; period >= 0; period--) {
        enter_period(&pass, period);
        solve_period(&pass, task, &rows, period);
    }
    memcpy(task->policy.start_value, pass.expected.values, (size_t)pass.now.count * sizeof(double));
    if (extras->employed_at_start > 0) {
        add_value_of_first_jobs(&pass, task, rows.idle.values, extras->employed_at_start);
    }
}
