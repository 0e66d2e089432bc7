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

enum { DIRECTIONS = EMAX_CUSTOM_DIRECTIONS, TOTALS = 3 };

static emax_custom_dual empty_dual(int length) {
    return (emax_custom_dual){doubles(length), allocate((size_t)length * DIRECTIONS, sizeof(float))};
}

/* Only the last direction has changes. */
static emax_custom_dual random_dual(int length, double lowest, double highest, bool rough) {
    emax_custom_dual table = {random_table(length, lowest, highest, rough), empty_dual(length).tangents};
    for (int at = 0; at < length * DIRECTIONS; at++) {
        table.tangents[at] = at % DIRECTIONS == DIRECTIONS - 1 ? (float)uniform(-1e-6, 1e-6) : 0;
    }
    return table;
}

static double sum_of_changes(emax_custom_dual table, int direction, int states, int points, int stride) {
    double sum = 0;
    for (int at = 0; at < states * stride; at++) {
        sum += at % stride < points ? table.tangents[at * DIRECTIONS + direction] : 0;
    }
    return sum;
}

static bool are_alike(const double *first, const double *second, int states, int points, int stride) {
    return fabs(sum_of_points(first, states, points, stride) - sum_of_points(second, states, points, stride)) < 1e-9;
}

/* The centre gets what it does without tangents, and a direction that changes nothing gets no changes. */
static void expects_and_chooses_with_tangents(emax_isa isa, bool rough) {
    emax_custom_choices *choices = allocate(1 + DIRECTIONS, sizeof(emax_custom_choices));
    choices[0] = random_choices(rough);
    for (int d = 1; d <= DIRECTIONS; d++) {
        choices[d] = choices[0];
    }
    choices[DIRECTIONS].utilities = random_table(choices->utility_count, -1, 1, rough);
    choices[DIRECTIONS].chances = random_table(choices->chance_count, 0, 0.2, rough);

    const int points = choices->points, stride = choices->stride, threads = whole(1, 3);
    const int lived_length = choices->lived_count * stride, entering_length = choices->entering_count * stride;
    const size_t bytes = emax_custom_choice_tangent_bytes(choices, threads);
    const emax_context context = {isa, threads, allocate(bytes, 1), bytes}, small = {isa, threads, context.workspace, bytes - 1};
    const emax_custom_dual_curves lived = {random_dual(lived_length, -3, 3, rough), random_dual(lived_length, 0, 1, rough)};
    const emax_custom_dual_curves entering = {empty_dual(entering_length), empty_dual(entering_length)};
    const emax_custom_dual mass = random_dual(entering_length, 0, 1, rough), lived_mass = empty_dual(lived_length);
    const emax_custom_dual flows = empty_dual(choices->menu_count);

    const emax_status status = emax_custom_expect_tangents(&context, choices, &lived, &entering);
    EXPECT(status == EMAX_OK || rough);
    EXPECT(emax_custom_choose_tangents(&context, choices, &lived.values, &mass, &lived_mass, whole(0, 1) ? &flows : NULL) ==
           status);
    EXPECT(emax_custom_expect_tangents(&small, choices, &lived, &entering) != EMAX_OK);
    EXPECT(emax_custom_choose_tangents(&context, choices, NULL, &mass, &lived_mass, NULL) == EMAX_NULL_POINTER);
    if (rough) {
        return;
    }
    const emax_custom_curves from = {lived.values.entries, lived.slopes.entries};
    const emax_custom_curves plain = {doubles(entering_length), doubles(entering_length)};
    EXPECT(emax_custom_expect(&context, choices, &from, &plain) == EMAX_OK);
    EXPECT(are_alike(entering.values.entries, plain.values, choices->entering_count, points, stride));
    EXPECT(sum_of_changes(entering.slopes, 0, choices->entering_count, points, stride) == 0);
    EXPECT(isfinite(sum_of_changes(lived_mass, DIRECTIONS - 1, choices->lived_count, points, stride)));
    choices[1].chance_count++;
    EXPECT(emax_custom_expect_tangents(&context, choices, &lived, &entering) == EMAX_BAD_SIZE);
}

static bool has_linear_utility(const emax_custom_budget *budget) {
    bool is_linear = budget->risk_aversion == 0;
    for (int s = 0; s < budget->state_count; s++) {
        is_linear |= budget->states[s].consumption_weight == 0;
    }
    return is_linear;
}

/* Moving people keeps the change of their mass, whatever the changes of savings. */
static void saves_and_moves_with_tangents(emax_isa isa, bool rough) {
    emax_custom_budget *budgets = allocate(1 + DIRECTIONS, sizeof(emax_custom_budget));
    budgets[0] = random_budget(rough);
    for (int d = 1; d <= DIRECTIONS; d++) {
        budgets[d] = budgets[0];
    }
    budgets[DIRECTIONS].next.lowest += either(1e-6, rough);
    budgets[DIRECTIONS].risk_aversion += either(1e-6, rough);

    const int count = budgets->state_count, points = budgets->points, stride = budgets->stride;
    const int length = count * stride, threads = whole(1, 3), last = DIRECTIONS - 1;
    const size_t bytes = emax_custom_savings_tangent_bytes(stride, threads);
    const emax_context context = {isa, threads, allocate(bytes, 1), bytes};
    const emax_custom_dual_curves next = {random_dual(length, 0, 3, rough), random_dual(length, 0, 1, rough)};
    const emax_custom_dual_curves lived = {empty_dual(length), empty_dual(length)};
    const emax_custom_dual chosen = empty_dual(length), savings = random_dual(length, -1, 70, rough);
    const emax_custom_dual mass = random_dual(length, 0, 1, false), next_mass = empty_dual(length);
    const emax_custom_dual totals = empty_dual(TOTALS * count);

    const emax_status saved = emax_custom_save_tangents(&context, budgets, &next, &lived, &chosen);
    const emax_status moved = emax_custom_move_tangents(&context, budgets, &savings, &mass, &next_mass, &totals);
    EXPECT(emax_custom_move_tangents(&context, budgets, &savings, &mass, &next_mass, NULL) == EMAX_NULL_POINTER);
    if (rough) {
        return;
    }
    EXPECT(moved == EMAX_OK && saved == (has_linear_utility(budgets) ? EMAX_BAD_VALUE : EMAX_OK));
    EXPECT(saved != EMAX_OK || sum_of_changes(lived.values, 0, count, points, stride) == 0);
    EXPECT(fabs(sum_of_changes(next_mass, last, count, points, stride) - sum_of_changes(mass, last, count, points, stride)) <
           1e-9);
}

void test_custom(emax_isa isa) {
    for (int round = 0; round < 1500; round++) {
        expects_and_chooses(isa, round % 2);
        saves_and_moves(isa, round % 2);
        release_all();
    }
    for (int round = 0; round < 400; round++) {
        expects_and_chooses_with_tangents(isa, round % 2);
        saves_and_moves_with_tangents(isa, round % 2);
        release_all();
    }
}
