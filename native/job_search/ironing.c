#include "job_search/ironing.h"

void KERNEL(prepare_ironing)(ironing *rows, const double *next_wealth, int count, double savings_price) {
    rows->count = count;
    double allowance = 0;
    for (int m = 0; m < count; m++) {
        rows->widths[m] = next_wealth[m + 1] - next_wealth[m - 1];
        rows->allowances[m] = allowance;
        double ramp_share = RAMP_SHARE_AT_LIMIT / (1 + m / RAMP_HALVING_POINT);
        allowance += (1 - ramp_share) * savings_price * (next_wealth[m + 1] - next_wealth[m]);
    }
}

INLINE vec rise_between(vec first, vec second) {
    vec rise = max_of(second - first, splat(0));
    return pick(less(splat(0), first), rise, splat(0));
}

/* Whole vectors that hold every point which the sweeps can change. */
static stretch find_rises(const double *slopes, int count) {
    int first = count, last = -1;
    for (int i = 0; i < count; i += LANES) {
        bool rises = any(less(load(slopes + i), load(slopes + i + 1)));
        first = rises && i < first ? i : first;
        last = rises ? i : last;
    }
    if (last < 0) {
        return (stretch){first, last};
    }
    const int reach = whole_vectors(FLATTENING_SWEEPS);
    return (stretch){first > reach ? first - reach : 0, (last + reach < count ? last + reach + LANES : whole_vectors(count)) - 1};
}

void KERNEL(flatten_once)(double *slopes, stretch rises) {
    vec before = load(slopes + rises.first - 1);
    for (int i = rises.first; i <= rises.last; i += LANES) {
        vec middle = load(slopes + i);
        vec flow = rise_between(middle, load(slopes + i + 1)) - rise_between(before, middle);
        before = load(slopes + i + LANES - 1);
        store(slopes + i, middle + FLATTENING_RATE * flow);
    }
}

stretch KERNEL(flatten_rises)(double *slopes, int count) {
    store(slopes + count, splat(0));
    const stretch rises = find_rises(slopes, count);
    for (int sweep = 0; !is_empty(rises) && sweep < FLATTENING_SWEEPS; sweep++) {
        KERNEL(flatten_once)(slopes, rises);
    }
    return rises;
}

INLINE vec level_at(const ironing *rows, const double *consumption, int m) {
    return load(consumption + m) + load(rows->allowances + m);
}

/* A stretch that holds every point after which the levels fall. Consumption falls only where the slopes rise. */
static stretch find_falls(const ironing *rows, const double *consumption, stretch rises) {
    const int count = rows->count;
    stretch falls = {count, -1};
    for (int m = rises.first; m <= rises.last; m += LANES) {
        mask falling = less(level_at(rows, consumption, m + 1), level_at(rows, consumption, m));
        if (any(both(falling, less(lane_numbers(m), splat(count - 1))))) {
            falls.first = m < falls.first ? m : falls.first;
            falls.last = m + LANES < count ? m + LANES - 1 : count - 2;
        }
    }
    return falls;
}

/* Gives a point and its neighbours their weighted mean, taking in as many as it needs to be in order with the rest. */
static stretch pool_around(const pooling *pools, int count, int point) {
    const double *weights = pools->weights;
    double *ironed = pools->ironed;
    stretch pool = {point, point};
    double weight = 0, sum = 0;
    for (int joining = point;;) {
        weight += weights[joining];
        sum += weights[joining] * ironed[joining];
        if (pool.last + 1 < count && ironed[pool.last + 1] * weight < sum) {
            joining = ++pool.last;
        } else if (pool.first > 0 && ironed[pool.first - 1] * weight > sum) {
            joining = --pool.first;
        } else {
            break;
        }
    }
    const double mean = sum / weight;
    for (int m = pool.first; m <= pool.last; m++) {
        ironed[m] = mean;
    }
    return pool;
}

static void pool_falls(pooling *pools, int count, stretch falls) {
    stretch pooled = {count, -1};
    for (int m = falls.first; m <= falls.last; m++) {
        if (pools->ironed[m + 1] < pools->ironed[m]) {
            stretch pool = pool_around(pools, count, m);
            pooled.first = pool.first < pooled.first ? pool.first : pooled.first;
            pooled.last = pool.last;
            m = pool.last;
        }
    }
    pools->pooled = pooled;
}

/* Starts both poolings from the levels, and with their weights but for the secants. */
static void weigh_by_curvature(const ironing *rows, const double *slopes, const double *consumption) {
    const ironing own = *rows;
    for (int m = 0; m < own.count; m += LANES) {
        vec curvature = load(slopes + m) / load(consumption + m), level = level_at(&own, consumption, m);
        store(own.first.weights + m, load(own.widths + m) * root_of(curvature));
        store(own.last.weights + m, load(own.widths + m) * curvature);
        store(own.levels + m, level);
        store(own.first.ironed + m, level);
        store(own.last.ironed + m, level);
    }
}

static void weigh_by_secants(const ironing *rows, const double *consumption) {
    for (int m = rows->first.pooled.first / LANES * LANES; m <= rows->first.pooled.last; m += LANES) {
        vec multiple = ironed_consumption(rows, &rows->first, consumption, m) / load(consumption + m);
        vec secant = secant_over_tangent(rows->risk_aversion, max_of(multiple, splat(LEAST_CONSUMPTION_RATIO)));
        store(rows->last.weights + m, load(rows->last.weights + m) * secant);
    }
}

stretch KERNEL(iron)(ironing *rows, const double *slopes, const double *consumption, stretch rises) {
    const stretch falls = find_falls(rows, consumption, rises);
    if (is_empty(falls)) {
        rows->last.pooled = falls;
        return falls;
    }
    weigh_by_curvature(rows, slopes, consumption);
    pool_falls(&rows->first, rows->count, falls);
    weigh_by_secants(rows, consumption);
    pool_falls(&rows->last, rows->count, falls);
    return rows->last.pooled;
}
