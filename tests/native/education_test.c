#include <math.h>

#include "harness.h"

static float *floats(int count, double lowest, double highest, bool rough) {
    float *values = allocate((size_t)count, sizeof(float));
    for (int i = 0; i < count; i++) {
        double odd = hostile();
        values[i] = (float)(rough && whole(0, 50) == 0 && !(fabs(odd) > 1e38 && isfinite(odd)) ? odd : uniform(lowest, highest));
    }
    return values;
}

static emax_education_sex random_sex(int knots, int draws, bool rough) {
    return (emax_education_sex){floats(15 * knots * draws, 1e3, 1e5, rough),
                                floats(90 * knots, 0, 0.5, rough),
                                floats(180, 0, 99, rough),
                                floats(96, -500, 500, rough),
                                floats(25, 0, 0.3, rough),
                                floats(2, -99, 0, rough),
                                floats(4, -99, 0, rough),
                                0.3F,
                                0.2F,
                                0.1F,
                                0.3F};
}

static emax_education_tables tables(int knots, bool rough) {
    return (emax_education_tables){floats(2 * 8 * 4 * 3 * knots * 96, 0, 1e3, rough),
                                   floats(225 * knots * knots * 864, 0, 1e3, rough)};
}

static void solves_a_year(emax_isa isa, int round) {
    const bool rough = round % 2;
    const int knots = 2 + round / 3, draws = 16 * whole(1, 2), steps = whole(1, 4), threads = whole(1, 3);
    int32_t *next_knots = allocate(3 * (size_t)knots, sizeof(int32_t));
    emax_education_partner *partners = allocate(5 * (size_t)draws, sizeof(emax_education_partner));
    for (int at = 0; at < 3 * knots; at++) {
        next_knots[at] = whole(0, knots - 2);
    }
    for (int at = 0; at < 5 * draws; at++) {
        partners[at] = (emax_education_partner){whole(0, 2), whole(0, knots - 1), whole(0, 1), whole(0, 2), whole(0, 1)};
    }
    emax_education_year year = {knots,
                                draws,
                                steps,
                                round < 2,
                                round != 2,
                                whole(0, 1),
                                whole(0, 2),
                                random_sex(knots, draws, rough),
                                random_sex(knots, draws, rough),
                                next_knots,
                                floats(3 * knots, 0, 1, rough),
                                floats(18, 0, 0.5, rough),
                                floats(4, 0, 1, rough),
                                partners,
                                floats(50, 0, 99, rough),
                                floats(4 * draws, -99, 99, rough),
                                floats(draws, -9, 9, rough),
                                floats(draws, -9, 9, rough),
                                floats(draws, 0, 999, rough),
                                (emax_education_family *)floats(16, -1, 1, rough),
                                floats(12, 0.01, 0.1, rough),
                                (emax_education_step *)floats(16 * steps, 0.1, 1, rough),
                                0.98F,
                                0.5F,
                                -0.9F,
                                -0.5F,
                                0.2F,
                                0.5F,
                                -99,
                                -0.1F,
                                -9};
    emax_education_tables next = tables(knots, rough), now = tables(knots, true);
    size_t bytes = emax_education_workspace_bytes(knots, draws, threads);
    emax_context context = {isa, threads, allocate(bytes, 1), bytes};
    EXPECT(emax_education_solve(&context, &year, &next, &now) == EMAX_OK);
    bool finite = true;
    for (int at = 0; at < 225 * knots * knots * 864; at++) {
        finite = finite && isfinite(now.couples[at]) && isfinite(now.singles[at % (2 * 8 * 4 * 3 * knots * 96)]);
    }
    EXPECT(rough || finite);

    partners[draws].knot = knots;
    EXPECT(emax_education_solve(&context, &year, &next, &now) == EMAX_BAD_SIZE);
    context.workspace_bytes--;
    EXPECT(emax_education_solve(&context, &year, &next, &now) == EMAX_SMALL_WORKSPACE);
    year.men.offers = NULL;
    EXPECT(emax_education_solve(&context, &year, &next, &now) == EMAX_NULL_POINTER);
}

void test_education(emax_isa isa) {
    for (int round = 0; round < 4; round++) {
        solves_a_year(isa, round);
        release_all();
    }
}
