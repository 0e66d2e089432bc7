/* From earnings to the utility of consumption and the children's quality, for a few incomes at once. */
#ifndef EMAX_EDUCATION_LIVING_H
#define EMAX_EDUCATION_LIVING_H

#include "education/year.h"

/* The most incomes that are turned into livings side by side. */
enum { MOST_AT_ONCE = 4 };

INLINE floats earnings_of(const emax_education_year *year, person who, int hours, int draw) {
    return 0.5F * (float)hours * read_floats(sex_of(year, who.sex)->wages + type_at(year, who) * year->draws + draw);
}

/* Adds to each net income what is left of its earnings. */
INLINE void add_after_tax(const emax_education_year *year, int schedule, int count, const floats *earnings, floats *net) {
    const emax_education_step *steps = year->taxes + (ptrdiff_t)schedule * year->tax_steps;
    for (int s = 0; s < year->tax_steps && steps[s].slope != 0; s++) {
        for (int i = 0; i < count; i++) {
            net[i] += steps[s].slope * larger(earnings[i] - steps[s].start, all(0));
        }
    }
}

/* Adds to each net income what is left of a couple's earnings. Taxed alone, the wife claims the children. */
INLINE void add_couple_net(const emax_education_year *year, int children, int count, const floats *hers, const floats *his,
                           floats *net) {
    if (!year->joint_taxes) {
        add_after_tax(year, CHILDREN + children, count, hers, net);
        add_after_tax(year, CHILDREN, count, his, net);
        return;
    }
    floats together[MOST_AT_ONCE];
    for (int i = 0; i < count; i++) {
        together[i] = hers[i] + his[i];
    }
    add_after_tax(year, children, count, together, net);
}

/* Utility of consumption, and the children's quality. */
typedef struct living {
    floats utility, quality;
} living;

/* What turns an income into a living, apart from the parents' time. */
typedef struct household {
    int children;
    float log2_adult_share, goods_weight;
} household;

/* Each power is a long chain of dependent steps, so each has its own loop, in which the processor overlaps the incomes. */
INLINE void find_livings(const emax_education_year *year, household home, int count, const floats *incomes, const float *times,
                         living *livings) {
    const emax_education_family family = year->families[home.children];
    const float curvature = year->curvature, substitution = year->substitution;
    floats log_incomes[MOST_AT_ONCE], inputs[MOST_AT_ONCE], log_inputs[MOST_AT_ONCE];
    for (int i = 0; i < count; i++) {
        log_incomes[i] = float_log2(larger(incomes[i], all(1)));
    }
    for (int i = 0; i < count; i++) {
        floats log_consumption = log_incomes[i] + home.log2_adult_share + family.log2_adults;
        livings[i] = (living){float_exp2(curvature * log_consumption) * (1 / curvature), all(0)};
    }
    if (home.children == 0) {
        return;
    }
    for (int i = 0; i < count; i++) {
        inputs[i] = times[i] + home.goods_weight * float_exp2(substitution * (log_incomes[i] + family.log2_each_child));
    }
    for (int i = 0; i < count; i++) {
        log_inputs[i] = float_log2(inputs[i]);
    }
    for (int i = 0; i < count; i++) {
        livings[i].quality = family.size_factor * float_exp2(log_inputs[i] * (1 / substitution));
    }
}

/* A couple's livings under some pairs of hours. */
INLINE void find_couple_livings(const emax_education_year *year, person wife, person husband, int children, int draw, int count,
                                const int *pairs, living *livings) {
    floats hers[MOST_AT_ONCE], his[MOST_AT_ONCE], net[MOST_AT_ONCE];
    float times[MOST_AT_ONCE];
#pragma GCC unroll 4
    for (int i = 0; i < count; i++) {
        hers[i] = earnings_of(year, wife, pairs[i] / HOURS, draw);
        his[i] = earnings_of(year, husband, pairs[i] % HOURS, draw);
        net[i] = all(0);
        times[i] = year->child_time[pairs[i]];
    }
    add_couple_net(year, children, count, hers, his, net);
    find_livings(year, (household){children, year->log2_spouse_share, year->couple_goods}, count, net, times, livings);
}

#endif
