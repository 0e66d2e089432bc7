/* The power of a number from the known power of one near it, in a third of the steps of a logarithm and an exponential.
 *
 * With the gap s = (x - known) / (x + known), the ratio of the two is (1 + s) / (1 - s), whose power is a fast series in s. */
#ifndef EMAX_NEAR_POWER_H
#define EMAX_NEAR_POWER_H

#include "core/simd.h"

enum { NEAR_POWER_TERMS = 11 };

typedef struct near_power {
    /* Of s, s^2 and so on. */
    double terms[NEAR_POWER_TERMS];
    /* The square of the largest gap for which they are enough. */
    double reach_squared;
} near_power;

/* What the first two terms that are left out add up to. */
static inline double near_power_error(const double *terms, double gap) {
    double error = fabs(terms[NEAR_POWER_TERMS]) + fabs(terms[NEAR_POWER_TERMS + 1]) * gap;
    for (int k = 0; k <= NEAR_POWER_TERMS; k++) {
        error *= gap;
    }
    return error;
}

/* The series f of the ratio's power p obeys (1 - s^2) f' = 2 p f, which gives each term from the two before it. */
static inline near_power near_power_of(double power) {
    const double largest_error = 1e-13, least_reach = 1e-9;
    double terms[NEAR_POWER_TERMS + 2] = {2, 2 * power};
    for (int k = 2; k < NEAR_POWER_TERMS + 2; k++) {
        terms[k] = (2 * power * terms[k - 1] + (k - 1) * terms[k - 2]) / (k + 1);
    }
    double reach = 0.1;
    while (reach > 0 && !(near_power_error(terms, reach) * (1 + fabs(power)) < largest_error)) {
        reach = reach > least_reach ? 0.95 * reach : 0;
    }
    near_power series = {.reach_squared = reach * reach};
    memcpy(series.terms, terms, sizeof series.terms);
    return series;
}

INLINE vec gap_between(vec x, vec known) { return (x - known) / (x + known); }

/* False if a known number is zero, so rows of them may start as zeros. */
INLINE bool is_within_reach(const near_power *series, vec gap) {
    return __builtin_expect(every(less(gap * gap, splat(series->reach_squared))), 1);
}

/* ((x / known)^p - 1) / p, which for p = 0 is the logarithm of the ratio. */
INLINE vec growth_over_power(const near_power *series, vec gap) {
    const double *t = series->terms;
    vec z = gap * gap, z2 = z * z;
    vec low = (t[0] + gap * t[1]) + z * (t[2] + gap * t[3]);
    vec high = (t[4] + gap * t[5]) + z * (t[6] + gap * t[7]) + z2 * (t[8] + gap * t[9] + z * t[10]);
    return gap * (low + z2 * high);
}

#endif
