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

/* How far between two thresholds some resources lie. */
INLINE vec weight_between(vec_pair thresholds, vec resources) {
    return clamp((resources - thresholds.lower) / (thresholds.upper - thresholds.lower), 0, 1);
}

/* The cubic through the values and slopes at both ends. The slopes are capped so that it never falls. */
INLINE vec monotone_cubic(vec_pair value, vec_pair slope, vec width, vec weight) {
    vec rise = value.upper - value.lower, cap = 3 * rise;
    vec start = min_of(slope.lower * width, cap), end = min_of(slope.upper * width, cap);
    vec cubic = start + end - 2 * rise, square = rise - start - cubic;
    return value.lower + weight * (start + weight * (square + weight * cubic));
}

/* Savings lie on a line, and their value on the cubic. */
INLINE choice interpolate(segment s, vec resources) {
    vec weight = weight_between(s.resources, resources), width = s.wealth.upper - s.wealth.lower;
    return (choice){s.wealth.lower + weight * width, monotone_cubic(s.value, s.slope, width, weight)};
}

#endif
