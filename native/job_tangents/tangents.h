/* Derivatives of the continuous job-search method, carried along with its backward and forward passes.
 *
 * A tangent is the first-order change of a number on going from the centre's problem to a neighbour's, and a vector holds
 * that of one neighbour in each lane. Every step is the exact derivative of the pass's own: it reads the choices that the pass
 * has made, turns them once into factors, and then only multiplies and adds. Single precision is enough for that, since
 * tangents only show a search the way. */
#ifndef EMAX_JOB_TANGENTS_H
#define EMAX_JOB_TANGENTS_H

#include "core/simd_float.h"
#include "core/vector_math.h"
#include "job_tangents/kernel.h"

/* Neighbours lie about a millionth away. Times this, a tangent is as far from underflow as the number that it belongs to. */
#define TANGENT_SCALE 0x1p20

typedef floats tangent;

typedef struct tangent_curve {
    tangent *values, *slopes;
} tangent_curve;

/* At a point of next period's grid: the continuation value, its slope, and the consumption at which the point is chosen. */
typedef struct node_tangent {
    tangent value, slope, consumption;
} node_tangent;

typedef struct period_tangent {
    tangent annuity, savings_price, utility_weight, discount, wage_factor, offer_unemployed, offer_employed, layoff;
} period_tangent;

typedef struct grid_tangent {
    tangent lowest, step;
} grid_tangent;

/* The tangents of as many neighbours as a vector has lanes. A row is named after the row of the pass that it belongs to. */
typedef struct bundle {
    int count;
    const emax_job_task *tasks;
    const emax_job_extras *extras;

    /* Which inputs any of the neighbours changes, since the terms of the others can be left out: risk aversion, patience or the
     * return; incomes or grids; and offers or layoffs. */
    bool moves_preferences, moves_budget, moves_chances;

    /* The problem's inputs. */
    tangent transfers, risk_aversion, work_disutility, employed_at_start;
    period_tangent *periods;
    grid_tangent *grids;
    tangent *offers, *better_chances;

    /* The backward pass. */
    tangent_curve expected, after_layoff, nothing, better_offers, idle, jobs[3];

    /* The policy: the weights of the savings' lotteries, [period][column][stride], and reservations, [period][stride]. */
    tangent *weights, *reservations;

    /* The forward pass. */
    tangent *mass, *followed, *employed, *discontented, *acceptable_offers, *bidders, *marginal_mass;
    tangent moves[EMAX_JOB_TOTAL_COUNT];
} bundle;

enum { FACTOR_ROWS = 33, SPARE_ROWS = 4 };

typedef struct tangents {
    int count;
    bundle *bundles;
    bool moves_preferences;

    /* What a step finds once for all bundles: rows of floats, and of doubles. */
    float *factors;
    double *spare[SPARE_ROWS];

    /* Rows that one bundle after another works in, so that they stay in the first-level cache. */
    node_tangent *nodes;
    tangent *scratch, *staying, *rising;
} tangents;

/* NOLINTNEXTLINE(bugprone-macro-parentheses): b is the name that the loop declares. */
#define FOR_EACH_BUNDLE(b, all) for (bundle *b = (all)->bundles; b < (all)->bundles + (all)->count; b++)

/* The factors of a vector of points, in single precision. */
typedef float factor[LANES];
typedef float narrowed __attribute__((vector_size(4 * LANES), aligned(4)));

INLINE void store_factor(float *to, vec value) { *(narrowed *)to = CONVERT(value, narrowed); }

INLINE tangent times(double number, tangent change) { return (float)number * change; }

INLINE vec natural_log(vec x) { return 0.6931471805599453 * log2_of(x); }

static inline float scaled_change(double from, double to) { return (float)(TANGENT_SCALE * (to - from)); }

static inline double change_in_lane(tangent change, int lane) { return change[lane] / TANGENT_SCALE; }

static inline tangent *tangent_row(const emax_job_problem *problem, tangent *table, int row) {
    return table + (size_t)row * (size_t)problem->stride;
}

static inline tangent *weight_tangents(const emax_job_problem *problem, const bundle *b, int period, int number) {
    return tangent_row(problem, b->weights + (size_t)period * job_table_length(problem), number);
}

static inline float *factor_row(const emax_job_problem *problem, const tangents *all, int row) {
    return all->factors + (size_t)row * (size_t)problem->stride;
}

static inline void clear_tangents(const emax_job_problem *problem, tangent *row) {
    memset(row, 0, (size_t)problem->stride * sizeof(tangent));
}

#endif
