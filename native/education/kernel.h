/* What the entry point and the education kernels agree on. */
#ifndef EMAX_EDUCATION_KERNEL_H
#define EMAX_EDUCATION_KERNEL_H

#include "core/arena.h"
#include "core/platform.h"

enum {
    WOMAN = 0,
    MAN = 1,
    YEARS = 8,
    LEVELS = 5,
    ABILITIES = 3,
    TYPES = LEVELS * ABILITIES,
    BACKGROUNDS = 4,
    CHILDREN = 4,
    TASTES = 3,
    /* None, part time and full time. An offer outcome is named by the most that it allows. */
    HOURS = 3,
    IN_SCHOOL = 3,
    /* A couple's options: no pregnancy or one, her hours and his. */
    PAIRS = HOURS * HOURS,
    OPTIONS = 2 * PAIRS,
    /* A single's states at one knot: taste, health and children. */
    STATES = TASTES * 2 * CHILDREN,
    /* The floats of the couples' table for one pair of last year's hours, and for all of them. */
    SLAB = TASTES * 2 * 2 * CHILDREN * 2,
    UNIT = PAIRS * SLAB,
    WIDEST = 16,
};

/* One year's work. The first four buffers are shared by the threads, and every entry of them has one writer. */
typedef struct schoolyear {
    const emax_education_year *year;
    emax_education_tables next, now;
    /* The best single value out of school, by person, state, offer and draw; and the value of school without its shock. */
    float *alone, *studying;
    /* Consumption utility and the children's quality where at most one spouse earns, by type, knot, children and hours. */
    float *one_earner;
    /* What each option is worth to a single man and to the woman that he meets, by type, knot, health and her level. */
    float *met_by_men;
} schoolyear;

typedef void education_solver(const emax_context *context, const emax_education_year *year, emax_education_tables next,
                              emax_education_tables now);
DECLARE_KERNELS(education_solver, education_solve);

/* The lengths in floats of the shared buffers, in order, and then of each thread's own. */
typedef struct education_sizes {
    size_t shared[4], own[3];
} education_sizes;

static inline education_sizes education_sizes_of(size_t knots, size_t draws) {
    const size_t people = knots * 2 * YEARS * BACKGROUNDS * ABILITIES * STATES, types = knots * TYPES,
                 meeting = draws * 2 * OPTIONS;
    return (education_sizes){
        {people * HOURS * draws, people, types * 2 * CHILDREN * HOURS * 2 * draws, types * 2 * LEVELS * meeting},
        {meeting * STATES, (size_t)UNIT / 2 * WIDEST, (size_t)YEARS * BACKGROUNDS * STATES * HOURS * WIDEST}};
}

static inline size_t float_bytes(const size_t *lengths, int count) {
    size_t bytes = CACHE_LINE;
    for (int i = 0; i < count; i++) {
        bytes += arena_bytes(lengths[i] / 2);
    }
    return bytes;
}

#endif
