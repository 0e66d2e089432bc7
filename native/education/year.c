/* One year of the backward recursion: single values, then couples and the women's meetings, then the men's. */
#include "education/year.h"

static person person_of(const emax_education_year *year, int sex, int type) {
    return (person){sex, type / year->knots / ABILITIES, type / year->knots % ABILITIES, type % year->knots};
}

/* Unlike arena_take it does not clear them, which for the shared buffers would take a good part of the year's time. */
static float *take_floats(arena *memory, size_t count) {
    float *start = (float *)(memory->next + MARGIN_BEFORE);
    memory->next += arena_bytes(count / 2);
    return start;
}

void KERNEL(education_solve)(const emax_context *context, const emax_education_year *year, emax_education_tables next,
                             emax_education_tables now) {
    const education_sizes sizes = education_sizes_of((size_t)year->knots, (size_t)year->draws);
    const int types = TYPES * year->knots;
    arena shared = arena_at(context->workspace, 0);
    schoolyear self = {.year = year, .next = next, .now = now};
    self.alone = take_floats(&shared, sizes.shared[0]);
    self.studying = take_floats(&shared, sizes.shared[1]);
    self.one_earner = take_floats(&shared, sizes.shared[2]);
    self.met_by_men = take_floats(&shared, sizes.shared[3]);

#pragma omp parallel num_threads(context->threads)
    {
        arena memory =
            arena_at(context->workspace, float_bytes(sizes.shared, 4) + (size_t)thread_number() * float_bytes(sizes.own, 3));
        scratch own;
        own.met = take_floats(&memory, sizes.own[0]);
        own.sums = take_floats(&memory, sizes.own[1]);
        own.gains = arena_take(&memory, sizes.own[2] / 2);
#pragma omp for schedule(dynamic)
        for (int task = 0; task < 2 * types; task++) {
            KERNEL(education_stay_single)(&self, person_of(year, task / types, task % types));
        }
#pragma omp for schedule(dynamic)
        for (int type = 0; type < types; type++) {
            KERNEL(education_marry)(&self, person_of(year, WOMAN, type), own);
        }
#pragma omp for schedule(dynamic)
        for (int type = 0; type < types; type++) {
            const person man = person_of(year, MAN, type);
            for (int level = 0; level < LEVELS; level++) {
                if (are_present(year, man, level)) {
                    KERNEL(education_meet)(&self, man, level, met_by_man_at(&self, man, 0, level), CHILDREN, own.gains);
                }
            }
            KERNEL(education_finish_single)(&self, man, own.gains);
        }
    }
}
