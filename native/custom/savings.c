/* Savings by endogenous grid points. SavingsStep.cs is the plain statement. */
#include "custom/savings.h"

saver KERNEL(thread_saver)(const emax_context *context, const emax_custom_budget *budget) {
    arena memory = arena_at(context->workspace, (size_t)thread_number() * savings_thread_bytes(budget->stride));
    const size_t stride = (size_t)budget->stride;
    saver s = {.budget = budget, .utility = crra_of(budget->risk_aversion, budget->money_unit)};
    double **rows[] = {&s.wealth,          &s.next_wealth,   &s.choices,           &s.resources,          &s.logs,
                       &s.later.values,    &s.later.slopes,  &s.later.consumption, &s.ironing.allowances, &s.ironing.marginals,
                       &s.ironing.weights, &s.ironing.ironed};
    for (size_t i = 0; i < sizeof rows / sizeof(double **); i++) {
        *rows[i] = arena_take(&memory, stride);
    }
    s.from = arena_take(&memory, stride);
    s.leader = arena_take(&memory, stride);
    s.ironing.pools = arena_take_dirty(&memory, stride * sizeof(pool) / sizeof(double));
    s.later.wealth = s.choices;
    fill_wealth(budget->now, budget->points, budget->stride, s.wealth);
    fill_wealth(budget->next, budget->points, budget->stride, s.next_wealth);
    return s;
}

static void take_choices(saver *s, emax_custom_state state, state_rows own) {
    const int first = state.first_choice, count = s->budget->points - first;
    const size_t bytes = (size_t)count * sizeof(double);
    s->later.count = count;
    memcpy(s->choices, s->next_wealth + first, bytes);
    memcpy(s->later.values, own.next_values + first, bytes);
    memcpy(s->later.slopes, own.next_slopes + first, bytes);
    store(s->choices + count, splat(s->choices[count - 1]));
    store(s->later.values + count, splat(s->later.values[count - 1]));
    store(s->later.slopes + count, splat(s->later.slopes[count - 1]));
}

/* By segment, the rise of the value that the slopes at its ends miss, as far as a kink or a leap in it can explain that.
 * Says whether there is any. */
static bool find_missed_rises(const continuation *later, double *missed) {
    bool found = false;
    for (int j = 0; j < later->count; j += LANES) {
        const vec value = load(later->values + j), lower = load(later->slopes + j), upper = load(later->slopes + j + 1);
        const vec width = load(later->wealth + j + 1) - load(later->wealth + j), rise = load(later->values + j + 1) - value;
        const vec rounding = ROUNDING * max_of(value, -value), room = width * max_of(upper - lower, splat(0)) / 2;
        const vec gap = rise - width * (lower + upper) / 2;
        const vec beyond_rounding = gap - min_of(max_of(gap, -rounding), rounding);
        const vec leap = max_of(rise - STEEPEST_SECANT * width * max_of(lower, upper) - rounding, splat(0));
        const vec own = min_of(max_of(beyond_rounding, -room), room) + leap;
        store(missed + j, own);
        found |= any(differs(own, splat(0)));
    }
    return found;
}

/* Makes the slopes add up to the values across kinks and leaps, so that thresholds stay where the values put them. */
static void mend_slopes(const continuation *later, double *missed) {
    if (!find_missed_rises(later, missed)) {
        return;
    }
    missed[-1] = 0;
    for (int j = 0; j < later->count; j += LANES) {
        const vec change = max_of(load(missed + j), splat(0)) + min_of(load(missed + j - 1), splat(0));
        add_to(later->slopes + j, pick(differs(change, splat(0)), change / widths_at(later, j), splat(0)));
    }
}

static void invert_euler_equation(const saver *s, emax_custom_state state) {
    const continuation later = s->later;
    const crra utility = s->utility;
    const double patience = patience_of(s, state), most = most_consumption(s, state);
    double *logs = s->logs;
    for (int j = 0; j < later.count; j += LANES) {
        vec marginal = clamp(patience * load(later.slopes + j), SMALLEST, LARGEST);
        store(logs + j, crra_log_consumption(utility, 1, marginal));
    }
    for (int j = 0; j < later.count; j += LANES) {
        store(later.consumption + j, clamp(crra_consumption_at(utility, load(logs + j)), SMALLEST, most));
    }
}

static void find_resources(const saver *s) {
    const continuation later = s->later;
    const double price = 1 / s->budget->gross_interest;
    for (int j = 0; j < later.count; j += LANES) {
        store(s->resources + j, load(later.consumption + j) + load(later.wealth + j) * price);
    }
}

/* Below a debt limit people stay at it. Towards a natural limit their consumption falls to nothing. */
static void close_ends(const saver *s, emax_custom_state state) {
    const continuation later = s->later;
    const bool is_natural = state.first_choice > 0;
    const double limit = is_natural ? state.least_savings : s->choices[0];
    s->choices[-1] = limit;
    s->resources[-1] = is_natural ? limit / s->budget->gross_interest : -1e300;
    later.values[-1] = later.values[0] - 2 * later.slopes[0] * (s->choices[0] - limit);
    later.slopes[-1] = 3 * later.slopes[0];
    s->resources[later.count] = 1e300;
    later.values[later.count] = later.values[later.count - 1];
}

/* For each wealth point, the number of endogenous points at or below its resources. */
static void find_segments(const saver *s, double income) {
    const emax_custom_budget *budget = s->budget;
    const int points = budget->points, count = s->later.count;
    const double least = budget->now.lowest + income, scale = 1 / budget->now.step, beyond = (double)points * points;
    int32_t *restrict leader = s->leader, *restrict from = s->from;
    for (int j = 0; j < count; j += LANES) {
        store_index(from + j, -floor_of(-root_of(clamp((load(s->resources + j) - least) * scale, 0, beyond))));
    }
    memset(leader, 0, (size_t)budget->stride * sizeof(int32_t));
    for (int j = 0; j < count; j++) {
        leader[from[j]] = j + 1;
    }
    leader[points] = 0;
    running_maximum(leader, budget->stride);
}

/* Short loops overlap more of their iterations than one long one, so the rows hold parts of the result in between. */
static void choose_between_points(const saver *s, emax_custom_state state, state_rows own) {
    const int stride = s->budget->stride;
    const double price = 1 / s->budget->gross_interest;
    const crra utility = s->utility;
    double *logs = s->logs;
    for (int i = 0; i < stride; i += LANES) {
        const vec at_hand = load(s->wealth + i) + state.income;
        const choice chosen = interpolate(segments_at(s, i), at_hand);
        store(own.savings + i, chosen.savings);
        store(own.values + i, chosen.continuation);
        store(own.slopes + i, max_of(at_hand - price * chosen.savings, splat(SMALLEST)));
    }
    for (int i = 0; i < stride; i += LANES) {
        store(logs + i, crra_log(utility, load(own.slopes + i)));
    }
    for (int i = 0; i < stride; i += LANES) {
        const utility_and_marginal u = crra_from_log(utility, load(own.slopes + i), load(logs + i));
        const vec value = state.consumption_weight * u.utility + state.utility + state.discount * load(own.values + i);
        store(own.values + i, max_of(value, splat(-LARGEST)));
        store(own.slopes + i, min_of(state.consumption_weight * u.marginal, splat(LARGEST)));
    }
}

/* Where utility is linear, the choice is the best wealth that can be afforded, or else all that can. */
static void choose_linearly(const saver *s, emax_custom_state state, state_rows own) {
    const continuation later = s->later;
    const double interest = s->budget->gross_interest, marginal = state.consumption_weight / s->budget->money_unit;
    const double cost = marginal / interest;
    int best = 0, afforded = 0;
    double best_gain = state.discount * later.values[0] - cost * later.wealth[0];
    for (int i = 0; i < s->budget->stride; i++) {
        const double at_hand = s->wealth[i] + state.income, all = interest * at_hand;
        while (afforded + 1 < later.count && later.wealth[afforded + 1] <= all) {
            afforded++;
            const double gain = state.discount * later.values[afforded] - cost * later.wealth[afforded];
            if (gain - best_gain > ROUNDING * (fabs(gain) + cost * fabs(later.wealth[afforded]))) {
                best = afforded;
                best_gain = gain;
            }
        }
        const double beyond = afforded + 1 < later.count ? all - later.wealth[afforded] : 0;
        const double width = later.wealth[afforded + 1] - later.wealth[afforded];
        const double slope = beyond > 0 ? (later.values[afforded + 1] - later.values[afforded]) / width : 0;
        const double gain_of_all = state.discount * (later.values[afforded] + slope * beyond) - cost * all;
        const bool saves_all = beyond > 0 && gain_of_all - best_gain > ROUNDING * (fabs(gain_of_all) + cost * fabs(all));
        own.savings[i] = saves_all ? all : later.wealth[best];
        own.values[i] = marginal * at_hand + state.utility + (saves_all ? gain_of_all : best_gain);
        own.slopes[i] = saves_all ? state.discount * interest * slope : marginal;
    }
}

static void mark_hopeless(const saver *s, emax_custom_state state, state_rows own) {
    const int hopeless = state.first_point < s->budget->points ? state.first_point : s->budget->stride;
    for (int i = 0; i < hopeless; i++) {
        own.values[i] = HOPELESS;
        own.slopes[i] = 0;
    }
}

void KERNEL(find_endogenous_points)(saver *s, emax_custom_state state, state_rows own) {
    take_choices(s, state, own);
    mend_slopes(&s->later, s->ironing.weights);
    invert_euler_equation(s, state);
}

void KERNEL(choose_savings)(const saver *s, emax_custom_state state, state_rows own) {
    find_resources(s);
    close_ends(s, state);
    find_segments(s, state.income);
    choose_between_points(s, state, own);
    mark_hopeless(s, state, own);
}

static void save_in_state(saver *s, emax_custom_state state, state_rows own) {
    if (s->budget->risk_aversion < LEAST_RISK_AVERSION || state.consumption_weight == 0) {
        take_choices(s, state, own);
        choose_linearly(s, state, own);
        mark_hopeless(s, state, own);
    } else {
        KERNEL(find_endogenous_points)(s, state, own);
        KERNEL(iron_savings)(s, state);
        KERNEL(choose_savings)(s, state, own);
    }
}

void KERNEL(custom_save)(const emax_context *context, const emax_custom_budget *budget, emax_custom_curves next,
                         emax_custom_curves lived, double *savings) {
#pragma omp parallel num_threads(context->threads) if (context->threads > 1)
    {
        saver s = KERNEL(thread_saver)(context, budget);
#pragma omp for schedule(guided, 2) nowait
        for (int state = 0; state < budget->state_count; state++) {
            const size_t row = row_start(budget->stride, state);
            state_rows own = {next.values + row, next.slopes + row, lived.values + row, lived.slopes + row, savings + row};
            save_in_state(&s, budget->states[state], own);
        }
    }
}
