/* The tangents of the move to next period's wealth. */
#include "job_tangents/forward.h"

void KERNEL(begin_saving_tangents)(const forward *pass, population people, int period) {
    const double *reservations = reservations_of(pass, period);
    FOR_EACH_BUNDLE(b, pass->tangents) {
        clear_tangents(pass->problem, b->employed);
        clear_tangents(pass->problem, b->discontented);
        for (int i = 0; i < pass->problem->grids[period].count; i++) {
            b->marginal_mass[i] = mass_tangents(pass, b, people, marginal_cell(pass, people, reservations[i]) + 1)[i];
        }
    }
}

/* Adds up by point what stays on it and what rises to the next, in two rows so that no sum waits for the one before. */
static void scatter(const forward *pass, const tangent *mass, const tangent *weights, int points) {
    const float *centre_mass = factor_row(pass->problem, pass->tangents, 0),
                *centre_weights = factor_row(pass->problem, pass->tangents, 1);
    const int32_t *lower = pass->lower;
    tangent *staying = pass->tangents->staying, *rising = pass->tangents->rising;
    for (int i = 0; i < points; i++) {
        const tangent moved = mass[i], upper = centre_weights[i] * moved + centre_mass[i] * weights[i];
        const unsigned point = (unsigned)lower[i] / 2;
        __builtin_prefetch(weights + i + pass->problem->stride, 0, 2);
        staying[point] += moved - upper;
        rising[point] += upper;
    }
}

/* Empties the two rows for the next column. */
INLINE tangent collect(tangent *staying, tangent *rising, int i) {
    const tangent arriving = staying[i] + rising[i - 1];
    staying[i] = all(0);
    rising[i - 1] = all(0);
    return arriving;
}

static void collect_unemployed(const forward *pass, tangent *mass, int points) {
    for (int i = 0; i < points; i++) {
        mass[i] = collect(pass->tangents->staying, pass->tangents->rising, i);
    }
}

static void collect_workers(const forward *pass, const bundle *b, tangent *mass, int period, int cell) {
    const double *reservations = reservations_of(pass, period), *bins = pass->bins, bottom = cell;
    const int points = pass->problem->grids[period].count;
    tangent *staying = pass->tangents->staying, *rising = pass->tangents->rising, *employed = b->employed,
            *discontented = b->discontented;
    for (int i = 0; i < points; i++) {
        const tangent arriving = collect(staying, rising, i);
        employed[i] += arriving;
        if (reservations[i] <= bottom) {
            mass[i] = arriving;
        } else if (reservations[i] >= bottom + 1) {
            mass[i] = all(0);
            discontented[i] += arriving;
        } else {
            const double part = job_acceptable(cell, reservations[i]),
                         centre = bins[(ptrdiff_t)2 * i] + bins[(ptrdiff_t)2 * i - 1];
            mass[i] = times(part, arriving) + times(centre, acceptable_tangent(pass, b, period, i, part));
            discontented[i] += arriving - mass[i];
        }
    }
}

void KERNEL(saving_tangents)(const forward *pass, population people, int period, int column) {
    const emax_job_problem *problem = pass->problem;
    const int points = points_with_people(pass, period, column);
    narrow_row(pass, 0, job_row(problem, people.mass, column), points);
    narrow_row(pass, 1, pass->weights, points);
    FOR_EACH_BUNDLE(b, pass->tangents) {
        tangent *mass = mass_tangents(pass, b, people, column);
        scatter(pass, mass, weight_tangents(problem, b, period, column), points);
        if (column == 0) {
            collect_unemployed(pass, mass, problem->grids[period + 1].count);
        } else {
            collect_workers(pass, b, mass, period + 1, column - 1);
        }
    }
}

/* Of a point's marginal workers, those who reach one side of their lottery keep their job with a higher chance. */
static void keep_marginal_workers(const forward *pass, population people, int period, int cell, int i, int side) {
    const int point = pass->lower[i] + side;
    const double held = job_acceptable(cell, reservations_of(pass, period)[i]);
    const double ahead = job_acceptable(cell, reservations_of(pass, period + 1)[point]);
    const double over_held = 1 / held, extra = (ahead < held ? ahead * over_held : 1) - ahead;
    const double chance = side == 0 ? 1 - pass->weights[i] : pass->weights[i], mass = pass->marginal_mass[i];
    const double by_weight = (side == 0 ? -mass : mass) * extra;
    const double by_ahead = mass * chance * (ahead < held ? over_held - 1 : -1);
    const double by_held = ahead < held ? -mass * chance * ahead * over_held * over_held : 0;
    FOR_EACH_BUNDLE(b, pass->tangents) {
        const tangent moved = times(chance * extra, b->marginal_mass[i]) +
                              times(by_weight, weight_tangents(pass->problem, b, period, cell + 1)[i]) +
                              times(by_ahead, acceptable_tangent(pass, b, period + 1, point, ahead)) +
                              times(by_held, acceptable_tangent(pass, b, period, i, held));
        mass_tangents(pass, b, people, cell + 1)[point] += moved;
        b->discontented[point] -= moved;
    }
}

void KERNEL(marginal_worker_tangents)(const forward *pass, population people, int period) {
    for (int i = 0; i < pass->problem->grids[period].count; i++) {
        const int cell = marginal_cell(pass, people, reservations_of(pass, period)[i]);
        for (int side = 0; cell >= 0 && side < 2; side++) {
            keep_marginal_workers(pass, people, period, cell, i, side);
        }
    }
}
