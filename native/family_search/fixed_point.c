/* Passes over the value function. Each takes the exact expectation over both spouses' events, and then solves the part in which
 * no event comes implicitly, column by column. FixedPoint.cs gives the reasons for each step. */
#include "family_search/pace.h"
#include "family_search/savings.h"

typedef enum update { UPDATE_NONE, UPDATE_PLAIN, UPDATE_IMPLICIT } update;

typedef struct pass_plan {
    bool saves;
    update kind;
    /* The multiple of an implicit change that is taken. */
    double step;
} pass_plan;

typedef struct solver {
    const emax_context *context;
    const emax_family_problem *problem;
    emax_family_rules rules;
    /* This month's utility under the stored savings; and by her job, the best that they can do without his. */
    double *flow, *without_him;
    int parts;
} solver;

/* The gain at a wealth point is the change in the better of keeping the jobs and quitting:
 * gain[i] = max(least[i], rest[i] + lower[i] * gain[point[i]] + upper[i] * gain[point[i] + 1]) */
typedef struct equations {
    double *residuals, *least, *rest, *lower, *upper, *gain;
    int32_t *points;
} equations;

/* One thread's memory. "Above" are running sums over better offers: his for each job of hers, and hers. */
typedef struct worker {
    double *his_above, *her_above, *she_is_out, *expected;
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
    double **singles[] = {&own.her_above, &own.she_is_out, &own.expected};
    for (int s = 0; s < 3; s++) {
        *singles[s] = arena_take(&memory, stride);
    }
    for (int c = 0; c < FAMILY_GROUP; c++) {
        own.columns[c].residuals = arena_take(&memory, stride);
        own.columns[c].least = arena_take(&memory, stride);
        own.columns[c].rest = arena_take(&memory, stride);
        own.columns[c].lower = arena_take(&memory, stride);
        own.columns[c].upper = arena_take(&memory, stride);
        own.columns[c].gain = arena_take(&memory, stride);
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

/* The expected value of one column. Columns must come from the top wages down. */
static void expect(const solver *self, const worker *own, int his, int hers) {
    const emax_family_problem *problem = self->problem;
    const emax_family_events he = problem->husband.events[his], she = problem->wife.events[hers];
    const double *row = self->rules.values + family_offset(problem, his, 0), *without_him = self->without_him;
    const size_t column = family_offset(problem, 0, hers);
    const worker at = *own;
    const size_t coming = coming_column(problem, his, hers);
    const double *values = self->rules.values + coming, *savings = self->rules.savings + coming, *flow = self->flow + coming;
    for (int i = 0, stride = problem->stride; i < stride; i += LANES) {
        __builtin_prefetch(values + i);
        __builtin_prefetch(savings + i);
        __builtin_prefetch(flow + i);
        vec best = after_quits(row, without_him, column, i), above = load(at.his_above + column + i);
        vec value = after_his_event(he, load(without_him + column + i), best, above), hers_above = load(at.her_above + i);
        store(at.expected + i, she.lose * load(at.she_is_out + i) + she.keep * value + she.search * hers_above);
        store(at.his_above + column + i, above + he.offered * best);
        store(at.her_above + i, hers_above + she.offered * value);
    }
}

/* The discounted chance of a month without events. */
static double calm_of(const emax_family_problem *problem, int his, int hers) {
    return problem->discount * problem->husband.events[his].keep * problem->wife.events[hers].keep;
}

/* Writes a column's Bellman residuals and the points below its savings, and returns the sizes of the residuals. */
static vec find_residuals(const solver *self, const worker *own, size_t column, equations to) {
    const double discount = self->problem->discount, *expected = own->expected;
    const double *savings = self->rules.savings + column, *flow = self->flow + column, *values = self->rules.values + column;
    const vec count = splat(self->problem->wealth_count);
    vec largest = splat(0);
    for (int i = 0, stride = self->problem->stride; i < stride; i += LANES) {
        vec position = load(savings + i), point = floor_of(position), weight = position - point;
        store_index(to.points + i, point);
        vec_pair next = gather_rising_pairs(expected, to.points + i);
        vec residual = load(flow + i) + discount * (next.lower + weight * (next.upper - next.lower)) - load(values + i);
        residual = pick(less(lane_numbers(i), count), residual, splat(0));
        largest = max_of(largest, min_of(max_of(residual, -residual), splat(INFINITY)));
        store(to.residuals + i, residual);
    }
    return largest;
}

/* A point's own term is moved to the left side. */
static void write_equations(const solver *self, int his, int hers, equations to) {
    const emax_family_problem *problem = self->problem;
    const size_t column = family_offset(problem, his, hers);
    const double *savings = self->rules.savings + column, *values = self->rules.values + column;
    const double *without_her = self->rules.values + family_offset(problem, his, 0);
    const double *without_him = self->without_him + family_offset(problem, 0, hers);
    const double calm = calm_of(problem, his, hers);
    const vec zero = splat(0), impossible = splat(-INFINITY);
    for (int i = 0, stride = problem->stride; i < stride; i += LANES) {
        vec quitting = max_of(hers ? load(without_her + i) : impossible, his ? load(without_him + i) : impossible);
        vec lead = load(values + i) - quitting;
        vec position = load(savings + i), point = floor_of(position), here = lane_numbers(i);
        vec upper = calm * (position - point), lower = calm - upper;
        vec other_lower = pick(differs(point, here), lower, zero), other_upper = pick(differs(point + 1, here), upper, zero);
        vec scale = 1 / (1 - (lower - other_lower) - (upper - other_upper));
        store(to.least + i, -max_of(lead, zero));
        store(to.rest + i, (load(to.residuals + i) + min_of(lead, zero)) * scale);
        store(to.lower + i, other_lower * scale);
        store(to.upper + i, other_upper * scale);
        store(to.gain + i, zero);
    }
}

/* The columns lie evenly apart, so one set of pointers serves them all. */
INLINE void relax(equations first, ptrdiff_t apart, int i) {
#pragma GCC unroll 8
    for (ptrdiff_t c = 0; c < FAMILY_GROUP; c++) {
        const ptrdiff_t at = c * apart + i;
        const double *next = first.gain + c * apart + first.points[2 * c * apart + i];
        const double gain = first.rest[at] + first.lower[at] * next[0] + first.upper[at] * next[1];
        first.gain[at] = gain > first.least[at] ? gain : first.least[at];
    }
}

/* Once up and once down in wealth. The way up is for those who run wealth down, and the way down for the others, so each leaves
 * out the points at which it would change nothing in the end. */
static void sweep(const worker *own, int width, int count) {
    int lowest_fallen_to = count, highest_saver = 0;
    for (int c = 0; c < width; c++) {
        const int32_t *points = own->columns[c].points;
        for (int i = 0; i < count; i++) {
            const int fallen_to = points[i] < i ? points[i] : count, saver_at = points[i] < i ? 0 : i;
            lowest_fallen_to = fallen_to < lowest_fallen_to ? fallen_to : lowest_fallen_to;
            highest_saver = saver_at > highest_saver ? saver_at : highest_saver;
        }
    }
    const equations first = own->columns[0];
    const ptrdiff_t apart = own->columns[1].rest - first.rest;
    for (int i = lowest_fallen_to; i < count; i++) {
        relax(first, apart, i);
    }
    for (int i = highest_saver; i >= 0; i--) {
        relax(first, apart, i);
    }
}

/* Moves a column's values by a multiple of their residuals and of the gains that they look forward to. */
static void add_changes(const solver *self, int his, int hers, equations from, double step) {
    const size_t column = family_offset(self->problem, his, hers);
    const double *savings = self->rules.savings + column, calm = calm_of(self->problem, his, hers);
    const vec count = splat(self->problem->wealth_count);
    double *values = self->rules.values + column;
    for (int i = 0, stride = self->problem->stride; i < stride; i += LANES) {
        vec position = load(savings + i);
        vec_pair gain = gather_rising_pairs(from.gain, from.points + i);
        vec change = load(from.residuals + i) + calm * (gain.lower + (position - floor_of(position)) * (gain.upper - gain.lower));
        add_to(values + i, pick(less(lane_numbers(i), count), step * change, splat(0)));
    }
}

static void add_residuals(const solver *self, int his, int hers, equations from) {
    double *values = self->rules.values + family_offset(self->problem, his, hers);
    for (int i = 0, stride = self->problem->stride; i < stride; i += LANES) {
        add_to(values + i, load(from.residuals + i));
    }
}

static void choose_savings(const solver *self, const worker *own, int his, int hers) {
    const emax_family_problem *problem = self->problem;
    const size_t column = family_offset(problem, his, hers);
    const double income = problem->husband.incomes[his] + problem->wife.incomes[hers];
    const double leisure =
        (his ? 0 : problem->husband.leisure) + (hers ? 0 : problem->wife.leisure) + (his || hers ? 0 : problem->joint_leisure);
    KERNEL(family_save)(&own->saving, income, leisure, own->expected, self->rules.savings + column, self->flow + column);
}

/* Updates the columns from her job `top` down, whose residuals have been found. */
static void update_group(const solver *self, const worker *own, int his, int top, int width, pass_plan plan) {
    for (int c = 0; c < width && plan.kind == UPDATE_PLAIN; c++) {
        add_residuals(self, his, top - c, own->columns[c]);
    }
    if (plan.kind != UPDATE_IMPLICIT) {
        return;
    }
    for (int c = 0; c < width; c++) {
        write_equations(self, his, top - c, own->columns[c]);
    }
    sweep(own, width, self->problem->wealth_count);
    for (int c = 0; c < width; c++) {
        add_changes(self, his, top - c, own->columns[c], plan.step);
    }
}

static vec pass_row(const solver *self, const worker *own, int his, pass_plan plan) {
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
            expect(self, own, his, hers);
            if (plan.saves) {
                choose_savings(self, own, his, hers);
            }
            largest = max_of(largest, find_residuals(self, own, family_offset(problem, his, hers), own->columns[top - hers]));
        }
        update_group(self, own, his, top, width, plan);
    }
    return largest;
}

/* Returns the largest residual before the update. */
static double pass(const solver *self, pass_plan plan) {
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
                vec largest = pass_row(self, &own, his, plan);
                for (int lane = 0; lane < LANES; lane++) {
                    residual = largest[lane] > residual ? largest[lane] : residual;
                }
            }
        }
    }
    return residual;
}

static void pass_under_same_savings(const solver *self, const emax_family_iteration *iteration, pace *going) {
    for (int number = 1; number < iteration->passes; number++) {
        note_residual(going, pass(self, (pass_plan){.kind = UPDATE_IMPLICIT, .step = next_step(going, number)}));
        if (ends_round(going, number, iteration->residual)) {
            return;
        }
    }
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
    pace going = pace_of(problem->discount, iteration->tolerance);
    for (iteration->rounds = 1;; iteration->rounds++) {
        iteration->residual = pass(&self, (pass_plan){.saves = true, .kind = kind, .step = 1});
        if (iteration->residual < iteration->tolerance) {
            pass(&self, (pass_plan){.saves = true, .kind = UPDATE_NONE});
            return;
        }
        if (iteration->rounds == iteration->most_rounds || isinf(iteration->residual)) {
            return;
        }
        pass_under_same_savings(&self, iteration, &going);
    }
}
