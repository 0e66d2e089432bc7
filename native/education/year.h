/* What the parts of a year's solution share: addresses and the marriage decision. Draws are the lanes. */
#ifndef EMAX_EDUCATION_YEAR_H
#define EMAX_EDUCATION_YEAR_H

#include "education/kernel.h"
#include "education/lanes.h"

/* A person apart from schooling within the level, background and this year's state. */
typedef struct person {
    int sex, level, ability, knot;
} person;

/* A thread's own buffers: the options with those whom a woman meets, a couple's sums over draws, and gains from meeting. */
typedef struct scratch {
    float *met, *sums;
    floats *gains;
} scratch;

/* The best single values of a person at every year of school in the level and every background. */
void KERNEL(education_stay_single)(const schoolyear *self, person who);

/* Adds the gains from meeting a partner of one level, given the options of every state that exists; those lie `apart`
 * states apart. */
void KERNEL(education_meet)(const schoolyear *self, person who, int level, const float *options, size_t apart, floats *gains);

/* Writes the singles' table, and clears the gains. */
void KERNEL(education_finish_single)(const schoolyear *self, person who, floats *gains);

/* Solves a wife's couples with every husband, and her own chances as a single woman. */
void KERNEL(education_marry)(const schoolyear *self, person wife, scratch own);

static const int standard_years[LEVELS] = {0, 1, 3, 5, 7};

INLINE const emax_education_sex *sex_of(const emax_education_year *year, int sex) {
    return sex == WOMAN ? &year->women : &year->men;
}

INLINE int state_of(int taste, int health, int children) { return (taste * 2 + health) * CHILDREN + children; }

INLINE bool can_conceive_with(const emax_education_year *year, int children) {
    return year->can_conceive && children < CHILDREN - 1;
}

INLINE ptrdiff_t type_at(const emax_education_year *year, person who) {
    return (ptrdiff_t)(who.level * ABILITIES + who.ability) * year->knots + who.knot;
}

INLINE ptrdiff_t person_at(const emax_education_year *year, person who, int years, int background) {
    return (ptrdiff_t)(((who.sex * YEARS + years) * BACKGROUNDS + background) * ABILITIES + who.ability) * year->knots + who.knot;
}

/* By offer and draw. */
INLINE float *alone_at(const schoolyear *self, ptrdiff_t someone, int state) {
    return self->alone + (someone * STATES + state) * HOURS * self->year->draws;
}

/* By part and draw. */
INLINE float *one_earner_at(const schoolyear *self, person earner, int children, int hours) {
    const ptrdiff_t type = (ptrdiff_t)earner.sex * TYPES * self->year->knots + type_at(self->year, earner);
    return self->one_earner + ((type * CHILDREN + children) * HOURS + hours) * 2 * self->year->draws;
}

INLINE float *met_by_man_at(const schoolyear *self, person man, int health, int level) {
    return self->met_by_men + ((type_at(self->year, man) * LEVELS + level) * 2 + health) * 2 * OPTIONS * self->year->draws;
}

/* By last year's hours and this year's offer. */
INLINE const float *offers_at(const emax_education_year *year, person who, int health) {
    return sex_of(year, who.sex)->offers + ((ptrdiff_t)(who.level * year->knots + who.knot) * 2 + health) * PAIRS;
}

/* Whether a level has no chance of any outcome of offers. Every value of its people is then zero, and nobody gains by meeting
 * them, so the work can be left out. */
INLINE bool is_absent(const emax_education_year *year, int sex, int level) {
    const float *chances = offers_at(year, (person){.sex = sex, .level = level}, 0);
    for (int at = 0; at < year->knots * 2 * PAIRS; at++) {
        if (chances[at] != 0) {
            return false;
        }
    }
    return true;
}

INLINE bool are_present(const emax_education_year *year, person who, int partner_level) {
    return !is_absent(year, who.sex, who.level) && !is_absent(year, 1 - who.sex, partner_level);
}

INLINE float leisure_of(const emax_education_year *year, person who, int health, int taste, int pregnant, int hours) {
    return sex_of(year, who.sex)->leisure[(((who.level * 2 + health) * TASTES + taste) * 2 + pregnant) * HOURS + hours];
}

/* The joint value of a pair and the first person's part: of their best option that neither would walk away from, or else apart.
 */
typedef struct settlement {
    floats joint, first;
} settlement;

INLINE settlement settle(const floats *first, const floats *second, floats first_apart, floats second_apart, int first_offer,
                         int second_offer, bool can_conceive) {
    settlement best = {first_apart + second_apart, first_apart};
#pragma GCC unroll 18
    for (int option = 0; option < OPTIONS; option++) {
        const int first_hours = option / HOURS % HOURS, second_hours = option % HOURS;
        if ((first_hours && first_hours != first_offer) || (second_hours && second_hours != second_offer) ||
            (option >= PAIRS && !can_conceive)) {
            continue;
        }
        floats joint = first[option] + second[option];
        float_mask willing = also_reaches(reaches(first[option], first_apart), second[option], second_apart);
        /* What both would take is worth at least their parting, so the first option needs no comparison with that. */
        float_mask better = option == 0 ? willing : also_reaches(willing, joint, best.joint);
        best = (settlement){choose(better, joint, best.joint), choose(better, first[option], best.first)};
    }
    return best;
}

#endif
