/* Savings by endogenous grid points and ironing. ContinuousSavings.cs is the plain statement.
 *
 * Candidate k lies between the points k - 1 and k of next period's grid. Every row repeats its end points, so that the
 * first candidate is the borrowing limit and the last the top of the grid. Each step is a loop of its own, since short loops
 * overlap more of their iterations than one long one. */
#include "core/segment.h"
#include "job_search/backward.h"

void KERNEL(prepare_continuous)(backward *pass) {
    const size_t row_bytes = (size_t)pass->problem->stride * sizeof(double);
    pass->next_wealth[-1] = pass->next_wealth[0];
    KERNEL(prepare_ironing)(&pass->ironing, pass->next_wealth, pass->next.count, pass->period.savings_price);
    memset(pass->euler.slopes, 0, row_bytes);
    memset(pass->felicity.consumption, 0, row_bytes);
}

static void add_up_continuation(backward *pass, const column *c) {
    const column own = *c;
    const curve later = pass->continuation;
    const int choices = pass->next.count;
    for (int m = 0; m < choices; m += LANES) {
        store(later.slopes + m, load(own.expected.slopes + m) + load(own.addend.slopes + m));
        store(later.values + m, load(own.expected.values + m) + load(own.addend.values + m));
    }
    later.values[-1] = later.values[0];
    later.values[choices] = later.values[choices - 1];
    pass->flattened = KERNEL(flatten_rises)(later.slopes, choices);
    /* The padding repeats the top point, which keeps it within reach of the last column's powers. */
    store(later.slopes + choices, splat(later.slopes[choices - 1]));
}

static void invert_euler_equation(const backward *pass) {
    const crra utility = pass->utility;
    const euler_rows euler = pass->euler;
    const double weight = euler_weight(&pass->period), *slopes = pass->continuation.slopes;
    const int choices = pass->next.count;
    for (int m = 0; m < choices; m += LANES) {
        update_consumption(&euler, m, utility, weight, load(slopes + m));
    }
}

/* The resources at which each point is the choice. */
static void find_thresholds(backward *pass) {
    const double *consumption = pass->euler.consumption, *next_wealth = pass->next_wealth, price = pass->period.savings_price;
    const int choices = pass->next.count;
    double *thresholds = pass->thresholds;
    for (int m = 0; m < choices; m += LANES) {
        store(thresholds + m, load(consumption + m) + price * load(next_wealth + m));
    }
    const stretch pooled = KERNEL(iron)(&pass->ironing, pass->continuation.slopes, consumption, pass->flattened);
    for (int m = pooled.first / LANES * LANES; m <= pooled.last; m += LANES) {
        vec ironed = ironed_consumption(&pass->ironing, &pass->ironing.last, consumption, m);
        store(thresholds + m, ironed + price * load(next_wealth + m));
    }
    thresholds[-1] = -1e300;
    thresholds[choices] = 1e300;
}

/* A candidate begins at the first wealth point whose resources reach its lower threshold. */
static void find_candidates(const backward *pass, const column *c) {
    const double least = pass->period.annuity * pass->now.lowest + c->income;
    const double scale = 1 / (pass->period.annuity * pass->now.step), *thresholds = pass->thresholds;
    const int choices = pass->next.count, points = pass->now.count;
    const double top = (double)points * points;
    int32_t *from = pass->candidates.from;
    for (int m = 0; m < choices; m += LANES) {
        vec position = root_of(clamp((load(thresholds + m) - least) * scale, 0, top));
        store_index(from + m + 1, -floor_of(-position));
    }
    KERNEL(find_leaders)(&pass->candidates, choices + 1, points);
}

static void interpolate_savings(const backward *pass, const column *c) {
    const column own = *c;
    const double annuity = pass->period.annuity, *wealth = pass->wealth;
    const double *thresholds = pass->thresholds - 1, *next_wealth = pass->next_wealth - 1;
    const int32_t *leader = pass->candidates.leader;
    const int points = own.is_stored ? pass->now.count : pass->open_points;
    double *weights = pass->weights, *widths = pass->widths;
    for (int i = 0; i < points; i += LANES) {
        vec weight = weight_between(gather_rising_pairs(thresholds, leader + i), annuity * load(wealth + i) + own.income);
        vec_pair ends = gather_rising_pairs(next_wealth, leader + i);
        store(weights + i, weight);
        store(widths + i, ends.upper - ends.lower);
        store(own.savings + i, ends.lower + weight * (ends.upper - ends.lower));
    }
}

static void interpolate_continuation(const backward *pass) {
    const double *values = pass->continuation.values - 1, *slopes = pass->continuation.slopes - 1;
    const double *weights = pass->weights, *widths = pass->widths;
    const int32_t *leader = pass->candidates.leader;
    const int points = pass->open_points;
    double *chosen = pass->chosen;
    for (int i = 0; i < points; i += LANES) {
        vec_pair value = gather_rising_pairs(values, leader + i), slope = gather_rising_pairs(slopes, leader + i);
        store(chosen + i, monotone_cubic(value, slope, load(widths + i), load(weights + i)));
    }
}

/* The value of a choice, and its slope in wealth. */
INLINE void weigh(const emax_job_period *period, utility_and_marginal u, vec continuation, curve value, int i) {
    store(value.values + i, period->utility_weight * u.utility + period->discount * continuation);
    store(value.slopes + i, period->utility_weight * period->annuity * u.marginal);
}

static void evaluate_choices(const backward *pass, const column *c) {
    const emax_job_period period = pass->period;
    const crra utility = pass->utility;
    const column own = *c;
    const utility_rows felicity = pass->felicity;
    const double *wealth = pass->wealth, *continuation = pass->chosen;
    const int points = pass->open_points;
    for (int i = 0; i < points; i += LANES) {
        vec consumption = period.annuity * load(wealth + i) + own.income - period.savings_price * load(own.savings + i);
        weigh(&period, update_utility(&felicity, i, utility, consumption), load(continuation + i), own.value, i);
    }
}

void KERNEL(choose_continuously)(backward *pass, const column *c) {
    add_up_continuation(pass, c);
    invert_euler_equation(pass);
    find_thresholds(pass);
    find_candidates(pass, c);
    interpolate_savings(pass, c);
    interpolate_continuation(pass);
    evaluate_choices(pass, c);
}

void KERNEL(choose_before_retirement)(const emax_job_problem *problem, const column *c) {
    const emax_job_period period = problem->periods[problem->period_count - 1];
    const emax_job_grid now = problem->grids[problem->period_count - 1], next = problem->grids[problem->period_count];
    const crra utility = crra_of(problem->risk_aversion, problem->money_unit);
    const double annuity = problem->retirement_annuity, top = next.lowest + next.step * (next.count - 1) * (next.count - 1);
    const double saved_share = 1 / (pow(euler_weight(&period), utility.euler_power) / annuity + period.savings_price);
    for (int i = 0; i < now.count; i += LANES) {
        vec point = min_of(lane_numbers(i), splat(now.count - 1));
        vec resources = period.annuity * (now.lowest + now.step * point * point) + c->income;
        vec savings = clamp(resources * saved_share, 0, top);
        vec retired = annuity * crra_at(utility, savings / annuity).utility;
        store(c->savings + i, savings);
        weigh(&period, crra_at(utility, resources - period.savings_price * savings), retired, c->value, i);
    }
}
