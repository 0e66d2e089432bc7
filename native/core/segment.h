/* Savings between two endogenous grid points. */
#ifndef EMAX_SEGMENT_H
#define EMAX_SEGMENT_H

#include "core/simd.h"

/* At both ends: the resources at which a wealth is chosen, and the continuation value with its slope there. */
typedef struct segment {
    vec_pair resources, wealth, value, slope;
} segment;

typedef struct choice {
    vec savings, continuation;
} choice;

/* Savings lie on a line, and their value on a cubic whose slopes are capped so that it never falls. */
INLINE choice interpolate(segment s, vec resources) {
    vec weight = clamp((resources - s.resources.lower) / (s.resources.upper - s.resources.lower), 0, 1);
    vec width = s.wealth.upper - s.wealth.lower, rise = s.value.upper - s.value.lower, cap = 3 * rise;
    vec start = min_of(s.slope.lower * width, cap), end = min_of(s.slope.upper * width, cap);
    vec cubic = start + end - 2 * rise, square = rise - start - cubic;
    return (choice){s.wealth.lower + weight * width, s.value.lower + weight * (start + weight * (square + weight * cubic))};
}

#endif
