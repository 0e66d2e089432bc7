/* The derivative of savings.c, step by step. Each branch is the one that the centre took. */
#include "custom/savings_tangents.h"

/* Where the power of utility is nearer to zero, its effect is taken from a series. */
#define NEARLY_LOG 1e-5

/* One state's rows of the caller's tangents. */
typedef struct tangent_rows {
    const tangent *next_values, *next_slopes;
    tangent *values, *slopes, *savings;
} tangent_rows;

/* A wealth point's savings and their value, with their changes. */
typedef struct changing_choice {
    double savings, continuation;
    tangent of_savings, of_continuation;
} changing_choice;

static tangent_saver thread_tangent_saver(const emax_context *context, const emax_custom_budget *budgets) {
    const size_t stride = (size_t)budgets->stride;
    arena memory = tangent_arena(context, savings_thread_bytes(budgets->stride), savings_tangent_thread_bytes(budgets->stride));
    tangent_saver t = {.centre = KERNEL(thread_saver)(context, budgets), .budget = change_of_budget(budgets)};
    /* The ends lie in the rows' margins. */
    t.choices = take_tangents(&memory, stride);
    t.values = take_tangents(&memory, stride);
    t.slopes = take_tangents(&memory, stride);
    t.consumption = take_tangents(&memory, stride);
    t.unironed = arena_take(&memory, stride);
    t.unironed_logs = arena_take_dirty(&memory, stride);
    t.ironed_logs = arena_take_dirty(&memory, stride);
    return t;
}

static void take_state(tangent_saver *t, int index) {
    const emax_custom_state centre = t->centre.budget->states[index];
    state_change *change = &t->state;
    for (int d = 0; d < DIRECTIONS; d++) {
        const emax_custom_state nearby = t->centre.budget[1 + d].states[index];
        set_direction(&change->income, d, nearby.income - centre.income);
        set_direction(&change->utility, d, nearby.utility - centre.utility);
        set_direction(&change->log_weight, d, nearby.consumption_weight - centre.consumption_weight);
        set_direction(&change->discount, d, nearby.discount - centre.discount);
        set_direction(&change->least_savings, d, nearby.least_savings - centre.least_savings);
    }
    change->log_weight = times(1 / centre.consumption_weight, change->log_weight);
    change->log_patience = minus(t->budget.log_interest, change->log_weight);
    add(&change->log_patience, centre.discount > 0 ? 1 / centre.discount : 0, change->discount);
}

static void take_choices(const tangent_saver *t, int first, tangent_rows own) {
    const continuation later = t->centre.later;
    for (int j = 0; j < later.count; j++) {
        put(&t->choices[j], wealth_change(&t->budget.next, later.wealth[j]));
        put(&t->values[j], own.next_values[first + j]);
        put(&t->slopes[j], own.next_slopes[first + j]);
    }
}

/* Of the secant of segment j that its slopes miss. The slopes and their changes are those before mending. */
static tangent missed_secant_change(const tangent_saver *t, int j, const double *slopes, const tangent *slope_changes) {
    const continuation *later = &t->centre.later;
    const double lower = slopes[j], upper = slopes[j + 1];
    const double width = later->wealth[j + 1] - later->wealth[j], rise = later->values[j + 1] - later->values[j];
    const double rounding = ROUNDING * fabs(later->values[j]), room = width * (upper - lower) / 2;
    const double gap = rise - width * (lower + upper) / 2;
    tangent secant = times(1 / width, minus(t->values[j + 1], t->values[j]));
    add(&secant, -rise / width, t->budget.next.stretch);

    tangent missed = no_change();
    if (room > 0 && fabs(gap) - rounding > room) {
        add(&missed, copysign(0.5, gap), minus(slope_changes[j + 1], slope_changes[j]));
    } else if (room > 0 && fabs(gap) > rounding) {
        add(&missed, 1, secant);
        add(&missed, -0.5, plus(slope_changes[j], slope_changes[j + 1]));
    }
    const int steeper = lower > upper ? j : j + 1;
    if (rise - STEEPEST_SECANT * width * slopes[steeper] > rounding) {
        add(&missed, 1, secant);
        add(&missed, -STEEPEST_SECANT, slope_changes[steeper]);
    }
    return missed;
}

static void mend_slopes(const tangent_saver *t, const double *slopes, const tangent *slope_changes) {
    const continuation *later = &t->centre.later;
    const double *missed = t->centre.ironing.weights;
    for (int j = 0; j + 1 < later->count; j++) {
        if (missed[j] != 0) {
            const int mended = missed[j] > 0 ? j : j + 1;
            const double share = (later->wealth[j + 1] - later->wealth[j]) / width_at(later, mended);
            add(&t->slopes[mended], share, missed_secant_change(t, j, slopes, slope_changes));
        }
    }
}

/* Of what some wealth next period costs now. */
INLINE tangent cost_change(const tangent_saver *t, double price, double wealth, tangent change) {
    add(&change, -wealth, t->budget.log_interest);
    return times(price, change);
}

static tangent most_consumption_change(const tangent_saver *t, emax_custom_state state) {
    const emax_custom_budget *budget = t->centre.budget;
    const tangent top = wealth_change(&t->budget.now, t->centre.wealth[budget->points - 1]);
    const tangent lowest = wealth_change(&t->budget.next, budget->next.lowest);
    const tangent span = minus(top, cost_change(t, 1 / budget->gross_interest, budget->next.lowest, lowest));
    tangent most = times(copysign(FAR_BEYOND, wealth_span(&t->centre)), span);
    add(&most, copysign(FAR_BEYOND, state.income), t->state.income);
    return most;
}

static void invert_euler_equation(const tangent_saver *t, emax_custom_state state) {
    const continuation later = t->centre.later;
    const double patience = patience_of(&t->centre, state), most = most_consumption(&t->centre, state);
    const double power = t->centre.utility.euler_power;
    const tangent of_most = most_consumption_change(t, state), of_unit = times(1 + power, t->budget.log_money_unit);
    for (int j = 0; j < later.count; j++) {
        const double consumption = later.consumption[j], marginal = patience * later.slopes[j];
        tangent of_log = of_unit;
        add(&of_log, power * LOG_OF_TWO * t->centre.logs[j], t->budget.risk_aversion);
        if (marginal > SMALLEST && marginal < LARGEST) {
            add(&of_log, power, t->state.log_patience);
            add(&of_log, power / later.slopes[j], t->slopes[j]);
        }
        put(&t->consumption[j], consumption < most ? times(consumption, of_log) : of_most);
    }
}

static void find_resources(const tangent_saver *t) {
    const continuation later = t->centre.later;
    const double price = 1 / t->centre.budget->gross_interest;
    for (int j = 0; j < later.count; j++) {
        add(&t->consumption[j], 1, cost_change(t, price, later.wealth[j], t->choices[j]));
    }
}

static void close_ends(const tangent_saver *t, emax_custom_state state) {
    const continuation later = t->centre.later;
    const int top = later.count;
    t->choices[-1] = state.first_choice > 0 ? t->state.least_savings : t->choices[0];
    t->consumption[-1] = cost_change(t, 1 / t->centre.budget->gross_interest, later.wealth[-1], t->choices[-1]);
    t->values[-1] = t->values[0];
    add(&t->values[-1], -2 * (later.wealth[0] - later.wealth[-1]), t->slopes[0]);
    add(&t->values[-1], -2 * later.slopes[0], minus(t->choices[0], t->choices[-1]));
    t->slopes[-1] = times(3, t->slopes[0]);
    t->choices[top] = t->choices[top - 1];
    t->values[top] = t->values[top - 1];
    t->slopes[top] = t->consumption[top] = no_change();
}

/* Follows `interpolate` between the endogenous points j and j + 1. */
INLINE changing_choice interpolate_change(const tangent_saver *t, int j, double at_hand, tangent of_at_hand) {
    const continuation *later = &t->centre.later;
    const double *resources = t->centre.resources;
    const double over_span = 1 / (resources[j + 1] - resources[j]), place = (at_hand - resources[j]) * over_span;
    const bool is_inside = place > 0 && place < 1;
    const double weight = is_inside ? place : place >= 1, rest = 1 - weight;
    add(&of_at_hand, -rest, t->consumption[j]);
    add(&of_at_hand, -weight, t->consumption[j + 1]);
    const tangent of_weight = times(is_inside ? over_span : 0, of_at_hand), of_width = minus(t->choices[j + 1], t->choices[j]);

    /* A capped slope of the cubic moves with the rise, and not with its own slope. */
    const double width = later->wealth[j + 1] - later->wealth[j], rise = later->values[j + 1] - later->values[j];
    const bool has_own_start = later->slopes[j] * width < 3 * rise, has_own_end = later->slopes[j + 1] * width < 3 * rise;
    const double start = has_own_start ? later->slopes[j] * width : 3 * rise;
    const double end = has_own_end ? later->slopes[j + 1] * width : 3 * rise;
    const double start_basis = weight * rest * rest, end_basis = -weight * weight * rest;
    const double by_start = has_own_start ? start_basis : 0, by_end = has_own_end ? end_basis : 0;
    const double by_rise = weight * weight * (3 - 2 * weight) + 3 * (start_basis - by_start + end_basis - by_end);
    const double cubic = start + end - 2 * rise, square = rise - start - cubic;

    changing_choice chosen = {later->wealth[j] + weight * width,
                              later->values[j] + weight * (start + weight * (square + weight * cubic)), t->choices[j],
                              times(1 - by_rise, t->values[j])};
    add(&chosen.of_savings, weight, of_width);
    add(&chosen.of_savings, width, of_weight);
    add(&chosen.of_continuation, by_rise, t->values[j + 1]);
    add(&chosen.of_continuation, by_start * width, t->slopes[j]);
    add(&chosen.of_continuation, by_end * width, t->slopes[j + 1]);
    add(&chosen.of_continuation, by_start * later->slopes[j] + by_end * later->slopes[j + 1], of_width);
    add(&chosen.of_continuation, start + weight * (2 * square + 3 * weight * cubic), of_weight);
    return chosen;
}

/* The derivative of weighted utility by its power. `stake` is consumption times its weighted marginal utility. */
INLINE double by_power(const crra *utility, double weight, double weighted_utility, double stake, double log_consumption) {
    if (fabs(utility->power) >= NEARLY_LOG) {
        return (stake * log_consumption - weighted_utility) * utility->over_power;
    }
    const double exponent = utility->power * log_consumption;
    return weight * log_consumption * log_consumption * (1.0 / 2 + exponent * (1.0 / 3 + exponent / 8));
}

static void choose_between_points(const tangent_saver *t, emax_custom_state state, state_rows centre, tangent_rows own) {
    const saver *s = &t->centre;
    const double price = 1 / s->budget->gross_interest, risk_aversion = s->budget->risk_aversion;
    tangent of_scale = t->state.log_weight;
    add(&of_scale, risk_aversion - 1, t->budget.log_money_unit);
    for (int i = 0; i < s->budget->points; i++) {
        const double at_hand = s->wealth[i] + state.income;
        const tangent of_at_hand = plus(wealth_change(&t->budget.now, s->wealth[i]), t->state.income);
        const changing_choice chosen = interpolate_change(t, s->leader[i] - 1, at_hand, of_at_hand);
        put(&own.savings[i], chosen.of_savings);

        const double consumption = at_hand - price * chosen.savings, value = centre.values[i], slope = centre.slopes[i];
        if (consumption <= SMALLEST || value <= -LARGEST || slope >= LARGEST) {
            put(&own.values[i], no_change());
            put(&own.slopes[i], no_change());
            continue;
        }
        const tangent of_consumption = minus(of_at_hand, cost_change(t, price, chosen.savings, chosen.of_savings));
        const double log_consumption = s->logs[i] * (LOG_OF_TWO * s->utility.over_power), stake = consumption * slope;
        const double utility = value - state.utility - state.discount * chosen.continuation;
        tangent of_value = t->state.utility;
        add(&of_value, slope, of_consumption);
        add(&of_value, state.discount, chosen.of_continuation);
        add(&of_value, chosen.continuation, t->state.discount);
        add(&of_value, utility, t->state.log_weight);
        add(&of_value, -stake, t->budget.log_money_unit);
        add(&of_value, -by_power(&s->utility, state.consumption_weight, utility, stake, log_consumption),
            t->budget.risk_aversion);
        put(&own.values[i], of_value);

        tangent of_log_slope = of_scale;
        add(&of_log_slope, -risk_aversion / consumption, of_consumption);
        add(&of_log_slope, -log_consumption, t->budget.risk_aversion);
        put(&own.slopes[i], times(slope, of_log_slope));
    }
}

static void save_in_state(tangent_saver *t, int index, state_rows centre, tangent_rows own) {
    saver *s = &t->centre;
    const emax_custom_state state = s->budget->states[index];
    take_state(t, index);

    KERNEL(find_endogenous_points)(s, state, centre);
    take_choices(t, state.first_choice, own);
    mend_slopes(t, centre.next_slopes + state.first_choice, own.next_slopes + state.first_choice);
    invert_euler_equation(t, state);

    memcpy(t->unironed, s->later.consumption, (size_t)s->later.count * sizeof(double));
    KERNEL(iron_tangents)(t, state, KERNEL(iron_savings)(s, state));

    KERNEL(choose_savings)(s, state, centre);
    find_resources(t);
    close_ends(t, state);
    choose_between_points(t, state, centre, own);
}

void KERNEL(custom_save_tangents)(const emax_context *context, const emax_custom_budget *budgets, emax_custom_dual_curves next,
                                  emax_custom_dual_curves lived, emax_custom_dual savings) {
#pragma omp parallel num_threads(context->threads) if (context->threads > 1)
    {
        tangent_saver t = thread_tangent_saver(context, budgets);
#pragma omp for schedule(guided, 2) nowait
        for (int state = 0; state < budgets->state_count; state++) {
            const size_t row = row_start(budgets->stride, state);
            state_rows centre = {next.values.entries + row, next.slopes.entries + row, lived.values.entries + row,
                                 lived.slopes.entries + row, savings.entries + row};
            tangent_rows own = {tangents_of(next.values) + row, tangents_of(next.slopes) + row, tangents_of(lived.values) + row,
                                tangents_of(lived.slopes) + row, tangents_of(savings) + row};
            save_in_state(&t, state, centre, own);
        }
    }
}
