/* The choice among unemployment, the current job and an offer, and its expectation. JobChoice.cs is the plain statement. */
#include "job_search/backward.h"

/* How a held value turns into an expected one, for one wage cell. */
typedef struct mixing {
    double own, better, offer;
} mixing;

static mixing pass_cell(backward *pass, int cell) {
    double kept = 1 - pass->period.layoff, offered = pass->period.offer_employed;
    mixing mix = {kept * (1 - offered * pass->better_chance), kept * offered, pass->problem->offers[cell]};
    pass->better_chance += mix.offer;
    return mix;
}

INLINE void average(mixing mix, vec held, double *better_offers, double *expected) {
    vec better = load(better_offers);
    store(expected, mix.own * held + mix.better * better);
    store(better_offers, better + mix.offer * held);
}

static bool expect_on_grid(backward *pass, int cell, const double *job, const double *idle, double *reservations) {
    const mixing mix = pass_cell(pass, cell);
    const double cost = pass->period.utility_weight * pass->problem->work_disutility;
    const int points = pass->now.count;
    double *expected = job_row(pass->problem, pass->expected.values, cell + 1), *better = pass->better_offers.values;
    vec most_taken = splat(0);
    for (int i = 0; i < points; i += LANES) {
        vec working = load(job + i) - cost, resting = load(idle + i);
        vec taken = pick(at_most(resting, working), splat(1), splat(0));
        average(mix, max_of(working, resting), better + i, expected + i);
        add_to(reservations + i, 1 - taken);
        most_taken = max_of(taken, most_taken);
    }
    return any(less(splat(0), most_taken));
}

/* The rises from the cell below and to the cell above. At either end of the wage grid, one stands for both. */
INLINE vec_pair rises_around(const double *below, const double *own, const double *above, int i) {
    vec from_below = below ? load(own + i) - load(below + i) : load(above + i) - load(own + i);
    return (vec_pair){from_below, above ? load(above + i) - load(own + i) : from_below};
}

static bool expect_continuously(backward *pass, int cell, neighbourhood values, curve idle, double *reservations) {
    const mixing mix = pass_cell(pass, cell);
    const double cost = pass->period.utility_weight * pass->problem->work_disutility;
    const int points = pass->now.count;
    const curve better = pass->better_offers, job = values.job;
    const curve expected = {job_row(pass->problem, pass->expected.values, cell + 1),
                            job_row(pass->problem, pass->expected.slopes, cell + 1)};
    bool anyone = false;
    for (int i = 0; i < points; i += LANES) {
        vec resting = load(idle.values + i), best = load(job.values + i) - cost, slope = load(job.slopes + i);
        vec_pair rises = rises_around(values.below.values, job.values, values.above.values, i);
        /* Half the rise across the cell is less than the rise from the cell below, so mostly all of it is taken. */
        if (any(less(best - resting, max_of(rises.lower, splat(1e-300))))) {
            vec over_lower = 1 / rises.lower, over_upper = 1 / rises.upper, over_rise = 0.5 * (over_lower + over_upper);
            mask both_rise = both(less(splat(0), rises.lower), less(splat(0), rises.upper));
            mask rising = both(both_rise, less(splat(0), over_rise));
            vec whole = pick(at_most(resting, best), splat(1), splat(0));
            vec taken = pick(rising, clamp(0.5 + (best - resting) * over_rise, 0, 1), whole), refused = 1 - taken;
            mask some = less(splat(0), taken);

            /* The part that is taken lies above the midpoint, by half the part that is refused. */
            vec_pair slopes = rises_around(values.below.slopes, job.slopes, values.above.slopes, i);
            vec rise = 1 / over_rise, to_lower = rise * over_lower, to_upper = rise * over_upper;
            vec rise_slope = 0.5 * (slopes.lower * to_lower * to_lower + slopes.upper * to_upper * to_upper);
            best += pick(rising, 0.5 * refused * rise, splat(0));
            slope += pick(rising, 0.5 * refused * max_of(rise_slope, -slope), splat(0));
            best = pick(some, taken * best + refused * resting, resting);
            slope = pick(some, taken * slope, splat(0)) + refused * load(idle.slopes + i);
            add_to(reservations + i, refused);
            anyone |= any(some);
        } else {
            anyone = true;
        }
        average(mix, best, better.values + i, expected.values + i);
        average(mix, slope, better.slopes + i, expected.slopes + i);
    }
    return anyone;
}

bool KERNEL(expect_job)(backward *pass, int cell, neighbourhood values, curve idle, double *reservations) {
    return pass->problem->method == EMAX_JOB_GRID ? expect_on_grid(pass, cell, values.job.values, idle.values, reservations)
                                                  : expect_continuously(pass, cell, values, idle, reservations);
}

void KERNEL(expect_refused_jobs)(backward *pass, int cells, curve idle, double *reservations) {
    const emax_job_problem *problem = pass->problem;
    const curve better = pass->better_offers;
    const int points = pass->now.count;
    for (int cell = cells - 1; cell >= 0; cell--) {
        const mixing mix = pass_cell(pass, cell);
        double *values = job_row(problem, pass->expected.values, cell + 1);
        double *slopes = job_row(problem, pass->expected.slopes, cell + 1);
        for (int i = 0; i < points; i += LANES) {
            average(mix, load(idle.values + i), better.values + i, values + i);
        }
        for (int i = 0; problem->method == EMAX_JOB_CONTINUOUS && i < points; i += LANES) {
            average(mix, load(idle.slopes + i), better.slopes + i, slopes + i);
        }
    }
    for (int i = 0; i < points; i += LANES) {
        add_to(reservations + i, splat(cells));
    }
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
