/* Passes over the value function. Each takes the exact expectation over both spouses' events, and then solves the part in which
 * nobody's job changes implicitly, column by column. */
#include "family_search/savings.h"

typedef enum update { UPDATE_NONE, UPDATE_PLAIN, UPDATE_IMPLICIT } update;

typedef struct solver {
    const emax_context *context;
    const emax_family_problem *problem;
    emax_family_rules rules;
    /* This month's utility under the stored savings; and by her job, the best that they can do without his. */
    double *flow, *without_him;
    int parts;
} solver;

/* change[i] = rest[i] + lower[i] * change[point[i]] + upper[i] * change[point[i] + 1] */
typedef struct equations {
    double *rest, *lower, *upper, *change;
    int32_t *points;
} equations;

/* One thread's memory. "Above" are running sums over better offers: his for each job of hers, and hers. */
typedef struct worker {
    double *his_above, *her_above, *she_is_out, *expected, *stay;
    equations columns[FAMILY_GROUP];
    saver saving;
} worker;

static arena memory_of(const solver *self, int part) {
    size_t bytes = family_thread_bytes((size_t)self->problem->job_count, (size_t)self->problem->stride);
    return arena_at(self->context->workspace, (size_t)part * bytes);
}

/* It is the first row of each part's memory, and is filled before the part's worker starts. */
static double *his_above_of(const solver *self, int part) { return (double *)(memory_of(self, part).next + MARGIN_BEFORE); }

static int first_row(const solver *self, int part) { return part * self->problem->job_count / self->parts; }

static worker worker_of(const solver *self, int part) {
    size_t stride = (size_t)self->problem->stride;
    arena memory = memory_of(self, part);
    memory.next += arena_bytes(family_row_length(self->problem));
    worker own = {.his_above = his_above_of(self, part), .saving = KERNEL(family_saver)(self->problem, &memory)};
    double **singles[] = {&own.her_above, &own.she_is_out, &own.expected, &own.stay};
    for (int s = 0; s < 4; s++) {
        *singles[s] = arena_take(&memory, stride);
    }
    for (int c = 0; c < FAMILY_GROUP; c++) {
        own.columns[c].rest = arena_take(&memory, stride);
        own.columns[c].lower = arena_take(&memory, stride);
        own.columns[c].upper = arena_take(&memory, stride);
        own.columns[c].change = arena_take(&memory, stride);
        own.columns[c].points = arena_take(&memory, stride);
    }
    return own;
}

INLINE vec after_quits(const double *row, const double *without_him, size_t column, int i) {
    return max_of(load(row + column + i), max_of(load(row + i), load(without_him + column + i)));
}

/* Starts each part's running sum where the parts above it would end theirs, so that the bits do not depend on the split. */
static void start_sums(const solver *self, int hers) {
    const emax_family_problem *problem = self->problem;
    const size_t column = family_offset(problem, 0, hers), bytes = (size_t)problem->stride * sizeof(double);
    for (int i = 0; i < problem->stride; i += LANES) {
        store(self->without_him + column + i, max_of(load(self->rules.values + column + i), load(self->rules.values + i)));
    }
    memset(his_above_of(self, self->parts - 1) + column, 0, bytes);
    for (int part = self->parts - 1; part > 0; part--) {
        double *sum = memcpy(his_above_of(self, part - 1) + column, his_above_of(self, part) + column, bytes);
        for (int his = first_row(self, part + 1) - 1; his >= first_row(self, part); his--) {
            const double *row = self->rules.values + family_offset(problem, his, 0);
            const double offered = problem->husband.events[his].offered;
            for (int i = 0; i < problem->stride; i += LANES) {
                add_to(sum + i, offered * after_quits(row, self->without_him, column, i));
            }
        }
    }
}

INLINE vec after_his_event(emax_family_events his, vec without_him, vec best, vec above) {
    return his.lose * without_him + his.keep * best + his.search * above;
}

/* Columns are taken downwards but each is read upwards, which the processor does not foresee. This is the one to fetch early. */
static size_t coming_column(const emax_family_problem *problem, int his, int hers) {
    const size_t column = family_offset(problem, his, hers), lead = family_offset(problem, 0, 3);
    return column < lead ? 0 : column - lead;
}

/* The expected value of one column, and the discounted chance of staying in it. Columns must come from the top wages down. */
static void expect(const solver *self, const worker *own, int his, int hers) {
    const emax_family_problem *problem = self->problem;
    const emax_family_events he = problem->husband.events[his], she = problem->wife.events[hers];
    const double *row = self->rules.values + family_offset(problem, his, 0), *without_him = self->without_him;
    const size_t column = family_offset(problem, 0, hers);
    const worker at = *own;
    const vec stay = splat(problem->discount * he.keep * she.keep);
    const size_t coming = coming_column(problem, his, hers);
    const double *values = self->rules.values + coming, *savings = self->rules.savings + coming, *flow = self->flow + coming;
    for (int i = 0, stride = problem->stride; i < stride; i += LANES) {
        __builtin_prefetch(values + i);
        __builtin_prefetch(savings + i);
        __builtin_prefetch(flow + i);
        vec best = after_quits(row, without_him, column, i), above = load(at.his_above + column + i);
        vec value = after_his_event(he, load(without_him + column + i), best, above), hers_above = load(at.her_above + i);
        store(at.expected + i, she.lose * load(at.she_is_out + i) + she.keep * value + she.search * hers_above);
        store(at.stay + i, pick(at_most(best, load(row + column + i)), stay, splat(0)));
        store(at.his_above + column + i, above + he.offered * best);
        store(at.her_above + i, hers_above + she.offered * value);
    }
}

/* Writes a column's equations, and returns the sizes of its Bellman residuals. */
static vec write_equations(const solver *self, const worker *own, size_t column, equations to, update kind) {
    const double discount = self->problem->discount, *expected = own->expected, *stays = own->stay;
    const double *savings = self->rules.savings + column, *flow = self->flow + column, *values = self->rules.values + column;
    const vec zero = splat(0), count = splat(self->problem->wealth_count);
    vec largest = zero;
    for (int i = 0, stride = self->problem->stride; i < stride; i += LANES) {
        vec position = load(savings + i), point = floor_of(position), weight = position - point, here = lane_numbers(i);
        store_index(to.points + i, point);
        vec_pair next = gather_rising_pairs(expected, to.points + i), stay = gather_rising_pairs(stays, to.points + i);
        vec residual = load(flow + i) + discount * (next.lower + weight * (next.upper - next.lower)) - load(values + i);
        residual = pick(less(here, count), residual, zero);
        largest = max_of(largest, min_of(max_of(residual, -residual), splat(INFINITY)));

        vec lower = (1 - weight) * stay.lower, upper = weight * stay.upper;
        vec other_lower = pick(differs(point, here), lower, zero), other_upper = pick(differs(point + 1, here), upper, zero);
        vec scale = 1 / (1 - (lower - other_lower) - (upper - other_upper));
        store(to.rest + i, residual * scale);
        store(to.lower + i, other_lower * scale);
        store(to.upper + i, other_upper * scale);
        store(to.change + i, kind == UPDATE_PLAIN ? residual : zero);
    }
    return largest;
}

/* Once up and once down in wealth. The columns lie evenly apart, so one set of pointers serves them all. */
static void sweep(const worker *own, int count) {
    const equations first = own->columns[0];
    const ptrdiff_t apart = own->columns[1].rest - first.rest;
    for (int step = 0; step < 2 * count - 1; step++) {
        const int i = step < count ? step : 2 * count - 2 - step;
#pragma GCC unroll 8
        for (ptrdiff_t c = 0; c < FAMILY_GROUP; c++) {
            const ptrdiff_t at = c * apart + i;
            const double *next = first.change + c * apart + first.points[2 * c * apart + i];
            first.change[at] = first.rest[at] + first.lower[at] * next[0] + first.upper[at] * next[1];
        }
    }
}

static vec pass_row(const solver *self, const worker *own, int his, bool save, update kind) {
    const emax_family_problem *problem = self->problem;
    const double *row = self->rules.values + family_offset(problem, his, 0);
    for (int i = 0; i < problem->stride; i += LANES) {
        store(own->her_above + i, splat(0));
        store(own->she_is_out + i, after_his_event(problem->husband.events[his], load(self->without_him + i),
                                                   after_quits(row, self->without_him, 0, i), load(own->his_above + i)));
    }
    vec largest = splat(0);
    for (int top = problem->job_count - 1; top >= 0; top -= FAMILY_GROUP) {
        const int width = top + 1 < FAMILY_GROUP ? top + 1 : FAMILY_GROUP;
        for (int hers = top; hers > top - width; hers--) {
            const size_t column = family_offset(problem, his, hers);
            expect(self, own, his, hers);
            if (save) {
                double leisure = (his ? 0 : problem->husband.leisure) + (hers ? 0 : problem->wife.leisure) +
                                 (his || hers ? 0 : problem->joint_leisure);
                KERNEL(family_save)
                (&own->saving, problem->husband.incomes[his] + problem->wife.incomes[hers], leisure, own->expected,
                 self->rules.savings + column, self->flow + column);
            }
            largest = max_of(largest, write_equations(self, own, column, own->columns[top - hers], kind));
        }
        if (kind == UPDATE_IMPLICIT) {
            sweep(own, problem->wealth_count);
        }
        for (int c = 0; c < width; c++) {
            double *values = self->rules.values + family_offset(problem, his, top - c);
            for (int i = 0; i < problem->stride; i += LANES) {
                add_to(values + i, load(own->columns[c].change + i));
            }
        }
    }
    return largest;
}

/* Returns the largest residual before the update. */
static double pass(const solver *self, bool save, update kind) {
    double residual = 0;
#pragma omp parallel num_threads(self->parts) reduction(max : residual)
    {
#pragma omp for schedule(static)
        for (int hers = 0; hers < self->problem->job_count; hers++) {
            start_sums(self, hers);
        }
#pragma omp for schedule(static) nowait
        for (int part = 0; part < self->parts; part++) {
            const worker own = worker_of(self, part);
            for (int his = first_row(self, part + 1) - 1; his >= first_row(self, part); his--) {
                vec largest = pass_row(self, &own, his, save, kind);
                for (int lane = 0; lane < LANES; lane++) {
                    residual = largest[lane] > residual ? largest[lane] : residual;
                }
            }
        }
    }
    return residual;
}

void KERNEL(family_solve)(const emax_context *context, const emax_family_problem *problem, emax_family_rules rules,
                          emax_family_iteration *iteration) {
    solver self = {context, problem, rules,
                   .parts = context->threads < problem->job_count ? context->threads : problem->job_count};
    arena shared = memory_of(&self, context->threads);
    self.without_him = arena_take(&shared, family_row_length(problem));
    self.flow = (double *)shared.next;
    for (size_t column = 0; column < family_offset(problem, problem->job_count, 0); column += (size_t)problem->stride) {
        memset(rules.values + column + problem->wealth_count, 0,
               (size_t)(problem->stride - problem->wealth_count) * sizeof(double));
    }

    const update kind = iteration->passes == 0 ? UPDATE_PLAIN : UPDATE_IMPLICIT;
    for (iteration->rounds = 1;; iteration->rounds++) {
        iteration->residual = pass(&self, true, kind);
        if (iteration->residual < iteration->tolerance) {
            pass(&self, true, UPDATE_NONE);
            return;
        }
        if (iteration->rounds == iteration->most_rounds || isinf(iteration->residual)) {
            return;
        }
        for (int more = 1; more < iteration->passes; more++) {
            pass(&self, false, kind);
        }
    }
}
