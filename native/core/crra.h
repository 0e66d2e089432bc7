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

/* A power is a long chain of dependent steps. Each comes in two halves too, since a loop over each keeps the processor busier. */
INLINE vec crra_log(crra u, vec consumption) { return u.power * log2_of(consumption * u.over_unit); }

/* Minus infinity and zero where consumption is not positive. The marginal is per dollar. */
INLINE utility_and_marginal crra_from_log(crra u, vec consumption, vec logarithm) {
    power_parts parts = exp2_parts(logarithm);
    vec rest = parts.scale * parts.rest;
    mask feasible = less(splat(0), consumption);
    return (utility_and_marginal){pick(feasible, (rest + (parts.scale - u.shift)) * u.over_power, splat(-INFINITY)),
                                  pick(feasible, (rest + parts.scale) / consumption, splat(0))};
}

INLINE utility_and_marginal crra_at(crra u, vec consumption) { return crra_from_log(u, consumption, crra_log(u, consumption)); }

INLINE vec crra_log_consumption(crra u, double weight, vec slope) {
    return u.euler_power * log2_of(slope * (weight * u.money_unit));
}

INLINE vec crra_consumption_at(crra u, vec logarithm) {
    power_parts parts = exp2_parts(logarithm);
    return u.money_unit * (parts.scale + parts.scale * parts.rest);
}

/* The consumption at which marginal utility per dollar is weight * slope. */
INLINE vec crra_consumption(crra u, double weight, vec slope) {
    return crra_consumption_at(u, crra_log_consumption(u, weight, slope));
}

/* The secant of marginal utility from some consumption to a multiple of it, over its tangent at the first. */
INLINE vec secant_over_tangent(double risk_aversion, vec multiple) {
    power_parts marginal = exp2_parts(-risk_aversion * log2_of(multiple));
    vec fall = (1 - marginal.scale) - marginal.scale * marginal.rest;
    return pick(differs(multiple, splat(1)), fall / (risk_aversion * (multiple - 1)), splat(1));
}

#endif
