/* The derivative of savings.c, step by step. Each branch is the one that the centre took. */
#include "custom/savings_tangents.h"

/* What consumption at an endogenous point takes of each change. */
typedef struct euler_factors {
    factors of_scale, of_risk_aversion, of_slope, of_most;
} euler_factors;

static tangent_saver thread_tangent_saver(const emax_context *context, const emax_custom_budget *budgets) {
    const size_t stride = (size_t)budgets->stride;
    arena memory = tangent_arena(context, savings_thread_bytes(budgets->stride), savings_tangent_thread_bytes(budgets->stride));
    tangent_saver t = {.centre = KERNEL(thread_saver)(context, budgets), .budget = change_of_budget(budgets)};
    /* The ends lie in the rows' margins. */
    t.values = take_tangents(&memory, stride);
    t.slopes = take_tangents(&memory, stride);
    t.consumption = take_tangents(&memory, stride);
    t.factors = take_tangents(&memory, 2 * stride);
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
        set_direction(&change->log_weight, d, nearby.consumption_weight / centre.consumption_weight - 1);
        set_direction(&change->discount, d, nearby.discount - centre.discount);
        set_direction(&change->least_savings, d, nearby.least_savings - centre.least_savings);
    }
    change->log_patience = minus(t->budget.log_interest, change->log_weight);
    add(&change->log_patience, centre.discount > 0 ? (float)(1 / centre.discount) : 0, change->discount);
}

static void take_choices(const tangent_saver *t, int first, tangent_rows own) {
    const int count = t->centre.later.count;
    for (int j = 0; j < count; j++) {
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
    tangent secant = times((float)(1 / width), minus(t->values[j + 1], t->values[j]));
    add(&secant, (float)(-rise / width), t->budget.next.stretch);

    tangent missed = no_change();
    if (room > 0 && fabs(gap) - rounding > room) {
        add(&missed, gap > 0 ? 0.5F : -0.5F, minus(slope_changes[j + 1], slope_changes[j]));
    } else if (room > 0 && fabs(gap) > rounding) {
        add(&missed, 1, secant);
        add(&missed, -0.5F, plus(slope_changes[j], slope_changes[j + 1]));
    }
    const int steeper = lower > upper ? j : j + 1;
    if (rise - STEEPEST_SECANT * width * slopes[steeper] > rounding) {
        add(&missed, 1, secant);
        add(&missed, (float)-STEEPEST_SECANT, slope_changes[steeper]);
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
            add(&t->slopes[mended], (float)share, missed_secant_change(t, j, slopes, slope_changes));
        }
    }
}

static tangent most_consumption_change(const tangent_saver *t, emax_custom_state state) {
    const emax_custom_budget *budget = t->centre.budget;
    const float lowest = (float)budget->next.lowest, price = (float)(1 / budget->gross_interest);
    tangent span = wealth_change(&t->budget.now, (float)t->centre.wealth[budget->points - 1]);
    add(&span, -price, wealth_change(&t->budget.next, lowest));
    add(&span, price * lowest, t->budget.log_interest);

    tangent most = times((float)copysign(FAR_BEYOND, wealth_span(&t->centre)), span);
    add(&most, (float)copysign(FAR_BEYOND, state.income), t->state.income);
    return most;
}

static void find_euler_factors(const saver *s, emax_custom_state state, euler_factors *by) {
    const double most = most_consumption(s, state), power = s->utility.euler_power;
    for (int j = 0; j < s->later.count; j += LANES, by++) {
        const vec consumption = load(s->later.consumption + j), slope = load(s->later.slopes + j);
        const mask is_free = less(consumption, splat(most));
        const vec own = pick(is_free, consumption, splat(0));
        by->of_scale = narrowed(own);
        by->of_risk_aversion = narrowed(own * (power * LOG_OF_TWO) * load(s->logs + j));
        by->of_slope = narrowed(pick(less(splat(0), slope), own * power / slope, splat(0)));
        by->of_most = narrowed(pick(is_free, splat(0), splat(1)));
    }
}

static void invert_euler_equation(const tangent_saver *t, emax_custom_state state) {
    const int count = t->centre.later.count;
    const float power = (float)t->centre.utility.euler_power;
    const tangent of_most = most_consumption_change(t, state), of_risk_aversion = t->budget.risk_aversion;
    const tangent of_scale = plus(times(1 + power, t->budget.log_money_unit), times(power, t->state.log_patience));
    const tangent *slopes = t->slopes;
    tangent *consumption = t->consumption;
    euler_factors *by = t->factors;
    find_euler_factors(&t->centre, state, by);

    /* The padding is done too, and never read. */
    for (int j = 0; j < count; j += LANES, by++) {
        for (int lane = 0; lane < LANES; lane++) {
            tangent change = times(by->of_scale[lane], of_scale);
            add(&change, by->of_risk_aversion[lane], of_risk_aversion);
            add(&change, by->of_slope[lane], slopes[j + lane]);
            add(&change, by->of_most[lane], of_most);
            put(&consumption[j + lane], change);
        }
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
    KERNEL(choose_savings_tangents)(t, state, centre, own);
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
