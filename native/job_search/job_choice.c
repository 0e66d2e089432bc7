/* The choice among unemployment, the current job and an offer, and its expectation. JobChoice.cs is the plain statement. */
#include "job_search/job_choice.h"

INLINE void average(mixing mix, vec held, double *better_offers, double *expected) {
    vec better = load(better_offers);
    store(expected, mix.own * held + mix.better * better);
    store(better_offers, better + mix.offer * held);
}

/* Returns the points that stay open: all, or none if nobody takes the job. */
static int expect_on_grid(const backward *pass, mixing mix, curve expected, curve job, curve idle, double *reservations) {
    const double cost = work_cost(pass);
    const int points = pass->open_points;
    double *better = pass->better_offers.values;
    vec most_taken = splat(0);
    for (int i = 0; i < points; i += LANES) {
        vec working = load(job.values + i) - cost, resting = load(idle.values + i);
        vec taken = pick(at_most(resting, working), splat(1), splat(0));
        average(mix, max_of(working, resting), better + i, expected.values + i);
        add_to(reservations + i, 1 - taken);
        most_taken = max_of(taken, most_taken);
    }
    return any(less(splat(0), most_taken)) ? points : 0;
}

/* Returns the points that stay open: those up to the last at which some take the job. */
static int expect_continuously(const backward *pass, mixing mix, curve expected, neighbourhood values, curve idle,
                               double *reservations) {
    const double cost = work_cost(pass);
    const int points = pass->open_points;
    const curve better = pass->better_offers;
    int still_open = 0;
    for (int i = 0; i < points; i += LANES) {
        holding held = holding_all(values.job, cost, i);
        if (may_refuse(values, idle, cost, i)) {
            held = holding_part(values, idle, cost, i);
            add_to(reservations + i, 1 - held.taken);
            still_open = any(less(splat(0), held.taken)) ? i + LANES : still_open;
        } else {
            still_open = i + LANES;
        }
        average(mix, held.value, better.values + i, expected.values + i);
        average(mix, held.slope, better.slopes + i, expected.slopes + i);
    }
    return still_open < points ? still_open : points;
}

/* Beyond the open points, whoever has the job leaves it. */
static void expect_refusal(const backward *pass, mixing mix, curve expected, curve idle, double *reservations) {
    const curve better = pass->better_offers;
    const int first = whole_vectors(pass->open_points), points = pass->now.count;
    for (int i = first; i < points; i += LANES) {
        average(mix, load(idle.values + i), better.values + i, expected.values + i);
        add_to(reservations + i, splat(1));
    }
    for (int i = first; pass->problem->method == EMAX_JOB_CONTINUOUS && i < points; i += LANES) {
        average(mix, load(idle.slopes + i), better.slopes + i, expected.slopes + i);
    }
}

void KERNEL(expect_job)(backward *pass, int cell, neighbourhood values, curve idle, double *reservations) {
    const emax_job_problem *problem = pass->problem;
    const mixing mix = mixing_of(pass, cell);
    const curve expected = {job_row(problem, pass->expected.values, cell + 1), job_row(problem, pass->expected.slopes, cell + 1)};
    expect_refusal(pass, mix, expected, idle, reservations);
    pass->open_points = problem->method == EMAX_JOB_GRID ? expect_on_grid(pass, mix, expected, values.job, idle, reservations)
                                                         : expect_continuously(pass, mix, expected, values, idle, reservations);
    pass->better_chance += mix.offer;
}

static void mix_rows(double *to, double first_weight, const double *first, double second_weight, const double *second,
                     int points) {
    for (int i = 0; i < points; i += LANES) {
        store(to + i, first_weight * load(first + i) + second_weight * load(second + i));
    }
}

void KERNEL(expect_unemployment)(backward *pass, curve idle) {
    const curve any_offer = pass->better_offers;
    const double offer = pass->period.offer_unemployed;
    const double rehired = pass->period.layoff * pass->period.offer_employed;
    const double jobless = pass->period.layoff * (1 - pass->period.offer_employed);
    const int points = pass->now.count;
    mix_rows(pass->expected.values, offer, any_offer.values, 1 - offer, idle.values, points);
    mix_rows(pass->expected.slopes, offer, any_offer.slopes, 1 - offer, idle.slopes, points);
    mix_rows(pass->after_layoff.values, rehired, any_offer.values, jobless, idle.values, points);
    mix_rows(pass->after_layoff.slopes, rehired, any_offer.slopes, jobless, idle.slopes, points);
}
