/* Moves a distribution of couples on by a month: savings by lottery, then her event, his event, and any quits. Each column takes
 * all these steps while it is in the cache. */
#include "core/simd.h"
#include "family_search/kernel.h"

/* What goes to a wealth point, and to the one above it. */
typedef double lottery __attribute__((vector_size(16)));

/* One column's lotteries: by the point that they start from, and summed by the point that they go to. */
typedef struct saving {
    int32_t *points;
    lottery *leaving, *arriving;
} saving;

typedef struct mover {
    const emax_family_problem *problem;
    emax_family_rules rules;
    double *mass;
    /* Rows: the couples below this job of his in which he searches, and those who end without his job. */
    double *he_searches, *he_is_out;
    /* Columns of one job of his: the couples below this job of hers in which she searches; those in which she has no job when
     * his event comes; and those in which she then quits. */
    double *she_searches, *she_is_out, *she_quits;
    saving columns[FAMILY_GROUP];
} mover;

static void draw_lotteries(const mover *self, size_t column, saving to) {
    const double *savings = self->rules.savings + column, *mass = self->mass + column;
    const double top = self->problem->wealth_count - 1;
    double *leaving = (double *)to.leaving;
    for (ptrdiff_t i = 0, stride = self->problem->stride; i < stride; i += LANES) {
        vec position = clamp(load(savings + i), 0, top);
        vec here = load(mass + i), upper = here * (position - floor_of(position));
        store_index(to.points + i, position);
        store_interleaved(leaving + 2 * i, here - upper, upper);
    }
    memset(to.arriving, 0, (size_t)self->problem->stride * sizeof(lottery));
}

/* The columns take turns, since neighbouring points of one often add to the same sum. They lie evenly apart. */
static void add_lotteries(const mover *self) {
    const saving first = self->columns[0];
    const ptrdiff_t apart = self->columns[1].leaving - first.leaving;
    for (int i = 0, count = self->problem->wealth_count; i < count; i++) {
#pragma GCC unroll 8
        for (ptrdiff_t c = 0; c < FAMILY_GROUP; c++) {
            first.arriving[c * apart + first.points[4 * c * apart + i]] += first.leaving[c * apart + i];
        }
    }
}

INLINE vec after_saving(saving from, ptrdiff_t i) {
    const double *arriving = (const double *)(from.arriving + i);
    return load_every_second(arriving) + load_every_second(arriving - 1);
}

/* Returns those who then have this job. The others join those who search, or those who are out. */
INLINE vec after_event(emax_family_events chances, vec here, double *searching, double *out) {
    const vec searching_below = load(searching);
    store(searching, searching_below + chances.search * here);
    add_to(out, chances.lose * here);
    return chances.keep * here + chances.offered * searching_below;
}

/* Returns those who keep both jobs. Ties go to both working, then to him, then to her. Those who give up his job choose again
 * in the row without it. */
INLINE vec after_quits(const mover *self, const double *row, size_t column, int i, vec here) {
    const double *without_him = self->rules.values;
    const vec both_work = load(row + column + i), he_works = load(row + i), none = splat(0);
    const vec he_does_not = max_of(load(without_him + column + i), load(without_him + i));
    const vec he_leaves = pick(less(max_of(both_work, he_works), he_does_not), here, none);
    const vec she_leaves = pick(less(both_work, he_works), here - he_leaves, none);
    add_to(self->he_is_out + column + i, he_leaves);
    add_to(self->she_quits + i, she_leaves);
    return here - he_leaves - she_leaves;
}

/* The column to fetch early: the same one of the next group. */
static size_t coming_column(const emax_family_problem *problem, size_t column) {
    const size_t coming = column + family_offset(problem, 0, FAMILY_GROUP);
    return coming < family_offset(problem, problem->job_count, 0) ? coming : column;
}

static void move_column(const mover *from, int his, int hers, saving saved) {
    /* A copy, whose pointers no store can change. */
    const mover self = *from;
    const emax_family_events he = self.problem->husband.events[his], she = self.problem->wife.events[hers];
    const size_t row = family_offset(self.problem, his, 0), column = family_offset(self.problem, 0, hers);
    const size_t coming = coming_column(self.problem, row + column);
    for (int i = 0, stride = self.problem->stride; i < stride; i += LANES) {
        __builtin_prefetch(self.mass + coming + i);
        __builtin_prefetch(self.rules.savings + coming + i);
        __builtin_prefetch(self.rules.values + coming + i);
        vec here = after_event(she, after_saving(saved, i), self.she_searches + i, self.she_is_out + i);
        if (hers == 0) {
            add_to(self.she_is_out + i, here);
            continue;
        }
        here = after_event(he, here, self.he_searches + column + i, self.he_is_out + column + i);
        store(self.mass + row + column + i, after_quits(&self, self.rules.values + row, column, i, here));
    }
}

/* The column without her job comes last, when all her layoffs and quits are known. */
static void finish_row(const mover *self, int his) {
    const emax_family_events he = self->problem->husband.events[his];
    const size_t row = family_offset(self->problem, his, 0);
    for (int i = 0; i < self->problem->stride; i += LANES) {
        vec here = after_event(he, load(self->she_is_out + i), self->he_searches + i, self->he_is_out + i);
        here = after_quits(self, self->rules.values + row, 0, i, here);
        store(self->mass + row + i, here + load(self->she_quits + i));
        store(self->she_searches + i, splat(0));
        store(self->she_is_out + i, splat(0));
        store(self->she_quits + i, splat(0));
    }
}

static void move_row(const mover *self, int his) {
    const int jobs = self->problem->job_count;
    for (int first = 0; first < jobs; first += FAMILY_GROUP) {
        const int width = jobs - first < FAMILY_GROUP ? jobs - first : FAMILY_GROUP;
        for (int c = 0; c < width; c++) {
            draw_lotteries(self, family_offset(self->problem, his, first + c), self->columns[c]);
        }
        add_lotteries(self);
        for (int c = 0; c < width; c++) {
            move_column(self, his, first + c, self->columns[c]);
        }
    }
    finish_row(self, his);
}

/* Adds those who end without his job to its row, where she may still quit. */
static void add_those_he_left(const mover *self) {
    const double *values = self->rules.values;
    for (int hers = 0; hers < self->problem->job_count; hers++) {
        const size_t column = family_offset(self->problem, 0, hers);
        for (int i = 0; i < self->problem->stride; i += LANES) {
            const vec here = load(self->he_is_out + column + i);
            const vec she_leaves = pick(less(load(values + column + i), load(values + i)), here, splat(0));
            add_to(self->mass + column + i, here - she_leaves);
            add_to(self->mass + i, she_leaves);
        }
    }
}

void KERNEL(family_move)(const emax_family_problem *problem, emax_family_rules rules, double *mass, arena memory) {
    const size_t length = family_row_length(problem), stride = (size_t)problem->stride;
    mover self = {.problem = problem, .rules = rules, .mass = mass};
    self.he_searches = arena_take(&memory, length);
    self.he_is_out = arena_take(&memory, length);
    self.she_searches = arena_take(&memory, stride);
    self.she_is_out = arena_take(&memory, stride);
    self.she_quits = arena_take(&memory, stride);
    for (int c = 0; c < FAMILY_GROUP; c++) {
        self.columns[c].points = arena_take(&memory, stride);
        self.columns[c].leaving = arena_take(&memory, 2 * stride);
        self.columns[c].arriving = arena_take(&memory, 2 * stride);
    }
    for (int his = 0; his < problem->job_count; his++) {
        move_row(&self, his);
    }
    add_those_he_left(&self);
}
