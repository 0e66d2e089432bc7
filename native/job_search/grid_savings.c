/* Savings chosen among grid points: the exhaustive search's answer for about two powers a state.
 *
 * Utility is concave, so choice m + 1 beats choice m exactly when wealth is above a threshold. The thresholds tell
 * which choices are local maxima at each point, whatever the shape of the continuation value, and only those are
 * evaluated. A threshold is known within bounds, and a point between them tries both choices. */
#include "job_search/backward.h"

typedef struct grid_problem {
    const backward *pass;
    const column *c;
} grid_problem;

static void bound_thresholds(const backward *pass, const column *c) {
    const emax_job_period period = pass->period;
    const crra utility = pass->utility;
    const double *values = pass->continuation.values, *next_wealth = pass->next_wealth;
    const double gamma = pass->problem->risk_aversion, half = period.savings_price * pass->next.step / 2;
    const double weight = period.discount / (period.utility_weight * 2 * half), rounding = 1e-7 * half;
    const double scale = 1 / (period.annuity * pass->now.step), points = pass->now.count;
    const double offset = 1 + (half - c->income - period.annuity * pass->now.lowest) * scale;
    const double price = period.savings_price * scale;
    const int last = pass->next.count - 1;
    double *euler_row = pass->thresholds;
    int32_t *from = pass->candidates.from, *until = pass->candidates.until;

    for (int m = 0; m < last; m += LANES) {
        vec gain = max_of(load(values + m + 1) - load(values + m), splat(0));
        store(euler_row + m, crra_log_consumption(utility, weight, gain));
    }
    for (int m = 0; m < last; m += LANES) {
        store(euler_row + m, crra_consumption_at(utility, load(euler_row + m)));
    }
    for (int m = 0; m < last; m += LANES) {
        /* Indifference sets the mean of u' between the two consumptions. Their midpoint exceeds the Euler value by a
         * series in half / euler, whose first term is `lead`; `doubt` is many times the relative size of the rest. */
        vec euler = load(euler_row + m), ratio = half / euler;
        vec lead = (gamma + 1) * half / 6 * ratio, doubt = (gamma + 2) * (gamma + 2) * ratio * ratio;
        mask converges = less(doubt, splat(1));
        vec lowest = pick(converges, euler + lead - lead * doubt, max_of(euler, splat(half)));
        vec highest = euler + pick(converges, lead + lead * doubt, splat(half));
        vec position = offset + price * load(next_wealth + m);
        store_index(from + m + 1, clamp(position + (lowest - rounding) * scale, 0, points));
        store_index(until + m, clamp(position + (highest + rounding) * scale, 0, points));
    }
}

INLINE vec objective(const emax_job_period *period, crra utility, vec resources, vec savings, vec continuation) {
    vec consumption = resources - period->savings_price * savings;
    return period->utility_weight * crra_at(utility, consumption).utility + period->discount * continuation;
}

static void judge(const void *problem, const rivals *batch) {
    const backward *pass = ((const grid_problem *)problem)->pass;
    const column *c = ((const grid_problem *)problem)->c;
    vec resources = pass->period.annuity * gather_pairs(pass->wealth, batch->point).lower + c->income;
    vec savings = gather_pairs(pass->next_wealth, batch->candidate).lower;
    vec continuation = gather_pairs(pass->continuation.values, batch->candidate).lower;
    vec value = objective(&pass->period, pass->utility, resources, savings, continuation);
    for (int lane = 0; lane < batch->count; lane++) {
        if (value[lane] >= c->value.values[batch->point[lane]]) {
            c->value.values[batch->point[lane]] = value[lane];
            c->savings[batch->point[lane]] = savings[lane];
        }
    }
}

void KERNEL(choose_on_grid)(backward *pass, const column *c) {
    const emax_job_period period = pass->period;
    const crra utility = pass->utility;
    const column own = *c;
    const int points = pass->now.count, choices = pass->next.count;
    const double *wealth = pass->wealth, *next_wealth = pass->next_wealth;
    const int32_t *leader = pass->candidates.leader;
    double *continuation = pass->continuation.values, *logs = pass->scratch;

    for (int m = 0; m < choices; m += LANES) {
        store(continuation + m, load(own.expected.values + m) + load(own.addend.values + m));
    }
    bound_thresholds(pass, c);
    KERNEL(find_leaders)(&pass->candidates, choices, points);
    for (int i = 0; i < points; i += LANES) {
        vec savings = gather_rising_pairs(next_wealth, leader + i).lower;
        vec later = gather_rising_pairs(continuation, leader + i).lower;
        store(own.savings + i, savings);
        store(own.value.values + i, later);
        store(logs + i, crra_log(utility, period.annuity * load(wealth + i) + own.income - period.savings_price * savings));
    }
    for (int i = 0; i < points; i += LANES) {
        vec consumption = period.annuity * load(wealth + i) + own.income - period.savings_price * load(own.savings + i);
        store(own.value.values + i, period.utility_weight * crra_from_log(utility, consumption, load(logs + i)).utility +
                                        period.discount * load(own.value.values + i));
    }
    KERNEL(judge_rivals)(&pass->candidates, choices, judge, &(grid_problem){pass, c});
}
