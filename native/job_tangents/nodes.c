/* The tangents of the endogenous grid: the continuation value, and the consumption that the Euler equation gives. */
#include "job_tangents/backward.h"

/* Consumption is in proportion to (weight * slope)^(-1 / risk aversion). */
typedef struct euler_factors {
    float *by_slope, *by_weight, *by_risk_aversion;
} euler_factors;

static euler_factors euler_factors_of(const backward *pass) {
    return (euler_factors){factors_of(pass, EULER_FACTORS), factors_of(pass, EULER_FACTORS + 1),
                           factors_of(pass, EULER_FACTORS + 2)};
}

void KERNEL(find_node_factors)(const backward *pass, const column *c) {
    const euler_factors factors = euler_factors_of(pass);
    const crra utility = pass->utility;
    const double *consumption = pass->euler.consumption, *slopes = pass->continuation.slopes;
    const int choices = pass->next.count;
    for (int m = 0; m < choices; m += LANES) {
        store_factor(factors.by_slope + m, utility.euler_power * load(consumption + m) / load(slopes + m));
    }
    for (int m = 0, end = pass->tangents->moves_preferences ? choices : 0; m < end; m += LANES) {
        vec by_weight = utility.euler_power * load(consumption + m);
        store_factor(factors.by_weight + m, by_weight);
        store_factor(factors.by_risk_aversion + m, by_weight * natural_log(load(consumption + m) * utility.over_unit));
    }
    if (!is_empty(pass->flattened)) {
        KERNEL(find_flattening_factors)(pass, c);
    }
    if (!is_empty(pass->ironing.last.pooled)) {
        KERNEL(find_ironing_factors)(pass);
    }
}

static void add_up_continuation(const backward *pass, const bundle *b, int number) {
    const tangent_curve own = expected_tangents(pass, b, number), addend = number == 0 ? b->nothing : b->after_layoff;
    const int choices = pass->next.count;
    node_tangent *nodes = pass->tangents->nodes;
    for (int m = 0; m < choices; m++) {
        nodes[m].value = own.values[m] + addend.values[m];
        nodes[m].slope = own.slopes[m] + addend.slopes[m];
    }
    nodes[-1].value = nodes[0].value;
    nodes[choices] = (node_tangent){.value = nodes[choices - 1].value};
}

static void invert_euler_equation(const backward *pass, const bundle *b) {
    const euler_factors f = euler_factors_of(pass);
    const int choices = pass->next.count;
    node_tangent *nodes = pass->tangents->nodes;
    if (!b->moves_preferences) {
        for (int m = 0; m < choices; m++) {
            nodes[m].consumption = f.by_slope[m] * nodes[m].slope;
        }
        return;
    }
    const period_tangent *change = &b->periods[pass->period_number];
    const tangent risk_aversion = b->risk_aversion;
    const tangent relative_weight = times(1 / pass->period.discount, change->discount) -
                                    times(1 / pass->period.utility_weight, change->utility_weight) - relative_price(pass, b);
    for (int m = 0; m < choices; m++) {
        nodes[m].consumption =
            f.by_slope[m] * nodes[m].slope + f.by_weight[m] * relative_weight + f.by_risk_aversion[m] * risk_aversion;
    }
}

void KERNEL(node_tangents)(const backward *pass, const bundle *b, int number) {
    add_up_continuation(pass, b, number);
    if (!is_empty(pass->flattened)) {
        KERNEL(flattening_tangents)(pass);
    }
    invert_euler_equation(pass, b);
    if (!is_empty(pass->ironing.last.pooled)) {
        KERNEL(ironing_tangents)(pass, b);
    }
}
