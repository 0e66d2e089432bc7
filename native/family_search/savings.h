/* The savings step of one column: endogenous grid points with an exact upper envelope. */
#ifndef EMAX_FAMILY_SAVINGS_H
#define EMAX_FAMILY_SAVINGS_H

#include "core/crra.h"
#include "family_search/kernel.h"

/* One thread's constants and scratch columns. */
typedef struct saver {
    const emax_family_problem *problem;
    crra utility;
    double *wealth, *price, *over_step, *spending;
    int32_t *points;
} saver;

saver KERNEL(family_saver)(const emax_family_problem *problem, arena *memory);

/* Writes the best position of next month's wealth, and this month's utility under it. */
void KERNEL(family_save)(const saver *self, double income, double leisure, const double *expected, double *savings, double *flow);

#endif
