/* The job-search model as a careful economist would code it, without vectors or threads: endogenous grid points with an upper
 * envelope, two powers a state, and running sums over the wages. It takes the kernel's continuous task, but neither irons
 * jumps nor splits a wage cell. It fills the policy, the masses by wealth and by wage, and the unemployed with their wealth. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "emax.h"

/* Values and their slopes in wealth, [column][stride]. */
typedef struct table {
    double *values, *slopes;
} table;

/* One column's savings problem, and its best choices so far. */
typedef struct savings_problem {
    const emax_job_problem *problem;
    emax_job_period period;
    emax_job_grid now, next;
    double income;
    table expected, best;
    double *savings, *thresholds;
} savings_problem;

static double wealth_at(emax_job_grid grid, int point) { return grid.lowest + grid.step * point * point; }

static size_t at(const emax_job_problem *problem, int row, int point) {
    return (size_t)row * (size_t)problem->stride + (size_t)point;
}

static table row_of(const emax_job_problem *problem, table all, int column) {
    return (table){all.values + at(problem, column, 0), all.slopes + at(problem, column, 0)};
}

static double *savings_of(const emax_job_task *task, int period, int column) {
    return task->policy.savings + at(&task->problem, period * (task->problem.wage_count + 1) + column, 0);
}

/* Also gives marginal utility, by the same power. */
static double utility(const emax_job_problem *problem, double consumption, double *marginal) {
    double power = 1 - problem->risk_aversion, units = consumption / problem->money_unit, raised = pow(units, power);
    *marginal = raised / consumption;
    return power == 0 ? log(units) : (raised - (fabs(power) < 0.5)) / power;
}

static double resources_at(const savings_problem *s, int point) {
    return s->period.annuity * wealth_at(s->now, point) + s->income;
}

/* Tries the savings that lie some way from a point of next period's grid to the one above it. */
static void try_savings(const savings_problem *s, int point, int lower, double weight) {
    double from = wealth_at(s->next, lower), width = wealth_at(s->next, lower + 1) - from, saved = from + weight * width;
    double consumption = resources_at(s, point) - s->period.savings_price * saved, marginal;
    if (consumption <= 0) {
        return;
    }
    double rise = s->expected.values[lower + 1] - s->expected.values[lower];
    double bend = (s->expected.slopes[lower] - s->expected.slopes[lower + 1]) * width / 2;
    double later = s->expected.values[lower] + weight * (rise + (1 - weight) * (bend < rise ? bend : rise));
    double value = s->period.utility_weight * utility(s->problem, consumption, &marginal) + s->period.discount * later;
    if (value > s->best.values[point]) {
        s->best.values[point] = value;
        s->best.slopes[point] = s->period.utility_weight * s->period.annuity * marginal;
        s->savings[point] = saved;
    }
}

static void choose_savings(const savings_problem *s) {
    const emax_job_problem *problem = s->problem;
    const double weight = problem->money_unit * s->period.discount / (s->period.utility_weight * s->period.savings_price);
    const int last = s->next.count - 1;
    double *thresholds = s->thresholds;
    for (int m = 0; m <= last; m++) {
        double consumption = problem->money_unit * pow(weight * s->expected.slopes[m], -1 / problem->risk_aversion);
        thresholds[m] = consumption + s->period.savings_price * wealth_at(s->next, m);
    }
    for (int i = 0; i < s->now.count; i++) {
        s->best.values[i] = -INFINITY;
        s->savings[i] = s->next.lowest;
    }

    /* Where the thresholds turn back, some points are tried again. */
    int i = 0;
    for (; i < s->now.count && resources_at(s, i) < thresholds[0]; i++) {
        try_savings(s, i, 0, 0);
    }
    for (int m = 0; m < last; m++) {
        for (; i < s->now.count && resources_at(s, i) < thresholds[m + 1]; i++) {
            try_savings(s, i, m, (resources_at(s, i) - thresholds[m]) / (thresholds[m + 1] - thresholds[m]));
        }
        while (i > 0 && resources_at(s, i - 1) >= thresholds[m + 1]) {
            i--;
        }
    }
    for (; i < s->now.count; i++) {
        try_savings(s, i, last - 1, 1);
    }
}

/* Turns what each column is held at into what it is expected to be worth. The first `refused` jobs are left. */
static void integrate(const emax_job_problem *problem, emax_job_period rates, int refused, const double *held, double cost,
                      double *expected) {
    double idle = held[0], better_chance = 0, better = 0;
    for (int j = problem->wage_count; j >= 1; j--) {
        double own = j > refused ? held[at(problem, j, 0)] - cost : idle;
        expected[at(problem, j, 0)] = (1 - rates.layoff) * (own + rates.offer_employed * (better - better_chance * own));
        better_chance += problem->offers[j - 1];
        better += problem->offers[j - 1] * own;
    }
    expected[0] = idle + rates.offer_unemployed * (better - idle);
    for (int j = 1; j <= problem->wage_count; j++) {
        expected[at(problem, j, 0)] += rates.layoff * (idle + rates.offer_employed * (better - idle));
    }
}

static void solve_period(const emax_job_task *task, int p, table expected, table held, double *scratch) {
    const emax_job_problem *problem = &task->problem;
    savings_problem s = {problem, problem->periods[p], problem->grids[p], problem->grids[p + 1], .thresholds = scratch};
    for (int j = 0; j <= problem->wage_count; j++) {
        s.income = j == 0 ? problem->transfers : problem->wages[j - 1] * s.period.wage_factor;
        s.expected = row_of(problem, expected, j);
        s.best = row_of(problem, held, j);
        s.savings = p < task->policy.period_count ? savings_of(task, p, j) : scratch + problem->stride;
        choose_savings(&s);
    }
    const double cost = s.period.utility_weight * problem->work_disutility;
    for (int i = 0; i < s.now.count; i++) {
        int refused = 0;
        while (refused < problem->wage_count && held.values[at(problem, refused + 1, i)] - cost < held.values[i]) {
            refused++;
        }
        integrate(problem, s.period, refused, held.values + i, cost, expected.values + i);
        integrate(problem, s.period, refused, held.slopes + i, 0, expected.slopes + i);
        if (p < task->policy.period_count) {
            task->policy.reservations[at(problem, p, i)] = refused;
        }
    }
}

/* Retirement on nothing is worth minus infinity, so a dollar stands in for it. */
static void retire(const emax_job_problem *problem, table expected) {
    const emax_job_grid last = problem->grids[problem->period_count];
    for (int i = 0; i < last.count; i++) {
        double marginal, consumption = fmax(wealth_at(last, i), 1) / problem->retirement_annuity;
        double value = problem->retirement_annuity * utility(problem, consumption, &marginal);
        for (int j = 0; j <= problem->wage_count; j++) {
            expected.values[at(problem, j, i)] = value;
            expected.slopes[at(problem, j, i)] = marginal;
        }
    }
}

/* The offers, layoffs and quits of one wealth point. */
static void search(const emax_job_problem *problem, emax_job_period rates, int refused, double *mass) {
    double acceptable = 0, separated = 0;
    for (int j = 1; j <= problem->wage_count; j++) {
        double *own = &mass[at(problem, j, 0)], leaving = j > refused ? rates.layoff * *own : *own;
        acceptable += j > refused ? problem->offers[j - 1] : 0;
        separated += leaving;
        *own -= leaving;
    }
    double bidders = rates.offer_unemployed * mass[0] + rates.offer_employed * separated, better = acceptable;
    mass[0] += separated - bidders * acceptable;
    for (int j = refused + 1; j <= problem->wage_count; j++) {
        double *own = &mass[at(problem, j, 0)], with_offer = rates.offer_employed * *own;
        better -= problem->offers[j - 1];
        *own += bidders * problem->offers[j - 1] - with_offer * better;
        bidders += with_offer;
    }
}

static void record_and_save(const emax_job_task *task, int p, int column, const double *mass, double *next_mass) {
    const emax_job_problem *problem = &task->problem;
    const emax_job_marginals *out = &task->marginals;
    const emax_job_grid now = problem->grids[p], next = problem->grids[p + 1];
    const double *savings = savings_of(task, p, column);
    double *totals = out->totals + (size_t)p * EMAX_JOB_TOTAL_COUNT, people = 0, wealth = 0;
    int lower = 0;
    for (int i = 0; i < now.count; i++) {
        while (lower + 2 < next.count && wealth_at(next, lower + 1) <= savings[i]) {
            lower++;
        }
        double weight = (savings[i] - wealth_at(next, lower)) / (next.step * (2 * lower + 1));
        next_mass[lower] += mass[i] * (1 - weight);
        next_mass[lower + 1] += mass[i] * weight;
        out->wealth[at(problem, p, i)] += mass[i];
        people += mass[i];
        wealth += mass[i] * wealth_at(now, i);
    }
    *(column == 0 ? &totals[EMAX_JOB_UNEMPLOYED] : &out->wages[p * problem->wage_count + column - 1]) = people;
    totals[column == 0 ? EMAX_JOB_WEALTH_UNEMPLOYED : EMAX_JOB_WEALTH_EMPLOYED] += wealth;
}

static void move_forward(const emax_job_task *task, double *mass, double *next_mass) {
    const emax_job_problem *problem = &task->problem;
    const size_t bytes = at(problem, problem->wage_count + 1, 0) * sizeof(double);
    memset(mass, 0, bytes);
    memcpy(mass, task->marginals.initial_mass, (size_t)problem->grids[0].count * sizeof(double));
    for (int p = 0; p < task->marginals.period_count; p++) {
        for (int i = 0; i < problem->grids[p].count; i++) {
            search(problem, problem->periods[p], (int)task->policy.reservations[at(problem, p, i)], mass + i);
        }
        memset(next_mass, 0, bytes);
        for (int j = 0; j <= problem->wage_count; j++) {
            record_and_save(task, p, j, mass + at(problem, j, 0), next_mass + at(problem, j, 0));
        }
        memcpy(mass, next_mass, bytes);
    }
}

/* The marginals must start at zero. Returns 0, or 1 if memory runs out. */
EMAX_API int textbook_endogenous_grid(const emax_job_task *task) {
    const emax_job_problem *problem = &task->problem;
    const size_t states = at(problem, problem->wage_count + 1, 0);
    double *memory = calloc(4 * states + at(problem, 2, 0), sizeof(double));
    if (!memory) {
        return 1;
    }
    const table expected = {memory, memory + states}, held = {memory + 2 * states, memory + 3 * states};
    retire(problem, expected);
    for (int p = problem->period_count - 1; p >= 0; p--) {
        solve_period(task, p, expected, held, memory + 4 * states);
    }
    move_forward(task, held.values, held.slopes);
    free(memory);
    return 0;
}
