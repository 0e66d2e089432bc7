/* Moves a distribution of couples on by a month: savings by lottery, then her event, his event, and any quits. */
#include "core/simd.h"
#include "family_search/kernel.h"

typedef struct mover {
    const emax_family_problem *problem;
    emax_family_rules rules;
    /* Rows: the mass of one job of his; of those below it who search; and of those who end without his job. */
    double *row, *searching, *he_is_out;
    double *she_searches, *she_lost;
    int32_t *points[FAMILY_GROUP];
    double *lower[FAMILY_GROUP], *upper[FAMILY_GROUP];
} mover;

static void save(const mover *self, const double *mass, int his) {
    const emax_family_problem *problem = self->problem;
    memset(self->row, 0, family_row_length(problem) * sizeof(double));
    for (int first = 0; first < problem->job_count; first += FAMILY_GROUP) {
        const int width = problem->job_count - first < FAMILY_GROUP ? problem->job_count - first : FAMILY_GROUP;
        for (int c = 0; c < width; c++) {
            const size_t column = family_offset(problem, his, first + c);
            for (int i = 0; i < problem->stride; i += LANES) {
                vec position = clamp(load(self->rules.savings + column + i), 0, problem->wealth_count - 1);
                vec here = load(mass + column + i), upper = here * (position - floor_of(position));
                store_index(self->points[c] + i, position);
                store(self->lower[c] + i, here - upper);
                store(self->upper[c] + i, upper);
            }
        }
        for (int i = 0; i < problem->wealth_count; i++) {
            for (int c = 0; c < width; c++) {
                /* Two statements, which the compiler must not pair: overlapping wide stores stall the next load. */
                volatile double *to = self->row + family_offset(problem, 0, first + c) + self->points[c][i];
                to[0] += self->lower[c][i];
                to[1] += self->upper[c][i];
            }
        }
    }
}

static void draw_her_event(const mover *self) {
    const emax_family_problem *problem = self->problem;
    memset(self->she_searches, 0, (size_t)problem->stride * sizeof(double));
    memset(self->she_lost, 0, (size_t)problem->stride * sizeof(double));
    for (int hers = 0; hers < problem->job_count; hers++) {
        const emax_family_events she = problem->wife.events[hers];
        double *column = self->row + family_offset(problem, 0, hers);
        for (int i = 0; i < problem->stride; i += LANES) {
            vec here = load(column + i), searching = load(self->she_searches + i);
            store(column + i, she.keep * here + she.offered * searching);
            store(self->she_searches + i, searching + she.search * here);
            add_to(self->she_lost + i, she.lose * here);
        }
    }
    for (int i = 0; i < problem->stride; i += LANES) {
        add_to(self->row + i, load(self->she_lost + i));
    }
}

static void draw_his_event(const mover *self, double *in_hand, int his) {
    const emax_family_events he = self->problem->husband.events[his];
    for (size_t at = 0, length = family_row_length(self->problem); at < length; at += LANES) {
        vec here = load(self->row + at), searching = load(self->searching + at);
        store(in_hand + at, he.keep * here + he.offered * searching);
        store(self->searching + at, searching + he.search * here);
        add_to(self->he_is_out + at, he.lose * here);
    }
}

/* Ties go to both working, then to him, then to her. Those who give up his job choose again in the row without it. */
static void quit(const mover *self, double *in_hand, int his) {
    const emax_family_problem *problem = self->problem;
    const double *row = self->rules.values + family_offset(problem, his, 0), *without_him = self->rules.values;
    for (int hers = problem->job_count - 1; hers >= 0; hers--) {
        const size_t column = family_offset(problem, 0, hers);
        for (int i = 0; i < problem->stride; i += LANES) {
            vec here = load(in_hand + column + i), both_work = load(row + column + i), he_works = load(row + i);
            mask he_quits = less(max_of(both_work, he_works), max_of(load(without_him + column + i), load(without_him + i)));
            vec leaving = his == 0 ? splat(0) : pick(he_quits, here, splat(0));
            vec she_leaves = pick(less(both_work, he_works), here - leaving, splat(0));
            add_to(self->he_is_out + column + i, leaving);
            store(in_hand + column + i, here - leaving - she_leaves);
            add_to(in_hand + i, she_leaves);
        }
    }
}

void KERNEL(family_move)(const emax_family_problem *problem, emax_family_rules rules, double *mass, arena memory) {
    const size_t length = family_row_length(problem), stride = (size_t)problem->stride;
    mover self = {.problem = problem, .rules = rules};
    self.row = arena_take(&memory, length);
    self.searching = arena_take(&memory, length);
    self.he_is_out = arena_take(&memory, length);
    self.she_searches = arena_take(&memory, stride);
    self.she_lost = arena_take(&memory, stride);
    for (int c = 0; c < FAMILY_GROUP; c++) {
        self.points[c] = arena_take(&memory, stride);
        self.lower[c] = arena_take(&memory, stride);
        self.upper[c] = arena_take(&memory, stride);
    }
    for (int his = 0; his < problem->job_count; his++) {
        double *in_hand = mass + family_offset(problem, his, 0);
        save(&self, mass, his);
        draw_her_event(&self);
        draw_his_event(&self, in_hand, his);
        if (his > 0) {
            quit(&self, in_hand, his);
        }
    }
    for (size_t at = 0; at < length; at += LANES) {
        add_to(mass + at, load(self.he_is_out + at));
    }
    quit(&self, mass, 0);
}
