/* The choice between two alternatives, for a vector of wealth points. Contest.cs is the plain statement. */
#ifndef EMAX_CUSTOM_CONTEST_H
#define EMAX_CUSTOM_CONTEST_H

#include "core/vector_math.h"
#include "custom/kernel.h"

/* A later option must be better by this fraction, so that rounding breaks no tie. */
#define TIE_WIDTH 1e-12

/* An option whose odds are below 2 to this power is never taken. */
#define LEAST_LOG_ODDS (-700)

/* A value at each point, and at the points next to it. Under taste shocks those are not needed. */
typedef struct worth {
    vec at, below, above;
} worth;

typedef struct contest {
    worth best;
    vec first_share, second_share;
} contest;

INLINE vec size_of(vec value) { return max_of(value, -value); }

INLINE worth highest(worth a, worth b) { return (worth){max_of(a.at, b.at), max_of(a.below, b.below), max_of(a.above, b.above)}; }

INLINE worth lowest(worth a, worth b) { return (worth){min_of(a.at, b.at), min_of(a.below, b.below), min_of(a.above, b.above)}; }

INLINE worth raised(worth value, vec by) { return (worth){value.at + by, value.below + by, value.above + by}; }

/* Whether a is below b in every lane, and next to it. */
INLINE bool is_all_below(worth a, worth b) {
    vec least_gap = min_of(b.at - a.at, min_of(b.below - a.below, b.above - a.above));
    return !any(at_most(least_gap, splat(0)));
}

INLINE contest by_taste(vec first, vec second, double taste_shock) {
    vec log_odds = size_of(first - second) * (-1 / (taste_shock * LOG_OF_TWO));
    power_parts parts = exp2_parts(log_odds);
    vec odds = pick(less(splat(LEAST_LOG_ODDS), log_odds), parts.scale + parts.scale * parts.rest, splat(0));
    vec best = max_of(first, second) + taste_shock * LOG_OF_TWO * log2_of(1 + odds);
    vec better_share = 1 / (1 + odds), worse_share = odds * better_share;
    mask second_leads = less(first, second);
    return (contest){
        {best, best, best}, pick(second_leads, worse_share, better_share), pick(second_leads, better_share, worse_share)};
}

/* A point stands for a cell of wealth, and each alternative gets the part of that cell in which it is the better. */
INLINE contest by_value(worth first, worth second) {
    vec lead = second.at - first.at;
    vec rise_before = lead - (second.below - first.below), rise_after = (second.above - first.above) - lead;
    vec rise = max_of(min_of(rise_before, rise_after), -max_of(rise_before, rise_after));
    vec margin = lead - TIE_WIDTH * size_of(first.at);
    vec part = clamp(0.5 + margin / rise, 0, 1), whole = pick(less(splat(0), margin), splat(1), splat(0));
    vec share = pick(less(splat(0), rise), part, whole);
    return (contest){highest(first, second), 1 - share, share};
}

INLINE contest compare(worth first, worth second, double taste_shock) {
    return taste_shock > 0 ? by_taste(first.at, second.at, taste_shock) : by_value(first, second);
}

#endif
