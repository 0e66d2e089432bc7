/* How far the passes of a round step, and when they end. Pace.cs is its twin, and gives the reasons. */
#ifndef EMAX_FAMILY_PACE_H
#define EMAX_FAMILY_PACE_H

#include <math.h>
#include <stdbool.h>

enum { PASSES_PER_CYCLE = 6, LONG_PASS = 3, FIRST_LONGEST_STEP = 8 };

typedef struct pace {
    double discount, tolerance, longest_step;
    /* The residuals of the last two passes, and the least that any long step has started from. */
    double earlier, later, least;
} pace;

static inline pace pace_of(double discount, double tolerance) {
    return (pace){.discount = discount, .tolerance = tolerance, .longest_step = FIRST_LONGEST_STEP, .least = INFINITY};
}

static inline double next_step(pace *self, int pass_number) {
    if (pass_number % PASSES_PER_CYCLE != LONG_PASS) {
        return 1;
    }
    if (self->later < self->least) {
        self->least = self->later;
        self->longest_step = fmin(2 * self->longest_step, 1 / (1 - self->discount));
    } else {
        self->longest_step = fmax(self->longest_step / 4, 1);
    }
    const bool is_shrinking = self->later < self->earlier;
    return is_shrinking ? floor(fmin(self->earlier / (self->earlier - self->later), self->longest_step)) : 1;
}

static inline void note_residual(pace *self, double residual) {
    self->earlier = self->later;
    self->later = residual;
}

static inline bool ends_round(const pace *self, int pass_number, double first_residual) {
    const int in_cycle = pass_number % PASSES_PER_CYCLE;
    const bool is_settled = in_cycle != LONG_PASS && self->later < self->tolerance / 2;
    const bool needs_new_savings = in_cycle == PASSES_PER_CYCLE - 1 && self->later < first_residual / 10;
    return is_settled || needs_new_savings;
}

#endif
