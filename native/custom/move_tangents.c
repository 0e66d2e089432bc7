/* The derivative of move.c. */
#include "custom/tangent.h"

/* Less is dropped, as a mass below LEAST_MASS is. */
#define LEAST_CHANGE 1e-35F

/* The entries of an emax_custom_totals. */
enum { OF_MASS, OF_WEALTH, OF_SAVINGS, TOTALS };

typedef struct lottery {
    int lower;
    float upper_share;
    tangent of_upper_share;
} lottery;

/* One state's rows of the caller's tables. */
typedef struct moving_rows {
    const double *savings, *mass;
    const tangent *of_savings, *of_mass;
    tangent *of_next_mass, *of_totals;
} moving_rows;

INLINE tangent without_specks(tangent mass) {
    for (int part = 0; part < PARTS; part++) {
        const floats own = mass.parts[part];
        mass.parts[part] = choose(reaches(all(LEAST_CHANGE), larger(own, -own)), all(0), own);
    }
    return mass;
}

/* Those who are held at an end of the grid stay there. */
INLINE lottery draw_lottery(const emax_custom_budget *budget, const grid_change *next, int first, double savings,
                            tangent of_savings) {
    const int last = budget->points - 1;
    const double scale = 1 / budget->next.step, steps = (savings - budget->next.lowest) * scale;
    if (first == last || steps >= (double)last * last) {
        return (lottery){last - 1, 1, no_change()};
    }
    if (!(steps > (double)first * first)) {
        return (lottery){first, 0, no_change()};
    }
    const int root = (int)sqrt(steps), lower = root < last ? root : last - 1;
    const double over_width = 1 / (2.0 * lower + 1);
    const tangent on_grid = minus(of_savings, wealth_change(next, (float)savings));
    return (lottery){lower, (float)((steps - (double)lower * lower) * over_width), times((float)(scale * over_width), on_grid)};
}

static void move_in_state(const emax_custom_budget *budget, const budget_change *change, int first, moving_rows own) {
    tangent total = no_change(), wealth = no_change(), saved = no_change();
    clear_tangents(own.of_next_mass, budget->stride);
    for (int i = 0; i < budget->points; i++) {
        const float mass = (float)own.mass[i];
        const tangent of_mass = without_specks(own.of_mass[i]);
        if (mass == 0 && !is_change(of_mass)) {
            continue;
        }
        const lottery drawn = draw_lottery(budget, &change->next, first, own.savings[i], own.of_savings[i]);
        tangent of_upper = times(drawn.upper_share, of_mass);
        add(&of_upper, mass, drawn.of_upper_share);
        add(&own.of_next_mass[drawn.lower], 1, minus(of_mass, of_upper));
        add(&own.of_next_mass[drawn.lower + 1], 1, of_upper);

        const float now = (float)(budget->now.lowest + budget->now.step * i * i);
        add(&total, 1, of_mass);
        add(&wealth, now, of_mass);
        add(&wealth, mass, wealth_change(&change->now, now));
        add(&saved, (float)own.savings[i], of_mass);
        add(&saved, mass, own.of_savings[i]);
    }
    own.of_totals[OF_MASS] = total;
    own.of_totals[OF_WEALTH] = wealth;
    own.of_totals[OF_SAVINGS] = saved;
}

void KERNEL(custom_move_tangents)(const emax_context *context, const emax_custom_budget *budgets, emax_custom_dual savings,
                                  emax_custom_dual lived_mass, emax_custom_dual next_mass, emax_custom_dual totals) {
    KERNEL(custom_move)
    (context, budgets, savings.entries, lived_mass.entries, next_mass.entries, (emax_custom_totals *)totals.entries);
    const budget_change change = change_of_budget(budgets);
#pragma omp parallel for schedule(static) num_threads(context->threads) if (context->threads > 1)
    for (int state = 0; state < budgets->state_count; state++) {
        const size_t row = row_start(budgets->stride, state);
        moving_rows own = {savings.entries + row,        lived_mass.entries + row,
                           tangents_of(savings) + row,   tangents_of(lived_mass) + row,
                           tangents_of(next_mass) + row, tangents_of(totals) + row_start(TOTALS, state)};
        move_in_state(budgets, &change, budgets->states[state].first_choice, own);
    }
}
