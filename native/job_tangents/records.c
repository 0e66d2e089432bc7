/* Writes the changes of the marginals into each neighbour's buffers. */
#include "job_tangents/forward.h"

static tangent sum_of_row(const tangent *row, int points) {
    tangent even = {0}, odd = {0};
    for (int i = 0; i + 1 < points; i += 2) {
        even += row[i];
        odd += row[i + 1];
    }
    return even + odd + (points % 2 == 1 ? row[points - 1] : all(0));
}

static void write_total(const bundle *b, int period, emax_job_total total, tangent change) {
    for (int lane = 0; lane < b->count; lane++) {
        b->tasks[lane].marginals.totals[(ptrdiff_t)period * EMAX_JOB_TOTAL_COUNT + total] = change_in_lane(change, lane);
    }
}

/* Wealth changes as people move along the grid, and as the grid moves. */
static tangent wealth_of(const forward *pass, const bundle *b, int period, const double *centre, const tangent *mass) {
    const grid_tangent grid = b->grids[period];
    tangent sum = {0};
    for (int i = 0; i < pass->problem->grids[period].count; i++) {
        sum += times(pass->wealth[i], mass[i]) + times(centre[i], grid.lowest + times((double)i * i, grid.step));
    }
    return sum;
}

/* Also adds the workers to the masses by wealth. */
static void record_wages(const forward *pass, const bundle *b, population people, int period, tangent *by_wealth) {
    const int cells = pass->problem->wage_count;
    for (int cell = 0; cell < cells; cell++) {
        const tangent *mass = mass_tangents(pass, b, people, cell + 1);
        const int points = pass->held_points[cell];
        for (int i = 0; i < points; i++) {
            by_wealth[i] += mass[i];
        }
        const tangent sum = sum_of_row(mass, points);
        for (int lane = 0; lane < b->count; lane++) {
            b->tasks[lane].marginals.wages[(ptrdiff_t)period * cells + cell] = change_in_lane(sum, lane);
        }
    }
}

static void record(const forward *pass, const bundle *b, population people, int period) {
    const emax_job_problem *problem = pass->problem;
    const int points = problem->grids[period].count;
    tangent *by_wealth = pass->tangents->scratch;
    memcpy(by_wealth, b->mass, (size_t)points * sizeof(tangent));
    record_wages(pass, b, people, period, by_wealth);
    for (int lane = 0; lane < b->count; lane++) {
        double *changes = job_row(problem, b->tasks[lane].marginals.wealth, period);
        for (int i = 0; i < points; i++) {
            changes[i] = change_in_lane(by_wealth[i], lane);
        }
    }
    const tangent of_all = wealth_of(pass, b, period, job_row(problem, pass->task->marginals.wealth, period), by_wealth);
    const tangent of_unemployed = wealth_of(pass, b, period, people.mass, b->mass);
    write_total(b, period, EMAX_JOB_UNEMPLOYED, sum_of_row(b->mass, points));
    write_total(b, period, EMAX_JOB_WEALTH_UNEMPLOYED, of_unemployed);
    write_total(b, period, EMAX_JOB_WEALTH_EMPLOYED, of_all - of_unemployed);
    write_total(b, period, EMAX_JOB_NEXT_WEALTH_UNEMPLOYED, all(NAN));
    write_total(b, period, EMAX_JOB_NEXT_WEALTH_EMPLOYED, all(NAN));
    for (int total = EMAX_JOB_HIRED; total < EMAX_JOB_TOTAL_COUNT; total++) {
        write_total(b, period, (emax_job_total)total, all(0));
    }
}

void KERNEL(record_tangents)(const forward *pass, population people, int period) {
    FOR_EACH_BUNDLE(b, pass->tangents) { record(pass, b, people, period); }
}

void KERNEL(record_move_tangents)(const forward *pass, int period) {
    FOR_EACH_BUNDLE(b, pass->tangents) {
        for (int total = EMAX_JOB_HIRED; total < EMAX_JOB_TOTAL_COUNT; total++) {
            write_total(b, period, (emax_job_total)total, b->moves[total]);
        }
    }
}

static void weigh_column(const forward *pass, const bundle *b, int column, double weight) {
    const tangent *mass = tangent_row(pass->problem, b->mass, column);
    tangent *weighted = tangent_row(pass->problem, b->followed, column);
    for (int i = 0; i < pass->problem->stride; i++) {
        weighted[i] = times(weight, mass[i]);
    }
}

void KERNEL(cohort_tangents)(const forward *pass, population cohort, const double *weights) {
    FOR_EACH_BUNDLE(b, pass->tangents) {
        weigh_column(pass, b, 0, weights[0]);
        for (int cell = cohort.first_cell; cell < pass->problem->wage_count; cell++) {
            weigh_column(pass, b, cell + 1, weights[cell + 1]);
        }
    }
}

void KERNEL(record_cohort_tangents)(const forward *pass, population cohort, int number, int period, int gap) {
    const int columns = pass->problem->wage_count + 1;
    FOR_EACH_BUNDLE(b, pass->tangents) {
        const ptrdiff_t first = ((ptrdiff_t)period * b->extras->cohorts[number].length + gap - 1) * columns;
        for (int column = 0; column < columns; column++) {
            const tangent sum =
                sum_of_row(mass_tangents(pass, b, cohort, column), points_with_people(pass, period + gap, column));
            for (int lane = 0; lane < b->count; lane++) {
                b->extras[lane].cohorts[number].masses[first + column] = change_in_lane(sum, lane);
            }
        }
    }
}
