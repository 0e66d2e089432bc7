/* What the entry points and the family-search kernels agree on. */
#ifndef EMAX_FAMILY_KERNEL_H
#define EMAX_FAMILY_KERNEL_H

#include "core/arena.h"
#include "core/platform.h"

/* Columns that are swept side by side, since each sweep alone waits on its own last result. */
enum { FAMILY_GROUP = 6 };

/* The most that a thread takes from its arena: rows of all her jobs, and single columns. */
enum { FAMILY_ROWS = 2, FAMILY_COLUMNS = 8 + 7 * FAMILY_GROUP };

typedef void family_solver(const emax_context *context, const emax_family_problem *problem, emax_family_rules rules,
                           emax_family_iteration *iteration);
typedef void family_mover(const emax_family_problem *problem, emax_family_rules rules, double *mass, arena memory);
DECLARE_KERNELS(family_solver, family_solve);
DECLARE_KERNELS(family_mover, family_move);

static inline size_t family_row_length(const emax_family_problem *problem) {
    return (size_t)problem->job_count * (size_t)problem->stride;
}

static inline size_t family_offset(const emax_family_problem *problem, int his, int hers) {
    return (size_t)his * family_row_length(problem) + (size_t)hers * (size_t)problem->stride;
}

static inline size_t family_thread_bytes(size_t jobs, size_t stride) {
    return CACHE_LINE + FAMILY_ROWS * arena_bytes(jobs * stride) + FAMILY_COLUMNS * arena_bytes(stride);
}

#endif
