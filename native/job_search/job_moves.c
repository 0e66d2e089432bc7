/* The forward pass's offers, layoffs and quits. ForwardPass.cs is the plain statement. */
#include "job_search/forward.h"

int KERNEL(find_held_points)(const forward *pass, int period) {
    const int cells = pass->problem->wage_count;
    const double *reservations = reservations_of(pass, period);
    int first = cells;
    /* Going down from the top of the grid, a cell ends at the first point that accepts it. */
    for (int i = pass->problem->grids[period].count - 1; i >= 0; i--) {
        for (; first > 0 && reservations[i] < first; first--) {
            pass->held_points[first - 1] = i + 1;
        }
    }
    memset(pass->held_points, 0, (size_t)first * sizeof(int32_t));
    return first;
}

static void find_acceptable_offers(const forward *pass, int period) {
    const emax_job_problem *problem = pass->problem;
    const double *reservations = reservations_of(pass, period);
    for (int i = 0; i < problem->grids[period].count; i++) {
        int cell = reservation_cell(problem, reservations[i]);
        pass->acceptable_offers[i] = pass->better_chances[cell] + problem->offers[cell] * job_acceptable(cell, reservations[i]);
    }
}

/* Moves those who have no job to stay in. The ones with an offer are the first bidders. */
static void move_jobless(const forward *pass, population people, int period, vec *moves) {
    const emax_job_period rates = pass->problem->periods[period];
    for (int i = 0; i < pass->problem->grids[period].count; i += LANES) {
        vec unemployed = load(people.mass + i), laid_off = rates.layoff * load(pass->employed + i);
        vec quitting = (1 - rates.layoff) * max_of(load(pass->discontented + i), splat(0));
        vec hired = rates.offer_unemployed * load(pass->acceptable_offers + i);
        vec rehired = rates.offer_employed * load(pass->acceptable_offers + i), not_rehired = max_of(1 - rehired, splat(0));
        store(pass->bidders + i, rates.offer_unemployed * unemployed + rates.offer_employed * (laid_off + quitting));
        store(people.mass + i, unemployed * max_of(1 - hired, splat(0)) + (laid_off + quitting) * not_rehired);
        moves[EMAX_JOB_HIRED] += unemployed * hired;
        moves[EMAX_JOB_LAID_OFF] += laid_off * not_rehired;
        moves[EMAX_JOB_QUIT] += quitting * not_rehired;
        moves[EMAX_JOB_CHANGED_AFTER_LAYOFF] += laid_off * rehired;
        moves[EMAX_JOB_CHANGED_BY_CHOICE] += quitting * rehired;
    }
}

/* Returns those who leave the cell for a better job. Its workers with an offer bid for the cells above it. */
static vec fill_cell(const forward *pass, population people, int period, int cell, double hiring) {
    const emax_job_problem *problem = pass->problem;
    const emax_job_period rates = problem->periods[period];
    const double kept = 1 - rates.layoff, with_offer = kept * rates.offer_employed, chance = problem->offers[cell];
    const double leaving = with_offer * pass->better_chances[cell];
    const double trading_per_offer = problem->method == EMAX_JOB_CONTINUOUS ? with_offer / 2 : 0;
    const double *reservations = reservations_of(pass, period);
    const int points = pass->held_points[cell];
    double *mass = job_row(problem, people.mass, cell + 1), *bidders = pass->bidders;
    vec poached = splat(0);
    for (int i = 0; i < points; i += LANES) {
        vec content = load(mass + i), offer = chance * acceptable(cell, load(reservations + i));
        vec trading = trading_per_offer * offer;
        vec staying = max_of(kept - leaving - (1 - hiring) * trading, splat(0));
        store(mass + i, staying * content + hiring * offer * load(bidders + i));
        add_to(bidders + i, with_offer * content);
        poached += (leaving + trading) * content;
    }
    return poached;
}

void KERNEL(choose_jobs)(const forward *pass, population *people, int period, double hiring, double *totals) {
    const int first_cell = KERNEL(find_held_points)(pass, period);
    find_acceptable_offers(pass, period);
    if (pass->tangents) {
        KERNEL(jobless_tangents)(pass, *people, period, first_cell);
    }
    for (int cell = first_cell; cell < people->first_cell; cell++) {
        clear(pass, job_row(pass->problem, people->mass, cell + 1));
    }
    people->first_cell = first_cell;

    vec moves[EMAX_JOB_TOTAL_COUNT] = {{0}};
    move_jobless(pass, *people, period, moves);
    for (int cell = first_cell; cell < pass->problem->wage_count; cell++) {
        if (pass->tangents) {
            KERNEL(filling_tangents)(pass, *people, period, cell, hiring);
        }
        moves[EMAX_JOB_CHANGED_BY_CHOICE] += fill_cell(pass, *people, period, cell, hiring);
    }
    for (int total = EMAX_JOB_HIRED; totals && total < EMAX_JOB_TOTAL_COUNT; total++) {
        totals[total] = sum_of(moves[total]);
    }
}

void KERNEL(start_in_jobs)(const forward *pass, population people, double employed) {
    const emax_job_problem *problem = pass->problem;
    for (int i = 0; i < problem->grids[0].count; i++) {
        double reservation = reservations_of(pass, 0)[i], acceptable = job_acceptable_offers(problem, reservation);
        if (acceptable == 0) {
            continue;
        }
        double per_offer = employed * pass->task->marginals.initial_mass[i] / acceptable;
        people.mass[i] *= 1 - employed;
        for (int cell = people.first_cell; cell < problem->wage_count; cell++) {
            double *mass = job_row(problem, people.mass, cell + 1) + i;
            *mass = (1 - employed) * *mass + per_offer * problem->offers[cell] * job_acceptable(cell, reservation);
        }
    }
}
