/* The tangents of flattening and ironing. */
#include "job_tangents/backward.h"

/* Lists the points after which the slopes rise, and then -1. */
static void list_rises(const double *slopes, stretch within, int32_t *points) {
    for (int first = within.first; first <= within.last; first += LANES) {
        if (!any(less(load(slopes + first), load(slopes + first + 1)))) {
            continue;
        }
        for (int m = first; m < first + LANES; m++) {
            *points = m;
            points += (slopes[m] > 0) & (slopes[m + 1] > slopes[m]);
        }
    }
    *points = -1;
}

/* The pass kept only the last sweep's slopes, so the sweeps are made again to see where each found a rise. */
void KERNEL(find_flattening_factors)(const backward *pass, const column *c) {
    const stretch within = pass->flattened;
    double *slopes = pass->tangents->spare[0];
    for (int m = within.first - LANES; m <= within.last + LANES; m += LANES) {
        store(slopes + m, load(c->expected.slopes + m) + load(c->addend.slopes + m));
    }
    slopes[-1] = 0;
    store(slopes + pass->next.count, splat(0));
    for (int sweep = 0; sweep < FLATTENING_SWEEPS; sweep++) {
        if (sweep > 0) {
            KERNEL(flatten_once)(slopes, within);
        }
        list_rises(slopes, within, factors_of(pass, RISES + sweep));
    }
}

/* Along a run of rises, what flows into a point flows out of the next. */
void KERNEL(flattening_tangents)(const backward *pass) {
    node_tangent *nodes = pass->tangents->nodes;
    for (int sweep = 0; sweep < FLATTENING_SWEEPS; sweep++) {
        const int32_t *rise = factors_of(pass, RISES + sweep);
        while (*rise >= 0) {
            int m = *rise;
            tangent outflow = {0};
            for (; *rise == m; rise++, m++) {
                const tangent inflow = times(FLATTENING_RATE, nodes[m + 1].slope - nodes[m].slope);
                nodes[m].slope += inflow - outflow;
                outflow = inflow;
            }
            nodes[m].slope -= outflow;
        }
    }
}

/* How a point's tangents move the weighted sum of its pool: directly, and through its weight. */
typedef struct pool_factors {
    factor by_consumption, by_slope, by_spacing, by_guess, by_risk_aversion;
} pool_factors;
ASSERT_FITS(pool_factors, FIRST_POOL_FACTORS, LAST_POOL_FACTORS);

/* The derivatives of the log of secant_over_tangent. */
typedef struct secant_slopes {
    vec by_multiple, by_risk_aversion;
} secant_slopes;

INLINE secant_slopes slopes_of_secant(double risk_aversion, vec multiple) {
    /* Nearer 1 than this, the formulas are lost to rounding, and the point hardly pulls on its pool. */
    const double least_width = 1e-6;
    power_parts parts = exp2_parts(-risk_aversion * log2_of(multiple));
    vec marginal = parts.scale + parts.scale * parts.rest, odds = marginal / ((1 - parts.scale) - parts.scale * parts.rest);
    mask is_wide = less(splat(least_width * least_width), (multiple - 1) * (multiple - 1));
    return (secant_slopes){pick(is_wide, risk_aversion * odds / multiple - 1 / (multiple - 1), splat(0)),
                           pick(is_wide, odds * natural_log(multiple) - 1 / risk_aversion, splat(0))};
}

/* A weight has a power of the curvature in it: a half in the first pooling, and one in the last, which has the secant too. */
static void find_factors(const backward *pass, const pooling *pools, pool_factors *factors) {
    const ironing *rows = &pass->ironing;
    const bool is_last = pools == &rows->last;
    const double power = is_last ? 1 : 0.5;
    for (int m = pools->pooled.first / LANES * LANES; m <= pools->pooled.last; m += LANES) {
        vec weight = load(pools->weights + m), pull = weight * (load(rows->levels + m) - load(pools->ironed + m));
        vec over_consumption = 1 / load(pass->euler.consumption + m);
        vec multiple = ironed_consumption(rows, &rows->first, pass->euler.consumption, m) * over_consumption;
        secant_slopes secant = is_last ? slopes_of_secant(rows->risk_aversion, multiple) : (secant_slopes){0};
        pool_factors *own = &factors[m / LANES];
        store_factor(own->by_consumption, weight - pull * (power + secant.by_multiple * multiple) * over_consumption);
        store_factor(own->by_slope, pull * power / load(pass->continuation.slopes + m));
        store_factor(own->by_spacing, weight * load(rows->allowances + m));
        store_factor(own->by_guess, pull * secant.by_multiple * over_consumption);
        store_factor(own->by_risk_aversion, pull * secant.by_risk_aversion);
    }
}

void KERNEL(find_ironing_factors)(const backward *pass) {
    find_factors(pass, &pass->ironing.first, factors_of(pass, FIRST_POOL_FACTORS));
    find_factors(pass, &pass->ironing.last, factors_of(pass, LAST_POOL_FACTORS));
}

/* The first pooling leaves its consumption in the scratch row, as a guess, and the last in the nodes. */
static void iron_pool(const backward *pass, const bundle *b, const pooling *pools, stretch pool, tangent spacing) {
    const bool is_last = pools == &pass->ironing.last;
    const pool_factors *factors = factors_of(pass, is_last ? LAST_POOL_FACTORS : FIRST_POOL_FACTORS);
    node_tangent *nodes = pass->tangents->nodes;
    tangent *guesses = pass->tangents->scratch, sum = {0};
    double weight = 0;
    for (int m = pool.first; m <= pool.last; m++) {
        const pool_factors *f = &factors[m / LANES];
        const int lane = m % LANES;
        const tangent guess = f->by_guess[lane] != 0 ? f->by_guess[lane] * guesses[m] : all(0);
        weight += pools->weights[m];
        sum += f->by_consumption[lane] * nodes[m].consumption + f->by_slope[lane] * nodes[m].slope +
               f->by_spacing[lane] * spacing + f->by_risk_aversion[lane] * b->risk_aversion + guess;
    }
    const tangent level = times(1 / weight, sum);
    for (int m = pool.first; m <= pool.last; m++) {
        *(is_last ? &nodes[m].consumption : &guesses[m]) = level - times(pass->ironing.allowances[m], spacing);
    }
}

/* A pool is a run of points at one level. */
static void iron_pools(const backward *pass, const bundle *b, const pooling *pools, tangent spacing) {
    for (stretch pool = {.first = pools->pooled.first}; pool.first < pools->pooled.last; pool.first = pool.last + 1) {
        pool.last = pool.first;
        while (pool.last < pools->pooled.last && pools->ironed[pool.last + 1] == pools->ironed[pool.first]) {
            pool.last++;
        }
        if (pool.last > pool.first) {
            iron_pool(pass, b, pools, pool, spacing);
        }
    }
}

void KERNEL(ironing_tangents)(const backward *pass, const bundle *b) {
    /* Allowances are in proportion to the price of savings, and to the grid's widths. */
    const tangent spacing = relative_price(pass, b) + relative_width(pass, b);
    iron_pools(pass, b, &pass->ironing.first, spacing);
    iron_pools(pass, b, &pass->ironing.last, spacing);
}
