#include <math.h>

#include "harness.h"

static int stride_of(int points) { return (points + EMAX_ROW_MULTIPLE - 1) / EMAX_ROW_MULTIPLE * EMAX_ROW_MULTIPLE; }

/* Once in a while an index is one too far. */
static int index_below(int count, int lowest, bool rough) {
    return whole(lowest, rough && whole(0, 60) == 0 ? count : count - 1);
}

static double *random_table(int length, double lowest, double highest, bool rough) {
    double *table = doubles(length);
    for (int at = 0; at < length; at++) {
        table[at] = either(uniform(lowest, highest), rough);
    }
    return table;
}

static double sum_of_points(const double *table, int states, int points, int stride) {
    double sum = 0;
    for (int at = 0; at < states * stride; at++) {
        sum += at % stride < points ? table[at] : 0;
    }
    return sum;
}

static void add_nodes(emax_custom_choices *choices, bool rough) {
    emax_custom_menu *menus = allocate((size_t)choices->menu_count, sizeof(emax_custom_menu));
    emax_custom_offer *offers = allocate((size_t)choices->offer_count, sizeof(emax_custom_offer));
    emax_custom_prospect *prospects = allocate((size_t)choices->prospect_count, sizeof(emax_custom_prospect));
    for (int m = 0; m < choices->menu_count; m++) {
        menus[m] =
            (emax_custom_menu){index_below(choices->lived_count, 0, rough), index_below(3, 0, rough), index_below(m, -1, rough)};
    }
    for (int k = 0; k < choices->offer_count; k++) {
        int next = whole(0, 9) > 0 ? k - 1 : index_below(k, -1, rough);
        offers[k] = (emax_custom_offer){index_below(choices->menu_count, 0, rough), index_below(4, 0, rough), next};
    }
    for (int p = 0; p < choices->prospect_count; p++) {
        int list = index_below(choices->offer_count, -1, rough);
        prospects[p] = (emax_custom_prospect){list, index_below(choices->menu_count, list < 0 ? 0 : -1, rough), whole(0, 1)};
    }
    choices->menus = menus;
    choices->offers = offers;
    choices->prospects = prospects;
}

static emax_custom_choices random_choices(bool rough) {
    int points = whole(0, 3) == 0 ? 1 : whole(2, 26), entering = whole(1, 5);
    emax_custom_choices choices = {.points = points,
                                   .stride = points == 1 ? 1 : stride_of(points),
                                   .entering_count = entering,
                                   .lived_count = whole(1, 6),
                                   .menu_count = whole(1, 12),
                                   .offer_count = whole(1, 30),
                                   .prospect_count = whole(1, 6),
                                   .branch_count = 2 * entering,
                                   .utility_count = 3,
                                   .chance_count = 4,
                                   .utilities = random_table(3, -1, 1, rough),
                                   .chances = random_table(4, 0, 0.2, rough),
                                   .taste_shock = either(whole(0, 1) * 0.3, rough)};
    add_nodes(&choices, rough);
    emax_custom_branch *branches = allocate((size_t)choices.branch_count, sizeof(emax_custom_branch));
    int32_t *starts = allocate((size_t)entering + 1, sizeof(int32_t));
    for (int b = 0; b < choices.branch_count; b++) {
        branches[b] = (emax_custom_branch){index_below(choices.prospect_count, 0, rough), index_below(4, 0, rough)};
    }
    for (int state = 0; state <= entering; state++) {
        starts[state] = 2 * state;
    }
    choices.branches = branches;
    choices.branch_starts = starts;
    return choices;
}

/* The forward pass is the backward one in reverse: mass times expected slope is lived mass times slope. */
static void expects_and_chooses(emax_isa isa, bool rough) {
    const emax_custom_choices choices = random_choices(rough);
    const int lived_length = choices.lived_count * choices.stride, entering_length = choices.entering_count * choices.stride;
    const int threads = whole(1, 3);
    const size_t bytes = emax_custom_choice_bytes(&choices, threads);
    const emax_context context = {isa, threads, allocate(bytes, 1), bytes}, small = {isa, threads, context.workspace, bytes - 1};
    const emax_custom_curves lived = {random_table(lived_length, -3, 3, rough), random_table(lived_length, 0, 1, rough)};
    const emax_custom_curves entering = {doubles(entering_length), doubles(entering_length)};
    double *mass = random_table(entering_length, 0, 1, rough), *lived_mass = doubles(lived_length);
    double *flows = whole(0, 1) ? doubles(choices.menu_count) : NULL;

    const emax_status status = emax_custom_expect(&context, &choices, &lived, &entering);
    EXPECT(status == EMAX_OK || rough);
    EXPECT(emax_custom_choose(&context, &choices, lived.values, mass, lived_mass, flows) == status);
    EXPECT(emax_custom_expect(&small, &choices, &lived, &entering) != EMAX_OK);
    EXPECT(emax_custom_choose(&context, &choices, NULL, mass, lived_mass, flows) == EMAX_NULL_POINTER);
    if (rough) {
        return;
    }
    for (int at = 0; at < entering_length; at++) {
        mass[at] *= entering.slopes[at];
    }
    for (int at = 0; at < lived_length; at++) {
        lived_mass[at] *= lived.slopes[at];
    }
    double backward = sum_of_points(mass, choices.entering_count, choices.points, choices.stride);
    EXPECT(fabs(backward - sum_of_points(lived_mass, choices.lived_count, choices.points, choices.stride)) < 1e-10);
}

static emax_custom_budget random_budget(bool rough) {
    const int points = whole(2, 26), count = whole(1, 5);
    emax_custom_state *states = allocate((size_t)count, sizeof(emax_custom_state));
    for (int s = 0; s < count; s++) {
        int first = whole(0, 2) > 0 ? 0 : index_below(points, 0, rough);
        states[s] = (emax_custom_state){either(uniform(1, 5), rough),
                                        either(0, rough),
                                        either(whole(0, 5) > 0, rough),
                                        either(0.9, rough),
                                        either(0.1 * first * first - 0.05, rough),
                                        first,
                                        index_below(points + 1, 0, rough)};
    }
    const emax_custom_grid now = {either(-1, rough), either(0.1, rough)}, next = {either(0, rough), either(0.1, rough)};
    const double risk_aversion = either(whole(0, 5) > 0 ? uniform(0.1, 5) : 0, rough);
    return (emax_custom_budget){points, stride_of(points),   count,         states,          now,
                                next,   either(1.02, rough), risk_aversion, either(2, rough)};
}

static void saves_and_moves(emax_isa isa, bool rough) {
    const emax_custom_budget budget = random_budget(rough);
    const int length = budget.state_count * budget.stride, threads = whole(1, 3);
    const size_t bytes = emax_custom_savings_bytes(budget.stride, threads);
    const emax_context context = {isa, threads, allocate(bytes, 1), bytes};
    const emax_custom_curves next = {random_table(length, 0, 3, rough), random_table(length, 0, 1, rough)};
    const emax_custom_curves lived = {doubles(length), doubles(length)};
    double *savings = doubles(length), *mass = random_table(length, 0, 1, false), *next_mass = doubles(length);
    emax_custom_totals *totals = allocate((size_t)budget.state_count, sizeof(emax_custom_totals));

    const emax_status status = emax_custom_save(&context, &budget, &next, &lived, savings);
    EXPECT(status == EMAX_OK || (rough && status == EMAX_BAD_VALUE));
    EXPECT(rough || isfinite(sum_of_points(lived.values, budget.state_count, budget.points, budget.stride)));
    for (int at = 0; at < length; at++) {
        savings[at] = either(savings[at], rough);
    }
    EXPECT(emax_custom_move(&context, &budget, savings, mass, next_mass, totals) == status);
    if (status == EMAX_OK) {
        double before = sum_of_points(mass, budget.state_count, budget.points, budget.stride);
        EXPECT(fabs(sum_of_points(next_mass, budget.state_count, budget.points, budget.stride) - before) < 1e-9);
    }
}

void test_custom(emax_isa isa) {
    for (int round = 0; round < 1500; round++) {
        expects_and_chooses(isa, round % 2);
        saves_and_moves(isa, round % 2);
        release_all();
    }
}
