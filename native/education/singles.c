/* Singles: their best value alone, their gains from meeting someone, and their table. */
#include "education/living.h"

static const int first_years[LEVELS + 1] = {0, 1, 2, 5, 7, YEARS};

/* The years of school and backgrounds of a level, numbered as years * BACKGROUNDS + background. Once nobody can study, only the
 * parents' marriage still matters, and two of them stand for the rest. */
typedef struct histories {
    int first, end;
} histories;

static histories histories_of(const emax_education_year *year, int level) {
    const int standard = standard_years[level] * BACKGROUNDS;
    return year->can_study ? (histories){first_years[level] * BACKGROUNDS, first_years[level + 1] * BACKGROUNDS}
                           : (histories){standard, standard + 2};
}

static ptrdiff_t history_at(const emax_education_year *year, person who, int history) {
    return person_at(year, who, history / BACKGROUNDS, history % BACKGROUNDS);
}

/* A man has no children and one taste. */
static bool exists(person who, int state) { return who.sex == WOMAN || (state % CHILDREN == 0 && state < 2 * CHILDREN); }

static float discounted_next(const schoolyear *self, person who, int history, int state, int activity, int pregnant) {
    const emax_education_year *year = self->year;
    const int move = who.knot * HOURS + (activity == IN_SCHOOL ? 0 : activity), within = state % (2 * CHILDREN) + pregnant;
    const float upper = year->next_weights[move],
                *tastes = year->tastes + (ptrdiff_t)(pregnant * TASTES + state / (2 * CHILDREN)) * TASTES;
    who.knot = year->next_knots[move];
    const float *next = self->next.singles + (history_at(year, who, history) * (HOURS + 1) + activity) * STATES + within;
    float value = 0;
    for (ptrdiff_t taste = 0; taste < (who.sex == WOMAN ? TASTES : 1); taste++) {
        const float *at = next + taste * 2 * CHILDREN;
        value += (who.sex == WOMAN ? tastes[taste] : 1) * (at[0] + upper * (at[(ptrdiff_t)(HOURS + 1) * STATES] - at[0]));
    }
    return year->discount * value;
}

/* By hours, the utility of consumption and children, with welfare where it pays. */
static void find_single_livings(const emax_education_year *year, person who, int children, int draw, floats *utilities) {
    const household home = {children, 0, year->mother_goods};
    const float weight = sex_of(year, who.sex)->children_weight_single, *times = year->child_time + PAIRS;
    floats earnings[HOURS], incomes[HOURS];
    living livings[HOURS];
    for (int hours = 0; hours < HOURS; hours++) {
        earnings[hours] = earnings_of(year, who, hours, draw);
        incomes[hours] = children ? read_floats(year->child_support + draw) : all(0);
    }
    add_after_tax(year, CHILDREN + children, HOURS, earnings, incomes);
    find_livings(year, home, HOURS, incomes, times, livings);
    for (int hours = 0; hours < HOURS; hours++) {
        utilities[hours] = livings[hours].utility + weight * livings[hours].quality;
    }
    if (children == 0) {
        return;
    }

    for (int hours = 0; hours < HOURS; hours++) {
        incomes[hours] += larger(year->families[children].welfare + year->welfare_taper * earnings[hours], all(0));
    }
    find_livings(year, home, HOURS, incomes, times, livings);
    for (int hours = 0; hours < HOURS; hours++) {
        floats on_welfare = livings[hours].utility + weight * livings[hours].quality + year->welfare_utility;
        utilities[hours] = larger(utilities[hours], on_welfare);
    }
}

static void tabulate_one_earner(const schoolyear *self, person who, int children, int draw) {
    static const int pairs_by_sex[2][HOURS] = {{0, HOURS, 2 * HOURS}, {0, 1, 2}};
    const emax_education_year *year = self->year;
    /* The other spouse stays at home, and so may be anyone. */
    const person anyone = {.sex = 1 - who.sex};
    const person wife = who.sex == WOMAN ? who : anyone, husband = who.sex == MAN ? who : anyone;
    living livings[HOURS];
    find_couple_livings(year, wife, husband, children, draw, HOURS, pairs_by_sex[who.sex], livings);
    for (int hours = 0; hours < HOURS; hours++) {
        float *to = one_earner_at(self, who, children, hours) + draw;
        *floats_at(to) = livings[hours].utility;
        *floats_at(to + year->draws) = livings[hours].quality;
    }
}

static void choose_alone(const schoolyear *self, person who, int history, int state, const floats *livings, int draw) {
    const emax_education_year *year = self->year;
    const int children = state % CHILDREN, health = state / CHILDREN % 2, taste = state / (2 * CHILDREN);
    const ptrdiff_t someone = history_at(year, who, history);
    float *alone = alone_at(self, someone, state) + draw;
    for (int hours = 0; hours < HOURS; hours++) {
        floats rest = all(leisure_of(year, who, health, taste, 0, hours) + discounted_next(self, who, history, state, hours, 0));
        if (who.sex == WOMAN && can_conceive_with(year, children)) {
            float sure = leisure_of(year, who, health, taste, 1, hours) + discounted_next(self, who, history, state, hours, 1);
            rest = larger(rest, sure + year->unmarried_pregnancy +
                                    read_floats(year->pregnancy + (ptrdiff_t)children * year->draws + draw));
        }
        *floats_at(alone + (ptrdiff_t)hours * year->draws) =
            hours ? larger(livings[hours] + rest, read_floats(alone)) : livings[0] + rest;
    }
    self->studying[someone * STATES + state] = year->can_study && history / BACKGROUNDS < YEARS - 1
                                                   ? sex_of(year, who.sex)->school[history * ABILITIES + who.ability] +
                                                         discounted_next(self, who, history + BACKGROUNDS, state, IN_SCHOOL, 0)
                                                   : -1e9F;
}

void KERNEL(education_stay_single)(const schoolyear *self, person who) {
    const emax_education_year *year = self->year;
    const histories range = histories_of(year, who.level);
    for (int draw = 0; draw < year->draws; draw += FLOAT_LANES) {
        for (int children = 0; children < CHILDREN; children++) {
            tabulate_one_earner(self, who, children, draw);
            floats livings[HOURS];
            find_single_livings(year, who, children, draw, livings);
            for (int state = children; state < STATES && exists(who, state); state += CHILDREN) {
                for (int history = range.first; history < range.end; history++) {
                    choose_alone(self, who, history, state, livings, draw);
                }
            }
        }
    }
}

INLINE floats best_single(const schoolyear *self, ptrdiff_t someone, int state, int offer, int draw) {
    return larger(read_floats(alone_at(self, someone, state) + (ptrdiff_t)offer * self->year->draws + draw),
                  self->studying[someone * STATES + state] + read_floats(self->year->school_shocks + draw));
}

/* Each draw's partner: what they need to marry, and how likely each of their offers is. */
typedef struct suitors {
    floats needs[HOURS], chances[HOURS];
} suitors;

static suitors suitors_of(const schoolyear *self, int sex, int level, int draw) {
    const emax_education_year *year = self->year;
    suitors result;
    for (int lane = 0; lane < FLOAT_LANES; lane++) {
        const emax_education_partner partner = year->partners[level * year->draws + draw + lane];
        const person who = {sex, level, partner.ability, partner.knot};
        const float *alone = alone_at(self, person_at(year, who, standard_years[level], partner.parents_married),
                                      state_of(sex == WOMAN ? partner.taste : 0, partner.health, 0));
        for (int offer = 0; offer < HOURS; offer++) {
            result.needs[offer][lane] =
                alone[offer * year->draws + draw + lane] - sex_of(year, sex)->wedding[partner.parents_married];
            result.chances[offer][lane] = offers_at(year, who, partner.health)[year->partner_hours * HOURS + offer];
        }
    }
    return result;
}

INLINE void add_gains(const schoolyear *self, person who, int history, int state, const floats *options, const suitors *others,
                      int draw, float weight, floats *gains, bool can_conceive) {
    const ptrdiff_t someone = history_at(self->year, who, history);
    const float wedding = sex_of(self->year, who.sex)->wedding[history % 2];
#pragma GCC unroll 3
    for (int offer = 0; offer < HOURS; offer++) {
        floats needs = best_single(self, someone, state, offer, draw) - wedding, gain = all(0);
#pragma GCC unroll 3
        for (int theirs = 0; theirs < HOURS; theirs++) {
            gain += others->chances[theirs] *
                    (settle(options, options + OPTIONS, needs, others->needs[theirs], offer, theirs, can_conceive).first - needs);
        }
        gains[(history * STATES + state) * HOURS + offer] += weight * gain;
    }
}

void KERNEL(education_meet)(const schoolyear *self, person who, int level, const float *options, size_t apart, floats *gains) {
    const emax_education_year *year = self->year;
    const histories range = histories_of(year, who.level);
    const float weight = sex_of(year, who.sex)->partner_levels[who.level * LEVELS + level];
    for (int draw = 0; draw < year->draws && weight != 0; draw += FLOAT_LANES) {
        const suitors others = suitors_of(self, 1 - who.sex, level, draw);
        for (int state = 0; state < STATES; state++) {
            const floats *own =
                (const floats *)(options + ((size_t)state / apart * (size_t)year->draws + (size_t)draw) * 2 * OPTIONS);
            for (int history = range.first; history < range.end && exists(who, state); history++) {
                if (can_conceive_with(year, state % CHILDREN)) {
                    add_gains(self, who, history, state, own, &others, draw, weight, gains, true);
                } else {
                    add_gains(self, who, history, state, own, &others, draw, weight, gains, false);
                }
            }
        }
    }
}

/* Adds one state's value, by last year's activity, to the entries of both states of last year's health. */
static void add_state(const schoolyear *self, person who, int history, int state, const floats *gains, float *table) {
    const emax_education_year *year = self->year;
    const emax_education_sex *sex = sex_of(year, who.sex);
    const int health = state / CHILDREN % 2;
    float single[HOURS], gain[HOURS];
    for (int offer = 0; offer < HOURS; offer++) {
        floats sum = all(0);
        for (int draw = 0; draw < year->draws; draw += FLOAT_LANES) {
            sum += best_single(self, history_at(year, who, history), state, offer, draw);
        }
        single[offer] = total_of(sum);
        gain[offer] = total_of(gains[offer]);
    }
    for (int activity = 0; activity <= IN_SCHOOL; activity++) {
        const float *chances = offers_at(year, who, health) + (ptrdiff_t)(activity % IN_SCHOOL) * HOURS;
        float value = 0;
        for (int offer = 0; offer < HOURS; offer++) {
            value += chances[offer] * (single[offer] + (activity == IN_SCHOOL ? sex->meet_in_school : sex->meet) * gain[offer]);
        }
        for (int before = 0; before < 2; before++) {
            table[activity * STATES + state + (before - health) * CHILDREN] +=
                year->health[before * 2 + health] * value / (float)year->draws;
        }
    }
}

void KERNEL(education_finish_single)(const schoolyear *self, person who, floats *gains) {
    const emax_education_year *year = self->year;
    const histories range = histories_of(year, who.level);
    const ptrdiff_t length = (ptrdiff_t)(HOURS + 1) * STATES;
    for (int history = range.first; history < range.end; history++) {
        float *table = memset(self->now.singles + history_at(year, who, history) * length, 0, (size_t)length * sizeof(float));
        floats *own = gains + (ptrdiff_t)history * STATES * HOURS;
        for (ptrdiff_t state = 0; state < STATES; state++) {
            if (exists(who, (int)state)) {
                add_state(self, who, history, (int)state, own + state * HOURS, table);
            }
        }
        memset(own, 0, sizeof(floats) * STATES * HOURS);
    }
    for (int history = first_years[who.level] * BACKGROUNDS; history < first_years[who.level + 1] * BACKGROUNDS; history++) {
        if (history < range.first || history >= range.end) {
            memcpy(self->now.singles + history_at(year, who, history) * length,
                   self->now.singles + history_at(year, who, range.first + history % 2) * length, (size_t)length * sizeof(float));
        }
    }
}
