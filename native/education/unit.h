/* A unit is one wife and one husband, with all 48 states of taste, health and children. */
#ifndef EMAX_EDUCATION_UNIT_H
#define EMAX_EDUCATION_UNIT_H

#include "education/year.h"

typedef struct unit {
    /* By option, a slab: leisure and the match; and those with next year's value. No draw enters either. */
    float fixed[OPTIONS * SLAB], sure[OPTIONS * SLAB];
    /* The chances of her next taste, times the discount factor. */
    float discounted_tastes[2 * TASTES * TASTES];
    const schoolyear *self;
    person wife, husband;
    /* What each would have as a single, by state, offer and draw. */
    const float *her_alone, *his_alone;
    scratch own;
} unit;

/* Adds both spouses' values under some draws to the unit's sums, at every taste and health. `drawn` is what the draws add to
 * each option, for her and then for him. */
void KERNEL(education_settle)(const unit *couple, const floats *drawn, int children, int draw);

#endif
