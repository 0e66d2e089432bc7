/* Checks the calls of custom models. */
#include "custom/kernel.h"

enum { MOST_POINTS = 1 << 20 };

static bool is_index(int index, int count) { return index >= 0 && index < count; }

static bool is_index_or_none(int index, int count) { return index >= -1 && index < count; }

static bool is_stride(int stride) { return stride >= 1 && stride <= MOST_POINTS && stride % EMAX_ROW_MULTIPLE == 0; }

size_t emax_custom_choice_bytes(const emax_custom_choices *choices, int32_t threads) {
    if (!choices || threads < 1 || threads > MOST_THREADS) {
        return 0;
    }
    bool has_rows = (choices->stride == 1 || is_stride(choices->stride)) && is_index(choices->points - 1, choices->stride);
    bool has_states = choices->entering_count > 0 && choices->lived_count > 0;
    bool has_nodes = choices->menu_count > 0 && choices->offer_count >= 0 && choices->prospect_count > 0;
    return has_rows && has_states && has_nodes ? (size_t)threads * choice_thread_bytes(choices) : 0;
}

size_t emax_custom_savings_bytes(int32_t stride, int32_t threads) {
    return is_stride(stride) && threads >= 1 && threads <= MOST_THREADS ? (size_t)threads * savings_thread_bytes(stride) : 0;
}

static bool has_valid_nodes(const emax_custom_choices *choices) {
    bool valid = true;
    for (int m = 0; m < choices->menu_count; m++) {
        emax_custom_menu menu = choices->menus[m];
        valid &= is_index(menu.state, choices->lived_count) && is_index(menu.utility, choices->utility_count) &&
                 is_index_or_none(menu.rest, m);
    }
    for (int k = 0; k < choices->offer_count; k++) {
        emax_custom_offer offer = choices->offers[k];
        valid &= is_index(offer.menu, choices->menu_count) && is_index(offer.chance, choices->chance_count) &&
                 is_index_or_none(offer.next, k);
    }
    for (int p = 0; p < choices->prospect_count; p++) {
        emax_custom_prospect prospect = choices->prospects[p];
        valid &= is_index_or_none(prospect.offers, choices->offer_count) &&
                 is_index_or_none(prospect.fallback, choices->menu_count) && (prospect.offers >= 0 || prospect.fallback >= 0);
    }
    return valid;
}

static bool has_valid_branches(const emax_custom_choices *choices) {
    const int32_t *starts = choices->branch_starts;
    bool valid = starts[0] == 0 && starts[choices->entering_count] == choices->branch_count;
    for (int state = 0; state < choices->entering_count; state++) {
        valid &= starts[state] <= starts[state + 1];
    }
    for (int b = 0; b < choices->branch_count; b++) {
        emax_custom_branch branch = choices->branches[b];
        valid &= is_index(branch.prospect, choices->prospect_count) && is_index(branch.chance, choices->chance_count);
    }
    return valid;
}

static bool has_valid_numbers(const emax_custom_choices *choices) {
    /* A chance may be a sum of many, which rounding takes past 1. */
    const double most_chance = 1 + 1e-6;
    bool valid = choices->taste_shock == 0 || is_between(choices->taste_shock, 1e-100, 1e100);
    for (int u = 0; u < choices->utility_count; u++) {
        valid &= is_between(choices->utilities[u], HOPELESS, -HOPELESS);
    }
    for (int c = 0; c < choices->chance_count; c++) {
        valid &= is_between(choices->chances[c], 0, most_chance);
    }
    return valid;
}

static emax_status check_choices(const emax_context *context, const emax_custom_choices *choices) {
    if (!context || !choices || !choices->menus || (!choices->offers && choices->offer_count != 0) || !choices->prospects ||
        !choices->branches || !choices->branch_starts || !choices->utilities || !choices->chances) {
        return EMAX_NULL_POINTER;
    }
    size_t bytes = emax_custom_choice_bytes(choices, context->threads);
    if (bytes == 0 || !has_valid_nodes(choices) || !has_valid_branches(choices)) {
        return EMAX_BAD_SIZE;
    }
    return has_valid_numbers(choices) ? check_context(context, bytes) : EMAX_BAD_VALUE;
}

static bool is_amount(double money) { return is_between(money, -1e100, 1e100); }

static bool is_grid(emax_custom_grid grid) { return is_amount(grid.lowest) && is_between(grid.step, 1e-100, 1e80); }

static bool is_valid_state(emax_custom_state state, int points) {
    return is_amount(state.income) && is_between(state.utility, HOPELESS, -HOPELESS) &&
           is_between(state.consumption_weight, 0, 1e100) && is_between(state.discount, 0, 1e6) &&
           is_amount(state.least_savings) && is_index(state.first_choice, points) && is_index(state.first_point, points + 1);
}

static emax_status check_budget(const emax_context *context, const emax_custom_budget *budget) {
    if (!context || !budget || !budget->states) {
        return EMAX_NULL_POINTER;
    }
    size_t bytes = emax_custom_savings_bytes(budget->stride, context->threads);
    if (bytes == 0 || !is_between(budget->points, 2, budget->stride) || budget->state_count < 1) {
        return EMAX_BAD_SIZE;
    }
    bool valid = is_grid(budget->now) && is_grid(budget->next) && is_between(budget->gross_interest, 1e-6, 1e6) &&
                 is_between(budget->risk_aversion, 0, 1e3) && is_between(budget->money_unit, 1e-100, 1e100);
    for (int state = 0; state < budget->state_count; state++) {
        valid &= is_valid_state(budget->states[state], budget->points);
    }
    return valid ? check_context(context, bytes) : EMAX_BAD_VALUE;
}

static bool has_tables(const emax_custom_curves *curves) { return curves && curves->values && curves->slopes; }

emax_status emax_custom_expect(const emax_context *context, const emax_custom_choices *choices, const emax_custom_curves *lived,
                               const emax_custom_curves *entering) {
    emax_status status = has_tables(lived) && has_tables(entering) ? check_choices(context, choices) : EMAX_NULL_POINTER;
    if (status == EMAX_OK) {
        PICK_KERNEL(custom_expect, context->isa)(context, choices, *lived, *entering);
    }
    return status;
}

emax_status emax_custom_choose(const emax_context *context, const emax_custom_choices *choices, const double *lived_values,
                               const double *entering_mass, double *lived_mass, double *flows) {
    emax_status status = lived_values && entering_mass && lived_mass ? check_choices(context, choices) : EMAX_NULL_POINTER;
    if (status == EMAX_OK) {
        PICK_KERNEL(custom_choose, context->isa)(context, choices, lived_values, entering_mass, lived_mass, flows);
    }
    return status;
}

emax_status emax_custom_save(const emax_context *context, const emax_custom_budget *budget, const emax_custom_curves *next,
                             const emax_custom_curves *lived, double *savings) {
    emax_status status = has_tables(next) && has_tables(lived) && savings ? check_budget(context, budget) : EMAX_NULL_POINTER;
    if (status == EMAX_OK) {
        PICK_KERNEL(custom_save, context->isa)(context, budget, *next, *lived, savings);
    }
    return status;
}

emax_status emax_custom_move(const emax_context *context, const emax_custom_budget *budget, const double *savings,
                             const double *lived_mass, double *next_mass, emax_custom_totals *totals) {
    emax_status status = savings && lived_mass && next_mass && totals ? check_budget(context, budget) : EMAX_NULL_POINTER;
    if (status == EMAX_OK) {
        PICK_KERNEL(custom_move, context->isa)(context, budget, savings, lived_mass, next_mass, totals);
    }
    return status;
}

size_t emax_custom_choice_tangent_bytes(const emax_custom_choices *centre, int32_t threads) {
    size_t of_centre = emax_custom_choice_bytes(centre, threads);
    bool has_sizes = of_centre > 0 && centre->utility_count > 0 && centre->chance_count >= 0;
    return has_sizes ? of_centre + (size_t)threads * choice_tangent_thread_bytes(centre) : 0;
}

size_t emax_custom_savings_tangent_bytes(int32_t stride, int32_t threads) {
    size_t of_centre = emax_custom_savings_bytes(stride, threads);
    return of_centre > 0 ? of_centre + (size_t)threads * savings_tangent_thread_bytes(stride) : 0;
}

/* A neighbour's numbers need no check, since they only enter tangents, on which no index depends. */
static emax_status check_nearby_choices(const emax_context *context, const emax_custom_choices *choices) {
    emax_status status = check_choices(context, choices);
    for (int d = 1; status == EMAX_OK && d <= DIRECTIONS; d++) {
        if (!choices[d].utilities || !choices[d].chances) {
            return EMAX_NULL_POINTER;
        }
        if (choices[d].utility_count != choices->utility_count || choices[d].chance_count != choices->chance_count) {
            return EMAX_BAD_SIZE;
        }
    }
    return status == EMAX_OK ? check_context(context, emax_custom_choice_tangent_bytes(choices, context->threads)) : status;
}

static emax_status check_nearby_budgets(const emax_context *context, const emax_custom_budget *budgets) {
    emax_status status = check_budget(context, budgets);
    for (int d = 1; status == EMAX_OK && d <= DIRECTIONS; d++) {
        if (!budgets[d].states) {
            return EMAX_NULL_POINTER;
        }
        if (budgets[d].state_count != budgets->state_count) {
            return EMAX_BAD_SIZE;
        }
    }
    return status == EMAX_OK ? check_context(context, emax_custom_savings_tangent_bytes(budgets->stride, context->threads))
                             : status;
}

static bool has_linear_utility(const emax_custom_budget *budget) {
    bool is_linear = budget->risk_aversion < LEAST_RISK_AVERSION;
    for (int state = 0; state < budget->state_count; state++) {
        is_linear |= budget->states[state].consumption_weight == 0;
    }
    return is_linear;
}

static bool is_dual(const emax_custom_dual *table) { return table && table->entries && table->tangents; }

static bool are_dual(const emax_custom_dual_curves *curves) {
    return curves && is_dual(&curves->values) && is_dual(&curves->slopes);
}

emax_status emax_custom_expect_tangents(const emax_context *context, const emax_custom_choices *choices,
                                        const emax_custom_dual_curves *lived, const emax_custom_dual_curves *entering) {
    emax_status status = are_dual(lived) && are_dual(entering) ? check_nearby_choices(context, choices) : EMAX_NULL_POINTER;
    if (status == EMAX_OK) {
        PICK_KERNEL(custom_expect_tangents, context->isa)(context, choices, *lived, *entering);
    }
    return status;
}

emax_status emax_custom_choose_tangents(const emax_context *context, const emax_custom_choices *choices,
                                        const emax_custom_dual *lived_values, const emax_custom_dual *entering_mass,
                                        const emax_custom_dual *lived_mass, const emax_custom_dual *flows) {
    bool has_all = is_dual(lived_values) && is_dual(entering_mass) && is_dual(lived_mass) && (!flows || is_dual(flows));
    emax_status status = has_all ? check_nearby_choices(context, choices) : EMAX_NULL_POINTER;
    if (status == EMAX_OK) {
        const emax_custom_dual by_menu = flows ? *flows : (emax_custom_dual){NULL, NULL};
        PICK_KERNEL(custom_choose_tangents, context->isa)(context, choices, *lived_values, *entering_mass, *lived_mass, by_menu);
    }
    return status;
}

emax_status emax_custom_save_tangents(const emax_context *context, const emax_custom_budget *budgets,
                                      const emax_custom_dual_curves *next, const emax_custom_dual_curves *lived,
                                      const emax_custom_dual *savings) {
    bool has_all = are_dual(next) && are_dual(lived) && is_dual(savings);
    emax_status status = has_all ? check_nearby_budgets(context, budgets) : EMAX_NULL_POINTER;
    if (status == EMAX_OK && has_linear_utility(budgets)) {
        return EMAX_BAD_VALUE;
    }
    if (status == EMAX_OK) {
        PICK_KERNEL(custom_save_tangents, context->isa)(context, budgets, *next, *lived, *savings);
    }
    return status;
}

emax_status emax_custom_move_tangents(const emax_context *context, const emax_custom_budget *budgets,
                                      const emax_custom_dual *savings, const emax_custom_dual *lived_mass,
                                      const emax_custom_dual *next_mass, const emax_custom_dual *totals) {
    bool has_all = is_dual(savings) && is_dual(lived_mass) && is_dual(next_mass) && is_dual(totals);
    emax_status status = has_all ? check_nearby_budgets(context, budgets) : EMAX_NULL_POINTER;
    if (status == EMAX_OK) {
        PICK_KERNEL(custom_move_tangents, context->isa)(context, budgets, *savings, *lived_mass, *next_mass, *totals);
    }
    return status;
}
