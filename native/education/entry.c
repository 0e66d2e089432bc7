/* Checks the education call. Only sizes and indices can do harm; any other bad number comes back as a bad number. */
#include "education/kernel.h"

enum { MOST_KNOTS = 64, MOST_DRAWS = 4096, MOST_STEPS = 64 };

size_t emax_education_workspace_bytes(int32_t knots, int32_t draws, int32_t threads) {
    if (knots < 2 || knots > MOST_KNOTS || draws < 1 || draws > MOST_DRAWS || draws % WIDEST != 0 || threads < 1 ||
        threads > MOST_THREADS) {
        return 0;
    }
    education_sizes sizes = education_sizes_of((size_t)knots, (size_t)draws);
    return float_bytes(sizes.shared, 4) + (size_t)threads * float_bytes(sizes.own, 3);
}

static bool sex_has_buffers(const emax_education_sex *sex) {
    return sex->wages && sex->offers && sex->leisure && sex->school && sex->partner_levels && sex->wedding && sex->divorce;
}

static bool has_buffers(const emax_education_year *year) {
    return sex_has_buffers(&year->women) && sex_has_buffers(&year->men) && year->next_knots && year->next_weights &&
           year->tastes && year->health && year->partners && year->match && year->match_shocks && year->pregnancy &&
           year->school_shocks && year->child_support && year->families && year->child_time && year->taxes;
}

static bool has_valid_indices(const emax_education_year *year) {
    bool valid = is_between(year->partner_hours, 0, HOURS - 1);
    for (int at = 0; valid && at < year->knots * HOURS; at++) {
        valid = is_between(year->next_knots[at], 0, year->knots - 2);
    }
    for (int at = 0; valid && at < LEVELS * year->draws; at++) {
        emax_education_partner partner = year->partners[at];
        valid = is_between(partner.ability, 0, ABILITIES - 1) && is_between(partner.knot, 0, year->knots - 1) &&
                is_between(partner.health, 0, 1) && is_between(partner.taste, 0, TASTES - 1) &&
                is_between(partner.parents_married, 0, 1);
    }
    return valid;
}

emax_status emax_education_solve(const emax_context *context, const emax_education_year *year, const emax_education_tables *next,
                                 const emax_education_tables *now) {
    if (!context || !year || !next || !now || !next->singles || !next->couples || !now->singles || !now->couples ||
        !has_buffers(year)) {
        return EMAX_NULL_POINTER;
    }
    emax_status status = check_context(context, emax_education_workspace_bytes(year->knots, year->draws, context->threads));
    if (status != EMAX_OK) {
        return status;
    }
    if (!is_between(year->tax_steps, 1, MOST_STEPS) || !has_valid_indices(year)) {
        return EMAX_BAD_SIZE;
    }
    PICK_KERNEL(education_solve, context->isa)(context, year, *next, *now);
    return EMAX_OK;
}
