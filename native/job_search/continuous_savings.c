/* Savings by endogenous grid points with an upper envelope. ContinuousSavings.cs is the plain statement.
 *
 * Candidate k lies between the points k - 1 and k of next period's grid. Every row repeats its end points, so that the
 * first candidate is the borrowing limit and the last the top of the grid. */
#include "job_search/backward.h"

#define FLATTENING_SWEEPS 3
#define FLATTENING_RATE 0.15

typedef struct continuous_problem {
    const backward *pass;
    const column *c;
} continuous_problem;

typedef struct segment {
    vec_pair resources, wealth, value, slope;
} segment;

typedef struct choice {
    vec savings, continuation;
} choice;

void KERNEL(prepare_continuous)(backward *pass) {
    const double *wealth = pass->wealth;
    pass->next_wealth[-1] = pass->next_wealth[0];
    for (int i = 0; i < pass->now.count; i += LANES) {
        vec before = load(wealth + i) - load(wealth + i - 1), after = load(wealth + i + 1) - load(wealth + i);
        store(pass->over_step + i, pick(less(splat(0), after), 1 / after, splat(0)));
        store(pass->step_share + i, before / (before + after));
    }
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
    double *resources = pass->thresholds;
    int32_t *from = pass->candidates.from, *until = pass->candidates.until;

    for (int m = 0; m < choices; m += LANES) {
        vec slope = load(own.expected.slopes + m) + load(own.addend.slopes + m);
        store(later.slopes + m, slope);
        store(later.values + m, load(own.expected.values + m) + load(own.addend.values + m));
        store(resources + m, crra_log_consumption(utility, weight, slope));
    }
    for (int m = 0; m < choices; m += LANES) {
        store(resources + m, crra_consumption_at(utility, load(resources + m)) + period.savings_price * load(next_wealth + m));
    }
    resources[-1] = -1e300;
    resources[choices] = 1e300;
    later.values[-1] = later.values[0];
    later.values[choices] = later.values[choices - 1];
    later.slopes[choices] = 0;
    for (int m = 0; m < choices; m += LANES) {
        vec position = root_of(clamp((load(resources + m) - least) * scale, 0, points * points));
        vec first = -floor_of(-position);
        store_index(from + m + 1, first);
        store_index(until + m, first);
    }
}

INLINE choice interpolate(segment s, vec resources) {
    vec weight = clamp((resources - s.resources.lower) / (s.resources.upper - s.resources.lower), 0, 1);
    vec width = s.wealth.upper - s.wealth.lower, rise = s.value.upper - s.value.lower, cap = 3 * rise;
    vec start = min_of(s.slope.lower * width, cap), end = min_of(s.slope.upper * width, cap);
    vec cubic = start + end - 2 * rise, square = rise - start - cubic;
    return (choice){s.wealth.lower + weight * width, s.value.lower + weight * (start + weight * (square + weight * cubic))};
}

/* The value of a choice, and its slope in wealth. */
INLINE vec_pair weigh(const emax_job_period *period, utility_and_marginal u, vec continuation) {
    return (vec_pair){period->utility_weight * u.utility + period->discount * continuation,
                      period->utility_weight * period->annuity * u.marginal};
}

INLINE vec_pair evaluate(const emax_job_period *period, crra utility, vec resources, choice chosen) {
    return weigh(period, crra_at(utility, resources - period->savings_price * chosen.savings), chosen.continuation);
}

static void judge(const void *problem, const rivals *batch) {
    const backward *pass = ((const continuous_problem *)problem)->pass;
    const column *c = ((const continuous_problem *)problem)->c;
    const int32_t *k = batch->candidate;
    segment s = {gather_pairs(pass->thresholds - 1, k), gather_pairs(pass->next_wealth - 1, k),
                 gather_pairs(pass->continuation.values - 1, k), gather_pairs(pass->continuation.slopes - 1, k)};
    vec resources = pass->period.annuity * gather_pairs(pass->wealth, batch->point).lower + c->income;
    choice chosen = interpolate(s, resources);
    vec_pair result = evaluate(&pass->period, pass->utility, resources, chosen);
    for (int lane = 0; lane < batch->count; lane++) {
        int i = batch->point[lane];
        if (result.lower[lane] >= c->value.values[i]) {
            c->value.values[i] = result.lower[lane];
            c->value.slopes[i] = result.upper[lane];
            c->savings[i] = chosen.savings[lane];
        }
    }
}

static void follow_leaders(const backward *pass, const column *c) {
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
    double *logs = pass->limited;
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

INLINE vec rise_between(vec first, vec second) { return pick(less(splat(0), first), max_of(second - first, splat(0)), splat(0)); }

/* Keeps each slope between the secants beside it, or takes their mean where the value is convex. */
static void limit_slopes(const backward *pass, curve value) {
    const double *over_step = pass->over_step, *step_share = pass->step_share;
    const int points = pass->now.count;
    double *limited = pass->limited;
    for (int i = 0; i < points; i += LANES) {
        vec middle = load(value.values + i), exact = load(value.slopes + i);
        vec left = (middle - load(value.values + i - 1)) * load(over_step + i - 1);
        vec right = (load(value.values + i + 1) - middle) * load(over_step + i);
        vec slope = pick(less(left, right), left + (right - left) * load(step_share + i), min_of(max_of(exact, right), left));
        mask usable = both(both(less(splat(0), left), less(splat(0), right)), less(left, splat(INFINITY)));
        store(limited + i, pick(usable, slope, exact));
    }
    store(limited + points, splat(0));
}

/* Lets slopes flow from each point to the one below it wherever they rise. Only the stretch that has such a rise is swept. */
static void flatten_rises(double *slopes, int points) {
    int first = points, last = -1;
    for (int i = 0; i < points; i += LANES) {
        bool rises = any(less(load(slopes + i), load(slopes + i + 1)));
        first = rises && i < first ? i : first;
        last = rises ? i : last;
    }
    if (last < 0) {
        return;
    }
    const int reach = (FLATTENING_SWEEPS + LANES - 1) / LANES * LANES;
    first = first > reach ? first - reach : 0;
    last = last + reach < points ? last + reach : points - 1;
    for (int sweep = 0; sweep < FLATTENING_SWEEPS; sweep++) {
        vec before = load(slopes + first - 1);
        for (int i = first; i <= last; i += LANES) {
            vec middle = load(slopes + i), flow = rise_between(middle, load(slopes + i + 1)) - rise_between(before, middle);
            before = load(slopes + i + LANES - 1);
            store(slopes + i, middle + FLATTENING_RATE * flow);
        }
    }
}

INLINE mask is_changed(vec slope, vec exact) { return both(differs(slope, exact), less(splat(0), slope)); }

/* Where savings jump, takes the slope from the values, so that moments stay smooth in the parameters. */
static void spread_jumps(const backward *pass, const column *c) {
    const emax_job_period period = pass->period;
    const column own = *c;
    const crra utility = pass->utility;
    const double weight = 1 / (period.utility_weight * period.annuity), *wealth = pass->wealth;
    const double lowest = pass->next_wealth[0], highest = pass->next_wealth[pass->next.count - 1];
    const int points = pass->now.count;
    limit_slopes(pass, own.value);
    flatten_rises(pass->limited, points);

    /* Which vectors changed is hard to predict, so they are listed without a branch. */
    int32_t *starts = pass->candidates.leader, count = 0;
    double *limited = pass->limited, *logs = pass->thresholds;
    for (int i = 0; i < points; i += LANES) {
        starts[count] = i;
        count += any(is_changed(load(limited + i), load(own.value.slopes + i)));
    }
    for (int n = 0; n < count; n++) {
        store(logs + starts[n], crra_log_consumption(utility, weight, load(limited + starts[n])));
    }
    for (int n = 0; n < count; n++) {
        const int i = starts[n];
        vec slope = load(limited + i), consumption = crra_consumption_at(utility, load(logs + i));
        vec savings = (period.annuity * load(wealth + i) + own.income - consumption) / period.savings_price;
        mask changed = is_changed(slope, load(own.value.slopes + i));
        store(own.savings + i, pick(changed, clamp(savings, lowest, highest), load(own.savings + i)));
        store(own.value.slopes + i, slope);
    }
}

void KERNEL(choose_continuously)(backward *pass, const column *c) {
    int candidate_count = pass->next.count + 1;
    invert_euler_equation(pass, c);
    KERNEL(find_leaders)(&pass->candidates, candidate_count, pass->now.count);
    follow_leaders(pass, c);
    KERNEL(judge_rivals)(&pass->candidates, candidate_count, judge, &(continuous_problem){pass, c});
    spread_jumps(pass, c);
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
