/* The tangents of a column's savings, values and slopes. */
#include "job_tangents/backward.h"

/* A factor x_by_y is the derivative of x by y. The weight is that of the upper node in the savings, and the cost is that of the
 * savings. The wealth point's square and that of the savings' position carry the changes of the two grids. */
typedef struct choice_factors {
    factor square, saved_square, weight, weight_by_resources, cost_by_weight;
    factor value_by_consumption, value_by_weight, value_by_rise, value_by_lower_slope, value_by_upper_slope, value_by_width;
    factor slope_by_consumption;
} choice_factors;
ASSERT_FITS(choice_factors, CHOICE_FACTORS, PREFERENCE_FACTORS);

typedef struct preference_factors {
    factor utility, continuation, value_by_risk_aversion, slope, slope_by_risk_aversion;
} preference_factors;
ASSERT_FITS(preference_factors, PREFERENCE_FACTORS, END_OF_FACTORS);

/* The derivatives of monotone_cubic. */
typedef struct cubic_slopes {
    vec by_weight, by_rise, by_start, by_end;
} cubic_slopes;

INLINE cubic_slopes slopes_of_cubic(vec rise, vec start, vec end, vec weight) {
    vec cap = 3 * rise, rest = 1 - weight;
    vec of_start = weight * rest * rest, of_end = -weight * weight * rest;
    vec by_start = pick(less(start, cap), of_start, splat(0)), by_end = pick(less(end, cap), of_end, splat(0));
    vec through_caps = 3 * (of_start - by_start + of_end - by_end);
    vec by_weight =
        6 * weight * rest * rise + min_of(start, cap) * rest * (1 - 3 * weight) + min_of(end, cap) * weight * (3 * weight - 2);
    return (cubic_slopes){by_weight, weight * weight * (3 - 2 * weight) + through_caps, by_start, by_end};
}

static void find_choice_factors(const backward *pass, const column *c, choice_factors *factors) {
    const emax_job_period period = pass->period;
    const emax_job_grid next = pass->next;
    const double risk_aversion = pass->problem->risk_aversion;
    const int32_t *leader = pass->candidates.leader;
    for (int i = 0; i < pass->open_points; i += LANES, factors++) {
        vec_pair thresholds = gather_rising_pairs(pass->thresholds - 1, leader + i);
        vec weight = load(pass->weights + i), width = load(pass->widths + i), slope = load(c->value.slopes + i);
        store_factor(factors->square, lane_numbers(i) * lane_numbers(i));
        store_factor(factors->saved_square, (load(c->savings + i) - next.lowest) * (1 / next.step));
        store_factor(factors->weight, weight);
        store_factor(factors->weight_by_resources, 1 / (thresholds.upper - thresholds.lower));
        store_factor(factors->cost_by_weight, period.savings_price * width);
        store_factor(factors->value_by_consumption, slope * (1 / period.annuity));
        store_factor(factors->slope_by_consumption, -risk_aversion * slope / load(pass->felicity.consumption + i));
    }
}

static void find_cubic_factors(const backward *pass, choice_factors *factors) {
    const double discount = pass->period.discount;
    const int32_t *leader = pass->candidates.leader;
    for (int i = 0; i < pass->open_points; i += LANES, factors++) {
        vec_pair values = gather_rising_pairs(pass->continuation.values - 1, leader + i);
        vec_pair slopes = gather_rising_pairs(pass->continuation.slopes - 1, leader + i);
        vec width = load(pass->widths + i), start = slopes.lower * width, end = slopes.upper * width;
        cubic_slopes cubic = slopes_of_cubic(values.upper - values.lower, start, end, load(pass->weights + i));
        store_factor(factors->value_by_weight, discount * cubic.by_weight);
        store_factor(factors->value_by_rise, discount * cubic.by_rise);
        store_factor(factors->value_by_lower_slope, discount * width * cubic.by_start);
        store_factor(factors->value_by_upper_slope, discount * width * cubic.by_end);
        store_factor(factors->value_by_width, discount * (cubic.by_start * start + cubic.by_end * end));
    }
}

/* Resources less the cost of savings change by this, at the same positions on both grids. */
typedef struct budget_tangent {
    tangent at_limits, by_square, by_saved_square;
} budget_tangent;

static budget_tangent budget_of(const backward *pass, const bundle *b, int number) {
    const emax_job_period period = pass->period;
    const period_tangent *change = &b->periods[pass->period_number];
    const grid_tangent *now = &b->grids[pass->period_number], *next = now + 1;
    tangent income = number == 0 ? b->transfers : times(pass->problem->wages[number - 1], change->wage_factor);
    tangent least_wealth = times(pass->now.lowest, change->annuity) + times(period.annuity, now->lowest);
    tangent least_cost = times(pass->next.lowest, change->savings_price) + times(period.savings_price, next->lowest);
    return (budget_tangent){income + least_wealth - least_cost,
                            times(pass->now.step, change->annuity) + times(period.annuity, now->step),
                            -times(pass->next.step, change->savings_price) - times(period.savings_price, next->step)};
}

/* The tables of tangents outgrow the cache, so the rows of the column below are fetched while this one is solved. */
INLINE void fetch_ahead(tangent_curve expected, tangent *weights, int i) {
    __builtin_prefetch(expected.values + i, 0, 2);
    __builtin_prefetch(expected.slopes + i, 0, 2);
    __builtin_prefetch(weights + i, 1, 2);
}

/* The weight moves until the consumption that is wanted between the two nodes takes up what the budget has to spare. The flags
 * are constants, so that each use is compiled without the terms that it lacks. */
INLINE void choose_savings(const backward *pass, const bundle *b, const column *c, bool moves_budget, bool moves_preferences) {
    const choice_factors *f = factors_of(pass, CHOICE_FACTORS);
    const preference_factors *g = factors_of(pass, PREFERENCE_FACTORS);
    const budget_tangent budget = budget_of(pass, b, c->number);
    const period_tangent change = b->periods[pass->period_number];
    const tangent widening = relative_width(pass, b), risk_aversion = b->risk_aversion;
    const tangent relative_slope =
        times(1 / pass->period.utility_weight, change.utility_weight) + times(1 / pass->period.annuity, change.annuity);
    const int below = c->number > 0 ? c->number - 1 : pass->problem->wage_count, points = pass->open_points;
    const tangent_curve value = value_tangents(b, c->number), expected_below = expected_tangents(pass, b, below);
    const node_tangent *nodes = pass->tangents->nodes - 1;
    const int32_t *leader = pass->candidates.leader;
    const float discount = (float)pass->period.discount;
    tangent *weights = c->is_stored ? weight_tangents(pass->problem, b, pass->period_number, c->number) : pass->tangents->scratch;
    tangent *weights_below = c->is_stored ? weight_tangents(pass->problem, b, pass->period_number, below) : weights;
    for (int first = 0; first < points; first += LANES, f++, g++) {
#pragma GCC unroll 8
        for (int lane = 0, i = first; lane < LANES; lane++, i++) {
            if (lane * (int)sizeof(tangent) % CACHE_LINE == 0) {
                fetch_ahead(expected_below, weights_below, i);
            }
            const node_tangent *lower = nodes + leader[i], *upper = lower + 1;
            tangent wanted = lower->consumption + f->weight[lane] * (upper->consumption - lower->consumption);
            tangent later = discount * lower->value + f->value_by_rise[lane] * (upper->value - lower->value);
            tangent bend = f->value_by_lower_slope[lane] * lower->slope + f->value_by_upper_slope[lane] * upper->slope;
            tangent weight, consumption;
            if (moves_budget) {
                tangent spare =
                    budget.at_limits + f->square[lane] * budget.by_square + f->saved_square[lane] * budget.by_saved_square;
                bend += f->value_by_width[lane] * widening;
                weight = f->weight_by_resources[lane] * (spare - wanted);
                consumption = spare - f->cost_by_weight[lane] * weight;
            } else {
                weight = -(f->weight_by_resources[lane] * wanted);
                consumption = -(f->cost_by_weight[lane] * weight);
            }
            tangent own_value = later + bend;
            tangent own_slope = f->slope_by_consumption[lane] * consumption;
            if (moves_preferences) {
                own_value += g->utility[lane] * change.utility_weight + g->continuation[lane] * change.discount +
                             g->value_by_risk_aversion[lane] * risk_aversion;
                own_slope += g->slope[lane] * relative_slope + g->slope_by_risk_aversion[lane] * risk_aversion;
            }
            weights[i] = weight;
            value.values[i] = own_value + f->value_by_weight[lane] * weight + f->value_by_consumption[lane] * consumption;
            value.slopes[i] = own_slope;
        }
    }
}

/* The derivative of utility by risk aversion. Near log utility the formula is lost to rounding, and its series is exact. */
INLINE vec utility_by_risk_aversion(crra u, vec utility, vec logarithm) {
    const double least_power = 1e-5;
    if (fabs(u.power) < least_power) {
        return -logarithm * logarithm * (0.5 + u.power / 3 * logarithm);
    }
    return (utility - logarithm * (u.shift + u.power * utility)) * u.over_power;
}

static void find_preference_factors(const backward *pass, const column *c, preference_factors *factors) {
    const crra u = pass->utility;
    for (int i = 0; i < pass->open_points; i += LANES, factors++) {
        vec utility = load(pass->felicity.utility + i), slope = load(c->value.slopes + i);
        vec logarithm = natural_log(load(pass->felicity.consumption + i) * u.over_unit);
        store_factor(factors->utility, utility);
        store_factor(factors->continuation, load(pass->chosen + i));
        store_factor(factors->value_by_risk_aversion,
                     pass->period.utility_weight * utility_by_risk_aversion(u, utility, logarithm));
        store_factor(factors->slope, slope);
        store_factor(factors->slope_by_risk_aversion, -slope * logarithm);
    }
}

void KERNEL(savings_tangents)(const backward *pass, const column *c) {
    KERNEL(find_node_factors)(pass, c);
    find_choice_factors(pass, c, factors_of(pass, CHOICE_FACTORS));
    find_cubic_factors(pass, factors_of(pass, CHOICE_FACTORS));
    if (pass->tangents->moves_preferences) {
        find_preference_factors(pass, c, factors_of(pass, PREFERENCE_FACTORS));
    }
    FOR_EACH_BUNDLE(b, pass->tangents) {
        KERNEL(node_tangents)(pass, b, c->number);
        if (b->moves_preferences) {
            choose_savings(pass, b, c, true, true);
        } else if (b->moves_budget) {
            choose_savings(pass, b, c, true, false);
        } else {
            choose_savings(pass, b, c, false, false);
        }
    }
}

/* The last period has a closed form, which is cheap enough to work out for every neighbour. */
void KERNEL(last_savings_tangents)(const backward *pass, const column *c) {
    double *const *spare = pass->tangents->spare;
    column beside = {.value = {spare[1], spare[2]}, .savings = spare[3]};
    FOR_EACH_BUNDLE(b, pass->tangents) {
        const tangent_curve value = value_tangents(b, c->number);
        clear_tangents(pass->problem, value.values);
        clear_tangents(pass->problem, value.slopes);
        for (int lane = 0; (b->moves_budget || b->moves_preferences) && lane < b->count; lane++) {
            const emax_job_problem *problem = &b->tasks[lane].problem;
            beside.income = job_income(problem, pass->period_number, c->number);
            KERNEL(choose_before_retirement)(problem, &beside);
            for (int i = 0; i < whole_vectors(pass->open_points); i++) {
                value.values[i][lane] = scaled_change(c->value.values[i], beside.value.values[i]);
                value.slopes[i][lane] = scaled_change(c->value.slopes[i], beside.value.slopes[i]);
            }
        }
    }
}
