/* The choice between a wage cell's jobs and unemployment, at a vector of wealth points. */
#ifndef EMAX_JOB_CHOICE_H
#define EMAX_JOB_CHOICE_H

#include "job_search/backward.h"

/* How a held value turns into an expected one, for one wage cell. */
typedef struct mixing {
    double own, better, offer;
} mixing;

/* The mean value of a cell to someone who takes its better jobs and turns down the rest, with its slope in wealth. */
typedef struct holding {
    vec value, slope, taken;
} holding;

/* For the cell below those that have been passed. */
static inline mixing mixing_of(const backward *pass, int cell) {
    double kept = 1 - pass->period.layoff, offered = pass->period.offer_employed;
    return (mixing){kept * (1 - offered * pass->better_chance), kept * offered, pass->problem->offers[cell]};
}

static inline double work_cost(const backward *pass) { return pass->period.utility_weight * pass->problem->work_disutility; }

/* The rises from the cell below and to the cell above. At either end of the wage grid, one stands for both. */
INLINE vec_pair rises_around(const double *below, const double *own, const double *above, int i) {
    vec from_below = below ? load(own + i) - load(below + i) : load(above + i) - load(own + i);
    return (vec_pair){from_below, above ? load(above + i) - load(own + i) : from_below};
}

INLINE holding holding_all(curve job, double cost, int i) {
    return (holding){load(job.values + i) - cost, load(job.slopes + i), splat(1)};
}

/* Half the rise across the cell is less than the rise from the cell below, so mostly all of it is taken. */
INLINE bool may_refuse(neighbourhood values, curve idle, double cost, int i) {
    vec gain = load(values.job.values + i) - cost - load(idle.values + i);
    vec_pair rises = rises_around(values.below.values, values.job.values, values.above.values, i);
    return any(less(gain, max_of(rises.lower, splat(1e-300))));
}

INLINE holding holding_part(neighbourhood values, curve idle, double cost, int i) {
    vec resting = load(idle.values + i), best = load(values.job.values + i) - cost, slope = load(values.job.slopes + i);
    vec_pair rises = rises_around(values.below.values, values.job.values, values.above.values, i);
    vec over_lower = 1 / rises.lower, over_upper = 1 / rises.upper, over_rise = 0.5 * (over_lower + over_upper);
    mask both_rise = both(less(splat(0), rises.lower), less(splat(0), rises.upper));
    mask rising = both(both_rise, less(splat(0), over_rise));
    vec whole = pick(at_most(resting, best), splat(1), splat(0));
    vec taken = pick(rising, clamp(0.5 + (best - resting) * over_rise, 0, 1), whole), refused = 1 - taken;
    mask some = less(splat(0), taken);

    /* The part that is taken lies above the midpoint, by half the part that is refused. */
    vec_pair slopes = rises_around(values.below.slopes, values.job.slopes, values.above.slopes, i);
    vec rise = 1 / over_rise, to_lower = rise * over_lower, to_upper = rise * over_upper;
    vec rise_slope = 0.5 * (slopes.lower * to_lower * to_lower + slopes.upper * to_upper * to_upper);
    best += pick(rising, 0.5 * refused * rise, splat(0));
    slope += pick(rising, 0.5 * refused * max_of(rise_slope, -slope), splat(0));
    return (holding){pick(some, taken * best + refused * resting, resting),
                     pick(some, taken * slope, splat(0)) + refused * load(idle.slopes + i), taken};
}

#endif
