/* Moves people to the wealth that they save. ManagedSteps.cs is the plain statement. */
#include "core/simd.h"
#include "custom/kernel.h"

typedef struct mover {
    const emax_custom_budget *budget;
    double *wealth, *lower_mass, *upper_mass;
    int32_t *lower;
} mover;

static emax_custom_totals draw_lotteries(const mover *m, emax_custom_state state, const double *savings, const double *mass) {
    const emax_custom_budget *budget = m->budget;
    const double first = state.first_choice, last = budget->points - 1, scale = 1 / budget->next.step;
    vec total = splat(0), wealth = splat(0), saved = splat(0);
    for (int i = 0; i < budget->points; i += LANES) {
        const vec given = load(mass + i);
        const mask counts = both(less(lane_numbers(i), splat(budget->points)), less(splat(LEAST_MASS), max_of(given, -given)));
        const vec own = pick(counts, given, splat(0)), next_wealth = pick(counts, load(savings + i), splat(0));
        const vec steps = clamp((next_wealth - budget->next.lowest) * scale, first * first, last * last);
        const vec lower = min_of(floor_of(root_of(steps)), splat(last - 1));
        const vec upper_share = clamp((steps - lower * lower) / (2 * lower + 1), 0, 1);
        store_index(m->lower + i, lower);
        store(m->lower_mass + i, own * (1 - upper_share));
        store(m->upper_mass + i, own * upper_share);
        total += own;
        wealth += own * load(m->wealth + i);
        saved += own * next_wealth;
    }
    return (emax_custom_totals){sum_of(total), sum_of(wealth), sum_of(saved)};
}

static void scatter(const mover *m, double *next_mass) {
    memset(next_mass, 0, (size_t)m->budget->stride * sizeof(double));
    for (int i = 0; i < m->budget->points; i++) {
        if (m->lower_mass[i] != 0 || m->upper_mass[i] != 0) {
            next_mass[m->lower[i]] += m->lower_mass[i];
            next_mass[m->lower[i] + 1] += m->upper_mass[i];
        }
    }
}

void KERNEL(custom_move)(const emax_context *context, const emax_custom_budget *budget, const double *savings,
                         const double *lived_mass, double *next_mass, emax_custom_totals *totals) {
#pragma omp parallel num_threads(context->threads) if (context->threads > 1)
    {
        arena memory = arena_at(context->workspace, (size_t)thread_number() * savings_thread_bytes(budget->stride));
        const size_t stride = (size_t)budget->stride;
        mover m = {.budget = budget};
        m.wealth = arena_take(&memory, stride);
        m.lower_mass = arena_take_dirty(&memory, stride);
        m.upper_mass = arena_take_dirty(&memory, stride);
        m.lower = arena_take_dirty(&memory, stride);
        fill_wealth(budget->now, budget->points, budget->stride, m.wealth);
#pragma omp for schedule(static) nowait
        for (int state = 0; state < budget->state_count; state++) {
            const size_t row = row_start(budget->stride, state);
            totals[state] = draw_lotteries(&m, budget->states[state], savings + row, lived_mass + row);
            scatter(&m, next_mass + row);
        }
    }
}
