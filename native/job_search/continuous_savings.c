/* Savings by endogenous grid points and ironing. ContinuousSavings.cs is the plain statement.
 *
 * Candidate k lies between the points k - 1 and k of next period's grid. Every row repeats its end points, so that the
 * first candidate is the borrowing limit and the last the top of the grid. */
#include "core/segment.h"
#include "job_search/backward.h"

void KERNEL(prepare_continuous)(backward *pass) {
    pass->next_wealth[-1] = pass->next_wealth[0];
    KERNEL(prepare_ironing)(&pass->ironing, pass->next_wealth, pass->next.count, pass->period.savings_price);
}

/* The resources at which the Euler equation makes each point the choice, and the first wealth point that has them. */
static void invert_euler_equation(const backward *pass, const column *c) {
    const emax_job_period period = pass->period;
    const crra utility = pass->utility;
    const column own = *c;
    const curve later = pass->continuation;
    const double weight = period.discount / (period.utility_weight * period.savings_price), points = pass->now.count;
    const double least = period.annuity * pass->now.lowest + own.income, scale = 1 / (period.annuity * pass->now.step);
    const double *next_wealth = pass->next_wealth;
    const int choices = pass->next.count;
    double *resources = pass->thresholds, *consumption = pass->scratch;
    int32_t *from = pass->candidates.from;

    for (int m = 0; m < choices; m += LANES) {
        store(later.slopes + m, load(own.expected.slopes + m) + load(own.addend.slopes + m));
        store(later.values + m, load(own.expected.values + m) + load(own.addend.values + m));
    }
    KERNEL(flatten_rises)(later.slopes, choices);
    for (int m = 0; m < choices; m += LANES) {
        store(consumption + m, crra_log_consumption(utility, weight, load(later.slopes + m)));
    }
    for (int m = 0; m < choices; m += LANES) {
        store(consumption + m, crra_consumption_at(utility, load(consumption + m)));
    }
    KERNEL(iron)(&pass->ironing, later.slopes, consumption);
    for (int m = 0; m < choices; m += LANES) {
        store(resources + m, load(consumption + m) + period.savings_price * load(next_wealth + m));
    }
    resources[-1] = -1e300;
    resources[choices] = 1e300;
    later.values[-1] = later.values[0];
    later.values[choices] = later.values[choices - 1];
    later.slopes[choices] = 0;
    for (int m = 0; m < choices; m += LANES) {
        vec position = root_of(clamp((load(resources + m) - least) * scale, 0, points * points));
        store_index(from + m + 1, -floor_of(-position));
    }
}

/* The value of a choice, and its slope in wealth. */
INLINE vec_pair weigh(const emax_job_period *period, utility_and_marginal u, vec continuation) {
    return (vec_pair){period->utility_weight * u.utility + period->discount * continuation,
                      period->utility_weight * period->annuity * u.marginal};
}

INLINE vec_pair evaluate(const emax_job_period *period, crra utility, vec resources, choice chosen) {
    return weigh(period, crra_at(utility, resources - period->savings_price * chosen.savings), chosen.continuation);
}

static void choose_between_points(const backward *pass, const column *c) {
    const emax_job_period period = pass->period;
    const crra utility = pass->utility;
    const column own = *c;
    const double *wealth = pass->wealth, *thresholds = pass->thresholds - 1, *next_wealth = pass->next_wealth - 1;
    const double *values = pass->continuation.values - 1, *slopes = pass->continuation.slopes - 1;
    const int32_t *leader = pass->candidates.leader;
    const int points = pass->now.count;
    /* Short loops overlap more of their iterations than one long one. */
    for (int i = 0; i < points; i += LANES) {
        segment s = {gather_rising_pairs(thresholds, leader + i), gather_rising_pairs(next_wealth, leader + i),
                     gather_rising_pairs(values, leader + i), gather_rising_pairs(slopes, leader + i)};
        choice chosen = interpolate(s, period.annuity * load(wealth + i) + own.income);
        store(own.savings + i, chosen.savings);
        store(own.value.values + i, chosen.continuation);
    }
    double *logs = pass->scratch;
    for (int i = 0; i < points; i += LANES) {
        vec consumption = period.annuity * load(wealth + i) + own.income - period.savings_price * load(own.savings + i);
        store(own.value.slopes + i, consumption);
        store(logs + i, crra_log(utility, consumption));
    }
    for (int i = 0; i < points; i += LANES) {
        vec_pair result =
            weigh(&period, crra_from_log(utility, load(own.value.slopes + i), load(logs + i)), load(own.value.values + i));
        store(own.value.values + i, result.lower);
        store(own.value.slopes + i, result.upper);
    }
}

void KERNEL(choose_continuously)(backward *pass, const column *c) {
    invert_euler_equation(pass, c);
    KERNEL(find_leaders)(&pass->candidates, pass->next.count + 1, pass->now.count);
    choose_between_points(pass, c);
}

void KERNEL(choose_before_retirement)(backward *pass, const column *c) {
    const emax_job_period period = pass->period;
    const double annuity = pass->problem->retirement_annuity, top = pass->next_wealth[pass->next.count - 1];
    const double patience = period.discount / (period.utility_weight * period.savings_price);
    const double saved_share = 1 / (pow(patience, pass->utility.euler_power) / annuity + period.savings_price);
    for (int i = 0; i < pass->now.count; i += LANES) {
        vec resources = period.annuity * load(pass->wealth + i) + c->income, savings = clamp(resources * saved_share, 0, top);
        choice chosen = {savings, annuity * crra_at(pass->utility, savings / annuity).utility};
        vec_pair result = evaluate(&period, pass->utility, resources, chosen);
        store(c->savings + i, savings);
        store(c->value.values + i, result.lower);
        store(c->value.slopes + i, result.upper);
    }
}
