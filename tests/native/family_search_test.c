#include <math.h>

#include "harness.h"

static emax_family_spouse random_spouse(int jobs, bool rough) {
    double *incomes = doubles(jobs), search = uniform(0, 0.4), lose = uniform(0, 0.1);
    emax_family_events *events = allocate((size_t)jobs, sizeof(emax_family_events));
    for (int job = 0; job < jobs; job++) {
        double better = (jobs - 1.0 - job) / (jobs - 1);
        incomes[job] = either(200 * pow(1.4, job), rough);
        events[job] =
            (emax_family_events){job ? 1.0 / (jobs - 1) : 0, job ? lose : 0, 1 - (job ? lose : 0) - search * better, search};
    }
    return (emax_family_spouse){incomes, events, either(uniform(0, 0.3), rough)};
}

static void solves_and_moves(emax_isa isa, bool rough) {
    int jobs = whole(2, 9), points = whole(1, 26), threads = whole(1, 3);
    int stride = (points + EMAX_ROW_MULTIPLE - 1) / EMAX_ROW_MULTIPLE * EMAX_ROW_MULTIPLE, length = jobs * jobs * stride;
    double *wealth = doubles(points), *mass = doubles(length), before = 0, after = 0;
    for (int i = 0; i < points; i++) {
        wealth[i] = either(100.0 * i * i, rough);
    }
    emax_family_problem problem = {points,
                                   stride,
                                   jobs,
                                   wealth,
                                   random_spouse(jobs, rough),
                                   random_spouse(jobs, rough),
                                   either(0, rough),
                                   1.004,
                                   0.99,
                                   either(uniform(0.3, 3), rough),
                                   2000};
    emax_family_rules rules = {doubles(length), doubles(length)};
    for (int at = 0; at < length; at++) {
        rules.values[at] = either(log(1.0 + at % stride), rough);
        before += mass[at] = at % stride < points ? uniform(0, 1) : 0;
    }
    size_t bytes = emax_family_workspace_bytes(jobs, stride, threads), few = emax_family_workspace_bytes(jobs, stride, 0);
    emax_context context = {isa, threads, allocate(bytes, 1), bytes}, small = {isa, 1, allocate(few, 1), few};
    emax_family_iteration iteration = {.most_rounds = 3, .passes = whole(0, 3), .tolerance = 1e-6};
    emax_status status = emax_family_solve(&context, &problem, &rules, &iteration);
    EXPECT(status == EMAX_OK || (rough && status == EMAX_BAD_VALUE));
    EXPECT(emax_family_solve(&small, &problem, &rules, &iteration) != EMAX_OK);
    EXPECT(emax_family_move(&small, &problem, &rules, NULL) == EMAX_NULL_POINTER);

    for (int at = 0; at < length; at++) {
        rules.savings[at] = either(rules.savings[at], rough);
    }
    EXPECT(emax_family_move(&small, &problem, &rules, mass) == status);
    for (int at = 0; at < length; at++) {
        after += mass[at];
    }
    EXPECT(fabs(after - before) < 1e-9 && (rough || isfinite(iteration.residual)));
}

void test_family_search(emax_isa isa) {
    for (int round = 0; round < 400; round++) {
        solves_and_moves(isa, round % 2);
        release_all();
    }
}
