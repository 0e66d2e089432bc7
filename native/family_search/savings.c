#include "family_search/savings.h"

saver KERNEL(family_saver)(const emax_family_problem *problem, arena *memory) {
    size_t stride = (size_t)problem->stride;
    saver self = {.problem = problem, .utility = crra_of(problem->risk_aversion, problem->money_unit)};
    self.wealth = arena_take(memory, stride);
    self.price = arena_take(memory, stride);
    self.over_step = arena_take(memory, stride);
    self.spending = arena_take(memory, stride);
    self.points = arena_take(memory, stride);
    for (int i = 0; i <= problem->stride; i++) {
        self.wealth[i] = problem->wealth[i < problem->wealth_count ? i : problem->wealth_count - 1];
        self.price[i] = self.wealth[i] / problem->gross_interest;
        self.over_step[i] = i + 1 < problem->wealth_count ? 1 / (problem->wealth[i + 1] - problem->wealth[i]) : 0;
    }
    return self;
}

static double between(const double *table, double position) {
    int point = (int)position;
    return table[point] + (position - point) * (table[point + 1] - table[point]);
}

/* Of two positions, the better for someone with this much cash. */
static double better(const saver *self, const double *expected, double cash, double held, double rival) {
    vec consumption = {cash - between(self->price, held), cash - between(self->price, rival)};
    vec utility = crra_at(self->utility, consumption).utility;
    double discount = self->problem->discount;
    return utility[1] + discount * between(expected, rival) > utility[0] + discount * between(expected, held) ? rival : held;
}

/* Staying at point m, and then saving inside segment m, are each best locally over a range of wealth, and the ranges join up.
 * Where the expected value is convex a range runs backwards, and the wealth points that it passes get a second candidate. */
static void walk_ranges(const saver *self, double income, const double *expected, double *savings) {
    const int count = self->problem->wealth_count;
    const double *wealth = self->wealth, gross_interest = self->problem->gross_interest;
    int i = 0, reached = 0;
    for (int m = 0; m < count; m++) {
        double start = m + 1 < count ? self->spending[m] + self->price[m] - income : INFINITY;
        double end = m + 1 < count ? self->spending[m] + self->price[m + 1] - income : INFINITY;
        double slope = gross_interest * self->over_step[m];
        reached = i > reached ? i : reached;
        while (i > 0 && wealth[i - 1] >= start) {
            i--;
        }
        for (; i < count && wealth[i] < end; i++) {
            double weight = (wealth[i] - start) * slope;
            weight = weight > 0 ? weight : 0;
            double position = m + (weight < 1 ? weight : 1);
            savings[i] = i < reached ? better(self, expected, wealth[i] + income, savings[i], position) : position;
        }
    }
}

void KERNEL(family_save)(const saver *self, double income, double leisure, const double *expected, double *savings,
                         double *flow) {
    const emax_family_problem *problem = self->problem;
    const crra utility = self->utility;
    const int segments = problem->wealth_count - 1, stride = problem->stride;
    const double patience = problem->discount * problem->gross_interest;
    double *spending = self->spending;
    for (int i = 0; i < segments; i += LANES) {
        vec slope = (load(expected + i + 1) - load(expected + i)) * load(self->over_step + i);
        store(spending + i, crra_log_consumption(utility, patience, max_of(slope, splat(1e-30))));
    }
    for (int i = 0; i < segments; i += LANES) {
        store(spending + i, crra_consumption_at(utility, load(spending + i)));
    }
    walk_ranges(self, income, expected, savings);

    /* Savings never fall as wealth rises. Holding to that through rounding lets later steps load neighbours together. */
    double highest = 0;
    for (int i = 0; i < problem->stride; i++) {
        highest = i < problem->wealth_count && savings[i] > highest ? savings[i] : highest;
        savings[i] = highest;
    }
    for (int i = 0; i < stride; i += LANES) {
        vec position = load(savings + i);
        store_index(self->points + i, position);
        vec_pair price = gather_rising_pairs(self->price, self->points + i);
        vec saved = price.lower + (position - floor_of(position)) * (price.upper - price.lower);
        store(spending + i, load(self->wealth + i) + income - saved);
    }
    for (int i = 0; i < stride; i += LANES) {
        store(flow + i, crra_log(utility, load(spending + i)));
    }
    for (int i = 0; i < stride; i += LANES) {
        store(flow + i, crra_from_log(utility, load(spending + i), load(flow + i)).utility + leisure);
    }
}
