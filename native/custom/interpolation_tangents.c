/* The derivative of savings, values and slopes at the wealth points, given that of the endogenous points around each.
 *
 * If savings kept their place on the next grid, a change would leave some money over. Where that is more than the change of
 * consumption at the endogenous points, the excess moves savings along their segment. */
#include "custom/savings_tangents.h"

/* Where the power of utility is nearer to zero, its effect is taken from a series. */
#define NEARLY_LOG 1e-5

/* What the results at a vector of wealth points take of each change. */
typedef struct point_factors {
    factors wealth, savings, lower_weight, upper_weight, saved_of_excess;
    struct {
        factors consumption, excess, lower_value, rise, lower_slope, upper_slope, stretch;
        factors discount, log_weight, log_money_unit, risk_aversion;
    } value;
    struct {
        factors consumption, scale, risk_aversion;
    } slope;
} point_factors;

_Static_assert(sizeof(point_factors) <= 2 * sizeof(tangent) * LANES, "The factors must fit their room.");

/* The derivatives of the cubic of `interpolate`, by what it is made of. */
typedef struct cubic_factors {
    vec rise, start, end, weight;
} cubic_factors;

/* A capped slope moves with the rise, and not with its own slope. */
INLINE cubic_factors differentiate_cubic(segment s, vec weight) {
    const vec width = s.wealth.upper - s.wealth.lower, rise = s.value.upper - s.value.lower, cap = 3 * rise, rest = 1 - weight;
    const vec start = min_of(s.slope.lower * width, cap), end = min_of(s.slope.upper * width, cap);
    const vec of_start = weight * rest * rest, of_end = -weight * weight * rest;
    cubic_factors by;
    by.start = pick(less(start, cap), of_start, splat(0));
    by.end = pick(less(end, cap), of_end, splat(0));
    by.rise = weight * weight * (3 - 2 * weight) + 3 * (of_start - by.start + of_end - by.end);
    by.weight = 6 * weight * rest * rise + rest * (1 - 3 * weight) * start + weight * (3 * weight - 2) * end;
    return by;
}

/* The derivative of weighted utility by its power. The stake is consumption times the value's slope. */
INLINE vec by_power(const crra *u, double weight, vec weighted_utility, vec stake, vec log_consumption) {
    if (fabs(u->power) >= NEARLY_LOG) {
        return (stake * log_consumption - weighted_utility) * u->over_power;
    }
    const vec exponent = u->power * log_consumption;
    return weight * log_consumption * log_consumption * (1.0 / 2 + exponent * (1.0 / 3 + exponent / 8));
}

INLINE factors only_where(mask lanes, vec value) { return narrowed(pick(lanes, value, splat(0))); }

INLINE void find_factors(const saver *s, emax_custom_state state, state_rows centre, int i, point_factors *by) {
    const segment around = segments_at(s, i);
    const vec wealth = load(s->wealth + i), at_hand = wealth + state.income, width = around.wealth.upper - around.wealth.lower;
    const vec over_span = 1 / (around.resources.upper - around.resources.lower);
    const vec weight = clamp((at_hand - around.resources.lower) * over_span, 0, 1);
    const vec of_excess = pick(both(less(splat(0), weight), less(weight, splat(1))), over_span, splat(0));
    const choice chosen = interpolate(around, at_hand);
    by->wealth = narrowed(wealth);
    by->savings = narrowed(chosen.savings);
    by->lower_weight = narrowed(1 - weight);
    by->upper_weight = narrowed(weight);
    by->saved_of_excess = narrowed(width * of_excess);

    /* A value that is held at a bound has no changes. */
    const vec consumption = at_hand - chosen.savings * (1 / s->budget->gross_interest);
    const vec value = load(centre.values + i), slope = load(centre.slopes + i), stake = consumption * slope;
    const mask is_free = both(less(splat(SMALLEST), consumption), less(max_of(-value, slope), splat(BOUNDLESS)));
    const cubic_factors cubic = differentiate_cubic(around, weight);
    const vec lower_slope = state.discount * width * cubic.start, upper_slope = state.discount * width * cubic.end;
    by->value.excess = only_where(is_free, state.discount * cubic.weight * of_excess);
    by->value.lower_value = only_where(is_free, splat(state.discount));
    by->value.rise = only_where(is_free, state.discount * cubic.rise);
    by->value.lower_slope = only_where(is_free, lower_slope);
    by->value.upper_slope = only_where(is_free, upper_slope);
    by->value.stretch = only_where(is_free, lower_slope * around.slope.lower + upper_slope * around.slope.upper);

    const vec utility = value - state.utility - state.discount * chosen.continuation;
    const vec log_consumption = load(s->logs + i) * (LOG_OF_TWO * s->utility.over_power);
    by->value.consumption = by->slope.scale = only_where(is_free, slope);
    by->value.discount = bounded(chosen.continuation);
    by->value.log_weight = only_where(is_free, utility);
    by->value.log_money_unit = only_where(is_free, -stake);
    by->value.risk_aversion =
        only_where(is_free, -by_power(&s->utility, state.consumption_weight, utility, stake, log_consumption));
    by->slope.consumption = only_where(is_free, -s->budget->risk_aversion * slope / consumption);
    by->slope.risk_aversion = only_where(is_free, -slope * log_consumption);
}

/* By how much a natural limit moves more than the grid does under it. */
static tangent limit_change(const tangent_saver *t, emax_custom_state state) {
    const tangent of_grid = wealth_change(&t->budget.next, (float)state.least_savings);
    return state.first_choice > 0 ? minus(t->state.least_savings, of_grid) : no_change();
}

static void close_ends(const tangent_saver *t, tangent of_limit) {
    const continuation later = t->centre.later;
    const float width = (float)(later.wealth[0] - later.wealth[-1]);
    t->consumption[-1] = times((float)(1 / t->centre.budget->gross_interest), of_limit);
    t->slopes[-1] = times(3, t->slopes[0]);
    t->values[-1] = t->values[0];
    if (width > 0) {
        add(&t->values[-1], -2 * width, t->slopes[0]);
        add(&t->values[-1], (float)(-2 * later.slopes[0]), minus(times(width, t->budget.next.stretch), of_limit));
    }
    t->values[later.count] = t->values[later.count - 1];
    t->slopes[later.count] = t->consumption[later.count] = no_change();
}

/* Those who save between a natural limit and the first point above it follow the limit. */
static void follow_limit(const tangent_saver *t, tangent of_limit, tangent_rows own) {
    const saver *s = &t->centre;
    const float price = (float)(1 / s->budget->gross_interest), width = (float)(s->choices[0] - s->choices[-1]);
    for (int i = 0; width > 0 && i < s->budget->points && s->leader[i] == 0; i++) {
        const point_factors *by = (const point_factors *)t->factors + i / LANES;
        const int lane = i % LANES;
        const float saved = by->lower_weight[lane];
        add(&own.savings[i], saved, of_limit);
        add(&own.values[i], -price * saved * by->value.consumption[lane] - by->value.stretch[lane] / width, of_limit);
        add(&own.slopes[i], -price * saved * by->slope.consumption[lane], of_limit);
    }
}

static void apply_factors(const tangent_saver *t, tangent_rows own) {
    const budget_change *budget = &t->budget;
    const int points = t->centre.budget->points;
    const float price = (float)(1 / t->centre.budget->gross_interest), risk_aversion = (float)t->centre.budget->risk_aversion;
    const tangent of_means = minus(plus(budget->now.shift, t->state.income), times(price, budget->next.shift));
    const tangent of_price = times(price, minus(budget->log_interest, budget->next.stretch));
    const tangent of_scale = plus(t->state.log_weight, times(risk_aversion - 1, budget->log_money_unit));
    const tangent *consumption = t->consumption - 1, *values = t->values - 1, *slopes = t->slopes - 1;
    const int32_t *leader = t->centre.leader;
    const point_factors *all_factors = t->factors;
    for (unsigned i = 0; i < (unsigned)points; i++) {
        const point_factors *by = &all_factors[i / LANES];
        const unsigned lane = i % LANES;
        const int lower = leader[i], upper = lower + 1;
        tangent left_over = of_means;
        add(&left_over, by->wealth[lane], budget->now.stretch);
        add(&left_over, by->savings[lane], of_price);
        tangent at_ends = times(by->lower_weight[lane], consumption[lower]);
        add(&at_ends, by->upper_weight[lane], consumption[upper]);
        const tangent excess = minus(left_over, at_ends), moved = times(by->saved_of_excess[lane], excess);
        const tangent consumed = minus(left_over, times(price, moved));
        put(&own.savings[i], plus(wealth_change(&budget->next, by->savings[lane]), moved));

        tangent slope = times(by->slope.scale[lane], of_scale);
        add(&slope, by->slope.risk_aversion[lane], budget->risk_aversion);
        add(&slope, by->slope.consumption[lane], consumed);
        put(&own.slopes[i], slope);

        /* The value at the lower end is the largest term, and comes last so that it rounds the others only once. */
        tangent now = t->state.utility;
        add(&now, by->value.log_weight[lane], t->state.log_weight);
        add(&now, by->value.log_money_unit[lane], budget->log_money_unit);
        add(&now, by->value.risk_aversion[lane], budget->risk_aversion);
        add(&now, by->value.discount[lane], t->state.discount);
        add(&now, by->value.consumption[lane], consumed);
        tangent later = times(by->value.stretch[lane], budget->next.stretch);
        add(&later, by->value.lower_slope[lane], slopes[lower]);
        add(&later, by->value.upper_slope[lane], slopes[upper]);
        add(&later, by->value.excess[lane], excess);
        add(&later, by->value.rise[lane], minus(values[upper], values[lower]));
        tangent value = plus(now, later);
        add(&value, by->value.lower_value[lane], values[lower]);
        put(&own.values[i], value);
    }
}

void KERNEL(choose_savings_tangents)(const tangent_saver *t, emax_custom_state state, state_rows centre, tangent_rows own) {
    point_factors *by = t->factors;
    for (int i = 0; i < t->centre.budget->points; i += LANES) {
        find_factors(&t->centre, state, centre, i, by++);
    }
    const tangent of_limit = limit_change(t, state);
    close_ends(t, of_limit);
    apply_factors(t, own);
    follow_limit(t, of_limit, own);
}
