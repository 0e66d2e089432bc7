/* The derivative of ironing.c. Its rounds end where, over each pool, the sum of width * (u'(ironed) - u'(consumption)) is zero.
 * That condition gives the change of the pool's level at once. */
#include "custom/savings_tangents.h"

typedef struct ironer {
    const tangent_saver *t;
    double patience;
    /* Of the allowance per dollar saved, together with the stretch of the dollars. */
    tangent allowed;
} ironer;

static tangent allowed_change(const tangent_saver *t, ramp found) {
    const double width = width_at(&t->centre.later, found.trough), price = 1 / t->centre.budget->gross_interest;
    tangent fall = minus(t->consumption[found.peak], t->consumption[found.trough]);
    add(&fall, (float)(t->unironed[found.trough] - t->unironed[found.peak]), t->budget.next.stretch);

    tangent allowed = times((float)(price * found.share * found.share / (RAMP_POINTS * width)), fall);
    add(&allowed, (float)(price * (1 - found.share)), minus(t->budget.next.stretch, t->budget.log_interest));
    return allowed;
}

/* Of marginal utility, apart from what the money unit does to all of them alike. */
INLINE tangent marginal_change(const tangent_saver *t, double marginal, double consumption, double log_consumption,
                               tangent of_consumption) {
    tangent change = times((float)(-t->centre.budget->risk_aversion * marginal / consumption), of_consumption);
    add(&change, (float)(-marginal * log_consumption), t->budget.risk_aversion);
    return change;
}

INLINE tangent unironed_marginal_change(const tangent_saver *t, int j) {
    return marginal_change(t, t->centre.ironing.marginals[j], t->unironed[j], t->unironed_logs[j], t->consumption[j]);
}

INLINE double ironed_marginal(const ironer *iron, int j) {
    const ironing_rows *rows = &iron->t->centre.ironing;
    return rows->marginals[j] + iron->patience * rows->weights[j];
}

INLINE tangent ironed_marginal_change(const ironer *iron, int j, tangent of_ironed) {
    const tangent_saver *t = iron->t;
    return marginal_change(t, ironed_marginal(iron, j), t->centre.later.consumption[j], t->ironed_logs[j], of_ironed);
}

INLINE tangent ironed_change(const ironer *iron, int j, tangent of_level) {
    const double *wealth = iron->t->centre.later.wealth;
    add(&of_level, (float)(wealth[0] - wealth[j]), iron->allowed);
    return of_level;
}

/* The change of the pool's level that undoes what all else does to its sum. */
static tangent level_change(const ironer *iron, int first, int end) {
    const continuation *later = &iron->t->centre.later;
    tangent of_sum = no_change();
    double fall_with_level = 0;
    for (int j = first; j < end; j++) {
        const float width = (float)width_at(later, j);
        add(&of_sum, width, ironed_marginal_change(iron, j, ironed_change(iron, j, no_change())));
        add(&of_sum, -width, unironed_marginal_change(iron->t, j));
        fall_with_level += width * ironed_marginal(iron, j) / later->consumption[j];
    }
    return times((float)(1 / (iron->t->centre.budget->risk_aversion * fall_with_level)), of_sum);
}

static void take_logs(const tangent_saver *t, int first, int end) {
    const double over_unit = t->centre.utility.over_unit;
    for (int j = first; j < end; j += LANES) {
        store(t->unironed_logs + j, LOG_OF_TWO * log2_of(over_unit * load(t->unironed + j)));
        store(t->ironed_logs + j, LOG_OF_TWO * log2_of(over_unit * load(t->centre.later.consumption + j)));
    }
}

static void iron_pool(const ironer *iron, int first, int end) {
    const tangent_saver *t = iron->t;
    const continuation *later = &t->centre.later;
    const double *gains = t->centre.ironing.weights;
    const float price = (float)(1 / iron->patience), risk_aversion = (float)t->centre.budget->risk_aversion;
    take_logs(t, first, end);
    const tangent of_level = level_change(iron, first, end);
    const tangent of_scale = minus(times(risk_aversion - 1, t->budget.log_money_unit), t->state.log_patience);

    tangent of_lift = no_change();
    for (int j = first; j < end; j++) {
        const tangent of_ironed = ironed_change(iron, j, of_level);
        tangent of_gain = times(price, minus(ironed_marginal_change(iron, j, of_ironed), unironed_marginal_change(t, j)));
        add(&of_gain, (float)gains[j], of_scale);
        add(&t->slopes[j], 1, of_gain);
        put(&t->consumption[j], of_ironed);

        /* The values rise by the gain times widths, which stretch too. */
        add(&of_gain, (float)gains[j], t->budget.next.stretch);
        add(&t->values[j], 1, of_lift);
        add(&t->values[j], (float)half_below(later, j), of_gain);
        add(&of_lift, (float)width_at(later, j), of_gain);
    }
}

void KERNEL(iron_tangents)(const tangent_saver *t, emax_custom_state state, ironing done) {
    if (done.pool_count == 0) {
        return;
    }
    const pool *pools = t->centre.ironing.pools;
    const ironer iron = {t, patience_of(&t->centre, state), allowed_change(t, done.ramp)};
    for (int p = 0; p < done.pool_count; p++) {
        const int end = p + 1 < done.pool_count ? pools[p + 1].first : t->centre.later.count;
        if (end - pools[p].first > 1) {
            iron_pool(&iron, pools[p].first, end);
        }
    }
}
