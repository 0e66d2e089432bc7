/* Matches wealth points with the savings choices that are local maxima for them.
 *
 * Candidate k is one for the points from[k] <= i < until[k]. Where the continuation value is concave these ranges
 * tile the grid. Elsewhere they overlap: the last candidate of a point is its leader, and the others are its rivals. */
#ifndef EMAX_JOB_CANDIDATES_H
#define EMAX_JOB_CANDIDATES_H

#include "core/simd.h"
#include "job_search/kernel.h"

typedef struct candidates {
    int32_t *from, *until, *leader;
} candidates;

/* Up to a vector of (point, candidate) pairs; unused lanes repeat the first. */
typedef struct rivals {
    int count;
    int32_t point[LANES], candidate[LANES];
} rivals;

/* Weighs rivals against the best so far. A point's rivals come in falling order, so the later wins a tie. */
typedef void rival_judge(const void *problem, const rivals *batch);

static inline candidates take_candidates(arena *memory, size_t stride) {
    candidates rows;
    rows.from = arena_take(memory, stride);
    rows.until = arena_take(memory, stride);
    rows.leader = arena_take(memory, stride);
    return rows;
}

/* Needs from[0] = 0, and no entry above the number of points. */
void KERNEL(find_leaders)(const candidates *rows, int candidate_count, int points);
/* Also needs until[k] >= from[k + 1]. */
void KERNEL(judge_rivals)(const candidates *rows, int candidate_count, rival_judge *judge, const void *problem);

#endif
