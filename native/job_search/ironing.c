#include "job_search/ironing.h"

/* Ironing.cs says what these bound. */
#define RAMP_SHARE_AT_LIMIT 0.75
#define RAMP_HALVING_POINT 40.0
#define FLATTENING_SWEEPS 3
#define FLATTENING_RATE 0.15
#define LEAST_CONSUMPTION_RATIO 1e-30

/* The points from first to last; none if last is below first. */
typedef struct stretch {
    int first, last;
} stretch;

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

void KERNEL(flatten_rises)(double *slopes, int count) {
    store(slopes + count, splat(0));
    int first = count, last = -1;
    for (int i = 0; i < count; i += LANES) {
        bool rises = any(less(load(slopes + i), load(slopes + i + 1)));
        first = rises && i < first ? i : first;
        last = rises ? i : last;
    }
    if (last < 0) {
        return;
    }
    const int reach = (FLATTENING_SWEEPS + LANES - 1) / LANES * LANES;
    first = first > reach ? first - reach : 0;
    last = last + reach < count ? last + reach : count - 1;
    for (int sweep = 0; sweep < FLATTENING_SWEEPS; sweep++) {
        vec before = load(slopes + first - 1);
        for (int i = first; i <= last; i += LANES) {
            vec middle = load(slopes + i);
            vec flow = rise_between(middle, load(slopes + i + 1)) - rise_between(before, middle);
            before = load(slopes + i + LANES - 1);
            store(slopes + i, middle + FLATTENING_RATE * flow);
        }
    }
}

/* Writes the levels, and returns a stretch that holds every point after which they fall. */
static stretch find_falls(const ironing *rows, const double *consumption) {
    const double *allowances = rows->allowances;
    const int count = rows->count;
    double *levels = rows->levels;
    stretch falls = {count, -1};
    for (int m = 0; m < count; m += LANES) {
        vec level = load(consumption + m) + load(allowances + m);
        vec next_level = load(consumption + m + 1) + load(allowances + m + 1);
        store(levels + m, level);
        if (any(both(less(next_level, level), less(lane_numbers(m), splat(count - 1))))) {
            falls.first = m < falls.first ? m : falls.first;
            falls.last = m + LANES < count ? m + LANES - 1 : count - 2;
        }
    }
    return falls;
}

/* Gives a point and its neighbours their weighted mean, taking in as many as it needs to be in order with the rest. */
static stretch pool_around(const ironing *rows, int point) {
    const double *weights = rows->weights;
    double *ironed = rows->ironed;
    stretch pool = {point, point};
    double weight = 0, sum = 0;
    for (int joining = point;;) {
        weight += weights[joining];
        sum += weights[joining] * ironed[joining];
        if (pool.last + 1 < rows->count && ironed[pool.last + 1] * weight < sum) {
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

/* Returns a stretch that holds every pooled point. */
static stretch pool_falls(const ironing *rows, stretch falls) {
    memcpy(rows->ironed, rows->levels, (size_t)(rows->count + LANES) * sizeof(double));
    stretch pooled = {rows->count, -1};
    for (int m = falls.first; m <= falls.last; m++) {
        if (rows->ironed[m + 1] < rows->ironed[m]) {
            stretch pool = pool_around(rows, m);
            pooled.first = pool.first < pooled.first ? pool.first : pooled.first;
            pooled.last = pool.last;
            m = pool.last;
        }
    }
    return pooled;
}

INLINE vec ironed_consumption(const ironing *rows, const double *consumption, int m) {
    vec ironed = load(rows->ironed + m);
    return pick(differs(ironed, load(rows->levels + m)), ironed - load(rows->allowances + m), load(consumption + m));
}

static void weigh_by_secants(const ironing *rows, stretch pooled, const double *slopes, const double *consumption) {
    for (int m = 0; m < rows->count; m += LANES) {
        vec weight = load(rows->widths + m) * load(slopes + m) / load(consumption + m);
        if (m + LANES > pooled.first && m <= pooled.last) {
            vec multiple = ironed_consumption(rows, consumption, m) / load(consumption + m);
            weight *= secant_over_tangent(rows->risk_aversion, max_of(multiple, splat(LEAST_CONSUMPTION_RATIO)));
        }
        store(rows->weights + m, weight);
    }
}

void KERNEL(iron)(const ironing *rows, const double *slopes, double *consumption) {
    const stretch falls = find_falls(rows, consumption);
    if (falls.last < falls.first) {
        return;
    }
    for (int m = 0; m < rows->count; m += LANES) {
        store(rows->weights + m, load(rows->widths + m) * root_of(load(slopes + m) / load(consumption + m)));
    }
    const stretch guessed = pool_falls(rows, falls);
    weigh_by_secants(rows, guessed, slopes, consumption);
    const stretch pooled = pool_falls(rows, falls);
    for (int m = pooled.first / LANES * LANES; m <= pooled.last; m += LANES) {
        store(consumption + m, ironed_consumption(rows, consumption, m));
    }
}
