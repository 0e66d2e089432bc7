/* The forward pass's move to next period's wealth. ForwardPass.cs is the plain statement. */
#include "job_search/forward.h"

typedef double two_doubles __attribute__((vector_size(16)));

/* The point at or below some wealth, and the weight of the next one in a lottery with that mean. */
INLINE vec_pair locate(emax_job_method method, emax_job_grid grid, vec wealth) {
    vec above = max_of((wealth - grid.lowest) * (1 / grid.step), splat(0));
    vec position = floor_of(method == EMAX_JOB_GRID ? above + 0.5 : root_of(above));
    vec point = min_of(position, splat(grid.count - 2));
    return (vec_pair){point, clamp(method == EMAX_JOB_GRID ? position - point : (above - point * point) / (2 * point + 1), 0, 1)};
}

/* Leaves in each bin what goes to its point and to the next. One 16-byte update per state never overlaps another in part. */
INLINE void scatter(const forward *pass, emax_job_method method, int period, int column, const double *mass) {
    const emax_job_grid next = pass->problem->grids[period + 1];
    const int points = points_with_people(pass, period, column);
    const double *savings = job_savings(pass->task, period, column);
    double *weights = pass->weights, *lotteries = pass->lotteries, *bins = pass->bins;
    int32_t *lower = pass->lower;
    for (int i = 0; i < points; i += LANES) {
        vec_pair place = locate(method, next, load(savings + i));
        store_index(lower + i, place.lower + place.lower);
        store(weights + i, place.upper);
    }
    for (int i = 0; i < points; i += LANES) {
        vec weight = load(weights + i);
        store_interleaved(lotteries + (ptrdiff_t)2 * i, load(mass + i) * (1 - weight), load(mass + i) * weight);
    }
    for (int i = 0; i < 2 * (next.count + LANES); i += LANES) {
        store(bins + i, splat(0));
    }
#pragma GCC unroll 8
    for (int i = 0; i < points; i++) {
        *(two_doubles *)(bins + lower[i]) += ((const two_doubles *)lotteries)[i];
    }
}

static void save_column(const forward *pass, population people, int period, int column) {
    double *mass = job_row(pass->problem, people.mass, column);
    if (pass->problem->method == EMAX_JOB_GRID) {
        scatter(pass, EMAX_JOB_GRID, period, column, mass);
    } else {
        scatter(pass, EMAX_JOB_CONTINUOUS, period, column, mass);
    }
    if (pass->tangents) {
        KERNEL(saving_tangents)(pass, people, period, column);
    }
    const double *bins = pass->bins, *reservations = reservations_of(pass, period + 1);
    double *employed = pass->employed, *discontented = pass->discontented;
    const int points = pass->problem->grids[period + 1].count;
    const double *next_savings = job_savings(pass->task, period + 1, column);
    for (int i = 0; i < points; i += LANES) {
        __builtin_prefetch(next_savings + i, 0, 2);
        vec arriving = arriving_at(bins, i);
        vec content = column == 0 ? splat(1) : acceptable(column - 1, load(reservations + i));
        store(mass + i, arriving * content);
        if (column > 0) {
            add_to(employed + i, arriving);
            add_to(discontented + i, arriving * (1 - content));
        }
    }
}

/* Workers in a marginal cell fill only its acceptable part, so fewer of them quit than save_column assumed. */
static void keep_marginal_workers(const forward *pass, population people, int period) {
    const double *now = reservations_of(pass, period), *next = reservations_of(pass, period + 1);
    for (int i = 0; i < pass->problem->grids[period].count; i += LANES) {
        vec_pair place = locate(EMAX_JOB_CONTINUOUS, pass->problem->grids[period + 1], load(pass->marginal_savings + i));
        store_index(pass->lower + i, place.lower);
        store(pass->weights + i, place.upper);
        vec cell = floor_of(load(now + i)), held = cell + 1 - load(now + i), mass = load(pass->marginal_mass + i);
        vec_pair ahead = gather_pairs(next, pass->lower + i);
        vec lower = clamp(cell + 1 - ahead.lower, 0, 1), upper = clamp(cell + 1 - ahead.upper, 0, 1);
        store_interleaved(pass->lotteries + (ptrdiff_t)2 * i, mass * (min_of(lower / held, splat(1)) - lower) * (1 - place.upper),
                          mass * (min_of(upper / held, splat(1)) - upper) * place.upper);
    }
    if (pass->tangents) {
        KERNEL(marginal_worker_tangents)(pass, people, period);
    }
    for (int i = 0; i < pass->problem->grids[period].count; i++) {
        int cell = marginal_cell(pass, people, now[i]);
        for (int side = 0; cell >= 0 && side < 2; side++) {
            double moved = pass->lotteries[2 * i + side];
            job_row(pass->problem, people.mass, cell + 1)[pass->lower[i] + side] += moved;
            pass->discontented[pass->lower[i] + side] -= moved;
        }
    }
}

void KERNEL(save)(const forward *pass, population people, int period) {
    const emax_job_problem *problem = pass->problem;
    const double *reservations = reservations_of(pass, period);
    bool continuous = problem->method == EMAX_JOB_CONTINUOUS;
    for (int i = 0; continuous && i < problem->grids[period].count; i++) {
        int cell = marginal_cell(pass, people, reservations[i]);
        pass->marginal_mass[i] = cell < 0 ? 0 : job_row(problem, people.mass, cell + 1)[i];
        pass->marginal_savings[i] = job_savings(pass->task, period, cell + 1)[i];
    }
    if (pass->tangents) {
        KERNEL(begin_saving_tangents)(pass, people, period);
    }
    KERNEL(find_held_points)(pass, period);
    clear(pass, pass->employed);
    clear(pass, pass->discontented);
    save_column(pass, people, period, 0);
    for (int cell = people.first_cell; cell < problem->wage_count; cell++) {
        save_column(pass, people, period, cell + 1);
    }
    if (continuous) {
        keep_marginal_workers(pass, people, period);
    }
}
