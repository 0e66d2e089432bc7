/* Lays out the tangents' memory, takes the changes of the inputs, and runs the two passes. */
#include "job_tangents/tangents.h"

#ifdef __SSE__
#include <xmmintrin.h>
#endif

/* Hands out rows of tangents, or only adds up their sizes. */
typedef struct supply {
    /* Null to add up. */
    arena *memory;
    size_t bytes;
} supply;

static void *take_bytes(supply *from, size_t bytes, bool zeroed) {
    size_t doubles = bytes / sizeof(double) + 1;
    from->bytes += arena_bytes(doubles);
    if (!from->memory) {
        return NULL;
    }
    return zeroed ? arena_take(from->memory, doubles) : arena_take_dirty(from->memory, doubles);
}

static tangent *take_row(supply *from, size_t length) { return take_bytes(from, length * sizeof(tangent), true); }

static tangent_curve take_curve(supply *from, size_t length) {
    tangent *values = take_row(from, length);
    return (tangent_curve){values, take_row(from, length)};
}

static bundle take_bundle(supply *from, const emax_job_task *centre) {
    const emax_job_problem *problem = &centre->problem;
    const size_t stride = (size_t)problem->stride, table = job_table_length(problem);
    const size_t periods = (size_t)problem->period_count, stored = (size_t)centre->policy.period_count;
    bundle b = {.expected = take_curve(from, table)};
    b.periods = take_bytes(from, periods * sizeof(period_tangent), true);
    b.grids = take_bytes(from, (periods + 1) * sizeof(grid_tangent), true);
    b.offers = take_row(from, (size_t)problem->wage_count);
    b.better_chances = take_row(from, (size_t)problem->wage_count);
    tangent_curve *curves[] = {&b.after_layoff, &b.nothing, &b.better_offers, &b.idle, &b.jobs[0], &b.jobs[1], &b.jobs[2]};
    for (size_t i = 0; i < sizeof curves / sizeof(tangent_curve *); i++) {
        *curves[i] = take_curve(from, stride);
    }
    tangent **rows[] = {&b.employed, &b.discontented, &b.acceptable_offers, &b.bidders, &b.marginal_mass};
    for (size_t i = 0; i < sizeof rows / sizeof(tangent **); i++) {
        *rows[i] = take_row(from, stride);
    }
    b.weights = take_bytes(from, (stored * table + stride) * sizeof(tangent), false);
    b.reservations = take_row(from, (stored + 1) * stride);

    /* The forward pass begins when the expected values are done with. */
    b.mass = b.expected.values;
    b.followed = b.expected.slopes;
    return b;
}

static tangents take_tangents(supply *from, const emax_job_task *centre, int neighbours) {
    const size_t stride = (size_t)centre->problem.stride;
    tangents all = {.count = (neighbours + FLOAT_LANES - 1) / FLOAT_LANES};
    all.factors = take_bytes(from, FACTOR_ROWS * stride * sizeof(float), true);
    for (int row = 0; row < SPARE_ROWS; row++) {
        all.spare[row] = take_bytes(from, stride * sizeof(double), true);
    }
    all.nodes = take_bytes(from, (stride + 2) * sizeof(node_tangent), true);
    all.scratch = take_row(from, stride);
    all.staying = take_row(from, stride);
    all.rising = take_row(from, stride);
    all.bundles = take_bytes(from, (size_t)all.count * sizeof(bundle), false);
    for (int number = 0; number < all.count; number++) {
        bundle taken = take_bundle(from, centre);
        if (all.bundles) {
            all.bundles[number] = taken;
        }
    }
    return all;
}

size_t KERNEL(job_tangent_bytes)(const emax_job_task *centre, int neighbours) {
    supply counter = {NULL, 0};
    take_tangents(&counter, centre, neighbours);
    return counter.bytes;
}

static bool is_moved(tangent change) {
    bool moved = false;
    for (int lane = 0; lane < FLOAT_LANES; lane++) {
        moved |= change[lane] != 0;
    }
    return moved;
}

static void find_what_moves(bundle *b, const emax_job_problem *problem) {
    b->moves_preferences = is_moved(b->risk_aversion);
    b->moves_budget = is_moved(b->transfers);
    for (const period_tangent *p = b->periods; p < b->periods + problem->period_count; p++) {
        b->moves_preferences |=
            is_moved(p->annuity) || is_moved(p->savings_price) || is_moved(p->utility_weight) || is_moved(p->discount);
        b->moves_budget |= is_moved(p->wage_factor);
        b->moves_chances |= is_moved(p->offer_unemployed) || is_moved(p->offer_employed) || is_moved(p->layoff);
    }
    for (int period = 0; period <= problem->period_count; period++) {
        b->moves_budget |= is_moved(b->grids[period].lowest) || is_moved(b->grids[period].step);
    }
    for (int cell = 0; cell < problem->wage_count; cell++) {
        b->moves_chances |= is_moved(b->offers[cell]);
    }
}

static void take_period_changes(period_tangent *change, int lane, const emax_job_period *from, const emax_job_period *to) {
    change->annuity[lane] = scaled_change(from->annuity, to->annuity);
    change->savings_price[lane] = scaled_change(from->savings_price, to->savings_price);
    change->utility_weight[lane] = scaled_change(from->utility_weight, to->utility_weight);
    change->discount[lane] = scaled_change(from->discount, to->discount);
    change->wage_factor[lane] = scaled_change(from->wage_factor, to->wage_factor);
    change->offer_unemployed[lane] = scaled_change(from->offer_unemployed, to->offer_unemployed);
    change->offer_employed[lane] = scaled_change(from->offer_employed, to->offer_employed);
    change->layoff[lane] = scaled_change(from->layoff, to->layoff);
}

static void take_changes(bundle *b, int lane, const emax_job_problem *from, const emax_job_extras *extras) {
    const emax_job_problem *to = &b->tasks[lane].problem;
    b->transfers[lane] = scaled_change(from->transfers, to->transfers);
    b->risk_aversion[lane] = scaled_change(from->risk_aversion, to->risk_aversion);
    b->work_disutility[lane] = scaled_change(from->work_disutility, to->work_disutility);
    b->employed_at_start[lane] = scaled_change(extras->employed_at_start, b->extras[lane].employed_at_start);
    for (int period = 0; period < from->period_count; period++) {
        take_period_changes(&b->periods[period], lane, &from->periods[period], &to->periods[period]);
    }
    for (int period = 0; period <= from->period_count; period++) {
        b->grids[period].lowest[lane] = scaled_change(from->grids[period].lowest, to->grids[period].lowest);
        b->grids[period].step[lane] = scaled_change(from->grids[period].step, to->grids[period].step);
    }
    double better_chance = 0;
    for (int cell = from->wage_count - 1; cell >= 0; cell--) {
        b->offers[cell][lane] = scaled_change(from->offers[cell], to->offers[cell]);
        b->better_chances[cell][lane] = scaled_change(0, better_chance);
        better_chance += to->offers[cell] - from->offers[cell];
    }
}

static void start_masses(bundle *b, const emax_job_task *centre) {
    clear_tangents(&centre->problem, b->mass);
    for (int lane = 0; lane < b->count; lane++) {
        for (int i = 0; i < centre->problem.grids[0].count; i++) {
            b->mass[i][lane] = scaled_change(centre->marginals.initial_mass[i], b->tasks[lane].marginals.initial_mass[i]);
        }
    }
}

static void run_passes(const emax_job_task *tasks, const emax_job_extras *extras, int count, arena memory) {
    tangents all = take_tangents(&(supply){&memory, 0}, tasks, count - 1);
    /* One node stands before the grid, for the borrowing limit. */
    all.nodes++;
    int first = 1;
    FOR_EACH_BUNDLE(b, &all) {
        b->count = count - first < FLOAT_LANES ? count - first : FLOAT_LANES;
        b->tasks = tasks + first;
        b->extras = extras + first;
        for (int lane = 0; lane < b->count; lane++) {
            take_changes(b, lane, &tasks->problem, extras);
        }
        find_what_moves(b, &tasks->problem);
        all.moves_preferences |= b->moves_preferences;
        first += b->count;
    }
    KERNEL(job_backward)(tasks, extras, &all, memory);
    FOR_EACH_BUNDLE(b, &all) { start_masses(b, tasks); }
    KERNEL(job_forward)(tasks, extras, &all, memory);
}

/* The masses of rare states underflow in single precision, and x86 processors are very slow on such numbers. */
void KERNEL(run_job_tangents)(const emax_job_task *tasks, const emax_job_extras *extras, int count, arena memory) {
#ifdef __SSE__
    const unsigned mode = _MM_GET_FLUSH_ZERO_MODE();
    _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
    run_passes(tasks, extras, count, memory);
    _MM_SET_FLUSH_ZERO_MODE(mode);
#else
    run_passes(tasks, extras, count, memory);
#endif
}
