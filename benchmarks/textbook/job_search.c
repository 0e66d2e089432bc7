/* The job-search model as a textbook would code it: one thread, every feasible savings choice tried, pow in the inner
 * loop. It is the baseline of the benchmarks, and an independent oracle for the tests. It takes the kernel's task on
 * the paper's grid, and fills the policy, the masses by wealth and by wage, and the unemployed. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "emax.h"

static double utility(const emax_job_problem *problem, double consumption) {
    double power = 1 - problem->risk_aversion, units = consumption / problem->money_unit;
    return power == 0 ? log(units) : (pow(units, power) - (fabs(power) < 0.5)) / power;
}

static double wealth_at(emax_job_grid grid, int point) { return grid.lowest + grid.step * point; }

static size_t at(const emax_job_problem *problem, int row, int point) {
    return (size_t)row * (size_t)problem->stride + (size_t)point;
}

static double *savings_at(const emax_job_task *task, int period, int column, int point) {
    return task->policy.savings + at(&task->problem, period * (task->problem.wage_count + 1) + column, point);
}

static void maximise(const emax_job_task *task, int p, int column, const double *expected, double *value) {
    const emax_job_problem *problem = &task->problem;
    const emax_job_period period = problem->periods[p];
    const emax_job_grid now = problem->grids[p], next = problem->grids[p + 1];
    double income = column == 0 ? problem->transfers : problem->wages[column - 1] * period.wage_factor;
    for (int i = 0; i < now.count; i++) {
        double best = -INFINITY;
        int choice = 0;
        for (int m = 0; m < next.count; m++) {
            double consumption = period.annuity * wealth_at(now, i) + income - period.savings_price * wealth_at(next, m);
            if (consumption <= 0) {
                break;
            }
            double candidate =
                period.utility_weight * utility(problem, consumption) + period.discount * expected[at(problem, column, m)];
            if (candidate > best) {
                best = candidate;
                choice = m;
            }
        }
        value[at(problem, column, i)] = best - (column == 0 ? 0 : period.utility_weight * problem->work_disutility);
        if (p < task->policy.period_count) {
            *savings_at(task, p, column, i) = wealth_at(next, choice);
        }
    }
}

static void integrate(const emax_job_task *task, int p, int i, const double *value, double *expected) {
    const emax_job_problem *problem = &task->problem;
    const emax_job_period period = problem->periods[p];
    double idle = value[i], any_offer = 0, refused = 0;
    for (int j = 1; j <= problem->wage_count; j++) {
        any_offer += problem->offers[j - 1] * fmax(value[at(problem, j, i)], idle);
        refused += value[at(problem, j, i)] < idle;
    }
    expected[i] = period.offer_unemployed * any_offer + (1 - period.offer_unemployed) * idle;
    for (int j = 1; j <= problem->wage_count; j++) {
        double held = fmax(value[at(problem, j, i)], idle), with_offer = 0;
        for (int l = 1; l <= problem->wage_count; l++) {
            double offered = value[at(problem, l, i)];
            with_offer += problem->offers[l - 1] * (offered > held ? offered : held);
        }
        double kept = period.offer_employed * with_offer + (1 - period.offer_employed) * held;
        double laid_off = period.offer_employed * any_offer + (1 - period.offer_employed) * idle;
        expected[at(problem, j, i)] = (1 - period.layoff) * kept + period.layoff * laid_off;
    }
    if (p < task->policy.period_count) {
        task->policy.reservations[at(problem, p, i)] = refused;
    }
}

/* Sends mass that holds a column, and gets an offer with some chance, to where it ends up. */
static void search(const emax_job_task *task, int p, int i, int column, double chance, double mass, double *to) {
    const emax_job_problem *problem = &task->problem;
    int refused = (int)task->policy.reservations[at(problem, p, i)], held = column > refused ? column : 0;
    to[at(problem, held, i)] += mass * (1 - chance);
    for (int l = 1; l <= problem->wage_count; l++) {
        to[at(problem, l > refused && l > held ? l : held, i)] += mass * chance * problem->offers[l - 1];
    }
}

static void advance(const emax_job_task *task, int p, const double *mass, double *next_mass) {
    const emax_job_problem *problem = &task->problem;
    const emax_job_marginals *out = &task->marginals;
    const emax_job_grid next = problem->grids[p + 1];
    for (int j = 0; j <= problem->wage_count; j++) {
        for (int i = 0; i < problem->grids[p].count; i++) {
            double here = mass[at(problem, j, i)];
            out->wealth[at(problem, p, i)] += here;
            *(j == 0 ? &out->totals[(size_t)p * EMAX_JOB_TOTAL_COUNT] : &out->wages[p * problem->wage_count + j - 1]) += here;
            if (here == 0 || p + 1 == out->period_count) {
                continue;
            }
            const emax_job_period rates = problem->periods[p + 1];
            int m = (int)lround((*savings_at(task, p, j, i) - next.lowest) / next.step);
            if (j == 0) {
                search(task, p + 1, m, 0, rates.offer_unemployed, here, next_mass);
            } else {
                search(task, p + 1, m, j, rates.offer_employed, here * (1 - rates.layoff), next_mass);
                search(task, p + 1, m, 0, rates.offer_employed, here * rates.layoff, next_mass);
            }
        }
    }
}

/* The marginals must start at zero. Returns 0, or 1 if memory runs out. */
EMAX_API int textbook_job_search(const emax_job_task *task) {
    const emax_job_problem *problem = &task->problem;
    size_t states = at(problem, problem->wage_count + 1, 0);
    double *value = calloc(2 * states, sizeof(double));
    if (!value) {
        return 1;
    }
    double *expected = value + states;
    const emax_job_grid last = problem->grids[problem->period_count];
    for (int j = 0; j <= problem->wage_count; j++) {
        for (int i = 0; i < last.count; i++) {
            expected[at(problem, j, i)] =
                problem->retirement_annuity * utility(problem, wealth_at(last, i) / problem->retirement_annuity);
        }
    }
    for (int p = problem->period_count - 1; p >= 0; p--) {
        for (int j = 0; j <= problem->wage_count; j++) {
            maximise(task, p, j, expected, value);
        }
        for (int i = 0; i < problem->grids[p].count; i++) {
            integrate(task, p, i, value, expected);
        }
    }
    memcpy(task->policy.start_value, expected, (size_t)problem->grids[0].count * sizeof(double));

    double *mass = value, *next_mass = expected;
    memset(mass, 0, states * sizeof(double));
    for (int i = 0; i < problem->grids[0].count; i++) {
        search(task, 0, i, 0, problem->periods[0].offer_unemployed, task->marginals.initial_mass[i], mass);
    }
    for (int p = 0; p < task->marginals.period_count; p++) {
        memset(next_mass, 0, states * sizeof(double));
        advance(task, p, mass, next_mass);
        memcpy(mass, next_mass, states * sizeof(double));
    }
    free(value);
    return 0;
}
