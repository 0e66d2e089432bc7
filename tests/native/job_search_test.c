#include <math.h>

#include "harness.h"

static emax_job_problem random_problem(void) {
    int periods = whole(1, 9), cells = whole(2, 9), points = whole(2, 50);
    emax_job_method method = whole(0, 1) ? EMAX_JOB_GRID : EMAX_JOB_CONTINUOUS;
    emax_job_period *period = allocate((size_t)periods, sizeof(emax_job_period));
    emax_job_grid *grids = allocate((size_t)periods + 1, sizeof(emax_job_grid));
    double *wages = doubles(cells), *offers = doubles(cells);
    for (int p = 0; p < periods; p++) {
        period[p] = (emax_job_period){1, 0.985, 1, 0.98, uniform(0.5, 2), uniform(0, 1), uniform(0, 1), uniform(0, 0.5)};
    }
    for (int p = 0; p <= periods; p++) {
        int count = whole(points > 6 ? points - 5 : 2, points);
        grids[p] = (emax_job_grid){10, 50000.0 / count / (method == EMAX_JOB_GRID ? 1 : count), count};
    }
    for (int cell = 0; cell < cells; cell++) {
        wages[cell] = 1000 * pow(1.3, cell);
        offers[cell] = 1.0 / cells;
    }
    int stride = (points + EMAX_ROW_MULTIPLE - 1) / EMAX_ROW_MULTIPLE * EMAX_ROW_MULTIPLE;
    return (emax_job_problem){method, periods,           cells,           stride,          period, grids, wages,
                              offers, uniform(50, 3000), uniform(0.1, 5), uniform(0, 0.3), 3000,   40};
}

static emax_job_task random_task(void) {
    emax_job_problem problem = random_problem();
    int kept = whole(1, problem.period_count), shown = whole(1, kept), gap = whole(1, 3), stride = problem.stride;
    double *initial = doubles(problem.grids[0].count);
    for (int i = 0; i < problem.grids[0].count; i++) {
        initial[i] = 1.0 / problem.grids[0].count;
    }
    emax_job_policy policy = {kept, whole(0, 1), doubles(kept * (problem.wage_count + 1) * stride), doubles(kept * stride),
                              doubles(stride)};
    emax_job_marginals marginals = {shown,
                                    gap,
                                    initial,
                                    doubles(shown * stride),
                                    doubles(shown * problem.wage_count),
                                    doubles(shown * EMAX_JOB_TOTAL_COUNT),
                                    doubles(shown * gap),
                                    doubles(shown * gap)};
    return (emax_job_task){problem, policy, marginals, 1};
}

static emax_context context_for(emax_isa isa, const emax_job_task *task, int threads) {
    size_t bytes = emax_job_workspace_bytes(task->problem.wage_count, task->problem.stride, threads);
    return (emax_context){isa, threads, allocate(bytes, 1), bytes};
}

static void conserves_mass(emax_isa isa) {
    emax_job_task tasks[] = {random_task(), random_task(), random_task()}, largest = {.problem = {.wage_count = 9, .stride = 56}};
    emax_context context = context_for(isa, &largest, 2);
    EXPECT(emax_job_run(&context, tasks, 3) == EMAX_OK);
    for (int t = 0; t < 3; t++) {
        int last = tasks[t].marginals.period_count - 1;
        double mass = 0;
        for (int i = 0; i < tasks[t].problem.grids[last].count; i++) {
            mass += tasks[t].marginals.wealth[last * tasks[t].problem.stride + i];
        }
        EXPECT(fabs(mass - 1) < 1e-12);
        EXPECT(isfinite(tasks[t].marginals.totals[last * EMAX_JOB_TOTAL_COUNT + EMAX_JOB_NEXT_WEALTH_EMPLOYED]));
    }
}

/* The status-following of emax_job_marginals is written apart from the cohorts, and so checks them. */
static void cohorts_agree_with_gaps(emax_isa isa) {
    emax_job_task task = random_task();
    emax_context context = context_for(isa, &task, 1);
    const int columns = task.problem.wage_count + 1, periods = task.marginals.period_count, gaps = task.marginals.longest_gap;
    double *unemployed = doubles(columns), *employed = doubles(columns);
    for (int column = 0; column < columns; column++) {
        unemployed[column] = column == 0;
        employed[column] = column > 0;
    }
    int32_t *followed = allocate((size_t)periods, sizeof(int32_t));
    for (int p = 0; p < periods; p++) {
        followed[p] = whole(0, 1);
    }
    emax_job_cohort cohorts[] = {{gaps, 1, unemployed, doubles(periods * gaps * columns)},
                                 {gaps, 0, employed, doubles(periods * gaps * columns)}};
    emax_job_extras extras = {uniform(0, 1), 2, cohorts, followed};
    EXPECT(emax_job_run_with(&context, &task, &extras, 1) == EMAX_OK);
    for (int at = 0; at < periods * gaps; at++) {
        const double *searchers = cohorts[0].masses + (ptrdiff_t)at * columns,
                     *workers = cohorts[1].masses + (ptrdiff_t)at * columns;
        double same_job = 0;
        for (int column = 1; column < columns; column++) {
            same_job += workers[column];
        }
        EXPECT(followed[at / gaps] ? fabs(same_job - task.marginals.same_job[at]) < 1e-14 : isnan(same_job));
        EXPECT(followed[at / gaps] ? searchers[0] == task.marginals.unemployed_again[at] : isnan(searchers[0]));
    }

    employed[1] = -1;
    EXPECT(emax_job_run_with(&context, &task, &extras, 1) == EMAX_BAD_VALUE);
    extras.followed = NULL;
    EXPECT(emax_job_run_with(&context, &task, &extras, 1) == EMAX_NULL_POINTER);
}

static void survives_hostile_numbers(emax_isa isa) {
    emax_job_task task = random_task();
    emax_context context = context_for(isa, &task, 1);
    emax_job_problem *problem = &task.problem;
    emax_job_period *period = (emax_job_period *)problem->periods + whole(0, problem->period_count - 1);
    emax_job_grid *grid = (emax_job_grid *)problem->grids + whole(0, problem->period_count);
    double *targets[] = {&problem->transfers,
                         &problem->risk_aversion,
                         &problem->work_disutility,
                         &problem->money_unit,
                         &problem->retirement_annuity,
                         &period->annuity,
                         &period->savings_price,
                         &period->utility_weight,
                         &period->discount,
                         &period->wage_factor,
                         &period->layoff,
                         &grid->lowest,
                         &grid->step,
                         (double *)problem->offers};
    double value = *targets[whole(0, 13)] = hostile();
    emax_status status = emax_job_run(&context, &task, 1);
    EXPECT(status == EMAX_BAD_VALUE || (status == EMAX_OK && isfinite(value)));
}

static void survives_a_hostile_policy(emax_isa isa) {
    emax_job_task task = random_task();
    emax_context context = context_for(isa, &task, 1);
    task.solve = 0;
    for (int i = 0; i < task.policy.period_count * task.problem.stride; i++) {
        task.policy.reservations[i] = whole(0, 1) ? hostile() : uniform(-1, 11);
        task.policy.savings[i] = hostile();
    }
    emax_job_extras extras = {.employed_at_start = whole(0, 1)};
    EXPECT(emax_job_run_with(&context, &task, &extras, 1) == EMAX_OK);
}

static void refuses_bad_calls(emax_isa isa) {
    emax_job_task task = random_task(), broken = task;
    emax_context context = context_for(isa, &task, 1), small = context, exotic = context;
    small.workspace_bytes--;
    exotic.isa = (emax_isa)(EMAX_ISA_AVX512 + 1);
    EXPECT(emax_job_run(NULL, &task, 1) == EMAX_NULL_POINTER);
    EXPECT(emax_job_run(&context, &task, 0) == EMAX_BAD_SIZE);
    EXPECT(emax_job_run(&small, &task, 1) == EMAX_SMALL_WORKSPACE);
    EXPECT(emax_job_run(&exotic, &task, 1) == EMAX_UNSUPPORTED_ISA);
    broken.problem.stride = INT32_MAX;
    EXPECT(emax_job_run(&context, &broken, 1) == EMAX_BAD_SIZE);
    broken.policy.savings = NULL;
    EXPECT(emax_job_run(&context, &broken, 1) == EMAX_NULL_POINTER);
    EXPECT(isnan(task.policy.start_value[0]));
}

void test_job_search(emax_isa isa) {
    for (int round = 0; round < 600; round++) {
        conserves_mass(isa);
        cohorts_agree_with_gaps(isa);
        survives_hostile_numbers(isa);
        survives_a_hostile_policy(isa);
        refuses_bad_calls(isa);
        release_all();
    }
}
