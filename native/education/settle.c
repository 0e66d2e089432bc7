/* What a couple agrees on under each pair of offers, or whether it parts. */
#include "education/unit.h"

/* One state of a couple under some draws: the two parts of each option's values, and by offer what each could have apart. */
typedef struct dilemma {
    const floats *drawn;
    const float *sure;
    floats her_apart[HOURS], his_apart[HOURS];
} dilemma;

INLINE floats her_value(const dilemma *state, ptrdiff_t option) { return state->drawn[option] + state->sure[option * SLAB]; }

INLINE floats his_value(const dilemma *state, ptrdiff_t option) {
    return state->drawn[OPTIONS + option] + state->sure[option * SLAB + 1];
}

INLINE settlement under_option(const dilemma *state, ptrdiff_t option) {
    const floats hers = her_value(state, option);
    return (settlement){hers + his_value(state, option), hers};
}

/* A tie goes to the later option. */
INLINE settlement better_of(settlement earlier, settlement later) {
    return (settlement){larger(later.joint, earlier.joint),
                        choose(reaches(later.joint, earlier.joint), later.first, earlier.first)};
}

INLINE settlement best_at_hours(const dilemma *state, ptrdiff_t pair, bool can_conceive) {
    const settlement without_birth = under_option(state, pair);
    return can_conceive ? better_of(without_birth, under_option(state, PAIRS + pair)) : without_birth;
}

/* Most couples would stay together under their best option. That one takes far fewer comparisons to find, since the offers can
 * share them. Folds both spouses' values under it by pair of offers, and returns true if nobody would leave. */
INLINE bool settle_if_content(const dilemma *state, bool can_conceive, floats *values) {
    settlement while_he_is_home[HOURS];
    floats her_least[HOURS], least_slack = all(0);
#pragma GCC unroll 3
    for (int his_offer = 0; his_offer < HOURS; his_offer++) {
        const settlement she_is_home = best_at_hours(state, his_offer, can_conceive);
        floats his_least = all(0);
#pragma GCC unroll 3
        for (int her_offer = 0; her_offer < HOURS; her_offer++) {
            const int pair = her_offer * HOURS + his_offer;
            settlement best = her_offer ? better_of(she_is_home, best_at_hours(state, pair, can_conceive)) : she_is_home;
            if (his_offer) {
                best = better_of(while_he_is_home[her_offer], best);
            } else {
                while_he_is_home[her_offer] = best;
            }
            const floats hers = best.first, his = best.joint - best.first;
            values[pair] = fold_halves(hers, his);
            her_least[her_offer] = his_offer ? smaller(her_least[her_offer], hers) : hers;
            his_least = her_offer ? smaller(his_least, his) : his;
        }
        least_slack = smaller(least_slack, his_least - state->his_apart[his_offer]);
    }
    for (int her_offer = 0; her_offer < HOURS; her_offer++) {
        least_slack = smaller(least_slack, her_least[her_offer] - state->her_apart[her_offer]);
    }
    return in_every_lane(reaches(least_slack, all(0)));
}

/* Folds both spouses' values by pair of offers, where either may veto an option or leave. */
INLINE void settle_with_vetoes(const dilemma *state, bool can_conceive, floats *values) {
    floats hers[OPTIONS], his[OPTIONS];
    const ptrdiff_t count = can_conceive ? OPTIONS : PAIRS;
#pragma GCC unroll 18
    for (ptrdiff_t option = 0; option < count; option++) {
        hers[option] = her_value(state, option);
        his[option] = his_value(state, option);
    }
#pragma GCC unroll 9
    for (int offers = 0; offers < PAIRS; offers++) {
        const int her_offer = offers / HOURS, his_offer = offers % HOURS;
        settlement best =
            settle(hers, his, state->her_apart[her_offer], state->his_apart[his_offer], her_offer, his_offer, can_conceive);
        values[offers] = fold_halves(best.first, best.joint - best.first);
    }
}

INLINE void add_values(const floats *values, bool is_first, floats *sums) {
#pragma GCC unroll 9
    for (int offers = 0; offers < PAIRS; offers++) {
        sums[offers * SLAB / 2] = is_first ? values[offers] : sums[offers * SLAB / 2] + values[offers];
    }
}

INLINE dilemma dilemma_of(const unit *couple, const floats *drawn, int rest, int children, int draw) {
    const emax_education_year *year = couple->self->year;
    const float *her_alone = couple->her_alone + (ptrdiff_t)(rest / 2 * CHILDREN + children) * HOURS * year->draws + draw;
    const float *his_alone = couple->his_alone + (ptrdiff_t)state_of(0, rest % 2, 0) * HOURS * year->draws + draw;
    dilemma state = {.drawn = drawn, .sure = couple->sure + 2 * (ptrdiff_t)(rest * CHILDREN + children)};
    for (ptrdiff_t offer = 0; offer < HOURS; offer++) {
        state.her_apart[offer] = read_floats(her_alone + offer * year->draws) + year->women.divorce[children];
        state.his_apart[offer] = read_floats(his_alone + offer * year->draws) + year->men.divorce[children];
    }
    return state;
}

/* Tastes and healths matter little to a marriage, so once one of their states has a veto the rest are not tried without. */
INLINE void settle_states(const unit *couple, const floats *drawn, int children, int draw, bool can_conceive) {
    floats *sums = floats_at(couple->own.sums) + children;
    /* Her taste, her health and his, as one number. */
    int rest = 0;
    for (; rest < TASTES * 4; rest++) {
        const dilemma state = dilemma_of(couple, drawn, rest, children, draw);
        floats values[PAIRS];
        if (!settle_if_content(&state, can_conceive, values)) {
            break;
        }
        add_values(values, draw == 0, sums + (ptrdiff_t)rest * CHILDREN);
    }
    for (; rest < TASTES * 4; rest++) {
        const dilemma state = dilemma_of(couple, drawn, rest, children, draw);
        floats values[PAIRS];
        settle_with_vetoes(&state, can_conceive, values);
        add_values(values, draw == 0, sums + (ptrdiff_t)rest * CHILDREN);
    }
}

void KERNEL(education_settle)(const unit *couple, const floats *drawn, int children, int draw) {
    if (can_conceive_with(couple->self->year, children)) {
        settle_states(couple, drawn, children, draw, true);
    } else {
        settle_states(couple, drawn, children, draw, false);
    }
}
