/* The rows in which one thread carries tangents through a state's savings. */
#ifndef EMAX_CUSTOM_SAVINGS_TANGENTS_H
#define EMAX_CUSTOM_SAVINGS_TANGENTS_H

#include "custom/savings.h"
#include "custom/tangent.h"

typedef struct state_change {
    tangent income, utility, log_weight, discount, least_savings;
    /* Of patience_of. */
    tangent log_patience;
} state_change;

typedef struct tangent_saver {
    saver centre;
    budget_change budget;
    state_change state;
    /* Beside the rows of the continuation, with its two ends. */
    tangent *values, *slopes, *consumption;
    /* The centre's consumption before it was ironed, and its natural logs in money units before and after. */
    double *unironed, *unironed_logs, *ironed_logs;
    /* Room for the factors of a whole row, at two tangents a point. */
    void *factors;
} tangent_saver;

/* One state's rows of the caller's tangents. */
typedef struct tangent_rows {
    const tangent *next_values, *next_slopes;
    tangent *values, *slopes, *savings;
} tangent_rows;

/* Follows iron_savings. */
void KERNEL(iron_tangents)(const tangent_saver *t, emax_custom_state state, ironing done);

/* Follows choose_savings. */
void KERNEL(choose_savings_tangents)(const tangent_saver *t, emax_custom_state state, state_rows centre, tangent_rows own);

#endif
