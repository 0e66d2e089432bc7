/* CRRA utility of consumption counted in a money unit. The constant -1 is kept only near log utility, where it makes the
 * function continuous; elsewhere it would swamp the differences between choices. */
#ifndef EMAX_CRRA_H
#define EMAX_CRRA_H

#include "core/vector_math.h"

typedef struct crra {
    double power, over_power, shift, money_unit, over_unit, euler_power;
} crra;

typedef struct utility_and_marginal {
    vec utility, marginal;
} utility_and_marginal;

static inline crra crra_of(double risk_aversion, double money_unit) {
    /* At a power this small the general formula gives the logarithm to the last bit. */
    double power = risk_aversion == 1 ? 1e-60 : 1 - risk_aversion;
    return (crra){power, 1 / power, fabs(power) < 0.5 ? 1 : 0, money_unit, 1 / money_unit, -1 / risk_aversion};
}

/* Minus infinity and zero where consumption is not positive. The marginal is per dollar. */
INLINE utility_and_marginal crra_at(crra u, vec consumption) {
    power_parts parts = exp2_parts(u.power * log2_of(consumption * u.over_unit));
    vec rest = parts.scale * parts.rest;
    mask feasible = less(splat(0), consumption);
    return (utility_and_marginal){pick(feasible, (rest + (parts.scale - u.shift)) * u.over_power, splat(-INFINITY)),
                                  pick(feasible, (rest + parts.scale) / consumption, splat(0))};
}

/* The consumption at which marginal utility per dollar is weight * slope. */
INLINE vec crra_consumption(crra u, double weight, vec slope) {
    return u.money_unit * power_of(slope * (weight * u.money_unit), u.euler_power);
}

#endif
