/* The tangents of the choice among unemployment, the current job and an offer, and of its expectation. */
#include "job_search/job_choice.h"

#include "job_tangents/backward.h"

typedef struct worth {
    tangent value, slope;
} worth;

typedef struct holding_factors {
    factor value, slope, taken, better_value, better_slope;
    bool is_all_taken;
} holding_factors;

typedef struct mixing_tangent {
    tangent own, better, offer;
} mixing_tangent;

INLINE worth worth_at(tangent_curve of, int i) { return (worth){of.values[i], of.slopes[i]}; }

/* Periods that are not stored share one row, which nothing reads. */
static tangent *reservation_tangents(const backward *pass, const bundle *b) {
    const int stored = b->tasks->policy.period_count;
    return tangent_row(pass->problem, b->reservations, pass->period_number < stored ? pass->period_number : stored);
}

static tangent cost_tangent(const backward *pass, const bundle *b) {
    return times(pass->problem->work_disutility, b->periods[pass->period_number].utility_weight) +
           times(pass->period.utility_weight, b->work_disutility);
}

void KERNEL(begin_period_tangents)(const backward *pass) {
    FOR_EACH_BUNDLE(b, pass->tangents) {
        clear_tangents(pass->problem, b->better_offers.values);
        clear_tangents(pass->problem, b->better_offers.slopes);
    }
}

/* The rise of value and slope from one cell to the next. */
typedef struct step {
    double value, slope;
    worth change;
} step;

static step step_between(const bundle *b, int lower_cell, curve lower, curve upper, int i) {
    worth from = worth_at(value_tangents(b, lower_cell + 1), i), to = worth_at(value_tangents(b, lower_cell + 2), i);
    return (step){
        upper.values[i] - lower.values[i], upper.slopes[i] - lower.slopes[i], {to.value - from.value, to.slope - from.slope}};
}

/* The harmonic mean of the two steps. One from a job that cannot pay the debt is infinite, and adds nothing. */
static step rise_across(const bundle *b, int cell, neighbourhood values, int i) {
    step sides[2];
    sides[0] = values.below.values ? step_between(b, cell - 1, values.below, values.job, i)
                                   : step_between(b, cell, values.job, values.above, i);
    sides[1] = values.above.values ? step_between(b, cell, values.job, values.above, i) : sides[0];
    const double over[] = {1 / sides[0].value, 1 / sides[1].value};
    step rise = {.value = 2 / (over[0] + over[1])};
    double slope_by_rise = 0;
    for (int k = 0; k < 2; k++) {
        const double ratio = rise.value * over[k], weight = 0.5 * ratio * ratio;
        if (ratio > 0) {
            rise.slope += weight * sides[k].slope;
            rise.change.value += times(weight, sides[k].change.value);
            rise.change.slope +=
                times(weight, sides[k].change.slope) - times(2 * weight * sides[k].slope * over[k], sides[k].change.value);
            slope_by_rise += sides[k].slope * ratio * over[k];
        }
    }
    rise.change.slope += times(slope_by_rise, rise.change.value);
    return rise;
}

/* Where a part of the cell is taken, it is worth that of unemployment plus rise * taken^2 / 2. Moves the reservation too. */
static __attribute__((noinline)) worth marginal_worth(const backward *pass, const bundle *b, int cell, neighbourhood values,
                                                      curve idle, int i) {
    const worth job = worth_at(value_tangents(b, cell + 1), i), resting = worth_at(b->idle, i);
    const double slope = values.job.slopes[i];
    step rise = rise_across(b, cell, values, i);
    if (rise.slope < -slope) {
        rise.slope = -slope;
        rise.change.slope = -job.slope;
    }
    const double over_rise = 1 / rise.value, above_half = (values.job.values[i] - work_cost(pass) - idle.values[i]) * over_rise;
    const double taken = 0.5 + above_half, refused = 0.5 - above_half;
    const tangent gain = job.value - cost_tangent(pass, b) - resting.value;
    const tangent more_taken = times(over_rise, gain - times(above_half, rise.change.value));
    reservation_tangents(pass, b)[i] -= more_taken;

    const double slope_by_taken = slope - idle.slopes[i] + 0.5 * (refused - taken) * rise.slope;
    return (worth){resting.value + times(0.5 * taken * taken, rise.change.value) + times(rise.value * taken, more_taken),
                   times(taken, job.slope) + times(refused, resting.slope) + times(0.5 * taken * refused, rise.change.slope) +
                       times(slope_by_taken, more_taken)};
}

static void find_factors(const backward *pass, neighbourhood values, curve idle, holding_factors *factors) {
    const double cost = work_cost(pass);
    for (int i = 0; i < pass->now.count; i += LANES, factors++) {
        holding held = {load(idle.values + i), load(idle.slopes + i), splat(0)};
        if (i < pass->open_points) {
            held = may_refuse(values, idle, cost, i) ? holding_part(values, idle, cost, i) : holding_all(values.job, cost, i);
        }
        factors->is_all_taken = every(at_most(splat(1), held.taken));
        store_factor(factors->value, held.value);
        store_factor(factors->slope, held.slope);
        store_factor(factors->taken, held.taken);
        store_factor(factors->better_value, load(pass->better_offers.values + i));
        store_factor(factors->better_slope, load(pass->better_offers.slopes + i));
    }
}

static mixing_tangent mixing_tangent_of(const backward *pass, const bundle *b, int cell) {
    const period_tangent *change = &b->periods[pass->period_number];
    const double kept = 1 - pass->period.layoff, offered = pass->period.offer_employed;
    const tangent better = times(kept, change->offer_employed) - times(offered, change->layoff);
    const tangent leaving = times(pass->better_chance, better) + times(kept * offered, b->better_chances[cell]);
    return (mixing_tangent){-change->layoff - leaving, better, b->offers[cell]};
}

/* The mixing of a cell, and the rows that it works on. */
typedef struct averaging {
    mixing mix;
    mixing_tangent change;
    bool moves_chances;
    tangent_curve better, expected;
} averaging;

INLINE void average_one(const averaging *a, float held, float better, tangent of_held, tangent *of_better, tangent *of_expected) {
    const tangent before = *of_better;
    tangent expected = times(a->mix.better, before), after = before;
    if (a->moves_chances) {
        expected += held * a->change.own + better * a->change.better;
        after += held * a->change.offer;
    }
    *of_expected = expected + times(a->mix.own, of_held);
    *of_better = after + times(a->mix.offer, of_held);
}

INLINE void average(const averaging *a, const holding_factors *f, int first, int lane, worth held) {
    const int i = first + lane;
    average_one(a, f->value[lane], f->better_value[lane], held.value, a->better.values + i, a->expected.values + i);
    average_one(a, f->slope[lane], f->better_slope[lane], held.slope, a->better.slopes + i, a->expected.slopes + i);
}

INLINE void expect_job(const backward *pass, const bundle *b, int cell, neighbourhood values, curve idle, bool moves_chances) {
    const averaging a = {mixing_of(pass, cell), mixing_tangent_of(pass, b, cell), moves_chances, b->better_offers,
                         expected_tangents(pass, b, cell + 1)};
    const tangent_curve job = value_tangents(b, cell + 1), resting = b->idle;
    const tangent cost = cost_tangent(pass, b);
    const holding_factors *f = factors_of(pass, 0);
    const int points = pass->now.count;
    for (int first = 0; first < points; first += LANES, f++) {
        for (; first < points && f->is_all_taken; first += LANES, f++) {
#pragma GCC unroll 8
            for (int lane = 0; lane < LANES; lane++) {
                average(&a, f, first, lane, (worth){job.values[first + lane] - cost, job.slopes[first + lane]});
            }
        }
        for (int lane = 0, i = first; first < points && lane < LANES; lane++, i++) {
            worth held = f->taken[lane] > 0 ? (worth){job.values[i] - cost, job.slopes[i]} : worth_at(resting, i);
            if (__builtin_expect(f->taken[lane] > 0 && f->taken[lane] < 1, 0)) {
                held = marginal_worth(pass, b, cell, values, idle, i);
            }
            average(&a, f, first, lane, held);
        }
    }
}

void KERNEL(job_tangents)(const backward *pass, int cell, neighbourhood values, curve idle) {
    find_factors(pass, values, idle, factors_of(pass, 0));
    FOR_EACH_BUNDLE(b, pass->tangents) {
        if (b->moves_chances) {
            expect_job(pass, b, cell, values, idle, true);
        } else {
            expect_job(pass, b, cell, values, idle, false);
        }
    }
}

/* The chances of meeting an offer and of being left without one, as expect_unemployment has them. */
typedef struct prospects {
    double offer, no_offer;
    tangent of_offer, of_no_offer;
} prospects;

static void mix_prospects(const backward *pass, const bundle *b, prospects odds, curve idle, tangent_curve to) {
    const curve any_offer = pass->better_offers;
    for (int i = 0; i < pass->now.count; i++) {
        to.values[i] = times(odds.offer, b->better_offers.values[i]) + times(any_offer.values[i], odds.of_offer) +
                       times(odds.no_offer, b->idle.values[i]) + times(idle.values[i], odds.of_no_offer);
        to.slopes[i] = times(odds.offer, b->better_offers.slopes[i]) + times(any_offer.slopes[i], odds.of_offer) +
                       times(odds.no_offer, b->idle.slopes[i]) + times(idle.slopes[i], odds.of_no_offer);
    }
}

void KERNEL(unemployment_tangents)(const backward *pass, curve idle) {
    const emax_job_period rates = pass->period;
    const double rehired = rates.layoff * rates.offer_employed;
    FOR_EACH_BUNDLE(b, pass->tangents) {
        const period_tangent *change = &b->periods[pass->period_number];
        const tangent of_rehired = times(rates.offer_employed, change->layoff) + times(rates.layoff, change->offer_employed);
        prospects searching = {rates.offer_unemployed, 1 - rates.offer_unemployed, change->offer_unemployed,
                               -change->offer_unemployed};
        prospects laid_off = {rehired, rates.layoff - rehired, of_rehired, change->layoff - of_rehired};
        mix_prospects(pass, b, searching, idle, b->expected);
        mix_prospects(pass, b, laid_off, idle, b->after_layoff);
    }
}
