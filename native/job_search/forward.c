/* Carries the distribution of states forward without random draws. ForwardPass.cs is the plain statement. */
#include "core/simd.h"
#include "job_search/kernel.h"

typedef double two_doubles __attribute__((vector_size(16)));

/* Mass by column and wealth point. Jobs below first_cell are empty, and their rows may hold anything. */
typedef struct population {
    double *mass;
    int first_cell;
} population;

typedef struct forward {
    const emax_job_task *task;
    const emax_job_problem *problem;
    /* By this period's wealth: those who held a job last period, and those of them who no longer want it. */
    double *employed, *discontented;
    double *wealth, *marginal_mass, *marginal_savings, *lotteries, *bins;
    int32_t *lower;
    /* The table of whoever is being followed from an earlier period. */
    double *followed;
} forward;

INLINE vec acceptable(int cell, vec reservation) { return clamp(cell + 1 - reservation, 0, 1); }

static const double *reservations_of(const forward *pass, int period) {
    return job_row(pass->problem, pass->task->policy.reservations, period);
}

static void clear(const forward *pass, double *row) { memset(row, 0, (size_t)pass->problem->stride * sizeof(double)); }

/* The point at or below some wealth, and the weight of the next one in a lottery with that mean. */
INLINE vec_pair locate(emax_job_method method, emax_job_grid grid, vec wealth) {
    vec above = max_of((wealth - grid.lowest) * (1 / grid.step), splat(0));
    vec position = floor_of(method == EMAX_JOB_GRID ? above + 0.5 : root_of(above));
    vec point = min_of(position, splat(grid.count - 2));
    return (vec_pair){point, clamp(method == EMAX_JOB_GRID ? position - point : (above - point * point) / (2 * point + 1), 0, 1)};
}

/* Leaves in each bin what goes to its point and to the next. One 16-byte update per state never overlaps another in part. */
INLINE void scatter(const forward *pass, emax_job_method method, int period, const double *mass, const double *savings) {
    const emax_job_grid next = pass->problem->grids[period + 1];
    const int points = pass->problem->grids[period].count;
    double *lotteries = pass->lotteries;
    int32_t *lower = pass->lower;
    for (int i = 0; i < points; i += LANES) {
        vec_pair place = locate(method, next, load(savings + i));
        store_index(lower + i, place.lower + place.lower);
        store_interleaved(lotteries + (ptrdiff_t)2 * i, load(mass + i) * (1 - place.upper), load(mass + i) * place.upper);
    }
    double *bins = pass->bins;
    for (int i = 0; i < 2 * (next.count + LANES); i += LANES) {
        store(bins + i, splat(0));
    }
#pragma GCC unroll 8
    for (int i = 0; i < points; i++) {
        *(two_doubles *)(bins + lower[i]) += ((const two_doubles *)lotteries)[i];
    }
}

static void save_column(const forward *pass, int period, int column, double *mass) {
    if (pass->problem->method == EMAX_JOB_GRID) {
        scatter(pass, EMAX_JOB_GRID, period, mass, job_savings(pass->task, period, column));
    } else {
        scatter(pass, EMAX_JOB_CONTINUOUS, period, mass, job_savings(pass->task, period, column));
    }
    const double *bins = pass->bins, *reservations = reservations_of(pass, period + 1);
    double *employed = pass->employed, *discontented = pass->discontented;
    const int points = pass->problem->grids[period + 1].count;
    const double *next_savings = job_savings(pass->task, period + 1, column);
    for (int i = 0; i < points; i += LANES) {
        __builtin_prefetch(next_savings + i, 0, 2);
        vec arriving = load_every_second(bins + (ptrdiff_t)2 * i) + load_every_second(bins + (ptrdiff_t)2 * i - 1);
        vec content = column == 0 ? splat(1) : acceptable(column - 1, load(reservations + i));
        store(mass + i, arriving * content);
        if (column > 0) {
            add_to(employed + i, arriving);
            add_to(discontented + i, arriving * (1 - content));
        }
    }
}

/* The cell that a reservation wage cuts in two, or -1. */
static int marginal_cell(const forward *pass, population people, double reservation) {
    bool inside = reservation > people.first_cell && reservation < pass->problem->wage_count;
    return inside && reservation != (int)reservation ? (int)reservation : -1;
}

/* Workers in a marginal cell fill only its acceptable part, so fewer of them quit than save_column assumed. */
static void keep_marginal_workers(const forward *pass, population people, int period) {
    const double *now = reservations_of(pass, period), *next = reservations_of(pass, period + 1);
    for (int i = 0; i < pass->problem->grids[period].count; i += LANES) {
        vec_pair place = locate(EMAX_JOB_CONTINUOUS, pass->problem->grids[period + 1], load(pass->marginal_savings + i));
        store_index(pass->lower + i, place.lower);
        vec cell = floor_of(load(now + i)), held = cell + 1 - load(now + i), mass = load(pass->marginal_mass + i);
        vec_pair ahead = gather_pairs(next, pass->lower + i);
        vec lower = clamp(cell + 1 - ahead.lower, 0, 1), upper = clamp(cell + 1 - ahead.upper, 0, 1);
        store_interleaved(pass->lotteries + (ptrdiff_t)2 * i, mass * (min_of(lower / held, splat(1)) - lower) * (1 - place.upper),
                          mass * (min_of(upper / held, splat(1)) - upper) * place.upper);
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

/* Moves everyone to next period's wealth. Jobs keep only those who still want them. */
static void save(const forward *pass, population people, int period) {
    const emax_job_problem *problem = pass->problem;
    const double *reservations = reservations_of(pass, period);
    bool continuous = problem->method == EMAX_JOB_CONTINUOUS;
    for (int i = 0; continuous && i < problem->grids[period].count; i++) {
        int cell = marginal_cell(pass, people, reservations[i]);
        pass->marginal_mass[i] = cell < 0 ? 0 : job_row(problem, people.mass, cell + 1)[i];
        pass->marginal_savings[i] = job_savings(pass->task, period, cell + 1)[i];
    }
    clear(pass, pass->employed);
    clear(pass, pass->discontented);
    save_column(pass, period, 0, people.mass);
    for (int cell = people.first_cell; cell < problem->wage_count; cell++) {
        save_column(pass, period, cell + 1, job_row(problem, people.mass, cell + 1));
    }
    if (continuous) {
        keep_marginal_workers(pass, people, period);
    }
}

/* The first cell that anyone accepts, with the rows that nobody held until now cleared. */
static int open_jobs(const forward *pass, population people, int period) {
    double least = pass->problem->wage_count;
    for (int i = 0; i < pass->problem->grids[period].count; i++) {
        least = reservations_of(pass, period)[i] < least ? reservations_of(pass, period)[i] : least;
    }
    int first = least > 0 ? (int)least : 0;
    for (int cell = first; cell < people.first_cell; cell++) {
        clear(pass, job_row(pass->problem, people.mass, cell + 1));
    }
    return first;
}

/* Offers, layoffs and quits. With hiring at 0, whoever leaves a job drops out, which follows those who keep theirs. */
static void choose_jobs(const forward *pass, population *people, int period, double hiring, double *moves) {
    const emax_job_problem *problem = pass->problem;
    const emax_job_period rates = problem->periods[period];
    const double own_cell = problem->method == EMAX_JOB_CONTINUOUS ? 0.5 : 0, *offers = problem->offers;
    const int first = people->first_cell = open_jobs(pass, *people, period), cells = problem->wage_count;
    vec sums[EMAX_JOB_TOTAL_COUNT] = {{0}};

    for (int i = 0; i < problem->grids[period].count; i += LANES) {
        vec reservation = load(reservations_of(pass, period) + i), above = splat(0), poached = splat(0);
        for (int cell = first; cell < cells; cell++) {
            above += offers[cell] * acceptable(cell, reservation);
        }
        vec unemployed = load(people->mass + i), laid_off = rates.layoff * load(pass->employed + i);
        vec quitting = (1 - rates.layoff) * max_of(load(pass->discontented + i), splat(0));
        vec hired = rates.offer_unemployed * above, rehired = rates.offer_employed * above;
        vec not_rehired = max_of(1 - rehired, splat(0));
        vec bidders = rates.offer_unemployed * unemployed + rates.offer_employed * (laid_off + quitting);
        for (int cell = first; cell < cells; cell++) {
            double *mass = job_row(problem, people->mass, cell + 1) + i;
            vec offer = offers[cell] * acceptable(cell, reservation), staying = (1 - rates.layoff) * load(mass);
            vec with_offer = rates.offer_employed * staying;
            above -= offer;
            vec leaving = with_offer * max_of(above, splat(0)), trading = with_offer * (own_cell * offer);
            store(mass, max_of(staying - leaving + hiring * (bidders * offer) - (1 - hiring) * trading, splat(0)));
            poached += leaving + trading;
            bidders += with_offer;
        }
        store(people->mass + i, unemployed * max_of(1 - hired, splat(0)) + (laid_off + quitting) * not_rehired);
        sums[EMAX_JOB_HIRED] += unemployed * hired;
        sums[EMAX_JOB_LAID_OFF] += laid_off * not_rehired;
        sums[EMAX_JOB_QUIT] += quitting * not_rehired;
        sums[EMAX_JOB_CHANGED_AFTER_LAYOFF] += laid_off * rehired;
        sums[EMAX_JOB_CHANGED_BY_CHOICE] += quitting * rehired + poached;
    }
    for (int total = EMAX_JOB_HIRED; moves && total < EMAX_JOB_TOTAL_COUNT; total++) {
        moves[total] = sum_of(sums[total]);
    }
}

static double mass_of(const forward *pass, population people, int period, int column) {
    vec sum = splat(0);
    for (int i = 0; i < pass->problem->grids[period].count; i += LANES) {
        sum += load(job_row(pass->problem, people.mass, column) + i);
    }
    return sum_of(sum);
}

static double weigh(const double *mass, const double *values, int points) {
    vec sum = splat(0);
    for (int i = 0; i < points; i += LANES) {
        sum += load(mass + i) * load(values + i);
    }
    return sum_of(sum);
}

static void record(const forward *pass, population people, int period, double *totals) {
    const emax_job_problem *problem = pass->problem;
    const int points = problem->grids[period].count;
    double *by_wealth = job_row(problem, pass->task->marginals.wealth, period);
    double *by_wage = pass->task->marginals.wages + (ptrdiff_t)period * problem->wage_count;
    memset(by_wage, 0, (size_t)problem->wage_count * sizeof(double));
    memset(totals, 0, EMAX_JOB_TOTAL_COUNT * sizeof(double));
    clear(pass, by_wealth);
    vec next_wealth = splat(0);
    for (int cell = people.first_cell; cell < problem->wage_count; cell++) {
        const double *mass = job_row(problem, people.mass, cell + 1), *savings = job_savings(pass->task, period, cell + 1);
        vec sum = splat(0), saved = splat(0);
        for (int i = 0; i < points; i += LANES) {
            sum += load(mass + i);
            saved += load(mass + i) * load(savings + i);
            add_to(by_wealth + i, load(mass + i));
        }
        by_wage[cell] = sum_of(sum);
        next_wealth += saved;
    }
    job_fill_wealth(problem, period, pass->wealth);
    totals[EMAX_JOB_UNEMPLOYED] = mass_of(pass, people, period, 0);
    totals[EMAX_JOB_WEALTH_UNEMPLOYED] = weigh(people.mass, pass->wealth, points);
    totals[EMAX_JOB_WEALTH_EMPLOYED] = weigh(by_wealth, pass->wealth, points);
    totals[EMAX_JOB_NEXT_WEALTH_UNEMPLOYED] = weigh(people.mass, job_savings(pass->task, period, 0), points);
    totals[EMAX_JOB_NEXT_WEALTH_EMPLOYED] = sum_of(next_wealth);
    for (int i = 0; i < points; i += LANES) {
        add_to(by_wealth + i, load(people.mass + i));
    }
}

/* Puts a share of everyone into a job that they would accept, in place of their search in the first period. */
static void start_in_jobs(const forward *pass, population people, double employed) {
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

static void advance(const forward *pass, population *people, int period, double hiring, double *moves) {
    save(pass, *people, period);
    choose_jobs(pass, people, period + 1, hiring, moves);
}

/* Follows a period's unemployed, or its employed, and writes how many are unemployed, or in the same job, at each gap. */
static void follow_status(const forward *pass, population people, int period, bool employed) {
    const emax_job_problem *problem = pass->problem;
    const emax_job_marginals *out = &pass->task->marginals;
    double *found = (employed ? out->same_job : out->unemployed_again) + (ptrdiff_t)period * out->longest_gap;
    population followed = {pass->followed, employed ? people.first_cell : problem->wage_count};
    memcpy(followed.mass, people.mass, (employed ? job_table_length(problem) : (size_t)problem->stride) * sizeof(double));
    memset(found, 0, (size_t)out->longest_gap * sizeof(double));
    for (int gap = 1; gap <= out->longest_gap && period + gap < pass->task->policy.period_count; gap++) {
        advance(pass, &followed, period + gap - 1, employed ? 0 : 1, NULL);
        for (int cell = followed.first_cell; employed && cell < problem->wage_count; cell++) {
            found[gap - 1] += mass_of(pass, followed, period + gap, cell + 1);
        }
        if (!employed) {
            found[gap - 1] = mass_of(pass, followed, period + gap, 0);
        }
    }
}

static void weigh_column(const forward *pass, population people, int column, double weight) {
    const double *mass = job_row(pass->problem, people.mass, column);
    double *weighted = job_row(pass->problem, pass->followed, column);
    for (int i = 0; i < pass->problem->stride; i += LANES) {
        store(weighted + i, weight * load(mass + i));
    }
}

static population weighted(const forward *pass, population people, const double *weights) {
    population cohort = {pass->followed, people.first_cell};
    while (cohort.first_cell < pass->problem->wage_count && weights[cohort.first_cell + 1] == 0) {
        cohort.first_cell++;
    }
    weigh_column(pass, people, 0, weights[0]);
    for (int cell = cohort.first_cell; cell < pass->problem->wage_count; cell++) {
        weigh_column(pass, people, cell + 1, weights[cell + 1]);
    }
    return cohort;
}

static void follow_cohort(const forward *pass, population people, int period, const emax_job_cohort *cohort) {
    const int columns = pass->problem->wage_count + 1;
    double *found = cohort->masses + (ptrdiff_t)period * cohort->length * columns;
    memset(found, 0, (size_t)cohort->length * (size_t)columns * sizeof(double));
    population followed = weighted(pass, people, cohort->weights);
    for (int gap = 1; gap <= cohort->length && period + gap < pass->task->policy.period_count; gap++, found += columns) {
        advance(pass, &followed, period + gap - 1, cohort->hiring ? 1 : 0, NULL);
        found[0] = mass_of(pass, followed, period + gap, 0);
        for (int column = followed.first_cell + 1; column < columns; column++) {
            found[column] = mass_of(pass, followed, period + gap, column);
        }
    }
}

void KERNEL(job_forward)(const emax_job_task *task, const emax_job_extras *extras, arena memory) {
    const emax_job_problem *problem = &task->problem;
    const emax_job_marginals *out = &task->marginals;
    forward pass = {.task = task, .problem = problem};
    double **rows[] = {&pass.employed,         &pass.discontented, &pass.wealth, &pass.marginal_mass,
                       &pass.marginal_savings, &pass.lotteries,    &pass.bins};
    for (size_t i = 0; i < sizeof rows / sizeof(double **); i++) {
        *rows[i] = arena_take(&memory, 2 * (size_t)problem->stride);
    }
    pass.lower = arena_take(&memory, (size_t)problem->stride);
    population people = {arena_take(&memory, job_table_length(problem)), problem->wage_count};
    pass.followed = out->longest_gap > 0 || extras->cohort_count > 0 ? arena_take(&memory, job_table_length(problem)) : NULL;

    memcpy(people.mass, out->initial_mass, (size_t)problem->grids[0].count * sizeof(double));
    choose_jobs(&pass, &people, 0, 1, NULL);
    if (extras->employed_at_start > 0) {
        start_in_jobs(&pass, people, extras->employed_at_start);
    }
    for (int period = 0; period < out->period_count; period++) {
        double *totals = out->totals + (ptrdiff_t)period * EMAX_JOB_TOTAL_COUNT;
        record(&pass, people, period, totals);
        if (out->longest_gap > 0) {
            follow_status(&pass, people, period, false);
            follow_status(&pass, people, period, true);
        }
        for (int c = 0; c < extras->cohort_count && extras->followed[period]; c++) {
            follow_cohort(&pass, people, period, &extras->cohorts[c]);
        }
        if (period + 1 < task->policy.period_count) {
            advance(&pass, &people, period, 1, totals);
        }
    }
}
