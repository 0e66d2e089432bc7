/* What the tangents of the forward pass share. */
#ifndef EMAX_JOB_TANGENTS_FORWARD_H
#define EMAX_JOB_TANGENTS_FORWARD_H

#include "job_search/forward.h"
#include "job_tangents/tangents.h"

static inline tangent *mass_tangents(const forward *pass, const bundle *b, population people, int column) {
    return tangent_row(pass->problem, people.is_followed ? b->followed : b->mass, column);
}

static inline void narrow_row(const forward *pass, int number, const double *from, int points) {
    float *row = factor_row(pass->problem, pass->tangents, number);
    for (int i = 0; i < points; i += LANES) {
        store_factor(row + i, load(from + i));
    }
}

/* The tangent of the part of a cell that is acceptable. It moves only while the reservation wage lies within the cell. */
INLINE tangent acceptable_tangent(const forward *pass, const bundle *b, int period, int i, double part) {
    return part > 0 && part < 1 ? -tangent_row(pass->problem, b->reservations, period)[i] : all(0);
}

#endif
