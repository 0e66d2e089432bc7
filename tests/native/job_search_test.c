#include <math.h>

#include "harness.h"

static emax_job_problem random_problem(emax_job_method method) {
    int periods = whole(1, 9), cells = whole(2, 9), points = whole(2, 50);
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

static emax_job_task task_for(emax_job_problem problem, int kept, int shown, int gap) {
    int stride = problem.stride;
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

static emax_job_task random_task(void) {
    emax_job_problem problem = random_problem(whole(0, 1) ? EMAX_JOB_GRID : EMAX_JOB_CONTINUOUS);
    int kept = whole(1, problem.period_count), shown = whole(1, kept);
    return task_for(problem, kept, shown, whole(1, 3));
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

enum { MOST_TASKS = 19 };

/* A centre and its neighbours, each with one cohort. */
typedef struct neighbourhood {
    int count;
    emax_job_task tasks[MOST_TASKS];
    emax_job_extras extras[MOST_TASKS];
} neighbourhood;

static neighbourhood random_neighbourhood(bool rough) {
    emax_job_problem centre = random_problem(EMAX_JOB_CONTINUOUS);
    centre.risk_aversion = either(centre.risk_aversion, rough);
    centre.transfers = either(centre.transfers, rough);
    const int kept = whole(1, centre.period_count), shown = whole(1, kept), columns = centre.wage_count + 1;
    double *weights = doubles(columns);
    for (int column = 0; column < columns; column++) {
        weights[column] = whole(0, 2);
    }
    int32_t *followed = allocate((size_t)shown, sizeof(int32_t));
    for (int p = 0; p < shown; p++) {
        followed[p] = whole(0, 1);
    }
    neighbourhood near = {.count = whole(1, MOST_TASKS)};
    for (int t = 0; t < MOST_TASKS; t++) {
        emax_job_problem problem = centre;
        double *moved[] = {&problem.transfers, &problem.risk_aversion, &problem.work_disutility};
        *moved[t % 3] *= t == 0 ? 1 : either(1 + 1e-7, rough);
        emax_job_cohort *cohort = allocate(1, sizeof(emax_job_cohort));
        *cohort = (emax_job_cohort){2, 1, weights, doubles(shown * 2 * columns)};
        near.tasks[t] = task_for(problem, kept, shown, 0);
        near.extras[t] = (emax_job_extras){0.3, 1, cohort, followed};
    }
    return near;
}

static emax_context tangent_context(emax_isa isa, const neighbourhood *near) {
    size_t bytes = emax_job_tangent_workspace_bytes(near->tasks, near->count);
    return (emax_context){isa, 1, allocate(bytes, 1), bytes};
}

/* Nobody is gained or lost, so the changes of the masses add up to zero. */
static void tangents_conserve_mass(emax_isa isa) {
    neighbourhood near = random_neighbourhood(false);
    emax_context context = tangent_context(isa, &near);
    EXPECT(emax_job_run_tangents(&context, near.tasks, near.extras, near.count) == EMAX_OK);
    const int last = near.tasks[0].marginals.period_count - 1, stride = near.tasks[0].problem.stride;
    for (int t = 0; t < near.count; t++) {
        double sum = 0, size = 1e-9;
        for (int i = 0; i < near.tasks[t].problem.grids[last].count; i++) {
            sum += near.tasks[t].marginals.wealth[last * stride + i];
            size += fabs(near.tasks[t].marginals.wealth[last * stride + i]);
        }
        EXPECT(fabs(sum - (t == 0)) < 1e-4 * size);
        EXPECT(isnan(near.tasks[t].policy.start_value[0]) == (t > 0));
    }
}

static void tangents_survive_hostile_numbers(emax_isa isa) {
    neighbourhood near = random_neighbourhood(true);
    emax_context context = tangent_context(isa, &near);
    emax_status status = emax_job_run_tangents(&context, near.tasks, near.extras, near.count);
    EXPECT(status == EMAX_OK || status == EMAX_BAD_VALUE);
}

static void tangents_refuse_bad_calls(emax_isa isa) {
    neighbourhood near = random_neighbourhood(false);
    emax_context context = tangent_context(isa, &near), small = context;
    small.workspace_bytes--;
    EXPECT(emax_job_run_tangents(&small, near.tasks, near.extras, near.count) == EMAX_SMALL_WORKSPACE);
    EXPECT(emax_job_run_tangents(&context, near.tasks, NULL, near.count) == EMAX_NULL_POINTER);
    EXPECT(emax_job_run_tangents(&context, near.tasks, near.extras, 0) == EMAX_BAD_SIZE);
    emax_job_task *last = &near.tasks[near.count - 1];
    last->problem.method = EMAX_JOB_GRID;
    EXPECT(emax_job_run_tangents(&context, near.tasks, near.extras, near.count) == EMAX_BAD_VALUE);
    last->marginals.period_count = 0;
    EXPECT(emax_job_run_tangents(&context, near.tasks, near.extras, near.count) == EMAX_BAD_SIZE);
    EXPECT(isnan(near.tasks[0].policy.start_value[0]));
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
    void (*const tangent_tests[])(emax_isa) = {tangents_conserve_mass, tangents_survive_hostile_numbers,
                                               tangents_refuse_bad_calls};
    for (int round = 0; round < 300; round++) {
        tangent_tests[round % 3](isa);
        release_all();
    }
}
