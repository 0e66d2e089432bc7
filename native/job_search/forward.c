/* Carries the distribution of states forward without random draws. ForwardPass.cs is the plain statement. */
#include "job_search/forward.h"

static double mass_of(const forward *pass, population people, int period, int column) {
    vec sum = splat(0);
    for (int i = 0; i < pass->problem->grids[period].count; i += LANES) {
        sum += load(job_row(pass->problem, people.mass, column) + i);
    }
    return sum_of(sum);
}

static double weigh(const double *mass, const double *values, int points) {
    vec sum = splat(0);
    for (int i = 0; i < points; i += LANES) {
        sum += load(mass + i) * load(values + i);
    }
    return sum_of(sum);
}

static void record(const forward *pass, population people, int period, double *totals) {
    const emax_job_problem *problem = pass->problem;
    const int points = problem->grids[period].count;
    double *by_wealth = job_row(problem, pass->task->marginals.wealth, period);
    double *by_wage = pass->task->marginals.wages + (ptrdiff_t)period * problem->wage_count;
    memset(by_wage, 0, (size_t)problem->wage_count * sizeof(double));
    memset(totals, 0, EMAX_JOB_TOTAL_COUNT * sizeof(double));
    clear(pass, by_wealth);
    vec next_wealth = splat(0);
    for (int cell = people.first_cell; cell < problem->wage_count; cell++) {
        const double *mass = job_row(problem, people.mass, cell + 1), *savings = job_savings(pass->task, period, cell + 1);
        vec sum = splat(0), saved = splat(0);
        for (int i = 0; i < points; i += LANES) {
            sum += load(mass + i);
            saved += load(mass + i) * load(savings + i);
            add_to(by_wealth + i, load(mass + i));
        }
        by_wage[cell] = sum_of(sum);
        next_wealth += saved;
    }
    job_fill_wealth(problem, period, pass->wealth);
    totals[EMAX_JOB_UNEMPLOYED] = mass_of(pass, people, period, 0);
    totals[EMAX_JOB_WEALTH_UNEMPLOYED] = weigh(people.mass, pass->wealth, points);
    totals[EMAX_JOB_WEALTH_EMPLOYED] = weigh(by_wealth, pass->wealth, points);
    totals[EMAX_JOB_NEXT_WEALTH_UNEMPLOYED] = weigh(people.mass, job_savings(pass->task, period, 0), points);
    totals[EMAX_JOB_NEXT_WEALTH_EMPLOYED] = sum_of(next_wealth);
    for (int i = 0; i < points; i += LANES) {
        add_to(by_wealth + i, load(people.mass + i));
    }
}

static void advance(const forward *pass, population *people, int period, double hiring, double *totals) {
    KERNEL(save)(pass, *people, period);
    KERNEL(choose_jobs)(pass, people, period + 1, hiring, totals);
}

/* Follows a period's unemployed, or its employed, and writes how many are unemployed, or in the same job, at each gap. */
static void follow_status(const forward *pass, population people, int period, bool employed) {
    const emax_job_problem *problem = pass->problem;
    const emax_job_marginals *out = &pass->task->marginals;
    double *found = (employed ? out->same_job : out->unemployed_again) + (ptrdiff_t)period * out->longest_gap;
    population followed = {pass->followed, employed ? people.first_cell : problem->wage_count, true};
    memcpy(followed.mass, people.mass, (employed ? job_table_length(problem) : (size_t)problem->stride) * sizeof(double));
    memset(found, 0, (size_t)out->longest_gap * sizeof(double));
    for (int gap = 1; gap <= out->longest_gap && period + gap < pass->task->policy.period_count; gap++) {
        advance(pass, &followed, period + gap - 1, employed ? 0 : 1, NULL);
        for (int cell = followed.first_cell; employed && cell < problem->wage_count; cell++) {
            found[gap - 1] += mass_of(pass, followed, period + gap, cell + 1);
        }
        if (!employed) {
            found[gap - 1] = mass_of(pass, followed, period + gap, 0);
        }
    }
}

static void weigh_column(const forward *pass, population people, int column, double weight) {
    const double *mass = job_row(pass->problem, people.mass, column);
    double *weighted = job_row(pass->problem, pass->followed, column);
    for (int i = 0; i < pass->problem->stride; i += LANES) {
        store(weighted + i, weight * load(mass + i));
    }
}

static population weighted(const forward *pass, population people, const double *weights) {
    population cohort = {pass->followed, people.first_cell, true};
    while (cohort.first_cell < pass->problem->wage_count && weights[cohort.first_cell + 1] == 0) {
        cohort.first_cell++;
    }
    weigh_column(pass, people, 0, weights[0]);
    for (int cell = cohort.first_cell; cell < pass->problem->wage_count; cell++) {
        weigh_column(pass, people, cell + 1, weights[cell + 1]);
    }
    if (pass->tangents) {
        KERNEL(cohort_tangents)(pass, cohort, weights);
    }
    return cohort;
}

static void follow_cohort(const forward *pass, population people, int period, const emax_job_extras *extras, int number) {
    const emax_job_cohort *cohort = &extras->cohorts[number];
    const int columns = pass->problem->wage_count + 1;
    double *found = cohort->masses + (ptrdiff_t)period * cohort->length * columns;
    memset(found, 0, (size_t)cohort->length * (size_t)columns * sizeof(double));
    population followed = weighted(pass, people, cohort->weights);
    for (int gap = 1; gap <= cohort->length && period + gap < pass->task->policy.period_count; gap++, found += columns) {
        advance(pass, &followed, period + gap - 1, cohort->hiring ? 1 : 0, NULL);
        found[0] = mass_of(pass, followed, period + gap, 0);
        for (int column = followed.first_cell + 1; column < columns; column++) {
            found[column] = mass_of(pass, followed, period + gap, column);
        }
        if (pass->tangents) {
            KERNEL(record_cohort_tangents)(pass, followed, number, period, gap);
        }
    }
}

static forward begin(const emax_job_task *task, arena *memory) {
    const emax_job_problem *problem = &task->problem;
    forward pass = {.task = task, .problem = problem};
    double **rows[] = {&pass.employed, &pass.discontented,  &pass.acceptable_offers, &pass.bidders,   &pass.weights,
                       &pass.wealth,   &pass.marginal_mass, &pass.marginal_savings,  &pass.lotteries, &pass.bins};
    for (size_t i = 0; i < sizeof rows / sizeof(double **); i++) {
        *rows[i] = arena_take(memory, 2 * (size_t)problem->stride);
    }
    pass.lower = arena_take(memory, (size_t)problem->stride);
    pass.held_points = arena_take(memory, (size_t)problem->wage_count);
    pass.better_chances = arena_take(memory, (size_t)problem->wage_count);
    for (int cell = problem->wage_count - 2; cell >= 0; cell--) {
        pass.better_chances[cell] = pass.better_chances[cell + 1] + problem->offers[cell + 1];
    }
    return pass;
}

static void graduate(const forward *pass, population *people, double employed) {
    memcpy(people->mass, pass->task->marginals.initial_mass, (size_t)pass->problem->grids[0].count * sizeof(double));
    KERNEL(choose_jobs)(pass, people, 0, 1, NULL);
    if (pass->tangents) {
        KERNEL(first_job_tangents)(pass, *people, employed);
    }
    if (employed > 0) {
        KERNEL(start_in_jobs)(pass, *people, employed);
    }
}

void KERNEL(job_forward)(const emax_job_task *task, const emax_job_extras *extras, struct tangents *tangents, arena memory) {
    const emax_job_problem *problem = &task->problem;
    const emax_job_marginals *out = &task->marginals;
    forward pass = begin(task, &memory);
    pass.tangents = tangents;
    population people = {arena_take(&memory, job_table_length(problem)), problem->wage_count, false};
    pass.followed = out->longest_gap > 0 || extras->cohort_count > 0 ? arena_take(&memory, job_table_length(problem)) : NULL;

    graduate(&pass, &people, extras->employed_at_start);
    for (int period = 0; period < out->period_count; period++) {
        double *totals = out->totals + (ptrdiff_t)period * EMAX_JOB_TOTAL_COUNT;
        record(&pass, people, period, totals);
        if (tangents) {
            KERNEL(record_tangents)(&pass, people, period);
        }
        if (out->longest_gap > 0) {
            follow_status(&pass, people, period, false);
            follow_status(&pass, people, period, true);
        }
        for (int number = 0; number < extras->cohort_count && extras->followed[period]; number++) {
            follow_cohort(&pass, people, period, extras, number);
        }
        if (period + 1 == task->policy.period_count) {
            break;
        }
        advance(&pass, &people, period, 1, totals);
        if (tangents) {
            KERNEL(record_move_tangents)(&pass, period);
        }
    }
}
