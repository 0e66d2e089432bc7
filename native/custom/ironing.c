/* Turns jumps in savings into ramps. SavingsIroning.cs is the plain statement, and says why. */
#include "custom/savings.h"

#define WIDEST_RAMP_SHARE 0.95
#define TOLERANCE 1e-7
#define LEAST_CONSUMPTION_RATIO 1e-30

enum { MOST_ROUNDS = 50 };

static bool has_falls(const continuation *later, double gross_interest) {
    const double allowed = (1 - WIDEST_RAMP_SHARE) / gross_interest;
    for (int j = 0; j + 1 < later->count; j += LANES) {
        vec fall = load(later->consumption + j) - load(later->consumption + j + 1);
        vec allowance = allowed * (load(later->wealth + j + 1) - load(later->wealth + j));
        if (any(both(less(allowance, fall), less(lane_numbers(j + 1), splat(later->count))))) {
            return true;
        }
    }
    return false;
}

static ramp find_ramp(const continuation *later) {
    ramp found = {0, 0, 0};
    double highest = 0, deepest = 0;
    int peak = 0;
    for (int j = 0; j < later->count; j++) {
        double fall = highest - later->consumption[j];
        if (fall <= 0) {
            highest = later->consumption[j];
            peak = j;
        } else if (fall > deepest * width_at(later, j)) {
            deepest = fall / width_at(later, j);
            found.peak = peak;
            found.trough = j;
        }
    }
    found.share = 1 / (1 / WIDEST_RAMP_SHARE + deepest / RAMP_POINTS);
    return found;
}

/* Returns the largest relative change of ironed consumption. */
static double pool_falls(const continuation *later, const ironing_rows *rows, int *pool_count) {
    pool *pools = rows->pools;
    int count = 0;
    for (int j = 0; j < later->count; j++) {
        pool last = {rows->weights[j], later->consumption[j] + rows->allowances[j], j};
        while (count > 0 && pools[count - 1].mean > last.mean) {
            const pool before = pools[--count];
            const double weight = before.weight + last.weight;
            last = (pool){weight, (before.weight * before.mean + last.weight * last.mean) / weight, before.first};
        }
        pools[count++] = last;
    }
    *pool_count = count;
    double change = 0;
    for (int end = later->count; count > 0; end = pools[--count].first) {
        const pool last = pools[count - 1];
        for (int j = last.first; j < end; j++) {
            double ironed = end - last.first == 1 ? later->consumption[j] : last.mean - rows->allowances[j];
            if (fabs(ironed - rows->ironed[j]) > change * ironed) {
                change = fabs(ironed - rows->ironed[j]) / ironed;
            }
            rows->ironed[j] = ironed;
        }
    }
    return change;
}

INLINE vec secant_at(const continuation *later, const ironing_rows *rows, double risk_aversion, int j) {
    const vec consumption = load(later->consumption + j), ironed = load(rows->ironed + j);
    const vec tangent = risk_aversion * load(rows->marginals + j) / consumption;
    if (!any(differs(ironed, consumption))) {
        return tangent;
    }
    return tangent * secant_over_tangent(risk_aversion, max_of(ironed / consumption, splat(LEAST_CONSUMPTION_RATIO)));
}

static void weigh_by_secants(const continuation *later, const ironing_rows *rows, double risk_aversion) {
    for (int j = 0; j < later->count; j += LANES) {
        store(rows->weights + j, clamp(widths_at(later, j) * secant_at(later, rows, risk_aversion, j), 1e-150, 1e150));
    }
}

/* Integrates the change of the slopes, which comes to nothing over each pool. A slope is marginal utility times
 * `price`. */
static void lift_values(const continuation *later, const ironing_rows *rows, double risk_aversion, double price) {
    double *gains = rows->weights, lift = 0;
    for (int j = 0; j < later->count; j += LANES) {
        vec fall = load(later->consumption + j) - load(rows->ironed + j);
        store(gains + j, price * secant_at(later, rows, risk_aversion, j) * fall);
    }
    for (int j = 0; j < later->count; j++) {
        if (rows->ironed[j] == later->consumption[j]) {
            lift = 0;
            continue;
        }
        later->values[j] += lift + half_below(later, j) * gains[j];
        later->slopes[j] += gains[j];
        later->consumption[j] = rows->ironed[j];
        lift += width_at(later, j) * gains[j];
    }
}

ironing KERNEL(iron_savings)(const saver *s, emax_custom_state state) {
    const emax_custom_budget *budget = s->budget;
    const continuation *later = &s->later;
    const ironing_rows *rows = &s->ironing;
    const double patience = patience_of(s, state);
    if (patience == 0 || !has_falls(later, budget->gross_interest)) {
        return (ironing){.pool_count = 0};
    }
    const crra utility = s->utility;
    ironing done = {.ramp = find_ramp(later)};
    const double allowed = (1 - done.ramp.share) / budget->gross_interest;
    for (int j = 0; j < later->count; j += LANES) {
        store(rows->allowances + j, allowed * (load(later->wealth + j) - later->wealth[0]));
        store(rows->marginals + j, crra_at(utility, load(later->consumption + j)).marginal);
        store(rows->ironed + j, load(later->consumption + j));
    }
    double change = 1;
    for (int round = 0; round < MOST_ROUNDS && change > TOLERANCE; round++) {
        weigh_by_secants(later, rows, budget->risk_aversion);
        change = pool_falls(later, rows, &done.pool_count);
    }
    lift_values(later, rows, budget->risk_aversion, 1 / patience);
    return done;
}
